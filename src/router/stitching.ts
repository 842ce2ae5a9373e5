import type { BindingFinder, BoundPolicy } from '../topology/segments/binding-hop.js';
import type { AnySegment, Sid } from '../topology/segments/hop.js';
import { bindingSidsOf } from './gates/binding-sids.js';
import { validLists } from './gates/valid.js';
import type { Contender } from './headend/contenders.js';
import { join } from './headend/join.js';
import { hasPolicy, type ToldPath } from './headend/told-path.js';
import type { PolicyState } from './policy.js';
import type { PolicyTable } from './table.js';

// Where a Binding SID leads: into the active path of the policy that holds it (RFC 9256 §6, §8.3).

const toldLists = ({ segmentLists }: ToldPath): AnySegment[][] =>
  segmentLists.filter(({ share }) => share !== undefined).map(({ segments }) => segments);

function listsOf(active: Contender | undefined, sid: Sid): BoundPolicy['lists'] {
  if (active === undefined) return { why: 'which has no active path', isVoid: true };
  if (active.dropsTraffic) return { why: 'which drops its traffic', isVoid: true };
  const { standing, told } = active;
  const own = [
    ...bindingSidsOf(standing?.path.update.record.srPolicy).map(({ value }) => value),
    told?.bindingSid?.label ?? told?.bindingSid?.sid,
  ];
  // RFC 9256 §6.2: a policy may or may not keep the SID of a path that was active before.
  if (!own.includes(sid)) return { why: 'whose active path does not ask for it' };
  const lists = standing ? validLists(standing.path.update, standing.verification) : told && toldLists(told);
  return lists?.length ? lists : { why: 'whose segments are not known here' };
}

function policyAt(table: PolicyTable, policy: PolicyState, sid: Sid): BoundPolicy {
  const { contenders } = join(table.select(policy).standings(), table.toldOf(policy), []);
  const active = contenders.find(({ state }) => state === 'active');
  return { color: policy.color, endpoint: policy.endpoint, lists: listsOf(active, sid) };
}

/** `isPartial` says that the table lacks some of the policies of the input. */
export function bindingFinder(table: PolicyTable, isPartial: boolean): BindingFinder {
  return ({ nodes }, sid) => {
    const addresses = nodes.flatMap((node) => node.addresses);
    const isHere = (headend: string): boolean => addresses.includes(headend);
    const told = table.told.naming(sid).find((each) => table.told.namesOf(each).some(isHere));
    if (told && !hasPolicy(told)) {
      const lists = toldLists(told);
      return {
        endpoint: told.endpoint,
        lists: lists.length > 0 ? lists : { why: 'which has no segments' },
      };
    }
    const policy = told ? table.policyOfTold(told) : table.bindings.holderAmong(addresses, sid);
    if (policy) return policyAt(table, policy, sid);
    const lapsed = table.bindings.lapsedAmong(addresses, sid);
    if (lapsed)
      return { color: lapsed.color, endpoint: lapsed.endpoint, lists: { why: 'which went with its BGP connection' } };
    return isPartial ? 'unknown' : undefined;
  };
}
