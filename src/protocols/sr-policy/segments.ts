import { ipv4, ipv6 } from '../../wire/codec.js';
import { addressPair, localInterfaceId, localNode, node, remoteInterfaceId, remoteNode } from './address-fields.js';
import { type SegmentType, type SegmentTypeSpec, segmentType } from './segment-type.js';

const SEGMENT_DRAFT = 'draft-ietf-idr-sr-te-policy-attr';

const ipv4Interface = [localInterfaceId, node(ipv4)];
const ipv6Interfaces = [localInterfaceId, localNode(ipv6), remoteInterfaceId, remoteNode(ipv6)];

const BOTH_SIGNALS =
  'The length and the flags both tell which optional parts follow, and no source says what to do when they differ. The length decides here.';
const SRV6_ERRATA = [
  BOTH_SIGNALS,
  'draft-ietf-idr-bgp-sr-segtypes-ext-03 does not give the size of the behavior and structure, nor a way to send them without a SID. RFC 9831 says 8 octets, and a SID of ::.',
];
const DRAFT_ERRATA = [
  'Both drafts leave the code TBD. IANA has allocated 20 to 23 early, until 2027-07-02; an earlier plan had 21 to 24.',
  'The draft points to RFC 9831 §2.10 for the flags, whose lists stop at type K. V, A and S are taken to apply, and B to be ignored.',
  'With A clear the draft says that the algorithm should be zero, where RFC 9831 says must. It is ignored either way.',
  'The draft allows any algorithm, but an IGP advertises per-algorithm Adjacency SIDs only for 128 to 255. All are accepted; 0 means the ordinary Adjacency SID.',
];
const OLD_IPV6_LENGTH =
  'draft-peng-idr-segment-routing-te-policy-attr-04 gives this type the lengths 10 and 14, which cannot hold its fields. They are malformed.';

const ipv4PairExample = { localAddress: '10.0.23.2', remoteAddress: '10.0.23.3' };
const ipv6PairExample = { localAddress: '2001:db8:23::2', remoteAddress: '2001:db8:23::3' };
const ipv6InterfacesExample = {
  localInterfaceId: 7,
  localNode: '2001:db8::2',
  remoteInterfaceId: 8,
  remoteNode: '2001:db8::3',
};
const structure = { block: 32, node: 16, function: 16, argument: 0 };

const table: SegmentTypeSpec[] = [
  {
    letter: 'A',
    code: 1,
    name: 'MPLS label',
    plane: 'SR-MPLS',
    reference: 'RFC 9830 §2.4.4.2.1',
    descriptor: [],
    about: 'The headend pushes the label as it stands. The first segment of a list is the top of the stack.',
    example: { label: 16002 },
  },
  {
    letter: 'B',
    code: 13,
    name: 'SRv6 SID',
    plane: 'SRv6',
    reference: 'RFC 9830 §2.4.4.2.2',
    descriptor: [],
    about: 'The headend uses the SID as it stands. The behavior and structure help it to verify or compress the list.',
    errata: [BOTH_SIGNALS],
    example: { sid: '2001:db8:2:1::', behavior: 1, structure },
  },
  {
    letter: 'C',
    code: 3,
    name: 'IPv4 node',
    plane: 'SR-MPLS',
    reference: 'RFC 9831 §2.1',
    hasAlgorithm: true,
    descriptor: [node(ipv4)],
    about: "The headend looks up the node's Prefix-SID for the algorithm.",
    errata: [BOTH_SIGNALS],
    example: { algorithm: 128, node: '192.0.2.3', label: 16803 },
  },
  {
    letter: 'D',
    code: 4,
    name: 'IPv6 node',
    plane: 'SR-MPLS',
    reference: 'RFC 9831 §2.2',
    hasAlgorithm: true,
    descriptor: [node(ipv6)],
    about: "The headend looks up the node's Prefix-SID for the algorithm.",
    errata: [BOTH_SIGNALS],
    example: { algorithm: 128, node: '2001:db8::3' },
  },
  {
    letter: 'E',
    code: 5,
    name: 'IPv4 node and interface',
    plane: 'SR-MPLS',
    reference: 'RFC 9831 §2.3',
    descriptor: ipv4Interface,
    about: 'It names a point-to-point link, numbered or not, and stands for its Adjacency SID.',
    errata: [BOTH_SIGNALS],
    example: { localInterfaceId: 7, node: '192.0.2.2', label: 24000 },
  },
  {
    letter: 'F',
    code: 6,
    name: 'IPv4 adjacency',
    plane: 'SR-MPLS',
    reference: 'RFC 9831 §2.4',
    descriptor: addressPair(ipv4),
    about: 'It names a link by the addresses of its ends, and stands for its Adjacency SID.',
    errata: [BOTH_SIGNALS],
    example: { ...ipv4PairExample, label: 24000 },
  },
  {
    letter: 'G',
    code: 7,
    name: 'IPv6 nodes and interfaces',
    plane: 'SR-MPLS',
    reference: 'RFC 9831 §2.5',
    descriptor: ipv6Interfaces,
    about: 'It names a link that may have only link-local addresses, and stands for its Adjacency SID.',
    errata: [BOTH_SIGNALS],
    example: ipv6InterfacesExample,
  },
  {
    letter: 'H',
    code: 8,
    name: 'IPv6 adjacency',
    plane: 'SR-MPLS',
    reference: 'RFC 9831 §2.6',
    descriptor: addressPair(ipv6),
    about: 'It names a link by the global addresses of its ends, and stands for its Adjacency SID.',
    errata: [BOTH_SIGNALS],
    example: { ...ipv6PairExample, label: 24000 },
  },
  {
    letter: 'I',
    code: 14,
    name: 'IPv6 node',
    plane: 'SRv6',
    reference: 'RFC 9831 §2.7',
    hasAlgorithm: true,
    descriptor: [node(ipv6)],
    about: "The headend looks up the node's End SID for the algorithm.",
    errata: SRV6_ERRATA,
    example: { algorithm: 128, node: '2001:db8::3', sid: '2001:db8:3:1::', behavior: 1, structure },
  },
  {
    letter: 'J',
    code: 15,
    name: 'IPv6 nodes and interfaces',
    plane: 'SRv6',
    reference: 'RFC 9831 §2.8',
    hasAlgorithm: true,
    descriptor: ipv6Interfaces,
    about: 'It names a link that may have only link-local addresses, and stands for its End.X SID.',
    errata: SRV6_ERRATA,
    example: { ...ipv6InterfacesExample, sid: '2001:db8:2:e000::' },
  },
  {
    letter: 'K',
    code: 16,
    name: 'IPv6 adjacency',
    plane: 'SRv6',
    reference: 'RFC 9831 §2.9',
    hasAlgorithm: true,
    descriptor: addressPair(ipv6),
    about: 'It names a link by the global addresses of its ends, and stands for its End.X SID.',
    errata: SRV6_ERRATA,
    example: { algorithm: 128, ...ipv6PairExample },
  },
  {
    letter: 'L',
    formerLetter: 'M',
    code: 20,
    status: 'early allocation',
    name: 'IPv4 node and interface with algorithm',
    plane: 'SR-MPLS',
    reference: `${SEGMENT_DRAFT} §3.1`,
    hasAlgorithm: true,
    descriptor: ipv4Interface,
    about:
      'It is type E with an algorithm in the reserved octet, so that it can stand for the Adjacency SID of one Flexible Algorithm.',
    errata: DRAFT_ERRATA,
    example: { algorithm: 128, localInterfaceId: 7, node: '192.0.2.2', label: 24001 },
  },
  {
    letter: 'M',
    formerLetter: 'N',
    code: 21,
    status: 'early allocation',
    name: 'IPv4 adjacency with algorithm',
    plane: 'SR-MPLS',
    reference: `${SEGMENT_DRAFT} §3.2`,
    hasAlgorithm: true,
    descriptor: addressPair(ipv4),
    about:
      'It is type F with an algorithm in the reserved octet, so that it can stand for the Adjacency SID of one Flexible Algorithm.',
    errata: DRAFT_ERRATA,
    example: { algorithm: 128, ...ipv4PairExample, label: 24023 },
  },
  {
    letter: 'N',
    formerLetter: 'O',
    code: 22,
    status: 'early allocation',
    name: 'IPv6 nodes and interfaces with algorithm',
    plane: 'SR-MPLS',
    reference: `${SEGMENT_DRAFT} §3.3`,
    hasAlgorithm: true,
    descriptor: ipv6Interfaces,
    about:
      'It is type G with an algorithm in the reserved octet, so that it can stand for the Adjacency SID of one Flexible Algorithm.',
    errata: [
      OLD_IPV6_LENGTH,
      'That draft also credits the interface IDs to RFC 8402; they are those of RFC 9552, TLV 258.',
      ...DRAFT_ERRATA,
    ],
    example: { algorithm: 128, ...ipv6InterfacesExample, label: 24001 },
  },
  {
    letter: 'O',
    formerLetter: 'P',
    code: 23,
    status: 'early allocation',
    name: 'IPv6 adjacency with algorithm',
    plane: 'SR-MPLS',
    reference: `${SEGMENT_DRAFT} §3.4`,
    hasAlgorithm: true,
    descriptor: addressPair(ipv6),
    about:
      'It is type H with an algorithm in the reserved octet, so that it can stand for the Adjacency SID of one Flexible Algorithm.',
    errata: [OLD_IPV6_LENGTH, ...DRAFT_ERRATA],
    example: { algorithm: 128, ...ipv6PairExample, label: 24001 },
  },
];

export const segmentTypes: ReadonlyMap<string, SegmentType> = new Map(
  table.map((spec) => [spec.letter, segmentType(spec)]),
);
