import { z } from 'zod';
import {
  adjacencySid,
  advertisement,
  applicationAttributes,
  flexAlgorithmMetric,
  linkAddresses,
  linkAttributes,
  nodeFacts,
  srv6Sid,
} from '../igp/schema.js';
import { address, flagsAmong, hex, lettersAmong, oneOf, repeats, uint, undecoded } from '../schema.js';
import { sidStructure } from '../sr-policy/segment-schema.js';
import { reportedPath, reportedPathId } from './policy-schema.js';

const nodeDescriptor = z
  .object({
    as: uint,
    bgpLsId: uint,
    area: address,
    router: z.string().describe('System ID or router ID; for a LAN, the pseudonode'),
    bgpRouterId: address,
    memberAs: uint,
    routerIds: z.array(address),
    ...undecoded,
  })
  .partial()
  .meta({ id: 'NodeDescriptor' });

export const linkStateNlri = z
  .object({
    nlriType: oneOf(['node', 'link', 'prefix', 'sr-policy', 'srv6-sid', 'unknown']).describe('Of a BGP-LS route'),
    protocol: uint.describe('BGP-LS protocol ID'),
    identifier: z.union([uint, z.string()]).describe('BGP-LS instance; decimal text above 2^53'),
    local: nodeDescriptor,
    remote: nodeDescriptor,
    ...linkAddresses,
    mtIds: z.array(uint),
    ospfRouteType: uint,
    sid: address,
    candidatePath: reportedPathId,
    ...undecoded,
  })
  .partial();

export const linkState = z
  .object({
    ...nodeFacts.shape,
    nodeFlags: lettersAmong('O T E B R V'),
    unknownNodeFlags: uint,
    areas: z.array(hex),
    topologies: advertisement.shape.topologies,
    srmsPreference: uint,
    remoteRouterIds: z.array(address),
    localInterfaceId: uint,
    remoteInterfaceId: uint,
    ...linkAttributes.shape,
    applications: z.array(applicationAttributes),
    metric: uint,
    linkName: z.string(),
    linkNameRaw: hex,
    linkMsds: nodeFacts.shape.msds,
    adjacencySids: z.array(adjacencySid),
    peerNodeSids: z.array(adjacencySid),
    peerAdjacencySids: z.array(adjacencySid),
    peerSetSids: z.array(adjacencySid),
    bundleMembers: z.array(
      z.object({ descriptor: uint, adjacencySids: z.array(adjacencySid).optional(), ...undecoded }),
    ),
    srv6EndXSids: z.array(srv6Sid),
    srv6Behavior: srv6Sid,
    srv6PeerNodeSids: z.array(z.object({ ...flagsAmong('B S P'), weight: uint, peerAs: uint, peerBgpId: address })),
    structure: sidStructure,
    locator: z.object({ ...flagsAmong('D AC E DN P LA NU N'), algorithm: uint, metric: uint, ...undecoded }),
    prefixMetric: uint,
    flexAlgorithmMetrics: z.array(flexAlgorithmMetric),
    prefixFlags: lettersAmong('X R N E A AC DN P LA NU'),
    unknownPrefixFlags: uint,
    sourceRouterId: address,
    sourceOspfRouterId: address,
    ranges: z.array(z.object({ size: uint, prefixSids: nodeFacts.shape.prefixSids, ...undecoded })),
    candidatePath: reportedPath,
    producerAs: uint.describe('Of a PCE that reports for a headend'),
    producerRouterId: address,
    producerMemberAs: uint,
    ...undecoded,
    ...repeats,
  })
  .partial();

export type NodeDescriptor = z.infer<typeof nodeDescriptor>;
export type LinkStateNlri = z.infer<typeof linkStateNlri>;
export type LinkState = z.infer<typeof linkState>;
export type LinkStateSrv6Sid = z.infer<typeof srv6Sid>;
