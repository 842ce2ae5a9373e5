import { prefixAt } from '../../wire/address.js';
import { u16At, uintAt } from '../../wire/octets.js';
import type { Reader } from '../../wire/reader.js';
import { describeLinkStateNlri, LINK_STATE_AFI, LINK_STATE_VPN_SAFI, readLinkStateNlri } from '../bgp-ls/nlri.js';
import { namesFrom } from '../sr-policy/names.js';
import { policyNlriBits, readPolicyNlri, SR_POLICY_SAFI } from '../sr-policy/nlri.js';
import { familyKey } from './peering.js';
import { readRouteDistinguisher } from './route-distinguisher.js';
import type { Route } from './schema.js';

/** How the routes of one address family are laid out. */
export interface Family {
  title: string;
  /** The size of the route at `at`, which may overrun; 0 if no route can start there. */
  measure(bytes: Buffer, at: number, end: number): number;
  /** Whether a route that fits also looks right. Only guessing asks. */
  isPlausible?(bytes: Buffer, at: number): boolean;
  /** The reader is bounded to the route. */
  read(reader: Reader, route: Route, isWithdrawal: boolean): void;
  summary?(route: Route): string | undefined;
  folded?: boolean;
  /** Absent where a next hop of any length passes. */
  nextHopSizes?: readonly number[];
}

export const AFI_NAMES: Record<number, string> = { 1: 'IPv4', 2: 'IPv6', 25: 'L2VPN', [LINK_STATE_AFI]: 'BGP-LS' };
export const SAFI_NAMES: Record<number, string> = {
  1: 'unicast',
  2: 'multicast',
  4: 'labeled unicast',
  5: 'MCAST-VPN',
  65: 'VPLS',
  66: 'MDT',
  70: 'EVPN',
  71: 'link state',
  72: 'VPN link state',
  [SR_POLICY_SAFI]: 'SR Policy',
  76: 'classful transport',
  83: 'color-aware routing',
  85: 'mobile user plane',
  128: 'VPN',
  129: 'multicast VPN',
  132: 'Route Target constraint',
  133: 'flowspec',
  134: 'VPN flowspec',
};

export function familyName(afi: number, safi: number): string {
  return `${AFI_NAMES[afi] ?? `AFI ${afi}`} ${SAFI_NAMES[safi] ?? `SAFI ${safi}`}`;
}

const PLAIN_NEXT_HOPS = [4, 16, 32];
const VPN_NEXT_HOPS = [12, 24, 48];
const LABEL_BITS = 24;
const RD_BITS = 64;
/** What stands in place of the labels in a withdrawal (RFC 8277 §2.4). */
const WITHDRAWAL_LABELS = [0x800000, 0];

const measureBits = (bytes: Buffer, at: number): number => 1 + ((bytes[at] + 7) >> 3);

function unicast(addressSize: number): Family {
  return {
    title: 'Prefix',
    folded: true,
    nextHopSizes: PLAIN_NEXT_HOPS,
    measure: (bytes, at) => (bytes[at] > addressSize * 8 ? 0 : measureBits(bytes, at)),
    // A path identifier read as prefixes gives very short ones with stray bits.
    isPlausible: (bytes, at) => bytes[at] >= 8 || bytes[at] === 0 || bytes[at + 1] % (256 >> bytes[at]) === 0,
    read(reader, route) {
      const bits = reader.framing('Length in bits', 1);
      route.prefix = prefixAt(reader.bytes, reader.pos, bits, addressSize);
      reader.show('Address', reader.remaining, route.prefix);
    },
    summary: (route) => route.prefix,
  };
}

/** The bottom-of-stack bit ends the labels. Without one there is a single label (RFC 8277 §2.2). */
function labelCount(bytes: Buffer, at: number, most: number, isWithdrawal: boolean): number {
  if (isWithdrawal && WITHDRAWAL_LABELS.includes(uintAt(bytes, at, 3))) return 1;
  for (let count = 1; count <= most; count++) if (bytes[at + count * 3 - 1] & 1) return count;
  return 1;
}

function labeled(addressSize: number, rdBits: number): Family {
  const prefixBits = (bytes: Buffer, at: number, isWithdrawal: boolean): number => {
    const bits = bytes[at] - rdBits;
    return bits - LABEL_BITS * labelCount(bytes, at + 1, Math.floor(bits / LABEL_BITS), isWithdrawal);
  };
  return {
    title: 'Prefix',
    folded: true,
    nextHopSizes: rdBits === 0 ? PLAIN_NEXT_HOPS : [...VPN_NEXT_HOPS, ...PLAIN_NEXT_HOPS],
    measure(bytes, at, end) {
      const size = measureBits(bytes, at);
      if (bytes[at] < LABEL_BITS + rdBits) return 0;
      return at + size > end || prefixBits(bytes, at, false) <= addressSize * 8 ? size : 0;
    },
    read(reader, route, isWithdrawal) {
      const asWithdrawal = prefixBits(reader.bytes, reader.pos, isWithdrawal);
      const bits = asWithdrawal <= addressSize * 8 ? asWithdrawal : prefixBits(reader.bytes, reader.pos, false);
      const count = (reader.framing('Length in bits', 1) - rdBits - bits) / LABEL_BITS;
      for (let i = 0; i < count; i++) {
        const entry = uintAt(reader.bytes, reader.pos, 3);
        const isPlaceholder = isWithdrawal && WITHDRAWAL_LABELS.includes(entry);
        if (!isPlaceholder) route.labels = [...(route.labels ?? []), entry >> 4];
        reader.show('Label', 3, String(entry >> 4), isPlaceholder ? 'no label: a withdrawal' : undefined);
      }
      if (rdBits > 0) route.rd = readRouteDistinguisher(reader);
      route.prefix = prefixAt(reader.bytes, reader.pos, bits, addressSize);
      reader.show('Address', reader.remaining, route.prefix);
    },
    summary: ({ prefix, rd, labels }) =>
      [prefix, rd && `RD ${rd}`, labels && `label ${labels.join(' ')}`].filter(Boolean).join(', '),
  };
}

function srPolicy(afi: number): Family {
  const bits = policyNlriBits(afi);
  return {
    title: 'SR Policy NLRI',
    nextHopSizes: PLAIN_NEXT_HOPS,
    measure: measureBits,
    isPlausible: (bytes, at) => bytes[at] === bits,
    read: readPolicyNlri,
  };
}

/** Routes with a length field at `lengthAt`, after which the value starts. */
function measureTlv(lengthAt: number, lengthSize: number): Family['measure'] {
  const header = lengthAt + lengthSize;
  return (bytes, at, end) => (at + header > end ? header : header + uintAt(bytes, at + lengthAt, lengthSize));
}

function undecoded(measure: Family['measure'], routeTypes?: Record<number, string>): Family {
  return {
    title: 'Route',
    folded: true,
    measure,
    isPlausible: (bytes, at) => measure(bytes, at, bytes.length) > 2,
    read(reader, route) {
      route.raw = reader.hex(reader.pos, reader.end);
      reader.show('Bytes', reader.remaining, route.raw);
    },
    summary: ({ raw = '' }) => [routeTypes?.[Number.parseInt(raw.slice(0, 2), 16)], raw].filter(Boolean).join(', '),
  };
}

const linkState: Family = {
  title: 'Link-state NLRI',
  measure: measureTlv(2, 2),
  isPlausible: (bytes, at) => u16At(bytes, at) !== 0,
  read: readLinkStateNlri,
  summary: describeLinkStateNlri,
};
const flowspec = undecoded((bytes, at) => (bytes[at] < 0xf0 ? 1 + bytes[at] : 2 + (u16At(bytes, at) & 0xfff)));
const EVPN_ROUTES = namesFrom(1, [
  'Ethernet Auto-Discovery',
  'MAC/IP Advertisement',
  'Inclusive Multicast',
  'Ethernet Segment',
  'IP Prefix',
]);

function ipFamilies(afi: number, addressSize: number): [number, number, Family][] {
  const bySafi: Record<number, Family> = {
    1: unicast(addressSize),
    2: unicast(addressSize),
    4: labeled(addressSize, 0),
    5: undecoded(measureTlv(1, 1)),
    66: undecoded(measureBits),
    [SR_POLICY_SAFI]: srPolicy(afi),
    76: labeled(addressSize, RD_BITS),
    85: undecoded(measureTlv(3, 1)),
    128: labeled(addressSize, RD_BITS),
    129: undecoded(measureBits),
    132: undecoded(measureBits),
    133: flowspec,
    134: flowspec,
  };
  return Object.entries(bySafi).map(([safi, family]) => [afi, Number(safi), family]);
}

const table: [number, number, Family][] = [
  ...ipFamilies(1, 4),
  ...ipFamilies(2, 16),
  [25, 65, undecoded(measureTlv(0, 2))],
  [25, 70, undecoded(measureTlv(1, 1), EVPN_ROUTES)],
  [25, 134, flowspec],
  [LINK_STATE_AFI, 71, linkState],
  [LINK_STATE_AFI, LINK_STATE_VPN_SAFI, linkState],
];
const families = new Map(table.map(([afi, safi, family]) => [familyKey(afi, safi), family]));

/** With no way to split them, the routes of an unknown family are shown as one. */
const unknownFamily: Family = { ...undecoded((_bytes, at, end) => end - at), isPlausible: undefined };

export function familyOf(key: number): Family {
  return families.get(key) ?? unknownFamily;
}
