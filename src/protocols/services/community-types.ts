import { type Codec, float32, ipv4, ipv6, lowBits, u8, u16, u32 } from '../../wire/codec.js';
import { type Field, field, shown } from '../../wire/field.js';
import { type Flag, flag, flags } from '../../wire/flags.js';
import { Layout } from '../../wire/layout.js';
import { u16At } from '../../wire/octets.js';
import { administeredValueAt } from '../bgp/route-distinguisher.js';
import { TUNNEL_TYPES } from '../sr-policy/names.js';
import { macAddress, readOnly, shortLabel } from './codecs.js';
import type { ExtendedCommunity } from './schema.js';

// The extended communities other than Route Target, Route Origin and Color. Each layout is what follows the two type octets.

type Fields = Field<keyof ExtendedCommunity>[];
type Words = (community: ExtendedCommunity) => string | undefined;

const type = (title: string, reference: string, fields: Fields, summary?: Words, meaning?: Words): Layout =>
  Layout.of<ExtendedCommunity>({ title, reference, fields, summary, meaning, folded: true });

const unused = (size: number): Field<never> =>
  shown(
    'Reserved',
    readOnly(size, (bytes, at) => bytes.toString('hex', at, at + size)),
    'Ignored on receipt.',
    { detail: true },
  );
const value = <Value>(codec: Codec<Value>, label = 'Value'): Field<'value'> =>
  field('value', label, codec, 'What the community says.');
const itsValue: Words = (community) => String(community.value);
const bits = (size: number, ...defined: Flag[]): Field<never> => flags(size, defined);

/** The three forms that Route Targets have too, under the first octets `first`, `first + 1` and `first + 2`. */
function administered(
  first: number,
  subtype: number,
  title: string,
  reference: string,
  meaning?: string,
): [number, Layout][] {
  return [0, 1, 2].map((form) => [
    ((first + form) << 8) + subtype,
    type(
      title,
      reference,
      [value(readOnly(6, (bytes, at) => administeredValueAt(bytes, at, form)))],
      itsValue,
      () => meaning,
    ),
  ]);
}

const mac = (title: string, reference: string): Layout =>
  type(title, reference, [field('mac', 'MAC', macAddress, 'A MAC address.')], (each) => each.mac);
const label = field('label', 'Label', shortLabel, 'In the top 20 bits.');
const itsLabel: Words = (each) => `label ${each.label}`;

/** RFC 8955 §7.1, §7.2: a negative rate counts as zero. */
export const isZeroRate = ({ rate }: ExtendedCommunity): boolean => Number(rate) <= 0;

const rate = (title: string, reference: string, unit: string, zero?: string): Layout =>
  type(
    title,
    reference,
    [field('as', 'AS', u16, 'For information only.'), field('rate', 'Rate', float32, `In ${unit}.`)],
    (each) => `${each.rate} ${unit}`,
    (each) => (isZeroRate(each) ? zero : undefined),
  );
const linkBandwidth = rate('Link Bandwidth', 'draft-ietf-idr-link-bandwidth', 'bytes/s');

const ospfRouteType = type(
  'OSPF Route Type',
  'RFC 4577 §4.2.6',
  [
    field('area', 'Area', ipv4, 'Zero for an external route.'),
    field('routeType', 'Route type', u8, 'The type of its LSA.'),
    bits(1, flag('T', 0x1, 'its metric is of type 2', 'its metric is of type 1; it counts only for an external route')),
  ],
  ({ area, routeType }) => `area ${area}, type ${routeType}`,
);
const ospfRouterId = type(
  'OSPF Router ID',
  'RFC 4577 §4.2.6',
  [field('address', 'Router ID', ipv4, 'That of the OSPF instance.'), unused(2)],
  (each) => each.address,
);

const REDIRECT_DRAFT = 'draft-ietf-idr-flowspec-redirect-ip';
const copy = flag('C', 0x1, 'only a copy of the traffic is sent', 'the traffic itself is redirected');
const redirectTo = (codec: Codec<string>): Layout =>
  type(
    'Flowspec Redirect to IP',
    REDIRECT_DRAFT,
    [field('redirect', 'Address', codec, 'The traffic is sent toward it.'), bits(2, copy)],
    (each) => each.redirect,
  );

export const [ENCAPSULATION, REDIRECT_TO_NEXT_HOP] = [0x030c, 0x0800];
export const [BYTE_RATE, PACKET_RATE] = [0x8006, 0x800c];
export const VRF_REDIRECTS = [0x8008, 0x8108, 0x8208];
export const IPV6_VRF_REDIRECTS = [0x000d, 0x800b];
const TO_VRF = 'into the VRF that imports this Route Target';

export const COMMUNITY_TYPES: ReadonlyMap<number, Layout> = new Map([
  ...administered(0x00, 0x05, 'OSPF Domain ID', 'RFC 4577 §4.2.6'),
  ...administered(0x00, 0x09, 'Source AS', 'RFC 6514 §6'),
  ...administered(0x00, 0x0a, 'L2VPN ID', 'RFC 6074 §3.2.2'),
  ...administered(0x00, 0x0b, 'VRF Route Import', 'RFC 6514 §7').slice(1, 2),
  ...administered(0x80, 0x08, 'Flowspec Redirect', 'RFC 8955 §7.4', TO_VRF),
  ...administered(0x00, 0x00, 'EVI Route Target', 'RFC 9251 §9.5').map(([, layout], form): [number, Layout] => [
    0x060a + form,
    layout,
  ]),
  [0x0004, linkBandwidth],
  [0x4004, linkBandwidth],
  [0x0107, ospfRouterId],
  [0x8001, ospfRouterId],
  [0x0306, ospfRouteType],
  [0x8000, ospfRouteType],
  [0x010c, redirectTo(ipv4)],
  [
    ENCAPSULATION,
    type(
      'Encapsulation',
      'RFC 9012 §4.1',
      [unused(4), field('tunnelType', 'Tunnel type', u16, 'How packets reach the next hop.')],
      ({ tunnelType = 0 }) => TUNNEL_TYPES[tunnelType] ?? `type ${tunnelType}`,
    ),
  ],
  [0x030d, type('Default Gateway', 'RFC 7432 §7.8', [unused(6)])],
  [0x031b, type('Local Color Mapping', 'RFC 9871 §2.9.5', [unused(2), value(u32, 'Color')], itsValue)],
  [
    0x0600,
    type(
      'MAC Mobility',
      'RFC 7432 §7.7',
      [
        bits(1, flag('S', 0x1, 'sticky: the address cannot move', 'the address may move')),
        unused(1),
        field('sequence', 'Sequence', u32, 'The highest wins.'),
      ],
      ({ sequence }) => `sequence ${sequence}`,
    ),
  ],
  [
    0x0601,
    type(
      'ESI Label',
      'RFC 7432 §7.5',
      [
        bits(1, flag('S', 0x1, 'only one router of the segment is active', 'all routers of the segment are active')),
        unused(2),
        label,
      ],
      itsLabel,
    ),
  ],
  [0x0602, mac('ES-Import Route Target', 'RFC 7432 §7.6')],
  [0x0603, mac("Router's MAC", 'RFC 9135 §8.1')],
  [
    0x0604,
    type(
      'EVPN Layer 2 Attributes',
      'RFC 8214 §3.1',
      [
        bits(
          2,
          flag('C', 0x4, 'a control word is needed', 'no control word is to be sent'),
          flag('P', 0x2, 'primary', 'not the primary'),
          flag('B', 0x1, 'backup', 'not the backup'),
        ),
        field('mtu', 'MTU', u16, '0 is not checked.'),
        unused(2),
      ],
      ({ mtu }) => `MTU ${mtu}`,
    ),
  ],
  [
    0x0605,
    type(
      'E-Tree',
      'RFC 8317 §6.1',
      [bits(1, flag('L', 0x1, 'from a leaf', 'not marked as from a leaf')), unused(2), label],
      itsLabel,
    ),
  ],
  [
    0x0606,
    type(
      'DF Election',
      'RFC 8584 §2.2',
      [
        field('algorithm', 'Algorithm', lowBits(1, 5), '0 modulo, 1 highest random weight, 2 and 3 by preference.'),
        value(u16, 'Capabilities'),
        unused(1),
        field('preference', 'Preference', u16, 'For algorithms 2 and 3.'),
      ],
      ({ algorithm, preference }) => `algorithm ${algorithm}${preference ? `, preference ${preference}` : ''}`,
    ),
  ],
  [
    0x0608,
    type('ARP/ND', 'RFC 9047 §2', [
      bits(
        1,
        flag('I', 0x8, 'immutable', 'the binding may change'),
        flag('O', 0x2, 'override', 'does not override a cached entry; ignored for IPv4'),
        flag('R', 0x1, 'router', 'a host, not a router; ignored for IPv4'),
      ),
      unused(5),
    ]),
  ],
  [
    0x0609,
    type('Multicast Flags', 'RFC 9251 §9.4', [
      bits(2, flag('M', 0x2, 'MLD proxy', 'no MLD proxy'), flag('I', 0x1, 'IGMP proxy', 'no IGMP proxy')),
      unused(4),
    ]),
  ],
  [
    REDIRECT_TO_NEXT_HOP,
    type('Flowspec Redirect to Next Hop', 'draft-simpson-idr-flowspec-redirect', [unused(5), bits(1, copy)]),
  ],
  [0x0a02, type('Transport Class', 'RFC 9832 §4.3', [unused(2), value(u32, 'Class')], itsValue)],
  [
    0x4300,
    type(
      'Origin Validation State',
      'RFC 8097 §2',
      [unused(5), value(u8, 'State')],
      (each) => ['valid', 'not found', 'invalid'][Number(each.value)] ?? itsValue(each),
    ),
  ],
  [BYTE_RATE, rate('Flowspec Traffic Rate', 'RFC 8955 §7.1', 'bytes/s', 'discard the traffic')],
  [PACKET_RATE, rate('Flowspec Packet Rate', 'RFC 8955 §7.2', 'packets/s', 'discard the traffic')],
  [
    0x8007,
    type('Flowspec Traffic Action', 'RFC 8955 §7.3', [
      unused(5),
      bits(
        1,
        flag('S', 0x2, 'sample the traffic', 'this rule does not ask for sampling'),
        flag('T', 0x1, 'later rules apply too', 'later rules do not apply'),
      ),
    ]),
  ],
  [
    0x8009,
    type(
      'Flowspec Traffic Marking',
      'RFC 8955 §7.5',
      [unused(5), value(lowBits(1, 6), 'DSCP')],
      (each) => `DSCP ${each.value}`,
    ),
  ],
  [
    0x800a,
    type(
      'Layer 2 Information',
      'RFC 4761 §3.2.4',
      [
        value(u8, 'Encapsulation'),
        bits(
          1,
          flag('C', 0x2, 'a control word is needed', 'no control word is to be sent'),
          flag('S', 0x1, 'frames stay in order', 'frames need not stay in order'),
        ),
        field('mtu', 'MTU', u16, 'Of layer 2.'),
        unused(2),
      ],
      (each) => `encapsulation ${each.value}, MTU ${each.mtu}`,
    ),
  ],
]);

const ipv6Administered = (title: string, reference: string, meaning?: string): Layout =>
  type(
    title,
    reference,
    [value(readOnly(18, (bytes, at) => `[${ipv6.read(bytes, at)}]:${u16At(bytes, at + 16)}`))],
    itsValue,
    () => meaning,
  );

/** Those of attribute 25 (RFC 5701). */
export const IPV6_COMMUNITY_TYPES: ReadonlyMap<number, Layout> = new Map([
  [0x0002, ipv6Administered('IPv6 Route Target', 'RFC 5701 §3')],
  [0x0003, ipv6Administered('IPv6 Route Origin', 'RFC 5701 §3')],
  [0x000b, ipv6Administered('VRF Route Import', 'RFC 6515 §3')],
  [0x000c, redirectTo(ipv6)],
  [0x000d, ipv6Administered('Flowspec Redirect', 'RFC 8956 §6.1', TO_VRF)],
  [0x800b, ipv6Administered('Flowspec Redirect (pre-standard)', 'draft-ietf-idr-flow-spec-v6', TO_VRF)],
]);
