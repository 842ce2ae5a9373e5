import type { Route } from '../protocols/bgp/schema.js';
import { LeanMap } from './lean-map.js';
import type { PolicyState } from './policy.js';
import { TupleMap } from './tuple-map.js';

type Name = Pick<Route, 'color' | 'endpoint'>;

/** The policies of all headends, in the order in which they came. */
export class PolicyIndex {
  private readonly all = new Set<PolicyState>();
  private readonly byName = new TupleMap<[headend: string, color: number, endpoint: string], PolicyState>();

  [Symbol.iterator](): Iterator<PolicyState> {
    return this.all.values();
  }

  find(headend: string, { color = 0, endpoint = '' }: Name): PolicyState | undefined {
    return this.byName.get([headend, color, endpoint]);
  }

  findOrAdd(headend: string, name: Name): PolicyState {
    const known = this.find(headend, name);
    if (known) return known;
    const { color = 0, endpoint = '' } = name;
    const policy: PolicyState = { headend, color, endpoint, nlris: new LeanMap() };
    this.all.add(policy);
    this.byName.set([headend, color, endpoint], policy);
    return policy;
  }

  delete(policy: PolicyState): void {
    this.all.delete(policy);
    this.byName.delete([policy.headend, policy.color, policy.endpoint]);
  }
}
