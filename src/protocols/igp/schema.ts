import { z } from 'zod';
import {
  address,
  envelope,
  findings,
  flagsAmong,
  hex,
  lettersAmong,
  linkEnds,
  prefix,
  repeats,
  uint,
  undecoded,
} from '../schema.js';

const sid = {
  label: uint.optional(),
  index: uint.optional(),
  algorithm: uint.optional(),
  mtId: uint.describe('Multi-topology ID').optional(),
  ignored: z.literal(true).describe('A receiver must ignore it').optional(),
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
  })
  .meta({ id: 'PrefixSid' });

const labelRange = z.object({ base: uint.optional(), range: uint }).meta({ id: 'LabelRange' });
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
        ignored: z.literal(true),
      })
      .partial().shape,
    ...undecoded,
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
    srgb: z.array(labelRange),
    srlb: z.array(labelRange),
    algorithms: z.array(uint),
    msds: z.array(msd),
    flexAlgorithms: z.array(flexAlgorithm),
    prefixSids: z.array(prefixSid),
  })
  .partial();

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
  adjacencySids: z.array(adjacencySid).optional(),
  ...undecoded,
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
        lsType: uint,
        linkStateId: address,
        age: uint,
        malformed: z.literal(true).describe('An LSA that routers drop'),
        purged: z.literal(true).describe('It removes the LSP or LSA'),
        interfaceAddresses: z.array(address),
        links: z.array(link),
        prefixes: z.array(prefix),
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
export type LabelRange = z.infer<typeof labelRange>;
export type Msd = z.infer<typeof msd>;
export type FlexAlgorithm = z.infer<typeof flexAlgorithm>;
export type NodeFacts = z.infer<typeof nodeFacts>;
export type Link = z.infer<typeof link>;
export type Advertisement = z.infer<typeof advertisement>;
export type IsisRecord = z.infer<typeof isisRecord>;
export type OspfRecord = z.infer<typeof ospfRecord>;
