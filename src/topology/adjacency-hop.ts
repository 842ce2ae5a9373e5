import type { AdjacencySid } from '../protocols/igp/schema.js';
import { FIRST_FLEXIBLE_ALGORITHM } from '../protocols/sr-policy/names.js';
import type { Segment } from '../protocols/sr-policy/schema.js';
import { isIpv6 } from '../wire/address.js';
import { type Adjacency, adjacenciesOf } from './adjacency.js';
import { type Hop, outsiders, type Problem } from './hop.js';
import { labelsOf } from './labels.js';
import { distinct } from './lists.js';
import { topologyRules } from './rules.js';
import type { Topology } from './topology.js';
import { withdrawnAdjacencies, withdrawnLinkHop } from './withdrawn-hop.js';

/** Those for the segment's address family come first (RFC 8667 §2.2.1). Ordinary Adj-SIDs have no algorithm. */
function labelsFor(adjacencies: Adjacency[], segment: Segment, algorithm: number | undefined): number[] {
  const wantsIpv6 = isIpv6(segment.localAddress ?? segment.localNode ?? '');
  const misfit = ({ flags }: AdjacencySid): number => Number(flags.includes('F') !== wantsIpv6);
  return distinct(
    adjacencies
      .flatMap(({ from, sids }) => sids.filter((sid) => sid.algorithm === algorithm).map((sid) => ({ sid, from })))
      .sort((a, b) => misfit(a.sid) - misfit(b.sid))
      .flatMap(({ sid, from }) => labelsOf(sid, from.blocks)),
  );
}

function provesNoSid(adjacencies: Adjacency[], isFlexible: boolean): boolean {
  // BGP-LS has no per-algorithm Adj-SID, so its silence about one proves nothing.
  const witnesses = adjacencies.filter(({ from }) => !isFlexible || from.domain.isFromIgp);
  return (
    witnesses.some(({ isWhole }) => isWhole) &&
    witnesses.every(({ from, isWhole }) => isWhole || !from.domain.isFromIgp) &&
    adjacencies.every(({ sids }) => sids.every(({ algorithm }) => algorithm !== undefined)) &&
    !(isFlexible && witnesses.some(({ link }) => link.hasStrangers))
  );
}

/** When a neighbor leaves a LAN, the link stays and only the SID for that neighbor goes. */
function hasLostLanSid(topology: Topology, segment: Segment, adjacencies: Adjacency[]): boolean {
  return (
    adjacencies.every(({ link, sids }) => link.isWhole && sids.length === 0) &&
    withdrawnAdjacencies(topology, segment).some(({ sids }) => sids.length > 0)
  );
}

function fallbackProblem(name: string, { algorithm, label }: Segment, ordinaryLabels: number[]): Problem {
  const ordinary = ordinaryLabels.find((each) => each === label) ?? ordinaryLabels.at(0);
  const fallback = `the ordinary Adj-SID${ordinary === undefined ? '' : `, label ${ordinary},`} would be used`;
  const given = label !== undefined && label !== ordinary ? `, but the segment gives label ${label}` : '';
  return [
    topologyRules['no-adjacency-sid-for-algorithm'],
    `${name} has no Adj-SID for algorithm ${algorithm}; ${fallback}${given}`,
  ];
}

/** A segment of type E to H or L to O. */
export function adjacencyHop(topology: Topology, segment: Segment): Hop | undefined {
  const adjacencies = adjacenciesOf(topology, segment);
  if (adjacencies.length === 0) return withdrawnLinkHop(topology, segment);
  const { algorithm = 0 } = segment;
  const isFlexible = algorithm >= FIRST_FLEXIBLE_ALGORITHM;
  const withOwnSid = isFlexible
    ? adjacencies.find(({ sids }) => sids.some((sid) => sid.algorithm === algorithm))
    : undefined;
  const { from, to, toName, link } = withOwnSid ?? adjacencies.find((each) => each.from.hostname) ?? adjacencies[0];
  const hop: Hop = {
    start: from,
    from: topology.nameOf(from),
    to: toName,
    ends: distinct(adjacencies.map((each) => each.to)),
    labels: [],
    linkDepth: link.msd,
    isDoubtful: adjacencies.some((each) => each.from.isDoubtful),
    problems: outsiders(topology, distinct([from, to]), algorithm),
  };
  if (withOwnSid) return { ...hop, algorithm, labels: labelsFor(adjacencies, segment, algorithm) };

  const name = `${hop.from} → ${toName}`;
  if (provesNoSid(adjacencies, isFlexible)) return { ...hop, lack: `${name} has no Adj-SID` };
  if (hasLostLanSid(topology, segment, adjacencies)) return { ...hop, lack: `the Adj-SID of ${name} was withdrawn` };
  const labels = labelsFor(adjacencies, segment, undefined);
  if (!isFlexible) return { ...hop, labels };
  if (!adjacencies.some((each) => each.from.domain.isFromIgp)) return hop;
  return { ...hop, labels, isFallback: true, problems: [...hop.problems, fallbackProblem(name, segment, labels)] };
}
