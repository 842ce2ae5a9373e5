import type { Segment } from '../../protocols/sr-policy/schema.js';
import type { TopologyNode } from '../node.js';
import type { Topology } from '../topology.js';
import { type Adjacency, adjacenciesOf } from './adjacency.js';
import { type Hop, lost } from './hop.js';

// RFC 9256 §5.1: a segment does not resolve once what it names has left the headend's database.

const withdrawn = (hop: Pick<Hop, 'from' | 'to'> & { lack: string }): Hop => ({
  ...hop,
  isWithdrawn: true,
  ends: [],
  moves: [lost(hop.lack)],
  sids: [],
  isDoubtful: false,
  problems: [],
});

/** OSPF also gives reachability in LSAs that hold no SIDs, and their past is not kept. */
const showsAllPrefixes = ({ domain }: TopologyNode): boolean => !domain.isFromIgp || domain.protocol === 'isis';

/** For an address whose prefix or node was withdrawn, and that nobody advertises now. */
export function withdrawnNodeHop(topology: Topology, address: string): Hop | undefined {
  const losers = topology.remnantsWithHost(address);
  if (losers.length === 0 || topology.advertisersOf(address).length > 0) return undefined;
  const mayHaveIt = ({ key, domain }: TopologyNode): boolean =>
    domain.protocol !== 'bgp' && !losers.some((loser) => loser.key === key);
  if (topology.owners(address).some(mayHaveIt)) return undefined;
  // A mapping server gives a prefix a SID, but does not make it reachable.
  const isMappingVoid = losers.some(showsAllPrefixes);
  if (topology.offersFor(address).some(({ binding }) => binding.origin !== 'mapped' || !isMappingVoid))
    return undefined;
  const owner = losers.find(({ addresses }) => addresses.includes(address));
  const to = owner ? topology.nameOf(owner) : address;
  return withdrawn({ to, lack: `${to === address ? address : `${address} of ${to}`} was withdrawn` });
}

/** A link known only by its neighbor may not be the one that the segment names, while another leads there. */
function isAmbiguous(topology: Topology, { from, link }: Adjacency): boolean {
  return !link.isWhole && !!topology.survivorOf(from)?.links.some(({ neighbor }) => neighbor === link.neighbor);
}

/** Across a LAN, either the link went or the Adj-SID for this very neighbor did. */
export function withdrawnAdjacencies(topology: Topology, segment: Segment): Adjacency[] {
  return adjacenciesOf(topology.withRemnants, segment)
    .filter(({ from, link, sids }) => topology.isRemnant(from) && (link.sids.length === 0 || sids.length > 0))
    .filter((adjacency) => !isAmbiguous(topology, adjacency));
}

/** For a segment that names no link of the present topology. */
export function withdrawnLinkHop(topology: Topology, segment: Segment): Hop | undefined {
  const adjacencies = withdrawnAdjacencies(topology, segment);
  const adjacency = adjacencies.find(({ from }) => from.hostname) ?? adjacencies.at(0);
  if (adjacency) {
    const [from, to] = [topology.nameOf(adjacency.from), adjacency.toName];
    return withdrawn({ from, to, lack: `the link ${from} → ${to} was withdrawn` });
  }
  const start = segment.node ?? segment.localNode;
  return start === undefined || topology.owners(start).length > 0 ? undefined : withdrawnNodeHop(topology, start);
}
