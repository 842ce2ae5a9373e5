import { BASE_MPLS_IMPOSITION, MAXIMUM_H_ENCAPS } from '../../protocols/igp/node-tlvs.js';
import { isReadvertised } from '../../protocols/igp/prefixes.js';
import type {
  Advertisement,
  IgpLink,
  LinkAttributes,
  Msd,
  NodeFacts,
  PrefixRange,
  PrefixSid,
} from '../../protocols/igp/schema.js';
import type {
  AdvertisedSrv6Sid,
  Capabilities,
  Depths,
  Description,
  PrefixBinding,
  TopologyLink,
} from '../description.js';

// The parts that the IGPs and BGP-LS have in common.

export const present = <Item>(...items: (Item | undefined)[]): Item[] => items.filter((item) => item !== undefined);
export const heeded = <Item extends { ignored?: true }>(items: Item[] = []): Item[] =>
  items.filter(({ ignored }) => !ignored);

function depthsOf(msds: Msd[] = []): Depths {
  const ofType = (wanted: number): number | undefined => msds.find(({ type }) => type === wanted)?.value;
  // FRR 8 sends its depth under the reserved type 0.
  return { msd: ofType(BASE_MPLS_IMPOSITION) ?? (ofType(0) || undefined), srv6Msd: ofType(MAXIMUM_H_ENCAPS) };
}

export function capabilitiesOf({ srgb, algorithms, msds, flexAlgorithms }: NodeFacts): Capabilities {
  return {
    srgb: srgb && heeded(srgb),
    algorithms,
    definitions: flexAlgorithms && heeded(flexAlgorithms),
    ...depthsOf(msds),
  };
}

type AnySrv6Sid = Partial<AdvertisedSrv6Sid> & { behavior: number; ignored?: true };

export function srv6SidsOf(sids: AnySrv6Sid[] | undefined): AdvertisedSrv6Sid[] {
  return heeded(sids).flatMap(({ sid, behavior, structure, neighbor, algorithm = 0 }) =>
    sid === undefined ? [] : { sid, behavior, structure, neighbor, algorithm },
  );
}

/** Those that bear on a path. Bandwidths change often, and each change would have the paths computed again. */
function attributesOf(link: LinkAttributes): LinkAttributes {
  const { teMetric, adminGroup, extendedAdminGroups, srlgs, delay, minDelay, maxDelay, maxBandwidth } = link;
  return { teMetric, adminGroup, extendedAdminGroups, srlgs, delay, minDelay, maxDelay, maxBandwidth };
}

type Role = Pick<TopologyLink, 'scope' | 'lan' | 'isWhole' | 'isRouted' | 'isPlain'>;

export function linkOf(link: IgpLink, { scope, lan, isWhole, isRouted, isPlain }: Role): TopologyLink {
  const { neighbor, linkType, localInterfaceId, remoteInterfaceId, mtId, metric } = link;
  const { msd, srv6Msd } = depthsOf(link.msds);
  return {
    neighbor,
    scope,
    lan,
    linkType,
    localInterfaceId,
    remoteInterfaceId,
    mtId,
    metric,
    isRouted,
    locals: present(link.localAddress, ...(link.otherLocalAddresses ?? [])),
    remotes: present(link.remoteAddress, ...(link.otherRemoteAddresses ?? [])),
    msd,
    srv6Msd,
    attributes: attributesOf(link),
    applications:
      link.applications &&
      heeded(link.applications).map((each) => ({
        applications: each.applications,
        anyApplication: each.anyApplication,
        legacy: each.legacy,
        ...attributesOf(each),
      })),
    sids: heeded(link.adjacencySids),
    endXSids: link.srv6EndXSids && srv6SidsOf(link.srv6EndXSids),
    isPlain,
    isWhole,
    hasStrangers: link.unknown?.some(({ name, malformed }) => name === undefined || malformed),
  };
}

type Whereabouts = Pick<Description, 'domain' | 'scope'>;

export function originOf(
  sid: Pick<PrefixSid, 'flags' | 'routeType' | 'prefixFlags'>,
  { domain }: Whereabouts,
): PrefixBinding['origin'] {
  if (sid.flags.includes('M')) return 'mapped';
  const isRelayed = domain.protocol === 'isis' && (isReadvertised(sid) || sid.flags.includes('D'));
  return sid.routeType || isRelayed ? 'relayed' : 'own';
}

/** IS-IS calls the flag A, and OSPFv3 AC. */
export const isAnycast = (prefixFlags: string[] = []): true | undefined =>
  prefixFlags.some((flag) => flag === 'A' || flag === 'AC') || undefined;

/** A host prefix that stands for the router which advertises it (RFC 7794 §2.1, RFC 8362 §3.1). */
export const isOfRouter = (prefixFlags: string[] = []): boolean =>
  prefixFlags.some((flag) => flag === 'N' || flag === 'LA') &&
  !prefixFlags.some((flag) => flag === 'R' || flag === 'X');

export function bindingsOf(
  sids: PrefixSid[] | undefined,
  ranges: PrefixRange[] | undefined,
  place: Whereabouts,
): PrefixBinding[] {
  const bindingOf = (
    { prefix, algorithm = 0, label, index, mtId }: PrefixSid,
    origin: PrefixBinding['origin'],
    size = 1,
  ): PrefixBinding[] =>
    prefix === undefined ? [] : [{ prefix, algorithm, label, index, mtId, origin, size, scope: place.scope }];
  // RFC 8667 §2.4.1: with M, the TLV is about a mirrored context.
  const mappings = heeded(ranges).filter(({ flags }) => !flags.includes('M'));
  return [
    ...heeded(sids).flatMap((sid) => bindingOf(sid, originOf(sid, place))),
    ...mappings.flatMap(({ prefix, size, mtId, prefixSids }) =>
      heeded(prefixSids).flatMap((sid) => bindingOf({ ...sid, prefix, mtId: sid.mtId ?? mtId }, 'mapped', size)),
    ),
  ];
}

/** The bit of the router itself is that of topology 0 (RFC 5120 §4). */
export function overloadedTopologies(
  isOverloaded: boolean | undefined,
  topologies: Advertisement['topologies'] = [],
): number[] {
  return [...(isOverloaded ? [0] : []), ...topologies.flatMap(({ mtId, overload }) => (overload && mtId ? mtId : []))];
}

/** A pseudonode is a system ID with a fourth part in IS-IS, and has two parts in BGP-LS for OSPF. */
export const isPseudonode = (id: string): boolean => /^(\w{4}\.){3}\w\w$|\..*:/.test(id);

/** The link from a LAN to one of its routers. */
export const memberOf = (neighbor: string, scope: string): TopologyLink => ({
  neighbor,
  scope,
  isRouted: true,
  locals: [],
  remotes: [],
  sids: [],
  isWhole: false,
});
