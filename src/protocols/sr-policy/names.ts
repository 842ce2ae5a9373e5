import { lazy } from '../../wire/lazy.js';

// Names from the IANA registries.

export const FIRST_FLEXIBLE_ALGORITHM = 128;

export function algorithmName(algorithm: number): string {
  if (algorithm >= FIRST_FLEXIBLE_ALGORITHM) return 'Flexible Algorithm';
  return ['Shortest Path First', 'Strict Shortest Path First'][algorithm] ?? 'unassigned';
}

/** Names for consecutive codes. */
export function namesFrom(first: number, names: readonly string[]): Record<number, string> {
  return Object.fromEntries(names.map((name, index) => [first + index, name]));
}

const FLAVORS = [[], ['PSP'], ['USP'], ['PSP', 'USP']];
const DECAPSULATIONS = ['DX6', 'DX4', 'DT6', 'DT4', 'DT46', 'DX2', 'DX2V', 'DT2U', 'DT2M'];

function ends(first: number, functions: readonly string[], flavor?: string): Record<number, string> {
  return namesFrom(
    first,
    functions.map((name) => `End.${name}${flavor ? ` with ${flavor}` : ''}`),
  );
}

/** A function has four codes for the PSP and USP combinations, and four more for the same with USD. */
function flavored(name: string, first: number, firstWithUsd: number, ...compression: string[]): Record<number, string> {
  const spell = (flavors: string[]): string => (flavors.length === 0 ? name : `${name} with ${flavors.join(', ')}`);
  return {
    ...namesFrom(
      first,
      FLAVORS.map((flavors) => spell([...compression, ...flavors])),
    ),
    ...namesFrom(
      firstWithUsd,
      FLAVORS.map((flavors) => spell([...compression, ...flavors, 'USD'])),
    ),
  };
}

const behaviors = lazy<Record<number, string>>(() => ({
  ...flavored('End', 1, 28),
  ...flavored('End.X', 5, 32),
  ...flavored('End.T', 9, 36),
  ...flavored('End', 43, 47, 'NEXT-CSID'),
  ...flavored('End.X', 52, 56, 'NEXT-CSID'),
  ...flavored('End.T', 85, 89, 'NEXT-CSID'),
  ...flavored('End', 101, 128, 'REPLACE-CSID'),
  ...flavored('End.X', 105, 132, 'REPLACE-CSID'),
  ...flavored('End.T', 109, 136, 'REPLACE-CSID'),
  ...ends(13, ['B6.Insert', 'B6.Encaps', 'BM', ...DECAPSULATIONS]),
  ...ends(26, ['B6.Insert.Red', 'B6.Encaps.Red']),
  ...ends(40, ['MAP', 'Limit']),
  ...ends(60, DECAPSULATIONS, 'NEXT-CSID'),
  ...ends(69, ['M.GTP6.D', 'M.GTP6.Di', 'M.GTP6.E', 'M.GTP4.E', 'DTM', 'M', 'Replicate', 'DTMC4', 'DTMC6', 'DTMC46']),
  ...ends(93, ['B6.Encaps', 'B6.Encaps.Red', 'BM', 'LBS', 'XLBS'], 'NEXT-CSID'),
  ...ends(98, ['B6.Encaps.Red', 'B6.Insert.Red'], 'NEXT-CSID, PSP, USD'),
  ...ends(114, ['B6.Encaps', 'BM', ...DECAPSULATIONS], 'REPLACE-CSID'),
  ...ends(127, ['B6.Encaps.Red'], 'REPLACE-CSID'),
  ...ends(140, ['LBS', 'XLBS'], 'REPLACE-CSID'),
  0: 'reserved',
  25: 'reserved',
  42: 'End with NEXT-ONLY-CSID',
  51: 'End.X with NEXT-ONLY-CSID',
  84: 'End.NSH',
  100: 'End.PSID',
  158: 'End.DX1',
  32767: 'the SID of RFC 8754',
  65535: 'Opaque: the headend chooses',
}));

export function behaviorName(behavior: number): string | undefined {
  return behaviors()[behavior] ?? (behavior >= 34816 ? 'reserved' : behavior >= 32768 ? 'private use' : undefined);
}

export const SPECIAL_LABELS: Record<number, string> = {
  ...namesFrom(0, ['IPv4 Explicit NULL', 'Router Alert', 'IPv6 Explicit NULL', 'Implicit NULL']),
  7: 'Entropy Label Indicator',
  ...namesFrom(13, ['Generic Associated Channel', 'OAM Alert', 'Extension Label']),
};

export const TUNNEL_TYPES = namesFrom(1, [
  'L2TPv3 over IP',
  'GRE',
  'Transmit tunnel endpoint',
  'IPsec in tunnel mode',
  'IP in IP with IPsec',
  'MPLS in IP with IPsec',
  'IP in IP',
  'VXLAN',
  'NVGRE',
  'MPLS',
  'MPLS in GRE',
  'VXLAN GPE',
  'MPLS in UDP',
  'IPv6 Tunnel',
  'SR Policy',
  'Bare',
  'SR Tunnel',
  'Cloud Security',
  'Geneve',
  'Any-Encapsulation',
  'GTP',
  'DPS Tunnel',
  'Originating PE',
  'DPS Policy',
  'SDWAN-Hybrid',
  'X-over-UDP',
  'DES Tunnel',
  'ESP-Protected-Payload',
]);

/** Tunnel sub-TLVs that are registered for something other than SR Policy. */
export const OTHER_TUNNEL_SUB_TLVS: Record<number, string> = {
  ...namesFrom(1, [
    'Encapsulation',
    'Protocol Type',
    'IPsec Tunnel Authenticator',
    'Color',
    'Load-Balancing Block',
    'Tunnel Egress Endpoint',
    'DS Field',
    'UDP Destination Port',
    'Embedded Label Handling',
    'MPLS Label Stack',
    'Prefix-SID',
  ]),
  16: 'SPI/SI Representation',
  ...namesFrom(64, [
    'IPsec SA ID',
    'Extended Port Property',
    'Underlay ISP Properties',
    'IPsec SA Nonce',
    'IPsec Public Key',
    'IPsec SA Proposal',
    'Simplified IPsec SA',
    'IPsec Version',
  ]),
  ...namesFrom(124, ['RPF', 'Tree Label Stack']),
  ...namesFrom(192, [
    'WAN ID',
    'Bytes',
    'IPsec DIM',
    'IPsec Key Exchange',
    'IPsec SA Proposals',
    'Service Segment List',
    'Service VTEP',
    'DES Adjacency',
  ]),
};

/** PCEP's numbering, which the request draft borrows. BGP-LS and Flexible Algorithm number theirs differently. */
export const METRIC_TYPES = namesFrom(1, [
  'IGP metric',
  'TE metric',
  'hop count',
  'aggregate bandwidth',
  'load of the most loaded link',
  'cumulative IGP cost',
  'cumulative TE cost',
  'P2MP IGP metric',
  'P2MP TE metric',
  'P2MP hop count',
  'SID depth',
  'delay',
  'delay variation',
  'loss',
  'P2MP delay',
  'P2MP delay variation',
  'P2MP loss',
  'number of adaptations',
  'number of layers',
  'domain count',
  'border node count',
  'minimum delay',
  'P2MP minimum delay',
  'bandwidth',
  'P2MP bandwidth',
]);

export const ENLP: Record<number, string> = {
  1: 'push Explicit NULL on unlabeled IPv4 only',
  2: 'push Explicit NULL on unlabeled IPv6 only',
  3: 'push Explicit NULL on unlabeled IPv4 and IPv6',
  4: 'never push Explicit NULL',
};
