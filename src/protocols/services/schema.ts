import { z } from 'zod';
import { address, flagsAmong, float, hex, oneOf, prefix, uint } from '../schema.js';
import { BITMASK_OPERATORS, NUMERIC_OPERATORS } from './flowspec-operators.js';

const mac = z.string().describe('A MAC address');

const evpnRoute = z
  .object({
    routeType: uint.describe('Of an EVPN route'),
    esi: hex.describe('Ethernet Segment Identifier'),
    ethernetTag: uint,
    mac,
    ip: address,
    gateway: address,
    originator: address,
    source: address.describe('Of a multicast flow; absent for any'),
    group: address,
    vni: uint.describe('In place of labels, with VXLAN and its like'),
    l3Vni: uint.describe('The second of a MAC/IP route'),
    maxResponseTime: uint,
    ...flagsAmong('IE V3 V2 V1'),
  })
  .partial();

const term = z.object({
  and: z.literal(true).describe('It is joined to the term before by AND, not by OR').optional(),
  operator: oneOf([...NUMERIC_OPERATORS, ...BITMASK_OPERATORS]),
  value: z.union([uint, z.string()]),
});
const component = z.object({
  type: uint,
  prefix: prefix.optional(),
  offset: uint.describe('Leading bits of the prefix that are not compared').optional(),
  terms: z.array(term).optional(),
});

export const serviceRoute = evpnRoute.extend(
  z
    .object({
      match: z.array(component).describe('The components of a flowspec route, all of which must match'),
      originAs: uint.describe('Of a Route Target constraint'),
      routeTarget: z
        .string()
        .describe('The one that it asks for; in hex with a length in bits, if it is a prefix of them'),
    })
    .partial().shape,
);

export const pmsiTunnel = z.object({
  ...flagsAmong('X P BM U L'),
  tunnelType: uint,
  ...z.object({ label: uint, vni: uint, address, group: address, identifier: hex }).partial().shape,
  raw: hex,
});

export const extendedCommunity = z.object({
  name: z.string().optional(),
  raw: hex,
  ...z
    .object({
      ...flagsAmong('A B C I L M O P R S T'),
      value: z.union([z.string(), uint]).describe('Where it holds just one'),
      as: uint,
      address,
      redirect: address.describe('The address that flowspec sends traffic to'),
      rate: float.describe('Per second'),
      mac,
      label: uint,
      sequence: uint,
      tunnelType: uint,
      mtu: uint,
      algorithm: uint,
      preference: uint,
      area: address,
      routeType: uint,
    })
    .partial().shape,
});

export type ServiceRoute = z.infer<typeof serviceRoute> & {
  rd?: string;
  rdType?: 2;
  prefix?: string;
  labels?: number[];
  raw?: string;
  malformed?: true;
};
export type Component = z.infer<typeof component>;
export type FlowspecTerm = z.infer<typeof term>;
export type PmsiTunnel = z.infer<typeof pmsiTunnel>;
export type ExtendedCommunity = z.infer<typeof extendedCommunity>;
