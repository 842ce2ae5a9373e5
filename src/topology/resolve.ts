import type { Locator } from '../protocols/bgp/locate.js';
import { FIRST_FLEXIBLE_ALGORITHM } from '../protocols/sr-policy/names.js';
import type { Segment, SegmentList } from '../protocols/sr-policy/schema.js';
import { segmentTypes } from '../protocols/sr-policy/segments.js';
import { planeOf } from '../protocols/sr-policy/validity.js';
import { isIpv6 } from '../wire/address.js';
import { type Finding, findingOf, type Rule } from '../wire/finding.js';
import { counted, listed, printable } from '../wire/text.js';
import { type Adjacency, adjacenciesOf } from './adjacency.js';
import { topologyRules } from './rules.js';
import type { Resolved } from './schema.js';
import { hostAddressOf, labelAt, labelDepth, type Topology, type TopologyNode } from './topology.js';

interface Hop {
  resolved: Resolved;
  /** Where the next label is looked up. */
  end: TopologyNode | undefined;
  /** Every label that would be right; none if the topology does not tell. */
  labels: number[];
  problems: [Rule, string][];
  linkDepth?: number;
}

const distinct = <Item>(items: (Item | undefined)[]): Item[] =>
  [...new Set(items)].filter((item) => item !== undefined);

function outsiders(nodes: (TopologyNode | undefined)[], algorithm: number | undefined): [Rule, string][] {
  return distinct(nodes).flatMap(({ name, algorithms }): [Rule, string][] =>
    algorithm && algorithms?.includes(algorithm) === false
      ? [
          [
            topologyRules['node-not-in-algorithm'],
            `${name} does not take part in algorithm ${algorithm}, only in ${listed(algorithms, 'and')}`,
          ],
        ]
      : [],
  );
}

function resolveNode(
  topology: Topology,
  { node: address = '', algorithm }: Segment,
  previous: TopologyNode | undefined,
): Hop | undefined {
  const owners = topology.owners(address);
  if (owners.length === 0) return undefined;
  const own = owners.flatMap(({ prefixSids }) => prefixSids.filter(({ prefix }) => hostAddressOf(prefix) === address));
  // RFC 9256 §4: with no algorithm given, Strict SPF if there is such a SID, else SPF.
  const sids = (algorithm === undefined ? [1, 0] : [algorithm]).flatMap((wanted) =>
    own.filter((sid) => sid.algorithm === wanted),
  );
  // An index is read in the block of the router that gets the label on top. For the first segment that is some neighbor.
  const blocks = previous?.srgb ? [previous.srgb] : [owners[0].srgb, ...topology.globalBlocks];
  const labels = distinct(
    sids.flatMap(({ label, index = 0 }) => label ?? blocks.map((block) => labelAt(block, index))),
  );
  const problems = owners.map((owner) => outsiders([owner], algorithm)).sort((a, b) => a.length - b.length)[0];
  return { resolved: { to: owners[0].name }, end: owners.length === 1 ? owners[0] : undefined, labels, problems };
}

function labelsOf(adjacencies: Adjacency[], algorithm: number | undefined, wantsIpv6: boolean): number[] {
  const own = adjacencies.flatMap(({ from, sids }) =>
    sids.filter((sid) => sid.algorithm === algorithm).map((sid) => ({ sid, from })),
  );
  const misfit = ({ sid }: (typeof own)[number]): number => Number(sid.flags.includes('F') !== wantsIpv6);
  return distinct(
    own.sort((a, b) => misfit(a) - misfit(b)).map(({ sid, from }) => sid.label ?? labelAt(from.srgb, sid.index ?? 0)),
  );
}

function resolveAdjacency(topology: Topology, segment: Segment): Hop | undefined {
  const adjacencies = adjacenciesOf(topology, segment);
  if (adjacencies.length === 0) return undefined;
  const { algorithm = 0 } = segment;
  const wantsIpv6 = isIpv6(segment.localAddress ?? segment.localNode ?? '');
  const isFlexible = algorithm >= FIRST_FLEXIBLE_ALGORITHM;
  const { from, to, toName, link } =
    adjacencies.find(({ sids }) => isFlexible && sids.some((sid) => sid.algorithm === algorithm)) ?? adjacencies[0];
  const hop: Hop = {
    resolved: { from: from.name, to: toName },
    end: to,
    linkDepth: labelDepth(link.msds),
    labels: labelsOf(adjacencies, isFlexible ? algorithm : undefined, wantsIpv6),
    problems: outsiders([from, to], algorithm),
  };
  const lacksOwnSid = isFlexible && !adjacencies.some(({ sids }) => sids.some((sid) => sid.algorithm === algorithm));
  // BGP-LS has no per-algorithm Adj-SID, so its silence proves nothing.
  if (lacksOwnSid && adjacencies.some((each) => each.link.isFromIgp)) {
    const ordinaryLabels = labelsOf(adjacencies, undefined, wantsIpv6);
    const ordinary = ordinaryLabels.find((label) => label === segment.label) ?? ordinaryLabels.at(0);
    hop.resolved.label = ordinary;
    // The label may be a per-algorithm SID under a code that was not decoded, so only verification is held to this.
    if (segment.flags?.includes('V')) hop.labels = ordinaryLabels;
    const fallback = `the ordinary Adj-SID${ordinary === undefined ? '' : `, label ${ordinary},`} would be used`;
    const given =
      segment.label !== undefined && segment.label !== ordinary ? `, but the segment gives label ${segment.label}` : '';
    hop.problems.push([
      topologyRules['no-adjacency-sid-for-algorithm'],
      `${from.name} → ${toName} has no Adj-SID for algorithm ${algorithm}; ${fallback}${given}`,
    ]);
  }
  return hop;
}

export interface ResolvedList {
  /** By segment; undefined where it was not seen, or names nothing. */
  hops: (Resolved | undefined)[];
  findings: Finding[];
  /** Why the list is invalid, if a segment that asks for verification fails it. */
  failure?: string;
  /** The depth limit of the first segment's link, which goes before its node's (RFC 8491 §4). */
  firstLinkDepth?: number;
}

/** Whether a topology could say anything about a segment. */
export function isResolvable({ type, raw }: Segment): boolean {
  const known = segmentTypes.get(type);
  return raw === undefined && known?.plane === 'SR-MPLS' && known.descriptor.length > 0;
}

function resolveList(topology: Topology, list: SegmentList, index: number, locate: Locator): ResolvedList {
  const result: ResolvedList = { hops: [], findings: [] };
  let previous: TopologyNode | undefined;
  let known = 0;
  for (const segment of list.segments) {
    const position = known;
    if (segmentTypes.has(segment.type)) known++;
    const namesNode = segment.node !== undefined && segment.localInterfaceId === undefined;
    const hop = !isResolvable(segment)
      ? undefined
      : namesNode
        ? resolveNode(topology, segment, previous)
        : resolveAdjacency(topology, segment);
    result.hops.push(hop?.resolved);
    previous = hop?.end;
    if (hop === undefined) continue;
    if (position === 0) result.firstLinkDepth = hop.linkDepth;
    const report = (rule: Rule, message: string): Finding =>
      findingOf(rule, printable(message), ...locate(index, position));
    result.findings.push(...hop.problems.map(([rule, message]) => report(rule, message)));

    const { label, algorithm, flags } = segment;
    const isRight = label !== undefined && hop.labels.includes(label);
    hop.resolved.label ??= isRight ? label : hop.labels[0];
    if (label === undefined || isRight || hop.labels.length === 0) continue;
    const name = distinct([hop.resolved.from])
      .concat(hop.resolved.to ?? [])
      .join(' → ');
    const mismatch = report(
      topologyRules['sid-mismatch'],
      `the segment gives label ${label}, but ${name} has ${listed(hop.labels)}${algorithm && hop.problems.length === 0 ? ` for algorithm ${algorithm}` : ''}`,
    );
    result.findings.push(mismatch);
    if (flags?.includes('V')) {
      mismatch.severity = 'error';
      result.failure = `label ${label} fails verification`;
    }
  }
  return result;
}

function checkDepth(
  topology: Topology,
  headend: string,
  list: SegmentList,
  index: number,
  locate: Locator,
  resolved: ResolvedList,
): Finding[] {
  const node = topology.owners(headend).find(({ msd }) => msd !== undefined) ?? topology.owners(headend)[0];
  if (node === undefined || planeOf(list) !== 'SR-MPLS') return [];
  const most = (resolved.hops[0]?.from === node.name ? resolved.firstLinkDepth : undefined) ?? node.msd;
  if (most === undefined || list.segments.length <= most) return [];
  const message = `list ${index + 1} has ${counted(list.segments.length, 'segment')}, but ${node.name} can push only ${counted(most, 'label')} (its MSD)`;
  return [findingOf(topologyRules['msd-exceeded'], printable(message), ...locate(index))];
}

/** Checks the lists of a candidate path against the topology, for the headends that it is meant for. */
export function resolveLists(
  topology: Topology,
  lists: readonly SegmentList[],
  headends: readonly string[],
  locate: Locator,
): ResolvedList[] {
  return lists.map((list, index) => {
    const resolved = resolveList(topology, list, index, locate);
    for (const headend of headends)
      resolved.findings.push(...checkDepth(topology, headend, list, index, locate, resolved));
    return resolved;
  });
}
