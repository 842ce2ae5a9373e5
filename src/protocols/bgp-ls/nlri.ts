import { ipv4At } from '../../wire/address.js';
import { type Codec, ipv4, ipv6, lowBits, u8, u32, u64 } from '../../wire/codec.js';
import { defineField, field, repeated } from '../../wire/field.js';
import { Layout, type Tail } from '../../wire/layout.js';
import { nested } from '../../wire/nested.js';
import type { Reader } from '../../wire/reader.js';
import { type Tlv, TlvSpace, tlv } from '../../wire/tlv.js';
import { readTlvs } from '../../wire/tlv-read.js';
import { readRouteDistinguisher } from '../bgp/route-distinguisher.js';
import { nodeId, systemId } from '../igp/identifiers.js';
import { dropCascades } from '../igp/length-faults.js';
import { linkAddress, linkIdentifiers } from '../igp/link-tlvs.js';
import { routerId, single, type TlvFraming } from '../igp/node-tlvs.js';
import type { Igp } from '../igp/prefix-flags.js';
import { readPrefix } from '../igp/prefixes.js';
import { namesFrom } from '../sr-policy/names.js';
import { orderFault } from './order.js';
import { candidatePathDescriptor, checkPolicyNlri } from './policy-descriptor.js';
import { headendNameOf } from './policy-state.js';
import { linkStateRules } from './rules.js';
import type { LinkStateNlri, NodeDescriptor } from './schema.js';

export const LINK_STATE_AFI = 16388;
export const LINK_STATE_SAFI = 71;
export const LINK_STATE_VPN_SAFI = 72;
const NLRI_TYPES = namesFrom(1, ['node', 'link', 'prefix', 'prefix', 'sr-policy', 'srv6-sid']);
const IPV6_PREFIX = 4;
const PROTOCOLS = namesFrom(1, [
  'IS-IS level 1',
  'IS-IS level 2',
  'OSPFv2',
  'direct',
  'static',
  'OSPFv3',
  'BGP',
  'RSVP-TE',
  'Segment Routing',
]);

export const BGP_PROTOCOL = 7;
const IGPS: Record<number, Igp> = { 1: 'isis', 2: 'isis', 3: 'ospfv2', 6: 'ospfv3' };

export function igpOf(protocol = 0): Igp | undefined {
  return IGPS[protocol];
}

const malformed = linkStateRules['link-state-nlri'];
const FRAMING: TlvFraming = {
  noun: 'TLV',
  typeSize: 2,
  lengthSize: 2,
  rules: { overrun: malformed, length: malformed },
};
const NODE = 'RFC 9552 §5.2.1.4';
const LINK = 'RFC 9552 §5.2.2';

/** An OSPF LAN: the designated router's ID, then its interface address or ID. */
const ospfPseudonode: Codec<string> = {
  size: 8,
  read: (bytes, at) => `${ipv4At(bytes, at)}:${ipv4At(bytes, at + 4)}`,
  write: (from) => Buffer.from(from.text().split(/[.:]/).map(Number)),
};

const routerForms: Tail<'router'>[] = Object.entries({
  OSPF: ipv4,
  'IS-IS': systemId,
  'IS-IS pseudonode': nodeId,
  'OSPF pseudonode': ospfPseudonode,
  IPv6: ipv6,
}).map(([name, codec]) => ({ name, fields: [field('router', 'IGP router ID', codec, 'How the IGP names the node.')] }));

export const nodeSpace = new TlvSpace({
  ...FRAMING,
  entries: [
    single<NodeDescriptor>(512, NODE, field('as', 'AS', u32, 'The AS of the node.')),
    single<NodeDescriptor>(
      513,
      NODE,
      field('bgpLsId', 'BGP-LS identifier', u32, 'A deprecated name for the flooding domain.'),
    ),
    single<NodeDescriptor>(514, NODE, field('area', 'OSPF area', ipv4, 'The area that the object belongs to.')),
    tlv<NodeDescriptor>({
      code: 515,
      title: 'IGP router ID',
      reference: NODE,
      folded: true,
      fields: [],
      tails: routerForms,
      summary: (node) => node.router,
    }),
    single<NodeDescriptor>(
      516,
      'RFC 9086 §4.1',
      field('bgpRouterId', 'BGP router ID', ipv4, 'The BGP Identifier of the node.'),
    ),
    single<NodeDescriptor>(517, 'RFC 9086 §4.1', field('memberAs', 'Member AS', u32, 'Its AS within a confederation.')),
    routerId(1028, 'IPv4 router ID', 'RFC 9857 §3', ipv4),
    routerId(1029, 'IPv6 router ID', 'RFC 9857 §3', ipv6),
  ],
});

function nodeDescriptors(code: number, key: 'local' | 'remote', title: string): Tlv {
  return tlv<NodeDescriptor>({
    code,
    key,
    title,
    reference: NODE,
    fields: [nested(nodeSpace, 'What identifies the node.')],
  });
}

function descriptorSpace(addressSize: number): TlvSpace {
  const prefix = defineField({
    label: 'Prefix',
    help: 'A length in bits, then as many octets as that takes.',
    size: 1,
    step: 1,
    keys: ['prefix'],
    read(reader, into) {
      const bits = reader.framing('Prefix length', 1);
      if (
        readPrefix(reader, into, bits, addressSize, (bits + 7) >> 3, malformed) &&
        reader.remaining > 0 &&
        !reader.clamped
      )
        reader.reportMisfit(
          malformed,
          reader.pos,
          reader.remaining,
          `the TLV is too long for a prefix of ${bits} bits`,
        );
    },
    write(from) {
      const { address, bits } = from.get('prefix').prefix(addressSize);
      return Buffer.concat([Buffer.from([bits]), address.subarray(0, (bits + 7) >> 3)]);
    },
  });
  return new TlvSpace({
    ...FRAMING,
    entries: [
      nodeDescriptors(256, 'local', 'Local node'),
      nodeDescriptors(257, 'remote', 'Remote node'),
      linkIdentifiers(258, LINK),
      linkAddress(259, 'localAddress', LINK, ipv4),
      linkAddress(260, 'remoteAddress', LINK, ipv4),
      linkAddress(261, 'localAddress', LINK, ipv6),
      linkAddress(262, 'remoteAddress', LINK, ipv6),
      single<LinkStateNlri>(
        263,
        LINK,
        repeated('mtIds', 'Topologies', lowBits(2, 12), 'A topology that the object belongs to.'),
      ),
      single<LinkStateNlri>(
        264,
        'RFC 9552 §5.2.3.1',
        field('ospfRouteType', 'OSPF route type', u8, '1 is intra-area, 2 inter-area, 3 and 4 external, 5 and 6 NSSA.'),
      ),
      single<{ prefix: string }>(265, 'RFC 9552 §5.2.3.2', prefix),
      single<LinkStateNlri>(518, 'RFC 9514 §6.1', field('sid', 'SRv6 SID', ipv6, 'The SID that the route describes.')),
      candidatePathDescriptor,
    ],
  });
}

export const ipv4Descriptors = descriptorSpace(4);
const ipv6Descriptors = descriptorSpace(16);

const origin = Layout.of<LinkStateNlri>({
  title: 'Link-state NLRI',
  reference: 'RFC 9552 §5.2',
  fields: [
    field('protocol', 'Protocol', u8, 'Where the information comes from.', { meaning: (id) => PROTOCOLS[id] }),
    field('identifier', 'Identifier', u64, 'Tells IGP instances apart.'),
  ],
});

/** The reader is bounded to one NLRI, its type and length included. */
export function readLinkStateNlri(
  reader: Reader,
  route: LinkStateNlri & { safi: number; rd?: string; raw?: string; malformed?: true },
): void {
  const at = reader.pos;
  route.raw = reader.hex(at, reader.end);
  const type = reader.framing('NLRI type', 2, NLRI_TYPES);
  reader.framing('Length', 2);
  route.nlriType = NLRI_TYPES[type] ?? 'unknown';
  if (!(type in NLRI_TYPES)) return;
  if (route.safi === LINK_STATE_VPN_SAFI && reader.remaining >= 8) readRouteDistinguisher(reader, route);
  if (!readDescriptors(reader, route, type === IPV6_PREFIX ? ipv6Descriptors : ipv4Descriptors, at))
    route.malformed = true;
  else if (route.nlriType === 'sr-policy' && !reader.clamped) checkPolicyNlri(route, reader, at);
}

/** False if a receiver discards the NLRI, which starts at `at` (RFC 9552 §8.2.2). */
function readDescriptors(reader: Reader, route: LinkStateNlri, space: TlvSpace, at: number): boolean {
  if (!origin.tryRead(reader, route)) {
    reader.reportMisfit(malformed, at, reader.end - at, 'the NLRI is too short for a protocol and an identifier');
    return false;
  }
  const { pos: start, findings } = reader;
  const findingsBefore = findings.length;
  readTlvs(space, reader, route);
  if (dropCascades(reader, findingsBefore, ({ id }) => id === malformed.id)) return false;
  const fault = reader.clamped ? undefined : orderFault(reader.bytes, start, reader.end);
  if (fault) reader.report(malformed, fault.at, fault.length, fault.message, 'RFC 9552 §5.1, §8.2.2');
  return fault === undefined;
}

export function describeLinkStateNlri(route: LinkStateNlri & { prefix?: string }): string {
  const { nlriType, local, remote, prefix, sid, candidatePath: path } = route;
  if (path) return `report of color ${path.color} to ${path.endpoint} at ${headendNameOf(route)}`;
  const name = (node: NodeDescriptor | undefined): string => node?.router ?? node?.bgpRouterId ?? '?';
  if (nlriType === 'link') return `link ${name(local)} → ${name(remote)}`;
  return [nlriType, prefix ?? sid, (prefix ?? sid) && 'at', local && name(local)].filter(Boolean).join(' ');
}
