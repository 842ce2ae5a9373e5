import type { Route } from '../../protocols/bgp/schema.js';
import { BGP_PROTOCOL, igpOf } from '../../protocols/bgp-ls/nlri.js';
import type { LinkState } from '../../protocols/bgp-ls/schema.js';
import { hostAddressOf } from '../../protocols/igp/prefixes.js';
import { isIpv6 } from '../../wire/address.js';
import type { Description, Domain, TopologyLink } from '../description.js';
import { isDefaultTopology } from '../multi-topology.js';
import {
  bindingsOf,
  capabilitiesOf,
  heeded,
  isAnycast,
  isOfRouter,
  isPseudonode,
  linkOf,
  memberOf,
  originOf,
  overloadedTopologies,
  present,
  srv6SidsOf,
} from './parts.js';

type RouteScope = Pick<Description, 'domain' | 'scope'>;

function placeOf({ protocol: id, identifier, rd, rdType, local }: Route): RouteScope {
  const protocol = igpOf(id) ?? (id === BGP_PROTOCOL ? 'bgp' : 'other');
  const key = `ls ${protocol} ${identifier} ${rd} ${rdType} ${local?.as}`;
  const domain: Domain = { key, protocol, isFromIgp: false, as: local?.as };
  // RFC 9552 §5.2: the two levels of IS-IS are protocols 1 and 2.
  if (protocol === 'isis') return { domain, scope: `level ${id}` };
  return { domain, scope: protocol.startsWith('ospf') ? `area ${local?.area ?? 'not given'}` : `protocol ${id}` };
}

function linkOfRoute(
  route: Route,
  neighbor: string,
  state: LinkState | undefined,
  { scope }: RouteScope,
): TopologyLink {
  const { adjacencySids = [], peerAdjacencySids = [], peerNodeSids = [] } = state ?? {};
  const link = {
    ...state,
    unknown: undefined,
    ...route,
    neighbor,
    // RFC 9552 §5.2.2.1: a link or prefix has a route for each topology.
    mtId: route.mtIds?.[0],
    msds: state?.linkMsds,
    adjacencySids: [...adjacencySids, ...peerAdjacencySids, ...peerNodeSids],
  };
  const lan = isPseudonode(neighbor) ? neighbor : undefined;
  const isRouted = igpOf(route.protocol) !== undefined;
  return {
    ...linkOf(link, { scope, lan, isRouted, isWhole: state !== undefined }),
    peerSetSids: heeded(state?.peerSetSids),
  };
}

function prefixOfRoute(
  { prefix, mtIds, ospfRouteType = 0 }: Route,
  state: LinkState,
  place: RouteScope,
): Partial<Description> {
  const { prefixFlags, prefixSids, ranges, locator, prefixMetric = locator?.metric } = state;
  if (prefix === undefined) return {};
  const mtId = mtIds?.[0];
  const routeType = ospfRouteType > 1 ? ospfRouteType : undefined;
  return {
    // RFC 9085 §2.3.5: the route of a range need not be a reachable prefix.
    prefixes: ranges || !isDefaultTopology(mtId, place.domain, isIpv6(prefix)) ? undefined : [prefix],
    addresses: present(routeType || !isOfRouter(prefixFlags) ? undefined : hostAddressOf(prefix)),
    reached: ranges ? undefined : [[prefix, prefixMetric ?? 0]],
    bindings: bindingsOf(
      prefixSids?.map((sid) => ({ ...sid, prefix, mtId, prefixFlags, routeType })),
      ranges?.map((range) => ({ ...range, prefix, mtId, flags: [] })),
      place,
    ),
    locators: locator && [
      {
        prefix,
        mtId,
        algorithm: locator.algorithm,
        origin: originOf({ flags: locator.flags, prefixFlags, routeType }, place),
        scope: place.scope,
        isAnycast: isAnycast([...(prefixFlags ?? []), ...locator.flags]),
      },
    ],
  };
}

/** RFC 9514 §6, §7 */
function sidOfRoute({ sid }: Route, { srv6Behavior, structure, srv6PeerNodeSids }: LinkState): Partial<Description> {
  const [own] = srv6SidsOf(present(srv6Behavior && { ...srv6Behavior, sid, structure }));
  if (own === undefined) return {};
  if (srv6PeerNodeSids === undefined) return { endSids: [own] };
  return { peerSids: srv6PeerNodeSids.map(({ peerBgpId }) => ({ ...own, neighbor: peerBgpId })) };
}

/** Without `state` the object exists, but nothing is known about it (RFC 9552 §8.2.2). */
export function describeRoute(route: Route, state: LinkState | undefined): Description | undefined {
  const { local, remote, nlriType } = route;
  const router = local?.router ?? local?.bgpRouterId;
  if (router === undefined) return undefined;
  const place = placeOf(route);
  const neighbor = remote?.router ?? remote?.bgpRouterId;
  if (isPseudonode(router)) {
    const links = present(neighbor).map((member) => memberOf(member, place.scope));
    return { ...place, router, order: 0, isOfLan: true, links };
  }
  const routerIds = state?.routerIds ?? present(local?.bgpRouterId);
  const base = { ...place, router, order: 0, routerIds, addresses: routerIds };
  if (nlriType === 'node')
    return {
      ...base,
      // A BGP speaker that leaves BGP-LS may well stay in the IGP.
      isOfNode: place.domain.protocol !== 'bgp',
      hostname: state?.hostname,
      isBorder: state?.nodeFlags?.some((flag) => flag === 'T' || flag === 'B'),
      overloadedIn: overloadedTopologies(state?.nodeFlags?.includes('O'), state?.topologies),
      ...capabilitiesOf(state ?? {}),
    };
  if (nlriType === 'prefix') {
    const { addresses = [], ...rest } = state ? prefixOfRoute(route, state, place) : {};
    return { ...base, routePrefix: route.prefix, ...rest, addresses: [...routerIds, ...addresses] };
  }
  if (nlriType === 'srv6-sid') return { ...base, ...(state && sidOfRoute(route, state)) };
  if (nlriType === 'link' && neighbor !== undefined)
    return { ...base, links: [linkOfRoute(route, neighbor, state, place)] };
  return undefined;
}
