import { parseAddress } from '../../net/addresses.js';
import { hostAddressOf } from '../../protocols/igp/prefixes.js';
import type { Advertisement, IgpLink, IsisRecord, OspfRecord } from '../../protocols/igp/schema.js';
import { INTER_AS } from '../../protocols/isis/reachability.js';
import { INSTANCE_IDENTIFIER } from '../../protocols/isis/tlvs.js';
import { STUB, TRANSIT } from '../../protocols/ospf/body.js';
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
  srv6SidsOf,
} from './parts.js';

type AdvertisementScope = Pick<Description, 'domain' | 'scope' | 'isFallback' | 'order' | 'lsType' | 'isOfNode'>;

/** Of OSPFv2 and OSPFv3, and the extended forms of RFC 8362 §4. */
const ROUTER_LSA_TYPES = [1, 0x2001, 0xa021];
const NETWORK_LSA_TYPES = [2, 0x2002, 0xa022];
const INTRA_AREA_PREFIX_LSA_TYPES = [0x2009, 0xa029];
const NARROW_NEIGHBORS = 2;
/** The IS-IS TLVs whose links paths are computed over. */
const ROUTED_TLVS = [NARROW_NEIGHBORS, 22, 222];
/** OSPFv2's Extended Prefix and Extended Link LSAs (RFC 7684). */
const OPAQUE_TYPES_WITH_SIDS = [7, 8];
const FIRST_EXTENDED_FUNCTION = 33;

function placeOfLsp({ level }: IsisRecord, { fragment = 0, unknown }: Advertisement): AdvertisementScope {
  const instance = unknown?.find(({ code, name }) => code === INSTANCE_IDENTIFIER && name)?.raw ?? '';
  return {
    domain: { key: `isis ${instance}`, protocol: 'isis', isFromIgp: true },
    scope: `level ${level}`,
    order: fragment,
    isOfNode: fragment === 0,
  };
}

function floodingScope(version: number, lsType: number): 'link' | 'area' | 'AS' {
  if (version === 3) return (['link', 'area', 'AS', 'AS'] as const)[(lsType >> 13) & 3];
  if (lsType === 9) return 'link';
  return lsType === 5 || lsType === 11 ? 'AS' : 'area';
}

function placeOfLsa(
  { version, instance, area }: OspfRecord,
  { lsType = 0, linkStateId = '' }: Advertisement,
): AdvertisementScope {
  const protocol = version === 2 ? 'ospfv2' : 'ospfv3';
  const flooding = floodingScope(version, lsType);
  return {
    domain: { key: `${protocol} ${instance}`, protocol, isFromIgp: true },
    scope: flooding === 'AS' ? flooding : `${flooding} ${area}`,
    isFallback: flooding !== 'area',
    order: parseAddress(linkStateId)?.readUInt32BE() ?? 0,
    lsType,
    isOfNode: ROUTER_LSA_TYPES.includes(lsType),
  };
}

/** Whether the links and prefixes of an LSA have room for SIDs. */
function holdsSids({ domain, lsType = 0, order }: AdvertisementScope): boolean {
  if (domain.protocol === 'ospfv2') return lsType >= 9 && OPAQUE_TYPES_WITH_SIDS.includes(order >>> 24);
  return domain.protocol === 'isis' || (lsType & 0x1fff) >= FIRST_EXTENDED_FUNCTION;
}

/** OSPFv2 knows a LAN by its designated router's address, and OSPFv3 by that router and its interface ID. */
function lanOfLsa({ router, linkStateId }: Advertisement, { domain, order }: AdvertisementScope): string {
  return domain.protocol === 'ospfv2' ? `LAN ${linkStateId}` : `LAN ${router}:${order}`;
}

function lanOfLink({ neighbor, linkType, remoteInterfaceId }: IgpLink, { protocol }: Domain): string | undefined {
  if (protocol === 'isis') return isPseudonode(neighbor) ? neighbor : undefined;
  if (linkType !== TRANSIT) return undefined;
  return protocol === 'ospfv2' ? `LAN ${neighbor}` : `LAN ${neighbor}:${remoteInterfaceId}`;
}

function linksOf({ links }: Advertisement, place: AdvertisementScope): TopologyLink[] {
  const { domain, scope, isOfNode } = place;
  const all = heeded(links);
  // A router that is moving to wide metrics sends each link in both forms.
  const isDouble = ({ tlv, neighbor }: IgpLink): boolean =>
    tlv === NARROW_NEIGHBORS && all.some((other) => other.tlv !== tlv && other.neighbor === neighbor);
  return all
    .filter((link) => !isDouble(link))
    .map((link) => {
      const isPlain = !holdsSids(place) || link.tlv === NARROW_NEIGHBORS;
      return linkOf(link, {
        scope,
        lan: lanOfLink(link, domain),
        isRouted: link.tlv === undefined ? isOfNode && link.linkType !== STUB : ROUTED_TLVS.includes(link.tlv),
        isPlain,
        // The SID of a link to another AS is usually BGP's (RFC 9086).
        isWhole: !isPlain && link.tlv !== INTER_AS,
      });
    });
}

/** An OSPF prefix holds its SIDs of all topologies; an IS-IS prefix has an entry in each. */
function prefixesOf(
  { prefixes, prefixMtIds, prefixMetrics, locators }: Advertisement,
  place: AdvertisementScope,
): Pick<Description, 'prefixes' | 'otherPrefixes' | 'reached'> {
  const { domain } = place;
  const reached: Description['reached'] = [
    ...(prefixMetrics ?? []).map((metric, at): [string, number] => [prefixes?.[at] ?? '', metric]),
    ...heeded(locators).map(({ prefix = '', metric }): [string, number] => [prefix, metric]),
  ];
  if (domain.protocol !== 'isis') return { prefixes: holdsSids(place) ? prefixes : undefined, reached };
  const hosts = (inDefault: boolean): string[] | undefined =>
    prefixes?.filter(
      (prefix, at) =>
        hostAddressOf(prefix) && isDefaultTopology(prefixMtIds?.[at], domain, isIpv6(prefix)) === inDefault,
    );
  return { prefixes: hosts(true), otherPrefixes: prefixMtIds && hosts(false), reached };
}

function locatorsOf({ locators }: Advertisement, place: AdvertisementScope): Pick<Description, 'locators' | 'endSids'> {
  if (locators === undefined) return {};
  const all = heeded(locators).map((locator) => ({ ...locator, origin: originOf(locator, place) }));
  return {
    locators: all.flatMap(({ prefix, algorithm, mtId, origin, prefixFlags }) =>
      prefix === undefined
        ? []
        : { prefix, algorithm, mtId, origin, scope: place.scope, isAnycast: isAnycast(prefixFlags) },
    ),
    // RFC 9352 §7.2: they are passed on with their locator, and are then not this router's.
    endSids: all
      .filter(({ origin }) => origin === 'own')
      .flatMap(({ endSids = [], algorithm }) => srv6SidsOf(endSids.map((sid) => ({ ...sid, algorithm })))),
  };
}

/** RFC 8770 §3 gives OSPFv2 its H-bit; in OSPFv3 the R-bit is cleared (RFC 5340 §A.2). */
function overloadOf(
  { overload, routerFlags, options, topologies }: Advertisement,
  { isOfNode }: AdvertisementScope,
): number[] {
  if (!isOfNode) return [];
  const isOverloaded = overload || routerFlags?.includes('H') || options?.includes('R') === false;
  return overloadedTopologies(isOverloaded, topologies);
}

/** OSPFv3 has no other place for them. Only its Intra-Area-Prefix LSAs are of the router's own prefixes. */
function loopbacksOf({ prefixAttributes = [] }: Advertisement, { domain, lsType = 0 }: AdvertisementScope): string[] {
  if (domain.protocol !== 'isis' && !INTRA_AREA_PREFIX_LSA_TYPES.includes(lsType)) return [];
  return prefixAttributes.flatMap(
    ({ prefix, prefixFlags }) => (isOfRouter(prefixFlags) && hostAddressOf(prefix)) || [],
  );
}

function describeRouter(advertisement: Advertisement, place: AdvertisementScope): Partial<Description> {
  const { hostname, routerIds, interfaceAddresses = [], linkSrlgs, attached, routerFlags, topologies } = advertisement;
  return {
    hostname,
    routerIds,
    addresses: [...(routerIds ?? []), ...interfaceAddresses, ...loopbacksOf(advertisement, place)],
    isBorder: attached || routerFlags?.includes('B') || topologies?.some((each) => each.attached),
    overloadedIn: overloadOf(advertisement, place),
    ...capabilitiesOf(advertisement),
    capabilitiesByRouterId: heeded(advertisement.otherCapabilities).map((each) => ({
      routerId: each.routerId,
      ...capabilitiesOf(each),
    })),
    links: linksOf(advertisement, place),
    linkSrlgs: linkSrlgs && heeded(linkSrlgs),
    ...prefixesOf(advertisement, place),
    bindings: bindingsOf(advertisement.prefixSids, advertisement.prefixRanges, place),
    ...locatorsOf(advertisement, place),
  };
}

function lanOf(advertisement: Advertisement, place: AdvertisementScope): string | undefined {
  const { router, pseudonode, lsType = 0 } = advertisement;
  if (pseudonode) return `${router}.${pseudonode.toString(16).padStart(2, '0')}`;
  return NETWORK_LSA_TYPES.includes(lsType) ? lanOfLsa(advertisement, place) : undefined;
}

/** `key` tells the LSP or LSA from all others. A flushed LSA has no description. */
export function describeAdvertisement(
  record: IsisRecord | OspfRecord,
  advertisement: Advertisement,
): { key: string; description: Description | undefined } {
  const { lsType, pseudonode = 0, purged, incomplete, badChecksum, attachedRouters, links } = advertisement;
  const place = record.kind === 'isis' ? placeOfLsp(record, advertisement) : placeOfLsa(record, advertisement);
  const key = `${place.domain.key} ${place.scope} ${advertisement.router} ${lsType ?? pseudonode} ${place.order}`;
  const lan = lanOf(advertisement, place);
  const subject = { ...place, router: lan ?? advertisement.router, isOfLan: lan !== undefined };
  if (purged) return { key, description: record.kind === 'isis' ? { ...subject, isPurged: true } : undefined };
  const members = (): string[] => attachedRouters ?? heeded(links).map(({ neighbor }) => neighbor);
  const content = lan
    ? { links: members().map((member) => memberOf(member, place.scope)) }
    : describeRouter(advertisement, place);
  return { key, description: { ...subject, isIncomplete: incomplete, hasBadChecksum: badChecksum, ...content } };
}
