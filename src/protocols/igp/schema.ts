import { z } from 'zod';
import {
  address,
  envelope,
  findings,
  flagsAmong,
  float,
  hex,
  lettersAmong,
  linkEnds,
  prefix,
  repeats,
  uint,
  undecoded,
} from '../schema.js';
import { sidStructure } from '../sr-policy/segment-schema.js';

const ignored = z.literal(true).describe('A receiver must ignore it').optional();

const sid = {
  label: uint.optional(),
  index: uint.optional(),
  algorithm: uint.optional(),
  mtId: uint.describe('Multi-topology ID').optional(),
  ignored,
};

export const adjacencySid = z
  .object({
    ...flagsAmong('F B V L S G P'),
    ...sid,
    weight: uint,
    neighbor: z.string().describe('LAN forms: the neighbor that it leads to').optional(),
  })
  .meta({ id: 'AdjacencySid' });
export const prefixSid = z
  .object({
    prefix: prefix.optional(),
    ...flagsAmong('R N P NP M E V L'),
    ...sid,
    routeType: uint.describe('OSPF, for a prefix from outside the area: 3, 5 or 7').optional(),
    prefixFlags: lettersAmong('X R N E A')
      .describe('IS-IS: the attribute flags of the prefix, whose R and N overrule those of the SID')
      .optional(),
    unknownPrefixFlags: uint.optional(),
  })
  .meta({ id: 'PrefixSid' });

const prefixRange = z
  .object({
    prefix: prefix.describe('The first of the range').optional(),
    size: uint.describe('How many prefixes get consecutive SIDs'),
    ...flagsAmong('F M S D A IA'),
    mtId: sid.mtId,
    prefixSids: z.array(prefixSid).optional(),
    ignored,
    ...undecoded,
  })
  .meta({ id: 'PrefixRange', description: "A mapping server's SIDs for the prefixes of other routers" });

/** An End.X SID, or in BGP-LS the behavior of any SRv6 SID. */
export const srv6Sid = z.object({
  behavior: uint,
  ...flagsAmong('B S P'),
  algorithm: uint,
  ...z.object({ weight: uint, neighbor: z.string(), sid: address, structure: sidStructure, ...undecoded }).partial()
    .shape,
  ignored,
  ...repeats,
});

const endSid = z.object({
  sid: address,
  behavior: uint,
  structure: sidStructure.optional(),
  ignored,
  ...undecoded,
  ...repeats,
});

export const flexAlgorithmMetric = z
  .object({ algorithm: uint, metric: uint, ...z.object(flagsAmong('E')).partial().shape, ignored })
  .meta({ id: 'FlexAlgorithmMetric', description: 'The cost to a prefix from elsewhere in one Flexible Algorithm' });

/** What a prefix and a locator may both have. */
const routeFacts = z
  .object({
    prefixFlags: lettersAmong('X R N E A AC DN P LA NU'),
    unknownPrefixFlags: uint,
    externalType: uint.describe('1 if an external metric adds to internal ones, 2 if it outranks them'),
    forwardingAddress: address,
    tags: z.array(uint),
    sourceRouterId: address,
    sourceOspfRouterId: address,
  })
  .partial().shape;

const prefixAttributes = z
  .object({
    prefix,
    mtId: sid.mtId,
    tlv: uint.describe('IS-IS: 128 or 130, for a prefix with a narrow metric').optional(),
    down: z.literal(true).describe('IS-IS: leaked down from level 2').optional(),
    external: z.literal(true).describe('IS-IS: an IPv6 prefix from another protocol').optional(),
    ...routeFacts,
    flexAlgorithmMetrics: z.array(flexAlgorithmMetric).optional(),
    ...undecoded,
  })
  .meta({ id: 'PrefixAttributes' });

const locator = z
  .object({
    prefix: prefix.optional(),
    algorithm: uint,
    metric: uint,
    mtId: sid.mtId,
    ...flagsAmong('D'),
    routeType: prefixSid.shape.routeType,
    unknownRouteType: uint.describe('OSPFv3: a route type that is not assigned').optional(),
    ...routeFacts,
    endSids: z.array(endSid).optional(),
    ignored,
    ...undecoded,
  })
  .meta({ id: 'Locator', description: 'The prefix of the SRv6 SIDs of one router in one algorithm' });

const anomalous = z.literal(true).describe('The measurement is past the threshold that the router was given');

/** What traffic engineering knows of a link. IS-IS, OSPF and BGP-LS share the keys. */
export const linkAttributes = z
  .object({
    teMetric: uint,
    adminGroup: uint,
    extendedAdminGroups: z.array(uint).describe('32 groups to a word; the first word stands for `adminGroup`'),
    srlgs: z.array(uint),
    delay: uint.describe('Microseconds'),
    minDelay: uint,
    maxDelay: uint,
    delayVariation: uint,
    loss: uint.describe('In steps of 0.000003%'),
    delayAnomalous: anomalous,
    delayRangeAnomalous: anomalous,
    lossAnomalous: anomalous,
    maxBandwidth: float.describe('Bytes per second'),
    reservableBandwidth: float,
    unreservedBandwidth: z.array(float),
    residualBandwidth: float,
    availableBandwidth: float,
    utilizedBandwidth: float,
  })
  .partial();

const applicationMask = {
  applications: lettersAmong('R S F X').describe('RSVP-TE, SR Policy, loop-free alternates, Flexible Algorithm'),
  unknownApplications: uint.describe('Mask of the unassigned bits that are set in the first octet').optional(),
  userApplications: hex.describe('The mask of the applications that the operator defines').optional(),
  maskLength: uint.describe('The length of the standard mask, where it is illegal').optional(),
  anyApplication: z.literal(true).describe('Both masks are empty, so it serves those that have no other').optional(),
  legacy: z.literal(true).describe("IS-IS: these applications use the link's own attributes").optional(),
};

export const applicationAttributes = z
  .object({ ...applicationMask, ...linkAttributes.shape, ignored, ...undecoded, ...repeats })
  .meta({ id: 'ApplicationAttributes', description: 'Attributes of a link that hold for some applications only' });

const labelRange = z.object({ base: uint.optional(), range: uint, ignored, ...undecoded }).meta({ id: 'LabelRange' });
const msd = z.object({ type: uint, value: uint }).meta({ id: 'Msd', description: 'Maximum SID depth' });
const flexAlgorithm = z
  .object({
    algorithm: uint,
    metricType: uint,
    calculationType: uint,
    priority: uint,
    ...z
      .object({
        excludeAny: z.array(uint),
        includeAny: z.array(uint),
        includeAll: z.array(uint),
        excludeSrlgs: z.array(uint),
        ...flagsAmong('M'),
        ignored: z.literal(true),
      })
      .partial().shape,
    ...undecoded,
    ...repeats,
  })
  .meta({ id: 'FlexAlgorithm' });

/** What IS-IS, OSPF and BGP-LS all say about a node. */
export const nodeFacts = z
  .object({
    hostname: z.string(),
    hostnameRaw: hex.describe('The name, where it is not UTF-8'),
    routerIds: z.array(address),
    srFlags: lettersAmong('I V'),
    unknownSrFlags: uint,
    srv6Flags: lettersAmong('O').describe('Present, even if empty, where the router supports SRv6'),
    unknownSrv6Flags: uint,
    nodeTags: z.array(uint),
    srgb: z.array(labelRange),
    srlb: z.array(labelRange),
    algorithms: z.array(uint),
    msds: z.array(msd),
    flexAlgorithms: z.array(flexAlgorithm),
    prefixSids: z.array(prefixSid),
  })
  .partial();

const routerCapability = z
  .object({
    routerId: address.describe('The router that has these capabilities'),
    scope: lettersAmong('D S').describe('S: flooded through the domain; D: leaked down from level 2'),
    unknownScope: uint.optional(),
    ...nodeFacts.pick({
      srFlags: true,
      unknownSrFlags: true,
      srv6Flags: true,
      unknownSrv6Flags: true,
      nodeTags: true,
      srgb: true,
      srlb: true,
      algorithms: true,
      msds: true,
      flexAlgorithms: true,
    }).shape,
    ignored,
    ...undecoded,
    ...repeats,
  })
  .meta({ id: 'RouterCapability' });

export const linkAddresses = {
  ...linkEnds,
  otherLocalAddresses: z.array(address).optional(),
  otherRemoteAddresses: z.array(address).optional(),
};

const link = z.object({
  neighbor: z.string().describe('System ID or router ID; on a LAN, the pseudonode or designated router'),
  ...linkAddresses,
  ...z
    .object({
      tlv: uint.describe('The IS-IS TLV that holds the link'),
      linkType: uint.describe('OSPF link type'),
      mtId: uint,
      metric: uint,
      msds: z.array(msd),
      ignored: z.literal(true),
    })
    .partial().shape,
  ...linkAttributes.shape,
  applications: z.array(applicationAttributes).optional(),
  adjacencySids: z.array(adjacencySid).optional(),
  srv6EndXSids: z.array(srv6Sid).optional(),
  ...undecoded,
  ...repeats,
});

const linkSrlgs = z.object({
  neighbor: link.shape.neighbor,
  ...linkAddresses,
  ...z.object(applicationMask).partial().shape,
  srlgs: z.array(uint),
  ignored,
  ...undecoded,
  ...repeats,
});

export const advertisement = z
  .object({
    router: z.string().describe('System ID or router ID'),
    sequence: uint,
    ...z
      .object({
        pseudonode: uint,
        fragment: uint,
        lifetime: uint,
        overload: z.literal(true),
        attached: z.literal(true).describe('IS-IS: the router reaches other areas'),
        areas: z.array(hex),
        protocols: z.array(uint).describe('IS-IS: NLPIDs; 204 is IPv4 and 142 is IPv6'),
        topologies: z
          .array(z.object({ mtId: uint, overload: z.literal(true).optional(), attached: z.literal(true).optional() }))
          .describe('IS-IS: those that the router takes part in. For topology 0 the bits of the LSP count'),
        lsType: uint,
        linkStateId: address,
        age: uint,
        checksum: uint.describe('Of an LSA: between copies with one sequence number, the larger wins'),
        malformed: z.literal(true).describe('An LSP or LSA that routers drop'),
        badChecksum: z.literal(true).describe('Its checksum is wrong, so routers drop it'),
        incomplete: z.literal(true).describe('An LSP of which a part cannot be parsed'),
        purged: z.literal(true).describe('It removes the LSP or LSA'),
        interfaceAddresses: z.array(address),
        links: z.array(link),
        prefixes: z.array(prefix),
        prefixMtIds: z.array(uint).describe('IS-IS: the topology of each of `prefixes`, unless all are in topology 0'),
        prefixMetrics: z.array(uint).describe('The metric of each of `prefixes`, where the advertisement gives one'),
        prefixAttributes: z.array(prefixAttributes).describe('For those of `prefixes` of which more is said'),
        prefixRanges: z.array(prefixRange),
        locators: z.array(locator),
        linkSrlgs: z.array(linkSrlgs).describe('IS-IS gives the SRLGs of a link apart from the link'),
        routerFlags: lettersAmong('H Nt W V E B').describe('Of a Router LSA'),
        unknownRouterFlags: uint,
        options: lettersAmong('DC R N E V6 AF L AT').describe('OSPFv3'),
        unknownOptions: uint,
        abilities: lettersAmong('GR GH SR TE PL XT HR').describe('OSPF: the informational capabilities'),
        unknownAbilities: uint,
        priority: uint.describe('Of a Link LSA: the priority to become the designated router'),
        linkLocalAddress: address.describe('Of a Link LSA'),
        referencedLsType: uint.describe('Of an Intra-Area-Prefix LSA: the LSA that its prefixes belong to'),
        referencedLinkStateId: address,
        referencedRouter: address,
        boundaryRouter: address.describe('The AS boundary router in another area that the LSA leads to'),
        boundaryRouterMetric: uint,
        attachedRouters: z.array(address).describe('Of a Network LSA: the routers on the LAN'),
        otherCapabilities: z
          .array(routerCapability)
          .describe("IS-IS TLVs 242 that are ignored, or that this LSP does not show to be its router's own"),
      })
      .partial().shape,
    ...nodeFacts.shape,
    ...undecoded,
    ...repeats,
  })
  .meta({ id: 'Advertisement' });

const packet = { ...envelope.shape, length: uint, advertisements: z.array(advertisement), findings };
export const isisRecord = z.object({ kind: z.literal('isis'), type: z.literal('LSP'), level: uint, ...packet });
export const ospfRecord = z.object({
  kind: z.literal('ospf'),
  type: z.literal('LS-UPDATE'),
  version: uint,
  routerId: address.optional(),
  area: address.optional(),
  instance: uint.optional(),
  ...packet,
});

export type AdjacencySid = z.infer<typeof adjacencySid>;
export type PrefixSid = z.infer<typeof prefixSid>;
export type PrefixAttributes = z.infer<typeof prefixAttributes>;
export type FlexAlgorithmMetric = z.infer<typeof flexAlgorithmMetric>;
export type PrefixRange = z.infer<typeof prefixRange>;
export type RouterCapability = z.infer<typeof routerCapability>;
export type LabelRange = z.infer<typeof labelRange>;
export type Msd = z.infer<typeof msd>;
export type FlexAlgorithm = z.infer<typeof flexAlgorithm>;
export type Srv6Sid = z.infer<typeof srv6Sid>;
export type EndSid = z.infer<typeof endSid>;
export type Srv6Locator = z.infer<typeof locator>;
export type LinkAttributes = z.infer<typeof linkAttributes>;
export type ApplicationAttributes = z.infer<typeof applicationAttributes>;
export type LinkSrlgs = z.infer<typeof linkSrlgs>;
export type NodeFacts = z.infer<typeof nodeFacts>;
export type IgpLink = z.infer<typeof link>;
export type Advertisement = z.infer<typeof advertisement>;
export type IsisRecord = z.infer<typeof isisRecord>;
export type OspfRecord = z.infer<typeof ospfRecord>;
