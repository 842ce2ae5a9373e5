import { type BindingSid, bindingSidsOf } from './gates/binding-sids.js';
import type { LearnedPath, PolicyState } from './policy.js';
import type { RivalFinder, Standing } from './selection.js';

const keyOf = ({ headend }: PolicyState, { value }: BindingSid): string => `${headend} ${value}`;
const sidsOf = ({ update }: LearnedPath): BindingSid[] => bindingSidsOf(update.record.srPolicy);
const keysOf = (path: LearnedPath): string[] => sidsOf(path).map((sid) => keyOf(path.policy, sid));
const NONE: readonly PolicyState[] = [];

/**
 * Which policy holds a Binding SID: the first whose active path asked for it, until it lets go (RFC 9256 §6.2).
 * That takes a selection at every change, so it is followed only for policies that have shared a SID with another.
 */
export class Bindings {
  private readonly firstClaimants = new Map<string, PolicyState>();
  /** The policies that are followed, each with the SIDs that it holds. */
  private readonly contested = new Map<PolicyState, string[]>();
  private readonly holders = new Map<string, PolicyState>();
  private readonly waiting = new Map<string, Set<PolicyState>>();

  constructor(private readonly select: (policy: PolicyState) => Standing[]) {}

  claim(path: LearnedPath): void {
    const { policy } = path;
    for (const key of keysOf(path)) {
      const first = this.firstClaimants.get(key);
      if (first === undefined) this.firstClaimants.set(key, policy);
      if (first === undefined || first === policy) continue;
      if (!this.contested.has(first)) this.bind(first);
      if (!this.contested.has(policy)) this.contested.set(policy, []);
    }
  }

  rivalFinder(policy: PolicyState): RivalFinder {
    if (!this.contested.has(policy)) return undefined;
    return (sid) => {
      const holder = this.holders.get(keyOf(policy, sid));
      return holder === policy ? undefined : holder;
    };
  }

  isInConflict(path: LearnedPath): boolean {
    const isOf = (key: string, other: PolicyState | undefined): boolean =>
      other !== undefined &&
      other !== path.policy &&
      [...other.paths.values()].some((each) => !each.loss && keysOf(each).includes(key));
    return keysOf(path).some((key) => isOf(key, this.holders.get(key)) || isOf(key, this.firstClaimants.get(key)));
  }

  /** After a change to the policy. Returns the others that got a turn at a SID which it let go of. */
  settle(policy: PolicyState): readonly PolicyState[] {
    if (!this.contested.has(policy)) return NONE;
    const others: PolicyState[] = [];
    const freed = this.bind(policy);
    // The list grows while it is walked: a policy that takes one SID may let go of another.
    for (const key of freed) {
      const waiting = this.waiting.get(key);
      for (const other of waiting ?? []) {
        if (this.holders.has(key)) break;
        waiting?.delete(other);
        freed.push(...this.bind(other));
        others.push(other);
      }
    }
    return others;
  }

  settleAll(): void {
    for (const policy of this.contested.keys()) this.settle(policy);
  }

  /** Returns the SIDs that it lets go of. */
  private bind(policy: PolicyState): string[] {
    const standings = this.select(policy);
    const isFree = (key: string): boolean => (this.holders.get(key) ?? policy) === policy;
    const active = standings.find(({ state }) => state === 'active');
    const taken = active ? keysOf(active.path).filter(isFree) : [];
    const freed = (this.contested.get(policy) ?? []).filter((key) => !taken.includes(key));
    for (const key of freed) this.holders.delete(key);
    for (const key of taken) this.holders.set(key, policy);
    this.contested.set(policy, taken);
    for (const { path } of standings) {
      for (const key of path.loss ? [] : keysOf(path).filter((each) => !isFree(each)))
        this.waiting.set(key, (this.waiting.get(key) ?? new Set()).add(policy));
    }
    return freed;
  }
}
