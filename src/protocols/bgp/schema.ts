import { z } from 'zod';
import { actions } from '../../wire/finding.js';
import { linkState, linkStateNlri } from '../bgp-ls/schema.js';
import {
  address,
  envelope,
  findings,
  flagsAmong,
  hex,
  lettersAmong,
  oneOf,
  prefix,
  rawTlvs,
  repeats,
  shapedLike,
  uint,
  undecoded,
} from '../schema.js';
import { extendedCommunity, pmsiTunnel, serviceRoute } from '../services/schema.js';
import { policyNlri, srPolicy } from '../sr-policy/schema.js';
import { sidStructure } from '../sr-policy/segment-schema.js';
import { WELL_KNOWN_COMMUNITIES } from './communities.js';
import { FRAGMENT_KINDS } from './fragment-kinds.js';
import { GATES } from './gates.js';
import { CODES, SUBCODES } from './notification-codes.js';

const family = z.object({ afi: uint, safi: uint });

export const route = z
  .object({
    ...family.shape,
    ...z
      .object({
        pathId: uint.describe('ADD-PATH identifier'),
        nextHop: address,
        linkLocalNextHop: address,
        ...policyNlri.shape,
        prefix,
        labels: z.array(uint),
        rd: z.string().describe('Route distinguisher'),
        rdType: z.literal(2).describe('Only where rd would pass for type 0, as its AS fits two octets'),
        srv6Sid: address.describe('The whole SRv6 service SID, after transposition'),
        ...linkStateNlri.shape,
        ...serviceRoute.shape,
        malformed: z.literal(true),
        raw: hex,
      })
      .partial().shape,
  })
  .meta({ id: 'Route' });

/** What names a route in a list of them. */
export const routeName = route.pick({
  afi: true,
  safi: true,
  prefix: true,
  rd: true,
  rdType: true,
  raw: true,
  nextHop: true,
  routeType: true,
  esi: true,
  ethernetTag: true,
  mac: true,
  ip: true,
  originator: true,
  source: true,
  group: true,
  match: true,
});

const asPath = z.array(
  z.object({ type: z.enum(['sequence', 'set', 'confed-sequence', 'confed-set']), asns: z.array(uint) }),
);
const administered = shapedLike('[\\d.]+:\\d+', ['192.0.2.2:0', '64500:1']);
const aggregator = z.object({ as: uint, address });
const srv6Service = z.object({
  sids: z
    .array(
      z.object({
        sid: address,
        behavior: uint,
        ...z
          .object({
            structure: sidStructure,
            transpositionLength: uint,
            transpositionOffset: uint,
            ...undecoded,
            ...repeats,
          })
          .partial().shape,
      }),
    )
    .optional(),
  ...undecoded,
});
const prefixSid = z
  .object({
    labelIndex: uint,
    srgb: z.array(z.object({ base: uint, range: uint })),
    srv6L3Service: srv6Service,
    srv6L2Service: srv6Service,
    ...undecoded,
    ...repeats,
  })
  .partial();

export const attributes = z
  .object({
    origin: oneOf(['igp', 'egp', 'incomplete']),
    asPath,
    nextHop: address.describe('The NEXT_HOP attribute; each route has its own next hop too'),
    med: uint,
    localPref: uint,
    atomicAggregate: z.literal(true),
    aggregator,
    communities: z.array(
      shapedLike(`\\d+:\\d+|${[...WELL_KNOWN_COMMUNITIES.values()].join('|')}`, ['64500:1', 'NO_ADVERTISE']),
    ),
    originatorId: address,
    clusterList: z.array(address),
    routeTargets: z.array(administered),
    routeOrigins: z.array(administered),
    colors: z.array(z.object({ color: uint, colorOnly: uint.describe('The CO bits, 0 to 3') })),
    extendedCommunities: z.array(extendedCommunity).describe('All other extended communities'),
    ipv6ExtendedCommunities: z.array(extendedCommunity),
    pmsiTunnel,
    as4Path: asPath,
    as4Aggregator: aggregator,
    aigp: z.object({ metric: uint.optional(), ...undecoded }).describe('The accumulated IGP metric'),
    largeCommunities: z.array(shapedLike('\\d+:\\d+:\\d+', ['64500:1:2'])),
    onlyToCustomer: uint,
    prefixSid,
    linkState,
    tunnels: rawTlvs.describe('Tunnel TLVs other than the first of type SR Policy'),
    unknown: z
      .array(
        z.object({
          code: uint,
          name: z.string().optional(),
          attributeFlags: uint,
          malformed: z.literal(true).optional(),
          raw: hex,
        }),
      )
      .describe('Attributes that were not decoded'),
  })
  .partial()
  .meta({ id: 'Attributes' });

const mode = z.enum(['none', 'receive', 'send', 'both']);

const capability = z.object({
  code: uint,
  ...z
    .object({
      name: z.string(),
      ...family.shape,
      as: uint,
      role: uint,
      restartTime: uint,
      restartFlags: lettersAmong('R N').describe('R: it has restarted; N: a NOTIFICATION keeps the routes too'),
      hostname: z.string(),
      domain: z.string(),
      softwareVersion: z.string(),
      sessionKeys: z.array(uint).describe('The capabilities that tell the sessions of Multisession apart'),
      filters: z.array(z.object({ type: uint, mode })).describe('Kinds of outbound route filter'),
      families: z.array(
        z.object({
          ...family.shape,
          ...z
            .object({
              mode,
              staleTime: uint.describe('Seconds, in Long-Lived Graceful Restart'),
              maxPaths: uint,
              nextHopAfi: uint,
              maxLabels: uint.describe('255 means no limit'),
              ...flagsAmong('F'),
            })
            .partial().shape,
        }),
      ),
      malformed: z.literal(true),
      raw: hex,
    })
    .partial().shape,
});

const open = z.object({
  version: uint,
  as: uint.describe('From the 4-octet AS capability if there is one'),
  holdTime: uint,
  routerId: address,
  capabilities: z.array(capability),
});
const notification = z.object({
  code: uint,
  codeName: oneOf(Object.values(CODES)),
  subcode: uint,
  subcodeName: oneOf(Object.values(SUBCODES).flatMap((names) => Object.values(names))),
  text: z.string().describe('The shutdown communication'),
  data: hex,
  maxPrefixes: uint,
  quoted: z
    .object({
      frame: uint.describe('Of the UPDATE that holds the data'),
      ordinal: uint,
      offset: uint.describe('Of the data within that UPDATE'),
      attribute: z.object({ code: uint, name: z.string() }).describe('The attribute that the error is about'),
      attributes,
      srPolicy,
    })
    .partial()
    .describe('The part of an UPDATE that the data repeats'),
});
const update = z.object({
  announced: z.array(route),
  withdrawn: z.array(route),
  endOfRib: family,
  attributes,
  srPolicy,
  disables: family.describe(
    'With session-reset: the receiver may turn off this family instead, since the connection has others',
  ),
  verdict: z
    .enum(['ok', ...actions])
    .describe(
      'What the receiver does with the UPDATE. A part of one has it only if it proves a fault, and the rest may be worse',
    ),
  stoppedAt: z.enum(GATES).describe('The gate that stops its routes when it comes'),
});

export const bgpRecord = z.object({
  kind: z.literal('bgp'),
  ...envelope.shape,
  type: z.enum(['OPEN', 'UPDATE', 'NOTIFICATION', 'KEEPALIVE', 'ROUTE-REFRESH', 'UNKNOWN']),
  fragment: z
    .enum([...FRAGMENT_KINDS, 'message', 'notification'])
    .describe('What bytes without a BGP marker were taken for')
    .optional(),
  length: uint.describe('From the header; of a fragment that has none, the octets given'),
  ...z
    .object({
      ...open.shape,
      ...update.shape,
      ...notification.shape,
      ...family.shape,
      subtype: uint.describe('Of a ROUTE-REFRESH'),
    })
    .partial().shape,
  findings,
});

export type Route = z.infer<typeof route>;
export type AsPath = z.infer<typeof asPath>;
export type Aggregator = z.infer<typeof aggregator>;
export type BgpPrefixSid = z.infer<typeof prefixSid>;
export type Srv6Service = z.infer<typeof srv6Service>;
export type Srv6ServiceSid = NonNullable<Srv6Service['sids']>[number];
export type Attributes = z.infer<typeof attributes>;
export type Capability = z.infer<typeof capability>;
export type BgpRecord = z.infer<typeof bgpRecord>;
export type Verdict = NonNullable<BgpRecord['verdict']>;
