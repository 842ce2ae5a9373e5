import type { AdjacencySid } from '../../protocols/igp/schema.js';
import { FIRST_FLEXIBLE_ALGORITHM } from '../../protocols/sr-policy/names.js';
import type { Segment } from '../../protocols/sr-policy/schema.js';
import { isIpv6 } from '../../wire/address.js';
import { labelsOf } from '../labels.js';
import { distinct } from '../lists.js';
import { isDefaultTopology } from '../multi-topology.js';
import type { TopologyNode } from '../node.js';
import { topologyRules } from '../rules.js';
import type { Topology } from '../topology.js';
import { type Adjacency, adjacenciesOf } from './adjacency.js';
import { toLocatorOf } from './end-hop.js';
import { DEFAULT_ALGORITHMS, type Hop, type Move, outsiders, type Problem, routeTo } from './hop.js';
import { withdrawnAdjacencies, withdrawnLinkHop } from './withdrawn-hop.js';

const isForIpv6 = ({ localAddress, localNode }: Segment): boolean => isIpv6(localAddress ?? localNode ?? '');

/** IS-IS and BGP-LS give the topology of the link, and OSPFv2 that of each SID (RFC 8665 §6.1). */
function inDefaultTopology(adjacencies: Adjacency[], segment: Segment): Adjacency[] {
  return adjacencies.flatMap((each) => {
    const isDefault = ({ mtId }: { mtId?: number }): boolean =>
      isDefaultTopology(mtId, each.from.domain, isForIpv6(segment));
    return isDefault(each.link) ? { ...each, sids: each.sids.filter(isDefault) } : [];
  });
}

const sidCount = (adjacencies: Adjacency[]): number => adjacencies.flatMap(({ sids }) => sids).length;

/** Those for the segment's address family come first (RFC 8667 §2.2.1). Ordinary Adj-SIDs have no algorithm. */
function labelsFor(adjacencies: Adjacency[], segment: Segment, algorithm: number | undefined): number[] {
  const misfit = ({ flags }: AdjacencySid): number => Number(flags.includes('F') !== isForIpv6(segment));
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

/** RFC 9352 §8: an End.X SID lies in its router's locator, so a packet can come to it from anywhere. */
function withEndXSids(topology: Topology, hop: Hop, adjacencies: Adjacency[], { algorithm }: Segment): Hop {
  const all = adjacencies.flatMap(({ endXSids }) => endXSids);
  const wanted =
    algorithm === undefined ? distinct([...DEFAULT_ALGORITHMS, ...all.map((sid) => sid.algorithm)]) : [algorithm];
  const fitting = wanted.flatMap((each) => all.filter((sid) => sid.algorithm === each));
  const [first] = fitting;
  const approach = (start: TopologyNode): Move =>
    toLocatorOf(topology, [start], first?.algorithm ?? algorithm ?? 0, first?.sid);
  const moves = [...distinct([hop.start]).map(approach), ...hop.moves];
  if (first) return { ...hop, moves, algorithm: first.algorithm, sids: distinct(fitting.map(({ sid }) => sid)) };
  const isProven =
    adjacencies.length > 0 &&
    adjacencies.every(
      ({ from, link, isWhole }) => isWhole && from.locators.length > 0 && !link.lan && !link.hasStrangers,
    );
  const lack = `${hop.from} → ${hop.to} has no End.X SID${algorithm === undefined ? '' : ` in algorithm ${algorithm}`}`;
  return { ...hop, moves, lack: isProven ? lack : undefined };
}

/** RFC 8402 §3.4: an Adj-SID that is an index is global, and leads to its link first. */
function approachOf(hop: Hop, adjacencies: Adjacency[]): Move[] {
  const sids = adjacencies.flatMap((each) => each.sids);
  const isGlobal = sids.length > 0 && sids.every(({ index }) => index !== undefined);
  return isGlobal && hop.start ? [routeTo(hop.from ?? '', [hop.start], [], 0)] : [];
}

/** A segment of type E to H or L to O, or in SRv6 J or K. */
export function adjacencyHop(topology: Topology, segment: Segment, isSrv6: boolean): Hop | undefined {
  const named = adjacenciesOf(topology, segment);
  const withdrawn = named.every(({ link }) => link.isPlain) ? withdrawnLinkHop(topology, segment) : undefined;
  if (named.length === 0 || withdrawn) return withdrawn;
  const adjacencies = inDefaultTopology(named, segment);
  const { algorithm = 0 } = segment;
  const isFlexible = algorithm >= FIRST_FLEXIBLE_ALGORITHM;
  const withOwnSid = isFlexible
    ? adjacencies.find(({ sids }) => sids.some((sid) => sid.algorithm === algorithm))
    : undefined;
  const { from, to, toName, link } =
    withOwnSid ?? [...adjacencies, ...named].find((each) => each.from.hostname) ?? adjacencies.at(0) ?? named[0];
  const hop: Hop = {
    start: from,
    from: topology.nameOf(from),
    to: toName,
    ends: distinct(named.map((each) => each.to)),
    moves: [{ kind: 'cross', crossings: adjacencies.length > 0 ? adjacencies : named }],
    sids: [],
    linkDepths: link,
    isDoubtful: named.some((each) => each.from.isDoubtful),
    problems: outsiders(topology, distinct([from, to]), algorithm),
  };
  if (isSrv6) return withEndXSids(topology, hop, adjacencies, segment);
  hop.moves.unshift(...approachOf(hop, adjacencies));
  if (withOwnSid) return { ...hop, algorithm, sids: labelsFor(adjacencies, segment, algorithm) };
  // The Adj-SID of another topology leads over the same link, and no RFC says whether a headend falls back on it.
  if (adjacencies.length === 0 || (sidCount(adjacencies) === 0 && sidCount(named) > 0)) return hop;

  const name = `${hop.from} → ${toName}`;
  if (provesNoSid(adjacencies, isFlexible)) return { ...hop, lack: `${name} has no Adj-SID` };
  if (hasLostLanSid(topology, segment, adjacencies)) return { ...hop, lack: `the Adj-SID of ${name} was withdrawn` };
  const labels = labelsFor(adjacencies, segment, undefined);
  if (!isFlexible) return { ...hop, sids: labels };
  if (!adjacencies.some((each) => each.from.domain.isFromIgp)) return hop;
  return {
    ...hop,
    sids: labels,
    isFallback: true,
    problems: [...hop.problems, fallbackProblem(name, segment, labels)],
  };
}
