import { compareText, sortKey } from '../../net/addresses.js';
import type { FlexAlgorithm, LinkAttributes } from '../../protocols/igp/schema.js';
import { brokenAffinity, groupsIn } from '../links.js';
import type { TopologyNode } from '../node.js';

// The definition of a Flexible Algorithm (RFC 9350).

const METRICS = ['igp', 'minDelay', 'teMetric'] as const;
const [SPF, STRICT_SPF] = [0, 1];

/** IS-IS may spread one router's definition over several sub-TLVs. Of each part, the first counts (§6). */
function whole([first, ...rest]: FlexAlgorithm[], { domain }: TopologyNode): FlexAlgorithm {
  if (domain.protocol !== 'isis') return first;
  const all = [first, ...rest];
  return {
    ...first,
    excludeAny: all.find((each) => each.excludeAny)?.excludeAny,
    includeAny: all.find((each) => each.includeAny)?.includeAny,
    includeAll: all.find((each) => each.includeAll)?.includeAll,
    excludeSrlgs: all.flatMap(({ excludeSrlgs = [] }) => excludeSrlgs),
    unknown: all.flatMap(({ unknown = [] }) => unknown),
  };
}

/** §5.3: the highest priority, then the highest system ID or router ID, whether or not that router takes part. */
export function winningDefinition(
  nodes: readonly TopologyNode[],
  scope: string,
  algorithm: number,
): FlexAlgorithm | undefined {
  const rivals = nodes.flatMap((node) => {
    const definitionsIn = (each: string): FlexAlgorithm[] =>
      node.memberships.get(each)?.definitions.filter((definition) => definition.algorithm === algorithm) ?? [];
    // §5.2: one of the area goes before one that is flooded through the AS.
    const own = [...definitionsIn(scope), ...definitionsIn('AS')];
    return own.length === 0 ? [] : { id: sortKey(node.id), definition: whole(own, node) };
  });
  return rivals.sort((a, b) => b.definition.priority - a.definition.priority || compareText(b.id, a.id))[0]?.definition;
}

/** What of a definition srdissect cannot compute with. */
export function unsupportedIn({
  metricType,
  calculationType,
  unknownFlags,
  unknown = [],
}: FlexAlgorithm): string | undefined {
  if (METRICS[metricType] === undefined) return `metric type ${metricType}`;
  if (calculationType !== SPF && calculationType !== STRICT_SPF) return `calculation type ${calculationType}`;
  if (unknownFlags) return 'a flag that is not assigned';
  return unknown.length > 0 ? `sub-TLV ${unknown[0].code}${unknown[0].name ? ` (${unknown[0].name})` : ''}` : undefined;
}

export const metricOf = ({ metricType }: FlexAlgorithm): (typeof METRICS)[number] => METRICS[metricType];

/** Whether a link can meet the definition only by attributes that it advertises. */
export function needsAttributes(definition: FlexAlgorithm): boolean {
  const { excludeAny = [], includeAny = [], includeAll = [], excludeSrlgs = [] } = definition;
  const hasMask = [...excludeAny, ...includeAny, ...includeAll].some(Boolean);
  return metricOf(definition) !== 'igp' || hasMask || excludeSrlgs.length > 0;
}

/** §13, rules 1 to 4 */
export function prunes(definition: FlexAlgorithm, attributes: LinkAttributes): boolean {
  const isAtRisk = attributes.srlgs?.some((srlg) => definition.excludeSrlgs?.includes(srlg)) ?? false;
  return isAtRisk || brokenAffinity(groupsIn(attributes), definition) !== undefined;
}
