import type { Finding } from '../../wire/finding.js';
import { u16At } from '../../wire/octets.js';
import type { Tunnels } from '../sr-policy/tunnel.js';
import { ATTRIBUTE_CODES, endOfAttribute } from './attribute-header.js';
import { HEADER_SIZE } from './header.js';
import type { Peering } from './peering.js';
import type { Attributes, Route } from './schema.js';

/** What the attributes of one UPDATE add up to while they are read. */
export class UpdateState {
  readonly announced: Route[] = [];
  readonly withdrawn: Route[] = [];
  readonly attributes: Attributes = {};
  /** The attribute types that were met, and where each starts and ends. */
  codes: number[] = [];
  bounds: number[] = [];
  /** A length is wrong, so attributes may have been lost. */
  isCut = false;
  /** Only some of the UPDATE was given, so nothing follows from what it lacks. */
  isPart = false;
  /** In a part: what the rest of the UPDATE must be for a finding's action to hold. */
  conditions: Map<Finding, string> | undefined = undefined;
  /** Where the findings start that only follow from that length, and the strength of those before them. */
  consequences: { since: number; toBeat: number } | undefined = undefined;
  /** The family of an MP_UNREACH_NLRI with no routes. */
  emptyWithdrawal: { afi: number; safi: number } | undefined = undefined;
  /** The family of routes that could not be found or parsed. */
  brokenFamily: { afi: number; safi: number } | undefined = undefined;
  tunnels: Tunnels | undefined = undefined;
  /** What was found inside the Tunnel Encapsulation attribute. */
  tunnelFindings: readonly Finding[] | undefined = undefined;

  constructor(
    readonly peering: Peering,
    readonly start: number,
    readonly end: number,
    /** The sender's address. */
    readonly source?: string,
  ) {}

  /** For a whole UPDATE whose lengths are known to be right: only where its attributes lie. */
  static skimmed(message: Buffer, peering: Peering): UpdateState {
    const start = HEADER_SIZE + 4 + u16At(message, HEADER_SIZE);
    const state = new UpdateState(peering, start, start + u16At(message, start - 2));
    for (let at = start; at < state.end; ) {
      const end = endOfAttribute(message, at, state.end);
      if (!state.codes.includes(message[at + 1])) state.note(message[at + 1], at, end);
      at = end;
    }
    return state;
  }

  note(code: number, start: number, end: number): void {
    this.codes.push(code);
    this.bounds.push(start, end);
  }

  /** Its routes, and so their family, are in what was not given. */
  get hidesRoutes(): boolean {
    return this.isPart && this.announced.length === 0 && !this.codes.includes(ATTRIBUTE_CODES.reach);
  }

  /** For whoever keeps it long: lets go of what only decoding needs, and of the spare room in its lists. */
  shrink(): void {
    [this.codes, this.bounds] = [this.codes.slice(), this.bounds.slice()];
    this.tunnels = undefined;
  }

  /** The attribute that holds all of these bytes. */
  codeAt(offset: number, length: number): number | undefined {
    const { codes, bounds } = this;
    return codes.find((_, index) => bounds[index * 2] <= offset && offset + length <= bounds[index * 2 + 1]);
  }

  /** The offset and length of an attribute, or, if it is absent, of all the attributes with their length field. */
  rangeOf(code: number): [number, number] {
    const index = this.codes.indexOf(code) * 2;
    if (index >= 0) return [this.bounds[index], this.bounds[index + 1] - this.bounds[index]];
    const start = Math.max(0, this.start - 2);
    return [start, this.end - start];
  }
}
