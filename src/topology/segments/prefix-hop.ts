import type { Segment } from '../../protocols/sr-policy/schema.js';
import { isIpv6 } from '../../wire/address.js';
import type { PrefixBinding } from '../description.js';
import { type LabelRanges, labelsOf } from '../labels.js';
import { distinct } from '../lists.js';
import { isDefaultTopology } from '../multi-topology.js';
import type { TopologyNode } from '../node.js';
import type { Offer, Topology } from '../topology.js';
import { DEFAULT_ALGORITHMS, destinationOf, type Hop, outsiders, routeTo, staysOutOf } from './hop.js';
import { withdrawnNodeHop } from './withdrawn-hop.js';

/** A router's word about its own prefix goes before what others say of it. */
const ORIGINS: PrefixBinding['origin'][] = ['own', 'relayed', 'mapped'];

function offersThatFit(offers: Offer[], owners: TopologyNode[], algorithms: number[]): Offer[] {
  return algorithms
    .filter(
      (algorithm) => algorithm === 0 || owners.length === 0 || !owners.every((node) => staysOutOf(node, algorithm)),
    )
    .flatMap((algorithm) => {
      const candidates = offers.filter(({ binding }) => binding.algorithm === algorithm);
      const best = ORIGINS.find((origin) => candidates.some(({ binding }) => binding.origin === origin));
      return candidates.filter(({ binding }) => binding.origin === best);
    });
}

/** An owner that shows no sign of Segment Routing may get its SID from a mapping server that was not seen. */
function provesNoSid(owners: TopologyNode[], address: string, algorithm = 0): boolean {
  const capable = owners.filter(({ blocks, algorithms }) => blocks.length > 0 || algorithms !== undefined);
  const proves = (node: TopologyNode): boolean =>
    (algorithm !== 0 && staysOutOf(node, algorithm)) ||
    (node.isSilenceProof && node.blocks.length > 0 && node.hosts.has(address));
  return capable.length > 0 && capable.every(proves);
}

function describeLack(name: string, owners: TopologyNode[], { node, algorithm }: Segment): string {
  // For any other algorithm, a finding of its own says this.
  if (!algorithm && owners.every((owner) => staysOutOf(owner, 0)))
    return `${name} does not advertise algorithm 0, so no Prefix-SID of it counts for ${node}`;
  return `${name} has no Prefix-SID for ${node}${algorithm === undefined ? '' : ` in algorithm ${algorithm}`}`;
}

const blocksOf = (nodes: TopologyNode[]): LabelRanges[] => nodes.flatMap(({ blocks }) => blocks);

/** RFC 8660 §2.4: an index past the end of the block gives no label. */
function outOfRange(topology: Topology, { binding }: Offer, readers: TopologyNode[]): string | undefined {
  const isWhole = readers.every(({ blocks }) => blocks.every((block) => block.every(({ base }) => base !== undefined)));
  const reader = readers.find(({ blocks }) => blocks.length > 0);
  if (reader === undefined || !isWhole) return undefined;
  return `the SR Global Block of ${topology.nameOf(reader)} has no label for index ${binding.index} of ${binding.prefix}`;
}

/** A segment of type C or D. `readers` get its label on top, if the segment before tells who that is. */
export function prefixHop(topology: Topology, segment: Segment, readers: TopologyNode[]): Hop | undefined {
  const { node: address = '', algorithm } = segment;
  const withdrawn = withdrawnNodeHop(topology, address);
  if (withdrawn) return withdrawn;
  const owners = topology.owners(address);
  const wanted = algorithm === undefined ? DEFAULT_ALGORITHMS : [algorithm];
  const everywhere = topology.offersFor(address);
  // RFC 8665 §5, RFC 8667 §2.1: a SID belongs to one prefix, topology and algorithm.
  const inTopology = everywhere.filter(({ node, binding }) =>
    isDefaultTopology(binding.mtId, node.domain, isIpv6(address)),
  );
  const offers = offersThatFit(inTopology, owners, wanted);
  if (owners.length === 0 && offers.length === 0) return undefined;

  const { to, owners: names } = destinationOf(topology, owners, address);
  const readersBlocks = blocksOf(readers);
  const blocks = readersBlocks.length > 0 ? readersBlocks : [...blocksOf(owners), ...topology.globalBlocks];
  const labels = distinct(offers.flatMap(({ binding }) => labelsOf(binding, blocks)));
  const excluded = outsiders(topology, owners, algorithm);
  const chosen =
    offers.find(({ binding }) => labelsOf(binding, blocks).some((label) => label === segment.label)) ?? offers.at(0);
  const hop: Hop = {
    to,
    ends: owners,
    details: names && { owners: names },
    moves: [routeTo(to, owners, inTopology, chosen?.binding.algorithm ?? algorithm ?? 0)],
    sids: labels,
    algorithm: algorithm ?? chosen?.binding.algorithm,
    isDoubtful: [...owners, ...readers, ...offers.map(({ node }) => node)].some(({ isDoubtful }) => isDoubtful),
    problems: excluded.length === owners.length ? excluded.slice(0, 1) : [],
  };
  if (offers.length > 0 && labels.length === 0) hop.lack = outOfRange(topology, offers[0], readers);
  if (offers.length === 0 && provesNoSid(owners, address, algorithm))
    hop.lack =
      describeLack(to, owners, segment) + (inTopology.length < everywhere.length ? ' in the default topology' : '');
  return hop;
}
