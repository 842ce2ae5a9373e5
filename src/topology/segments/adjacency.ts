import type { AdjacencySid } from '../../protocols/igp/schema.js';
import { STUB } from '../../protocols/ospf/body.js';
import type { Segment } from '../../protocols/sr-policy/schema.js';
import { isIpv6 } from '../../wire/address.js';
import type { AdvertisedSrv6Sid, TopologyLink } from '../description.js';
import type { TopologyNode } from '../node.js';
import type { Crossing } from '../paths/leg.js';
import type { Directory } from '../topology.js';

/** One way from a node to a neighbor. A link that several levels or protocols describe gives several. */
export interface Adjacency extends Crossing {
  link: TopologyLink;
  sids: AdjacencySid[];
  endXSids: AdvertisedSrv6Sid[];
  /** It is surely the adjacency that the segment names, and `sids` are all that it has. */
  isWhole: boolean;
}

const isLan = ({ lan, sids }: TopologyLink): boolean =>
  lan !== undefined || sids.some((sid) => sid.neighbor !== undefined);
const isOfFamily = (address: string, other: string): boolean => isIpv6(address) === isIpv6(other);
const leadsTo = (farEnds: TopologyNode[], neighbor: string): boolean => farEnds.some(({ id }) => id === neighbor);

function hasInterface(link: TopologyLink, segment: Segment, farEnds: TopologyNode[]): boolean {
  const { localInterfaceId, remoteInterfaceId } = segment;
  if (link.localInterfaceId !== localInterfaceId) return false;
  // An interface ID of zero means unknown.
  const isRemoteIdRight = !remoteInterfaceId || !link.remoteInterfaceId || link.remoteInterfaceId === remoteInterfaceId;
  return isLan(link) || (isRemoteIdRight && (farEnds.length === 0 || leadsTo(farEnds, link.neighbor)));
}

function hasAddresses(link: TopologyLink, local: string, remote: string, farEnds: TopologyNode[]): boolean {
  if (isLan(link)) return link.locals.includes(local);
  if (link.remotes.some((address) => isOfFamily(address, remote))) return link.remotes.includes(remote);
  return link.locals.includes(local) && (farEnds.length === 0 || leadsTo(farEnds, link.neighbor));
}

function linksNamedBy(segment: Segment, { links }: TopologyNode, farEnds: TopologyNode[]): TopologyLink[] {
  const { localAddress = '', remoteAddress } = segment;
  if (remoteAddress === undefined) return links.filter((link) => hasInterface(link, segment, farEnds));
  const named = links.filter((link) => hasAddresses(link, localAddress, remoteAddress, farEnds));
  if (named.length > 0) return named;
  // Without traffic engineering a link has no addresses. The only one to that neighbor will do, but proves nothing.
  const [only, ...others] = links.filter(({ neighbor }) => leadsTo(farEnds, neighbor));
  const fits = only && others.length === 0 && !only.locals.some((address) => isOfFamily(address, remoteAddress));
  return fits ? [{ ...only, isWhole: false }] : [];
}

function pointToPoint(topology: Directory, from: TopologyNode, link: TopologyLink): Adjacency {
  const to = topology.neighbor(from, link.neighbor);
  const isWhole = from.isSilenceProof && link.isWhole && link.linkType !== STUB;
  return {
    from,
    to,
    toName: to ? topology.nameOf(to) : link.neighbor,
    link,
    sids: link.sids,
    endXSids: link.endXSids ?? [],
    isWhole,
  };
}

function acrossLan(
  topology: Directory,
  from: TopologyNode,
  link: TopologyLink,
  farAddress: string | undefined,
): Adjacency[] {
  const farEnds = topology.owners(farAddress);
  // In OSPF a plain Adj-SID on a LAN leads to the designated router.
  const isDesignated =
    link.neighbor === farAddress || link.neighbor.endsWith(`:${farAddress}`) || leadsTo(farEnds, link.neighbor);
  const isToFarEnd = ({ neighbor }: { neighbor?: string }): boolean =>
    neighbor === undefined ? isDesignated : leadsTo(farEnds, neighbor);
  const [sids, endXSids] = [link.sids.filter(isToFarEnd), link.endXSids?.filter(isToFarEnd) ?? []];
  const peer = farEnds.find(({ domain }) => domain.key === from.domain.key);
  const to = farEnds.find(({ id }) => sids.some(({ neighbor }) => neighbor === id)) ?? peer ?? farEnds.at(0);
  if (to === undefined && !isDesignated) return [];
  // RFC 8667 §2.2.2: the SIDs of one LAN may be spread over entries, and so over fragments that were not seen.
  const hasAllSids = link.sids.length === 0 || (from.domain.protocol !== 'isis' && peer !== undefined);
  const isWhole = from.isSilenceProof && link.isWhole && hasAllSids;
  return [
    { from, to, toName: to ? topology.nameOf(to) : (farAddress ?? link.neighbor), link, sids, endXSids, isWhole },
  ];
}

/** The adjacencies that a segment of type E to H or L to O names, or one of J or K. */
export function adjacenciesOf(topology: Directory, segment: Segment): Adjacency[] {
  const farAddress = segment.remoteAddress ?? segment.remoteNode;
  const farEnds = topology.owners(farAddress);
  return topology
    .owners(segment.node ?? segment.localNode ?? segment.localAddress)
    .flatMap((from) =>
      linksNamedBy(segment, from, farEnds).flatMap((link) =>
        isLan(link) ? acrossLan(topology, from, link, farAddress) : pointToPoint(topology, from, link),
      ),
    );
}
