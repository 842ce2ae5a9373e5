import { prefixAt } from '../../wire/address.js';
import { u16At, uintAt } from '../../wire/octets.js';
import {
  describeLinkStateNlri,
  LINK_STATE_AFI,
  LINK_STATE_SAFI,
  LINK_STATE_VPN_SAFI,
  readLinkStateNlri,
} from '../bgp-ls/nlri.js';
import { EVPN, L2VPN, type LabelUse, readEvpnRoute, summarizeEvpnRoute } from '../services/evpn.js';
import { FLOWSPEC, measureFlowspec, readFlowspecRoute, VPN_FLOWSPEC } from '../services/flowspec.js';
import { describeTargetConstraint, readTargetConstraint, TARGET_CONSTRAINT } from '../services/target-constraint.js';
import { policyNlriBits, readPolicyNlri, SR_POLICY_SAFI } from '../sr-policy/nlri.js';
import type { Family } from './family.js';
import { labeled } from './labeled-routes.js';
import { familyKey } from './peering.js';
import { bgpRules } from './rules.js';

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

const RD_SIZE = 8;

type NextHops = Pick<Family, 'nextHopSizes' | 'extendedNextHopSizes'>;

const EITHER_NEXT_HOP: NextHops = { nextHopSizes: [4, 16, 32] };
const EITHER_VPN_NEXT_HOP: NextHops = { nextHopSizes: [12, 24, 48] };
const ANY_NEXT_HOP: NextHops = { nextHopSizes: [4, 12, 16, 24, 32, 48] };

/** An IPv6 route has an IPv6 next hop, into which an IPv4 address may be mapped. */
function ipNextHops(afi: number, rdSize: number): NextHops {
  const ipv6 = [rdSize + 16, 2 * (rdSize + 16)];
  return afi === 1 ? { nextHopSizes: [rdSize + 4], extendedNextHopSizes: ipv6 } : { nextHopSizes: ipv6 };
}

const measureBits = (bytes: Buffer, at: number): number => 1 + ((bytes[at] + 7) >> 3);

const isMulticastPrefix = (first: number, bits: number, addressSize: number): boolean =>
  addressSize === 4 ? bits >= 4 && first >> 4 === 0xe : bits >= 8 && first === 0xff;

function unicast(addressSize: number): Family {
  return {
    title: 'Prefix',
    folded: true,
    measure: (bytes, at) => (bytes[at] > addressSize * 8 ? 0 : measureBits(bytes, at)),
    // A path identifier read as prefixes gives very short ones with stray bits.
    isPlausible: (bytes, at) => bytes[at] >= 8 || bytes[at] === 0 || bytes[at + 1] % (256 >> bytes[at]) === 0,
    read(reader, route, isWithdrawal) {
      const bits = reader.framing('Length in bits', 1);
      route.prefix = prefixAt(reader.bytes, reader.pos, bits, addressSize);
      if (route.safi === 1 && !isWithdrawal && isMulticastPrefix(reader.bytes[reader.pos], bits, addressSize))
        reader.report(bgpRules['multicast-prefix'], reader.pos, reader.remaining, `${route.prefix} is multicast`);
      reader.show('Address', reader.remaining, route.prefix);
    },
    summary: (route) => route.prefix,
  };
}

function srPolicy(afi: number): Family {
  const bits = policyNlriBits(afi);
  return {
    title: 'SR Policy NLRI',
    ...EITHER_NEXT_HOP,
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

function undecoded(measure: Family['measure']): Family {
  return {
    title: 'Route',
    folded: true,
    measure,
    isPlausible: (bytes, at) => measure(bytes, at, bytes.length) > 2,
    read(reader, route) {
      route.raw = reader.hex(reader.pos, reader.end);
      reader.show('Bytes', reader.remaining, route.raw);
    },
    summary: ({ raw }) => raw,
  };
}

const linkState: Family = {
  title: 'Link-state NLRI',
  measure: measureTlv(2, 2),
  isPlausible: (bytes, at) => u16At(bytes, at) !== 0,
  read: readLinkStateNlri,
  summary: describeLinkStateNlri,
};
const flowspec: Family = {
  ...undecoded(measureFlowspec),
  title: 'Flowspec route',
  folded: false,
  isAllOrNothing: true,
  read: readFlowspecRoute,
  summary: undefined,
};

const evpnWith = (use: LabelUse): Family => ({
  ...undecoded(measureTlv(1, 1)),
  ...EITHER_NEXT_HOP,
  isAllOrNothing: true,
  read: (reader, route, isWithdrawal) => readEvpnRoute(reader, route, isWithdrawal ? 'ignored' : use),
  summary: summarizeEvpnRoute,
});

function ipFamilies(afi: number, addressSize: number): [number, number, Family][] {
  const [plain, vpn] = [ipNextHops(afi, 0), ipNextHops(afi, RD_SIZE)];
  const bySafi: Record<number, Family> = {
    1: { ...unicast(addressSize), ...plain },
    2: { ...unicast(addressSize), ...plain },
    4: { ...labeled(addressSize, 0), ...plain },
    5: undecoded(measureTlv(1, 1)),
    66: undecoded(measureBits),
    [SR_POLICY_SAFI]: srPolicy(afi),
    76: { ...labeled(addressSize, RD_SIZE), ...ANY_NEXT_HOP },
    85: undecoded(measureTlv(3, 1)),
    128: { ...labeled(addressSize, RD_SIZE), ...vpn },
    129: { ...undecoded(measureBits), ...vpn },
    [TARGET_CONSTRAINT]: {
      ...undecoded(measureBits),
      ...EITHER_NEXT_HOP,
      isAllOrNothing: true,
      read: readTargetConstraint,
      summary: describeTargetConstraint,
    },
    [FLOWSPEC]: flowspec,
    [VPN_FLOWSPEC]: flowspec,
  };
  return Object.entries(bySafi).map(([safi, family]) => [afi, Number(safi), family]);
}

const table: [number, number, Family][] = [
  ...ipFamilies(1, 4),
  ...ipFamilies(2, 16),
  [L2VPN, 65, undecoded(measureTlv(0, 2))],
  [L2VPN, EVPN, { ...evpnWith('label'), withVnis: evpnWith('vni') }],
  [L2VPN, VPN_FLOWSPEC, undecoded(measureFlowspec)],
  [LINK_STATE_AFI, LINK_STATE_SAFI, { ...linkState, ...EITHER_NEXT_HOP }],
  [LINK_STATE_AFI, LINK_STATE_VPN_SAFI, { ...linkState, ...EITHER_VPN_NEXT_HOP }],
];
const families = new Map(table.map(([afi, safi, family]) => [familyKey(afi, safi), family]));

/** With no way to split them, the routes of an unknown family are shown as one. */
const unknownFamily: Family = { ...undecoded((_bytes, at, end) => end - at), isPlausible: undefined };

export function familyOf(key: number): Family {
  return families.get(key) ?? unknownFamily;
}
