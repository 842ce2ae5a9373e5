import type { RivalFinder } from './active-path-choice.js';
import { BoundedMap } from './bounded-map.js';
import type { SidClaim } from './gates/binding-sids.js';
import type { LearnedPath, PolicyState } from './policy.js';
import { TupleMap } from './tuple-map.js';

type Value = SidClaim['value'];
type SidAt = [headend: string, value: Value];

const textOf = ([headend, value]: SidAt): string => `${headend} ${value}`;
const NONE: readonly PolicyState[] = [];

/** The policies whose standing paths name one SID, first come first, each with the number of those paths. */
type Claimants = Map<PolicyState, number>;

/**
 * Which policy holds a Binding SID: the first whose active path asked for it, until it lets go (RFC 9256 §6.2).
 * That takes a selection at every change, so it is followed only for policies that have shared a SID with another.
 */
export class Bindings {
  /** Nearly every SID has one path, which then stands here by itself. */
  private readonly claims = new TupleMap<SidAt, LearnedPath | Claimants>();
  /** The policies that are followed, each with the SIDs that it holds. */
  private readonly contested = new Map<PolicyState, Value[]>();
  private readonly holders = new TupleMap<SidAt, PolicyState>();
  /** The policies that lost a SID with their connection, as all do where a capture runs to its end. */
  private readonly lapsed = new BoundedMap<PolicyState>();

  constructor(private readonly activeOf: (policy: PolicyState) => LearnedPath | undefined) {}

  claim(path: LearnedPath): void {
    const { policy } = path;
    for (const sid of path.sids) {
      const key: SidAt = [policy.headend, sid.value];
      const known = this.claims.get(key);
      if (known === undefined) {
        this.claims.set(key, path);
        continue;
      }
      const claimants = known instanceof Map ? known : new Map([[known.policy, 1]]);
      this.claims.set(key, claimants.set(policy, (claimants.get(policy) ?? 0) + 1));
      if (claimants.size === 1) continue;
      const [first] = claimants.keys();
      if (!this.contested.has(first)) this.bind(first);
      if (!this.contested.has(policy)) this.contested.set(policy, []);
    }
  }

  release({ policy, sids, loss }: LearnedPath): void {
    for (const sid of sids) {
      const key: SidAt = [policy.headend, sid.value];
      if (loss?.end) this.lapsed.put(textOf(key), policy);
      else if (this.lapsed.size > 0) this.lapsed.delete(textOf(key));
      const claimants = this.claims.get(key);
      const left = claimants instanceof Map ? (claimants.get(policy) ?? 0) - 1 : 0;
      if (claimants instanceof Map) {
        if (left > 0) claimants.set(policy, left);
        else claimants.delete(policy);
      }
      if (!(claimants instanceof Map) || claimants.size === 0) this.claims.delete(key);
    }
  }

  /** Once a policy has no path left, and has been settled. */
  forget(policy: PolicyState): void {
    this.contested.delete(policy);
  }

  /** The policy that has a SID at the headend with one of these addresses, or else claimed it first. */
  holderAmong(addresses: readonly string[], value: Value): PolicyState | undefined {
    for (const headend of this.claims.isEmpty ? [] : addresses) {
      const key: SidAt = [headend, value];
      const [first] = this.claimantsOf(key);
      if (first) return this.holders.get(key) ?? first;
    }
    return undefined;
  }

  lapsedAmong(addresses: readonly string[], value: Value): PolicyState | undefined {
    if (this.lapsed.size === 0) return undefined;
    return addresses.map((headend) => this.lapsed.get(textOf([headend, value]))).find((policy) => policy);
  }

  rivalFinder(policy: PolicyState): RivalFinder {
    if (!this.contested.has(policy)) return undefined;
    // The paths of a policy mostly share one SID, and a selection asks about each path.
    let last: [Value, PolicyState | undefined] | undefined;
    return (sid) => {
      if (last?.[0] !== sid.value) last = [sid.value, this.holders.get([policy.headend, sid.value])];
      return last[1] === policy ? undefined : last[1];
    };
  }

  /** The policies that stand before this one for the SID: its holder, and those that claimed it earlier. */
  *ahead(policy: PolicyState, sid: SidClaim): Iterable<PolicyState> {
    if (!this.contested.has(policy)) return;
    const key: SidAt = [policy.headend, sid.value];
    const holder = this.holders.get(key);
    if (holder && holder !== policy) yield holder;
    for (const claimant of this.claimantsOf(key)) {
      if (claimant === policy) return;
      yield claimant;
    }
  }

  /** After a change to the policy. Returns the others that got a turn at a SID which it let go of. */
  settle(policy: PolicyState): readonly PolicyState[] {
    if (!this.contested.has(policy)) return NONE;
    const others: PolicyState[] = [];
    const freed = this.bind(policy);
    // The list grows while it is walked: a policy that takes one SID may let go of another.
    for (const value of freed) {
      const key: SidAt = [policy.headend, value];
      for (const other of this.claimantsOf(key)) {
        if (this.holders.get(key)) break;
        freed.push(...this.bind(other));
        if (other !== policy) others.push(other);
      }
    }
    return others;
  }

  settleAll(): void {
    for (const policy of this.contested.keys()) this.settle(policy);
  }

  private claimantsOf(key: SidAt): Iterable<PolicyState> {
    const known = this.claims.get(key);
    return known instanceof Map ? known.keys() : known ? [known.policy] : NONE;
  }

  /** Returns the SIDs that it lets go of. */
  private bind(policy: PolicyState): Value[] {
    const { headend } = policy;
    const wanted = this.activeOf(policy)?.sids.map(({ value }) => value) ?? [];
    const taken = wanted.filter((value) => (this.holders.get([headend, value]) ?? policy) === policy);
    const freed = (this.contested.get(policy) ?? []).filter((value) => !taken.includes(value));
    for (const value of freed) this.holders.delete([headend, value]);
    for (const value of taken) this.holders.set([headend, value], policy);
    this.contested.set(policy, taken);
    return freed;
  }
}
