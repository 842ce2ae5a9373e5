import { BoundedMap } from './bounded-map.js';

/** What the connections of an input tell about each other: who has which address, and who speaks to whom. */
export class Speakers {
  /** Null where an address has shown several. */
  private readonly identifiers = new BoundedMap<string | null>();
  private readonly pairs = new BoundedMap<true>();
  /** Receivers that had to go by their address. */
  private readonly anonymous = new BoundedMap<true>();

  /** Whether a receiver's OPEN came only after it was sent routes. Reading the input again then gives one router. */
  get hasLateIdentifier(): boolean {
    return [...this.anonymous.keys()].some((address) => this.identifierAt(address) !== undefined);
  }

  learn(address: string, identifier: string): void {
    const known = this.identifiers.get(address);
    this.identifiers.put(address, known === undefined || known === identifier ? identifier : null);
  }

  identifierAt(address: string | undefined): string | undefined {
    return this.identifiers.get(address ?? '') ?? undefined;
  }

  missed(address: string): void {
    this.anonymous.put(address, true);
  }

  /** True if that is news. */
  connect(sender: string, receiver: string): boolean {
    const isNew = !this.areConnected(sender, receiver);
    this.pairs.put(`${sender} ${receiver}`, true);
    return isNew;
  }

  areConnected(sender: string, receiver: string): boolean {
    return this.pairs.has(`${sender} ${receiver}`);
  }

  /** For a second reading of the same input. */
  identifiersAlone(): Speakers {
    const speakers = new Speakers();
    for (const [address, identifier] of this.identifiers) speakers.identifiers.set(address, identifier);
    return speakers;
  }
}
