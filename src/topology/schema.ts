import { z } from 'zod';
import { applicationAttributes, linkAttributes, nodeFacts } from '../protocols/igp/schema.js';
import { address, prefix, uint } from '../protocols/schema.js';
import { sidStructure } from '../protocols/sr-policy/segment-schema.js';

const ends = {
  from: z.string().describe('Where the link starts: a host name if one is advertised').optional(),
  to: z.string().describe('Where the segment ends').optional(),
};
const behavior = uint.describe('The SRv6 endpoint behavior that is advertised').optional();

export const resolved = z
  .object({
    ...ends,
    label: uint.describe('The label that the topology advertises').optional(),
    sid: address.describe('The SRv6 SID that the topology advertises').optional(),
    algorithm: uint.describe('That of the SID; an ordinary Adj-SID has none').optional(),
    noSid: z
      .literal(true)
      .describe('The advertisement that would hold the SID was seen, and has none that fits')
      .optional(),
    withdrawn: z
      .literal(true)
      .describe('With noSid: the node, prefix or link was advertised, and no longer is')
      .optional(),
    kind: z
      .enum(['prefix', 'adjacency', 'peering', 'binding', 'locator', 'container'])
      .describe('What a bare label or SID is. locator: only whose it is, is known')
      .optional(),
    behavior,
    owners: z.array(z.string()).describe('Of an anycast SID, whose prefix is then in `to`').optional(),
    policy: z.object({ color: uint, endpoint: address }).partial().describe('Of a Binding SID').optional(),
    hops: z
      .array(z.object({ ...ends, sid: address, behavior }))
      .describe('The compressed SIDs of a container')
      .optional(),
    rest: address.describe('What is left of a container after the last SID that is known').optional(),
    guessed: z
      .literal(true)
      .describe('The input lacks the router that reads it, or the lengths of its parts')
      .optional(),
  })
  .meta({ id: 'Resolved' });

const walkedLink = z.object({
  from: z.string(),
  to: z.string(),
  localAddress: address.optional(),
  segment: uint.describe('The segment that has it taken, counted from 0'),
});
const links = z.array(walkedLink).describe('In order, with every equal-cost branch');
const route = z.string().describe('The routers in a line, with branches in brackets');

export const walked = z
  .object({
    walk: z
      .object({
        links,
        route,
        igpMetric: uint.describe("Each sum is the worst branch's, and absent if a link lacks the value").optional(),
        teMetric: uint.optional(),
        delay: uint.describe('Microseconds').optional(),
        minDelay: uint.optional(),
        hops: uint,
      })
      .meta({ id: 'Walk', description: 'The way through the network; absent unless every hop is known' }),
    partialWalk: z
      .object({
        links,
        route: route.optional(),
        segment: uint.describe('The segment that is not followed to its end, counted from 0'),
        reason: z.string(),
      })
      .meta({ id: 'PartialWalk', description: 'The way as far as it is known' }),
  })
  .partial();

const listedSrv6Sid = z.object({ sid: address, behavior: uint, algorithm: uint, structure: sidStructure.optional() });
const listedSid = { label: uint.optional(), index: uint.optional(), algorithm: uint.optional() };

const listedLink = z.object({
  to: z.string(),
  lan: z.string().describe('The LAN that it crosses; there is a link to each other router on it').optional(),
  area: z.string().describe('The level or area').optional(),
  mtId: uint.optional(),
  localAddress: address.optional(),
  remoteAddress: address.optional(),
  localInterfaceId: uint.optional(),
  metric: uint.optional(),
  ...linkAttributes.omit({ delayVariation: true, reservableBandwidth: true, unreservedBandwidth: true }).shape,
  applications: z.array(applicationAttributes).optional(),
  adjacencySids: z.array(z.object(listedSid)).describe('Peering SIDs too').optional(),
  srv6EndXSids: z.array(listedSrv6Sid).optional(),
  oneWay: z.literal(true).describe('The far end does not list it, so no shortest path uses it').optional(),
  unseen: z.literal(true).describe("The far end's own advertisement is not in the input").optional(),
});

export const listedNode = z
  .object({
    name: z.string().describe('Its host name, or else its ID'),
    ids: z.array(z.string()).describe('Its system ID, OSPF router ID or BGP Identifier'),
    sources: z.array(z.enum(['isis', 'ospfv2', 'ospfv3', 'bgp-ls'])),
    areas: z.array(z.string()),
    routerIds: z.array(address),
    overload: z.literal(true).describe('It carries no transit traffic').optional(),
    partial: z.literal(true).describe('The input does not show all its links').optional(),
    srgb: z.array(z.object({ base: uint.optional(), range: uint })),
    algorithms: z.array(uint),
    flexAlgorithms: nodeFacts.shape.flexAlgorithms.describe('The definitions that it advertises'),
    msd: uint.describe('How many labels it can push').optional(),
    srv6Msd: uint.describe('How many SIDs it can put in a header').optional(),
    prefixSids: z.array(
      z.object({ prefix, ...listedSid, size: uint.describe("Of a mapping server's range").optional() }),
    ),
    locators: z.array(z.object({ prefix, algorithm: uint, endSids: z.array(listedSrv6Sid) })),
    links: z.array(listedLink),
  })
  .meta({ id: 'TopologyNode', description: 'A line of srdissect topology --json' });

export type Resolved = z.infer<typeof resolved>;
export type Walked = z.infer<typeof walked>;
export type WalkedLink = z.infer<typeof walkedLink>;
export type ListedLink = z.infer<typeof listedLink>;
export type ListedNode = z.infer<typeof listedNode>;
