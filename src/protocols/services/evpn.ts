import { addressAt, prefixAt } from '../../wire/address.js';
import { ipv4, ipv6, u8, u24, u32 } from '../../wire/codec.js';
import { type Field, field, repeated, reserved, shown } from '../../wire/field.js';
import { flag, flags } from '../../wire/flags.js';
import type { Reader } from '../../wire/reader.js';
import { hexNumber } from '../../wire/text.js';
import { describeRd, noteRdType, routeDistinguisherAt } from '../bgp/route-distinguisher.js';
import { bgpRules } from '../bgp/rules.js';
import { macAddress, readOnly, shortLabel, withColons } from './codecs.js';
import type { ServiceRoute } from './schema.js';

export const [L2VPN, EVPN] = [25, 70];
const PER_SEGMENT = 0xffffffff;
const MAC_BITS = 48;
/** After the type, the length, the RD, the segment and the tag. */
const MAC_LENGTH_AT = 24;

type Fields = readonly Field<keyof ServiceRoute>[];

/** What the three octets of a label field hold. A withdrawal does not say, and they do not matter there. */
export type LabelUse = 'label' | 'vni' | 'ignored';

/** The fields that come next, given where they start and where the route ends; none if the bytes allow none. */
type Part = Field<keyof ServiceRoute> | ((bytes: Buffer, at: number, end: number, use: LabelUse) => Fields | undefined);

const rd = field(
  'rd',
  'Route distinguisher',
  readOnly(8, routeDistinguisherAt),
  'Keeps the routes of one VPN instance apart.',
);
const esi = field(
  'esi',
  'Ethernet segment',
  readOnly(10, (bytes, at) => bytes.toString('hex', at, at + 10)),
  'The links of a multihomed site; zero if it has one.',
  { format: withColons },
);
const tag = field('ethernetTag', 'Ethernet tag', u32, 'The broadcast domain.', {
  meaning: (value) => (value === PER_SEGMENT ? 'the whole segment' : undefined),
});

/** The length of an address. Where the route adds up, one that is not `defined` hides nothing. */
function bits(label: string, defined?: readonly number[], definedIn?: string): Field<never> {
  const length = shown(`${label} length`, u8, 'In bits.', { detail: true });
  if (defined === undefined) return length;
  return {
    ...length,
    read(reader, into, reference) {
      const value = reader.bytes[reader.pos];
      if (!defined.includes(value)) {
        const message = `${label} length is ${value}; it must be ${defined.join(' or ')}`;
        reader.report(bgpRules['evpn-address-length'], reader.pos, 1, message, definedIn ?? reference);
      }
      length.read(reader, into, reference);
    },
  };
}

/** A length in bits, then an address of that size or none. */
function sizedAddress(
  key: 'ip' | 'originator' | 'source' | 'group',
  label: string,
  help: string,
  defined?: readonly number[],
): Part {
  const forms: Record<number, Fields> = {
    0: [bits(label, defined)],
    32: [bits(label), field(key, label, ipv4, help)],
    128: [bits(label), field(key, label, ipv6, help)],
  };
  return (bytes, at) => forms[bytes[at]];
}

const ignoredLabel = shown('Label field', u24, 'It is no part of the key.', {
  format: (value) => hexNumber(value, 3),
  meaning: () => 'ignored in a withdrawal',
});
const label = repeated('labels', 'Label', shortLabel, 'The MPLS label of the service, in the top 20 bits.');
const VNI_HELP = 'With VXLAN and its like, all 24 bits name the virtual network (RFC 8365 §5.1.3).';
const [vni, l3Vni] = [field('vni', 'VNI', u24, VNI_HELP), field('l3Vni', 'Layer 3 VNI', u24, VNI_HELP)];

const labels =
  (most: number): Part =>
  (_bytes, at, end, use) => {
    const count = most === 2 && end - at === 6 ? 2 : 1;
    if (use === 'label') return [{ ...label, size: count * 3 }];
    return (use === 'vni' ? [vni, l3Vni] : [ignoredLabel, ignoredLabel]).slice(0, count);
  };

const [ipv4Prefix, ipv6Prefix] = [4, 16].map(
  (size): Fields => [
    field(
      'prefix',
      'Prefix',
      readOnly(1 + size, (bytes, at) => prefixAt(bytes, at + 1, bytes[at], size)),
      'A length in bits, then a whole address.',
    ),
    field(
      'gateway',
      'Gateway',
      readOnly(size, (bytes, at) => addressAt(bytes, at, size)),
      'The route resolves through it, unless it is zero.',
    ),
  ],
);
const IPV4_PREFIX_TO_END = 12;

/** RFC 9136 §3.1: only the length of the route tells the family. */
const prefixAndGateway: Part = (bytes, at, end) => {
  const isIpv4 = end - at <= IPV4_PREFIX_TO_END;
  return bytes[at] > (isIpv4 ? 32 : 128) ? undefined : isIpv4 ? ipv4Prefix : ipv6Prefix;
};

const originator = sizedAddress('originator', 'Originator', 'The router that advertises it.', [32, 128]);
const flow = [
  sizedAddress('source', 'Source', 'The sender of the flow.'),
  sizedAddress('group', 'Group', 'The multicast group.'),
  originator,
];
const versions = flags(1, [
  flag('IE', 0x8, 'the source is excluded', 'the source is included; it counts only for IGMPv3 or MLDv2'),
  flag('V3', 0x4, 'IGMPv3', 'no IGMPv3'),
  flag('V2', 0x2, 'IGMPv2 or MLDv2', 'no IGMPv2 or MLDv2'),
  flag('V1', 0x1, 'IGMPv1 or MLDv1', 'no IGMPv1 or MLDv1'),
]);

interface RouteType {
  name: string;
  reference: string;
  parts: Part[];
  /** The segment is a part of the key. */
  isOfSegment?: boolean;
}

const TYPES: Record<number, RouteType | undefined> = {
  1: { name: 'auto-discovery', reference: 'RFC 7432 §7.1', parts: [esi, tag, labels(1)], isOfSegment: true },
  2: {
    name: 'MAC',
    reference: 'RFC 7432 §7.2',
    parts: [
      esi,
      tag,
      bits('MAC', [MAC_BITS], 'RFC 7432 §9.2.1'),
      field('mac', 'MAC', macAddress, 'The host.'),
      sizedAddress('ip', 'IP address', 'That of the host.'),
      labels(2),
    ],
  },
  3: { name: 'inclusive multicast', reference: 'RFC 7432 §7.3', parts: [tag, originator] },
  4: { name: 'Ethernet segment', reference: 'RFC 7432 §7.4', parts: [esi, originator], isOfSegment: true },
  5: { name: 'prefix', reference: 'RFC 9136 §3.1', parts: [esi, tag, prefixAndGateway, labels(1)] },
  6: {
    name: 'selective multicast',
    reference: 'RFC 9251 §9.1',
    parts: [tag, ...flow, (_bytes, at, end) => (at < end ? [versions] : [])],
  },
  7: { name: 'membership report', reference: 'RFC 9251 §9.2', parts: [esi, tag, ...flow, versions], isOfSegment: true },
  8: {
    name: 'membership leave',
    reference: 'RFC 9251 §9.3',
    parts: [
      esi,
      tag,
      ...flow,
      reserved(4),
      field('maxResponseTime', 'Maximum response time', u8, 'In tenths of a second.'),
      versions,
    ],
    isOfSegment: true,
  },
};
const OTHER_NAMES: Record<number, string> = { 9: 'per-region I-PMSI', 10: 'S-PMSI', 11: 'leaf' };
const nameOf = (type = 0): string => TYPES[type]?.name ?? OTHER_NAMES[type] ?? `type ${type}`;

/** Undefined unless they take exactly the rest of the route. */
function fieldsOf({ parts }: RouteType, { bytes, pos, end }: Reader, use: LabelUse): Fields | undefined {
  const fields: Field<keyof ServiceRoute>[] = [];
  let at = pos;
  for (const part of [rd, ...parts]) {
    const next = typeof part === 'function' ? part(bytes, at, end, use) : [part];
    if (next === undefined) return undefined;
    fields.push(...next);
    for (const { size } of next) at += size;
  }
  return at === end ? fields : undefined;
}

/** The reader is bounded to one route. A receiver passes over a type that it does not know (RFC 7606 §5.4). */
export function readEvpnRoute(reader: Reader, route: ServiceRoute, use: LabelUse): void {
  const at = reader.pos;
  route.raw = reader.hex(at, reader.end);
  route.routeType = reader.framing('Route type', 1, nameOf);
  const length = reader.framing('Length', 1);
  const type = TYPES[route.routeType];
  const fields = type && fieldsOf(type, reader, use);
  if (fields) noteRdType(reader.bytes, reader.pos, route);
  for (const each of fields ?? []) each.read(reader, route, type?.reference ?? '');
  if (type && !fields) {
    route.malformed = true;
    const message = `the fields of an EVPN ${type.name} route do not add up to its length of ${length}`;
    reader.report(bgpRules['nlri-malformed'], at, reader.end - at, message, `${type.reference}; RFC 7606 §5.3`);
  }
  reader.rest('Bytes');
}

const hasSegment = ({ routeType = 0 }: ServiceRoute): boolean => TYPES[routeType]?.isOfSegment === true;

/** What tells the route from others with its route distinguisher. Labels and the like may change under one key. */
export function evpnKey(route: ServiceRoute): string | undefined {
  const { routeType, ethernetTag, mac, ip, prefix, source, group, originator, raw } = route;
  const macLength = mac && raw?.slice(2 * MAC_LENGTH_AT, 2 * MAC_LENGTH_AT + 2);
  return (
    route.rd &&
    [
      routeType,
      hasSegment(route) && route.esi,
      ethernetTag,
      macLength,
      mac,
      ip,
      prefix,
      source,
      group,
      originator,
    ].join(' ')
  );
}

/** "EVPN MAC 00:00:5e:00:53:02, IP 203.0.113.10, tag 100" */
export function describeEvpnRoute(route: ServiceRoute): string {
  const { routeType, ethernetTag, mac, ip, prefix, source = '*', group, originator, malformed } = route;
  const what = mac ?? prefix ?? (group && `(${source}, ${group})`) ?? (hasSegment(route) ? route.esi : undefined);
  return [
    [`${malformed ? 'a malformed ' : ''}EVPN ${nameOf(routeType)}`, what ?? 'route'].join(' '),
    ip && `IP ${ip}`,
    originator && `by ${originator}`,
    ethernetTag && (ethernetTag === PER_SEGMENT ? 'per segment' : `tag ${ethernetTag}`),
  ]
    .filter(Boolean)
    .join(', ');
}

export function summarizeEvpnRoute(route: ServiceRoute): string {
  const { esi = '', gateway = '', labels, vni, l3Vni, raw } = route;
  return [
    describeEvpnRoute(route),
    describeRd(route) ?? raw,
    !hasSegment(route) && /[^0]/.test(esi) && `segment ${esi}`,
    /[^0.:]/.test(gateway) && `gateway ${gateway}`,
    labels && `label ${labels.join(' and ')}`,
    vni !== undefined && `VNI ${vni}${l3Vni === undefined ? '' : ` and ${l3Vni}`}`,
  ]
    .filter(Boolean)
    .join(', ');
}
