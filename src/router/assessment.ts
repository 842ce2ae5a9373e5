import { obstacle } from '../protocols/bgp/acceptance.js';
import { addressIn } from '../protocols/bgp/extended-communities.js';
import { locator } from '../protocols/bgp/locate.js';
import { listFaults, pathFault } from '../protocols/sr-policy/validity.js';
import { type ResolvedList, resolveLists } from '../topology/resolve.js';
import type { Topology } from '../topology/topology.js';
import type { Finding } from '../wire/finding.js';
import type { Codepoints } from '../wire/reader.js';
import type { Update } from './events.js';
import type { CandidatePath, JudgedList } from './schema.js';
import type { LearnedPath } from './table.js';

const DEFAULT_PREFERENCE = 100;
const DEFAULT_WEIGHT = 1;

/** What can be said of a path without looking at its rivals. */
export interface Assessment {
  path: LearnedPath;
  preference: number;
  originator: CandidatePath['originator'];
  lists: JudgedList[];
  /** Why it is invalid. */
  fault: string | undefined;
  /** It is invalid, but asks for the policy's traffic to be dropped rather than rerouted. */
  dropsUponInvalid: boolean;
  topologyFindings: Finding[];
}

export type Assessor = (path: LearnedPath) => Assessment;

/** RFC 9830 §2.1 */
function originatorOf({ record: { attributes, src }, senderAs, senderId }: Update): CandidatePath['originator'] {
  const path = attributes?.as4Path ?? attributes?.asPath;
  const routeOrigin = attributes?.routeOrigins?.map(addressIn).find((address) => address !== undefined);
  return {
    as: path?.at(-1)?.asns.at(-1) ?? senderAs,
    address: routeOrigin ?? attributes?.originatorId ?? senderId ?? src,
  };
}

function judgeLists({ record }: Update, resolved: ResolvedList[]): JudgedList[] {
  const lists = (record.srPolicy?.segmentLists ?? []).map((list, index): JudgedList => {
    const hops = resolved[index]?.hops;
    const segments = hops
      ? list.segments.map((segment, at) => (hops[at] ? { ...segment, resolved: hops[at] } : segment))
      : list.segments;
    const invalid =
      listFaults(list)
        .map(({ why }) => why)
        .join(', and ') || resolved[index]?.failure;
    return { weight: list.weight, segments, unknown: list.unknown, repeated: list.repeated, share: undefined, invalid };
  });
  const valid = lists.filter(({ invalid }) => invalid === undefined);
  const total = valid.reduce((sum, { weight = DEFAULT_WEIGHT }) => sum + weight, 0);
  for (const list of valid) list.share = (list.weight ?? DEFAULT_WEIGHT) / total;
  return lists;
}

export function assessor(topology: Topology, codepoints: Codepoints | undefined): Assessor {
  return (path) => {
    const { update } = path;
    const policy = update.record.srPolicy ?? {};
    const resolved = topology.isEmpty
      ? []
      : resolveLists(topology, policy.segmentLists ?? [], [path.policy.headend], locator(update, codepoints));
    const lists = judgeLists(update, resolved);
    const unusable = obstacle(update.record);
    const hasOnlyInvalidLists = lists.length > 0 && lists.every(({ invalid }) => invalid !== undefined);
    const listsFault = hasOnlyInvalidLists
      ? `no valid segment list: ${[...new Set(lists.map(({ invalid }) => invalid))].join('; ')}`
      : undefined;
    return {
      path,
      lists,
      preference: policy.preference ?? DEFAULT_PREFERENCE,
      originator: originatorOf(update),
      fault: unusable ? `not usable: ${unusable.message}` : (listsFault ?? pathFault(policy)?.why),
      dropsUponInvalid:
        !unusable && [policy.bindingSid, ...(policy.srv6BindingSids ?? [])].some((sid) => sid?.flags.includes('I')),
      topologyFindings: resolved.flatMap(({ findings }) => findings),
    };
  };
}
