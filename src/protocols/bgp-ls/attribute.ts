import { type Codec, ipv4, ipv6, lowBits, u8, u16, u24, u32 } from '../../wire/codec.js';
import { append, defineField, type Field, field, repeated, reserved, shown, text } from '../../wire/field.js';
import { type Flag, flag, flags } from '../../wire/flags.js';
import { lazy } from '../../wire/lazy.js';
import { nested } from '../../wire/nested.js';
import type { Reader } from '../../wire/reader.js';
import { hexNumber, quoted } from '../../wire/text.js';
import { type Tlv, TlvSpace, tlv } from '../../wire/tlv.js';
import { readTlvs } from '../../wire/tlv-read.js';
import { applicationAttributes } from '../igp/applications.js';
import { flexAlgorithmDefinition } from '../igp/flex-algorithm.js';
import { systemId } from '../igp/identifiers.js';
import { dropCascades } from '../igp/length-faults.js';
import { attributeTlvs, measurementsFrom } from '../igp/link-attributes.js';
import { linkIdentifiers } from '../igp/link-tlvs.js';
import {
  algorithms,
  hostname,
  labelBlock,
  maximumSidDepth,
  rangeFields,
  routerId,
  single,
  srCapabilityFlags,
} from '../igp/node-tlvs.js';
import { type Igp, PREFIX_FLAGS, prefixAttributeFlags } from '../igp/prefix-flags.js';
import { addressTlv, FLEX_METRIC_FLAGS, flexAlgorithmMetric } from '../igp/prefix-tlvs.js';
import { rangeSize } from '../igp/prefixes.js';
import {
  adjacencySid,
  lanNeighbor,
  peeringSidFlags,
  prefixSid,
  sidAlgorithm,
  sidFlags,
  sidWeight,
} from '../igp/sids.js';
import { endXFlags, isisLocatorFlags, locatorMetric, srv6Capabilities } from '../igp/srv6.js';
import { topologies } from '../igp/topologies.js';
import { namesFrom } from '../sr-policy/names.js';
import { behavior, srv6Sid } from '../sr-policy/sid-fields.js';
import { FRAMING, sidStructure } from './attribute-framing.js';
import { igpOf } from './nlri.js';
import { candidatePathTlvs } from './policy-attribute.js';
import type { LinkState, LinkStateSrv6Sid } from './schema.js';

type Key = keyof LinkState;

const [NODE, LINK, PREFIX] = [1, 2, 3].map((section) => `RFC 9552 §5.3.${section}`);
const PRODUCER = 'RFC 9857 §3.2';

const NAMES: Record<number, string> = {
  1025: 'Opaque node attribute',
  ...namesFrom(1093, ['Link protection type', 'MPLS protocol mask']),
  1097: 'Opaque link attribute',
  1121: 'Graceful link shutdown',
  ...namesFrom(1152, ['IGP flags', 'Route tags', 'Extended route tags']),
  1156: 'OSPF forwarding address',
  1157: 'Opaque prefix attribute',
  1220: 'NRP',
};

const value = <Value>(
  code: number,
  reference: string,
  key: Key,
  label: string,
  codec: Codec<Value>,
  help: string,
): Tlv => single<LinkState>(code, reference, field(key, label, codec, help));

/** A value whose length tells which of several forms it has. */
function anyOf<Value>(
  code: number,
  reference: string,
  key: Key,
  title: string,
  codecs: Codec<Value>[],
  help: string,
): Tlv {
  const tails = codecs.map((codec) => ({ name: `${codec.size} octets`, fields: [field(key, title, codec, help)] }));
  return tlv<LinkState>({
    code,
    title,
    reference,
    folded: true,
    fields: [],
    tails,
    summary: (parent) => String(parent[key]),
  });
}

function flagSet(code: number, title: string, reference: string, key: Key, defined: Flag[]): Tlv {
  return tlv<LinkState>({
    code,
    title,
    reference,
    fields: [flags(1, defined, { key })],
    tails: [[], ...[1, 2, 3].map((size) => [reserved(size, 'More flags')])].map((fields) => ({
      name: 'with more flags',
      fields,
    })),
  });
}

const area = defineField({
  label: 'IS-IS area',
  help: 'An area address of the node.',
  size: 0,
  step: 1,
  keys: ['areas' as const],
  read: (reader, into) => append(into, 'areas', reader.rest('Area address')),
  write: (from) => from.get('areas').items()[0].hex(),
});

const range = rangeFields(FRAMING, 1161);
const remoteRouterId = (code: number, codec: Codec<string>): Tlv =>
  single<LinkState>(
    code,
    LINK,
    repeated('remoteRouterIds', 'Remote router ID', codec, 'A stable address of the far end.'),
  );

const linkAttributes = [
  ...attributeTlvs(
    LINK,
    {
      adminGroup: 1088,
      maxBandwidth: 1089,
      reservableBandwidth: 1090,
      anyUnreservedBandwidth: 1091,
      anyTeMetric: 1092,
      srlgs: 1096,
    },
    false,
  ),
  ...attributeTlvs('RFC 8571 §2', measurementsFrom(1114), false),
  ...attributeTlvs('RFC 9104 §2', { extendedAdminGroups: 1173 }, false),
];

const peerNodeSid = tlv<NonNullable<LinkState['srv6PeerNodeSids']>[number]>({
  code: 1251,
  title: 'SRv6 PeerNode SID',
  reference: 'RFC 9514 §7.2',
  key: 'srv6PeerNodeSids',
  many: true,
  fields: [
    endXFlags,
    sidWeight,
    reserved(2),
    field('peerAs', 'Peer AS', u32, 'The AS of the peer that the SID leads to.'),
    field('peerBgpId', 'Peer BGP Identifier', ipv4, 'The router ID of that peer.'),
  ],
});

function endX(code: number, title: string, neighbor: Field<'neighbor'>[]): Tlv {
  return tlv<LinkStateSrv6Sid>({
    code,
    title,
    reference: 'RFC 9514 §4',
    key: 'srv6EndXSids',
    many: true,
    fields: [
      behavior,
      endXFlags,
      sidAlgorithm,
      sidWeight,
      reserved(1),
      ...neighbor,
      srv6Sid('The SID of the adjacency.'),
      nested(new TlvSpace({ ...FRAMING, entries: [sidStructure] }), 'More about the SID.'),
    ],
  });
}

const sameForEveryIgp = lazy<Tlv[]>(() => [
  linkIdentifiers(258, LINK),
  topologies(263, 'RFC 9552 §5.2.2.1'),
  maximumSidDepth(266, 'RFC 8814 §3'),
  maximumSidDepth(267, 'RFC 8814 §4', 'linkMsds'),
  flagSet(1024, 'Node flags', NODE, 'nodeFlags', [
    flag('O', 0x80, 'overloaded', 'not overloaded'),
    flag('T', 0x40, 'attached', 'not attached to another area'),
    flag('E', 0x20, 'external', 'not an AS boundary router'),
    flag('B', 0x10, 'area border router', 'not an area border router'),
    flag('R', 0x08, 'router', 'for OSPFv3, not to be used for transit'),
    flag('V', 0x04, 'IPv6', 'for OSPFv3, left out of IPv6 routing'),
  ]),
  hostname(1026, NODE),
  tlv<LinkState>({ code: 1027, title: 'IS-IS area', reference: NODE, fields: [area] }),
  routerId(1028, 'IPv4 router ID', NODE, ipv4),
  routerId(1029, 'IPv6 router ID', NODE, ipv6),
  remoteRouterId(1030, ipv4),
  remoteRouterId(1031, ipv6),
  labelBlock(1034, 'srgb', 'RFC 9085 §2.1.2', [srCapabilityFlags, reserved(1)], range, FRAMING, false),
  algorithms(1035, 'RFC 9085 §2.1.3', false),
  labelBlock(1036, 'srlb', 'RFC 9085 §2.1.4', [reserved(1, 'Flags'), reserved(1)], range, FRAMING, false),
  value(1037, 'RFC 9085 §2.1.5', 'srmsPreference', 'Mapping server preference', u8, 'The highest wins.'),
  flexAlgorithmDefinition(1039, 'RFC 9351 §3', FRAMING, 1040),
  srv6Capabilities(1038, 'RFC 9514 §3.1', 'SRv6 capabilities', [reserved(2)]),
  flexAlgorithmMetric(1044, 'RFC 9351 §4', FLEX_METRIC_FLAGS),
  ...linkAttributes,
  applicationAttributes(1122, 'RFC 9294 §2', 'words', FRAMING, linkAttributes),
  anyOf(1095, LINK, 'metric', 'IGP metric', [lowBits(1, 6), u16, u24, u32], 'The cost of the link.'),
  tlv<LinkState>({
    code: 1098,
    title: 'Link name',
    reference: LINK,
    folded: true,
    fields: [text('linkName', 'Name', 'A name for people.')],
    summary: (link) => quoted(link.linkName ?? ''),
  }),
  ...[
    ['peerNodeSids', 'PeerNode SID'],
    ['peerAdjacencySids', 'PeerAdj SID'],
    ['peerSetSids', 'PeerSet SID'],
  ].map(([key, title], index) =>
    adjacencySid({
      code: 1101 + index,
      key,
      title,
      reference: 'RFC 9086 §5',
      fields: [peeringSidFlags, sidWeight, reserved(2)],
    }),
  ),
  endX(1106, 'SRv6 End.X SID', []),
  endX(1107, 'SRv6 LAN End.X SID', [lanNeighbor(systemId)]),
  endX(1108, 'SRv6 LAN End.X SID', [lanNeighbor(ipv4)]),
  value(1155, PREFIX, 'prefixMetric', 'Prefix metric', u32, 'The cost to the prefix.'),
  addressTlv(1171, 'RFC 9085 §2.3.3', 'sourceRouterId'),
  addressTlv(1174, 'RFC 9085 §2.3.4', 'sourceOspfRouterId', [ipv4]),
  tlv<LinkStateSrv6Sid>({
    code: 1250,
    title: 'SRv6 Endpoint Behavior',
    reference: 'RFC 9514 §7.1',
    key: 'srv6Behavior',
    fields: [behavior, flags(1, []), sidAlgorithm],
  }),
  peerNodeSid,
  sidStructure,
  value(512, PRODUCER, 'producerAs', 'AS of the PCE', u32, 'Of the PCE that reports for the headend.'),
  value(
    516,
    PRODUCER,
    'producerRouterId',
    'BGP router ID of the PCE',
    ipv4,
    'Of the PCE that reports for the headend.',
  ),
  value(517, PRODUCER, 'producerMemberAs', 'Member AS of the PCE', u32, 'Of the PCE that reports for the headend.'),
  ...candidatePathTlvs,
]);

/** SID flags are those of the IGP that the route came from. */
export function attributeSpace(igp: Igp): TlvSpace {
  const igpFlags = sidFlags[igp === 'isis' ? 'isis' : 'ospf'];
  const adjacency = [igpFlags.adjacency, sidWeight, reserved(2)];
  const adjacencySids = [
    adjacencySid({ code: 1099, reference: 'RFC 9085 §2.2.1', fields: adjacency }),
    adjacencySid({
      code: 1100,
      reference: 'RFC 9085 §2.2.2',
      fields: [...adjacency, lanNeighbor(igp === 'isis' ? systemId : ipv4)],
    }),
  ];
  const ownPrefixSid = prefixSid(1158, 'RFC 9085 §2.3.1', [igpFlags.prefix, sidAlgorithm, reserved(2)]);
  const titles = Object.fromEntries(sameForEveryIgp().map(({ code, layout }) => [code, layout.title]));
  const within = (entries: Tlv[]): Field<never> =>
    nested(new TlvSpace({ ...FRAMING, entries, names: { ...NAMES, ...titles } }), 'Its own attributes.');
  return new TlvSpace({
    ...FRAMING,
    names: NAMES,
    entries: [
      ...sameForEveryIgp(),
      ...adjacencySids,
      ownPrefixSid,
      prefixAttributeFlags(1170, 'RFC 9085 §2.3.2', igp),
      tlv<NonNullable<LinkState['locator']>>({
        code: 1162,
        title: 'SRv6 Locator',
        reference: 'RFC 9514 §5.1',
        key: 'locator',
        fields: [
          igp === 'isis' ? isisLocatorFlags : flags(1, PREFIX_FLAGS.ospfv3),
          sidAlgorithm,
          reserved(2),
          locatorMetric,
          within([]),
        ],
      }),
      tlv<{ descriptor: number }>({
        code: 1172,
        title: 'L2 Bundle Member',
        reference: 'RFC 9085 §2.2.3',
        key: 'bundleMembers',
        many: true,
        fields: [field('descriptor', 'Descriptor', u32, 'The local ID of the member link.'), within(adjacencySids)],
      }),
      tlv<{ size: number }>({
        code: 1159,
        title: 'Range',
        reference: 'RFC 9085 §2.3.5',
        key: 'ranges',
        many: true,
        fields: [
          shown('Flags', u8, 'As in the IGP.', { format: (bits) => hexNumber(bits, 1) }),
          reserved(1),
          rangeSize,
          within([ownPrefixSid]),
        ],
      }),
    ],
  });
}

const spaces: Partial<Record<Igp, TlvSpace>> = {};

/** `protocol` is that of the routes that the attribute describes. */
export function readLinkStateAttribute(reader: Reader, protocol: number | undefined): LinkState {
  const igp = igpOf(protocol) ?? 'isis';
  spaces[igp] ??= attributeSpace(igp);
  const state: LinkState = {};
  const findingsBefore = reader.findings.length;
  readTlvs(spaces[igp], reader, state);
  dropCascades(reader, findingsBefore, ({ id }) => id === FRAMING.rules.length.id);
  return state;
}
