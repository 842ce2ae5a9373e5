import type { AdjacencySid } from '../protocols/igp/schema.js';
import { TRANSIT } from '../protocols/ospf/body.js';
import type { Segment } from '../protocols/sr-policy/schema.js';
import { isIpv6 } from '../wire/address.js';
import type { Topology, TopologyLink, TopologyNode } from './topology.js';

/** One way from a node to a neighbor. A link that several levels or protocols describe gives several. */
export interface Adjacency {
  from: TopologyNode;
  /** Undefined if the neighbor's own advertisement was not seen. */
  to: TopologyNode | undefined;
  toName: string;
  link: TopologyLink;
  sids: AdjacencySid[];
}

/** A pseudonode is a system ID with a fourth part in IS-IS, and two addresses in BGP-LS for OSPF. */
function isLan({ linkType, neighbor, adjacencySids }: TopologyLink): boolean {
  return (
    linkType === TRANSIT ||
    /^(\w{4}\.){3}\w\w$|\..*:/.test(neighbor) ||
    (adjacencySids?.some((sid) => sid.neighbor !== undefined) ?? false)
  );
}

function linksNamedBy(segment: Segment, from: TopologyNode, farEnds: TopologyNode[]): TopologyLink[] {
  const { localAddress = '', remoteAddress, localInterfaceId, remoteInterfaceId } = segment;
  const leadsThere = (link: TopologyLink): boolean => farEnds.some(({ id }) => id === link.neighbor);
  if (remoteAddress === undefined) {
    // An interface ID of zero means unknown.
    const hasThatEnd = (link: TopologyLink): boolean =>
      (farEnds.length === 0 || leadsThere(link)) &&
      (!remoteInterfaceId || !link.remoteInterfaceId || link.remoteInterfaceId === remoteInterfaceId);
    return from.links.filter((link) => link.localInterfaceId === localInterfaceId && (isLan(link) || hasThatEnd(link)));
  }
  const isOfFamily = (address: string): boolean => isIpv6(address) === isIpv6(remoteAddress);
  const named = from.links.filter((link) => {
    if (!link.locals.includes(localAddress)) return link.remotes.includes(remoteAddress) && !isLan(link);
    if (isLan(link)) return true;
    return link.remotes.some(isOfFamily)
      ? link.remotes.includes(remoteAddress)
      : farEnds.length === 0 || leadsThere(link);
  });
  if (named.length > 0) return named;
  // Without traffic engineering a link has no addresses. It is still unmistakable if no other leads to that neighbor.
  const toNeighbor = from.links.filter(leadsThere);
  return toNeighbor.length === 1 && !toNeighbor[0].locals.some(isOfFamily) ? toNeighbor : [];
}

/** The adjacencies that a segment of type E to H or L to O names. */
export function adjacenciesOf(topology: Topology, segment: Segment): Adjacency[] {
  const farAddress = segment.remoteAddress ?? segment.remoteNode;
  const farEnds = topology.owners(farAddress);
  return topology.owners(segment.node ?? segment.localNode ?? segment.localAddress).flatMap((from) =>
    linksNamedBy(segment, from, farEnds).flatMap((link): Adjacency[] => {
      const usable = link.adjacencySids?.filter(({ ignored }) => !ignored) ?? [];
      if (!isLan(link)) {
        const to = topology.node(link.neighbor);
        return [{ from, to, toName: to?.name ?? link.neighbor, link, sids: usable }];
      }
      // In OSPF a plain Adj-SID on a LAN leads to the designated router.
      const isDesignated =
        link.neighbor === farAddress ||
        link.neighbor.endsWith(`:${farAddress}`) ||
        farEnds.some(({ id }) => id === link.neighbor);
      const leadsThere = ({ neighbor }: AdjacencySid): boolean =>
        neighbor === undefined ? isDesignated : farEnds.some(({ id }) => id === neighbor);
      const sids = usable.filter(leadsThere);
      const to = farEnds.find(({ id }) => sids.some(({ neighbor }) => neighbor === id)) ?? farEnds[0];
      return to === undefined && !isDesignated
        ? []
        : [{ from, to, toName: to?.name ?? farAddress ?? link.neighbor, link, sids }];
    }),
  );
}
