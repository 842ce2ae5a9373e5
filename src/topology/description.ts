import type { Igp } from '../protocols/igp/prefix-flags.js';
import type {
  AdjacencySid,
  ApplicationAttributes,
  FlexAlgorithm,
  IgpLink,
  LabelRange,
  LinkAttributes,
  LinkSrlgs,
  PrefixSid,
  Srv6Sid,
} from '../protocols/igp/schema.js';

// What one advertisement says, in the same terms whichever protocol carried it. `describe/` makes these.

/** Where a router's identity holds: one IGP instance, as captured or as BGP-LS tells it (RFC 9552 §5.2.1.1). */
export interface Domain {
  key: string;
  protocol: Igp | 'bgp' | 'other';
  isFromIgp: boolean;
  as?: number;
}

/** How many SIDs can be pushed, in each data plane. */
export interface Depths {
  msd?: number;
  srv6Msd?: number;
}

export interface Capabilities extends Depths {
  srgb?: LabelRange[];
  algorithms?: number[];
  definitions?: FlexAlgorithm[];
}

export type AdvertisedSrv6Sid = Pick<Srv6Sid, 'behavior' | 'structure' | 'neighbor'> & {
  sid: string;
  algorithm: number;
};

export interface TopologyLink
  extends Depths,
    Pick<IgpLink, 'neighbor' | 'linkType' | 'localInterfaceId' | 'remoteInterfaceId' | 'mtId' | 'metric'> {
  /** The level or area. */
  scope: string;
  /** The LAN that it leads to, by the name of that LAN's own description. */
  lan?: string;
  locals: string[];
  remotes: string[];
  /** The IGP computes paths over it. */
  isRouted?: boolean;
  attributes?: LinkAttributes;
  applications?: ApplicationAttributes[];
  /** IS-IS gives the SRLGs of an application in a TLV of their own, with a choice of its own. */
  riskGroups?: ApplicationAttributes[];
  sids: AdjacencySid[];
  endXSids?: AdvertisedSrv6Sid[];
  /** They stand for a set of peers, so no segment that names one link resolves to them. */
  peerSetSids?: AdjacencySid[];
  /** It is known only from advertisements of a kind that has no room for SIDs. */
  isPlain?: boolean;
  /** A SID of the link would be in this advertisement. */
  isWhole: boolean;
  /** It has a sub-TLV that was not decoded, which may be a per-algorithm SID under another code. */
  hasStrangers?: boolean;
}

/** A prefix, as one router advertises it in one level or area. */
export interface AdvertisedPrefix {
  prefix: string;
  algorithm: number;
  /** Only the first is for a prefix of the router that advertises it. */
  origin: 'own' | 'relayed' | 'mapped';
  scope: string;
  mtId?: number;
  /** Of a locator that says so. */
  isAnycast?: boolean;
}

/** A Prefix-SID, or with `size` the first of a mapping server's range. */
export interface PrefixBinding extends AdvertisedPrefix, Pick<PrefixSid, 'label' | 'index'> {
  size: number;
}

/** What one LSP, LSA or BGP-LS route says about a router. Equal content gives equal descriptions. */
export interface Description extends Capabilities {
  domain: Domain;
  /** Or the name of a LAN. */
  router: string;
  isOfLan?: boolean;
  /** The level or area. */
  scope: string;
  /** Flooded over one link or the whole AS. Its capabilities yield to those of an area (RFC 8665 §3.1). */
  isFallback?: boolean;
  /** The fragment or link state ID. Where two of a scope compete, the lower counts. */
  order: number;
  lsType?: number;
  /** It stands for the router itself: fragment 0, a Router LSA or a Node NLRI. */
  isOfNode?: boolean;
  /** Of an IS-IS fragment, whose absence matters to the others. */
  isPurged?: boolean;
  isIncomplete?: boolean;
  hasBadChecksum?: boolean;
  /** It says that it is in other areas too. */
  isBorder?: boolean;
  /** The topologies in which it carries no transit traffic. */
  overloadedIn?: number[];
  hostname?: string;
  routerIds?: string[];
  addresses?: string[];
  /** Theirs only if the router has that ID; otherwise they were leaked (RFC 7981 §2). */
  capabilitiesByRouterId?: (Capabilities & { routerId: string })[];
  links?: TopologyLink[];
  linkSrlgs?: LinkSrlgs[];
  /** The prefixes whose SIDs of the default topology would be in this advertisement. */
  prefixes?: string[];
  /** IS-IS: those that it has in other topologies. */
  otherPrefixes?: string[];
  /** The prefix of a BGP-LS route, whatever its attribute tells. */
  routePrefix?: string;
  /** Every prefix that it makes reachable, with or without a SID. */
  reached?: [prefix: string, metric: number][];
  bindings?: PrefixBinding[];
  locators?: AdvertisedPrefix[];
  endSids?: AdvertisedSrv6Sid[];
  /** SRv6 SIDs of BGP peers, each with the Identifier of its peer as `neighbor`. */
  peerSids?: AdvertisedSrv6Sid[];
}
