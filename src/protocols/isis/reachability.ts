import { ipv4, ipv6, lowBits, u8, u24, u32 } from '../../wire/codec.js';
import { defineField, type Field, field, shown, type Values } from '../../wire/field.js';
import { objects } from '../../wire/group.js';
import { Layout } from '../../wire/layout.js';
import { nestedWithLength } from '../../wire/nested.js';
import { NO_BYTES } from '../../wire/octets.js';
import type { Reader } from '../../wire/reader.js';
import { counted, hexNumber } from '../../wire/text.js';
import { type Tlv, TlvSpace, tlv } from '../../wire/tlv.js';
import { nodeId, systemId } from '../igp/identifiers.js';
import { hintAtDraftSid, linkAddress, linkIdentifiers } from '../igp/link-tlvs.js';
import { maximumSidDepth } from '../igp/node-tlvs.js';
import { prefixAttributeFlags } from '../igp/prefix-flags.js';
import { type PrefixEntry, readPrefix, type WireAdvertisement } from '../igp/prefixes.js';
import { igpRules } from '../igp/rules.js';
import type { Link } from '../igp/schema.js';
import { adjacencySid, lanNeighbor, prefixSid, sidAlgorithm, sidFlags, sidWeight } from '../igp/sids.js';
import { namesFrom } from '../sr-policy/names.js';
import { ISIS_FRAMING } from './framing.js';

const { adjacency } = sidFlags.isis;
const NO_PADDING =
  'The figure puts the algorithm alone on a row, which looks like three octets of padding. There is none.';

export const isisLinkSpace: TlvSpace = new TlvSpace({
  ...ISIS_FRAMING,
  entries: [
    linkIdentifiers(4, 'RFC 5307 §1.1'),
    linkAddress(6, 'localAddress', 'RFC 5305 §3.2', ipv4),
    linkAddress(8, 'remoteAddress', 'RFC 5305 §3.3', ipv4),
    linkAddress(12, 'localAddress', 'RFC 6119 §4.2', ipv6),
    linkAddress(13, 'remoteAddress', 'RFC 6119 §4.3', ipv6),
    maximumSidDepth(15, 'RFC 8491 §3'),
    adjacencySid({ code: 31, reference: 'RFC 8667 §2.2.1', fields: [adjacency, sidWeight] }),
    adjacencySid({ code: 32, reference: 'RFC 8667 §2.2.2', fields: [adjacency, sidWeight, lanNeighbor(systemId)] }),
    adjacencySid({
      code: 200,
      reference: '4.1.1',
      fields: [adjacency, sidWeight, sidAlgorithm],
      draft: { codepoint: 'isis.adj-sid-algo', errata: [NO_PADDING] },
    }),
    adjacencySid({
      code: 201,
      reference: '4.1.2',
      fields: [adjacency, sidWeight, sidAlgorithm, lanNeighbor(systemId)],
      draft: {
        codepoint: 'isis.lan-adj-sid-algo',
        neighbor: '0000.0000.0003',
        errata: [
          NO_PADDING,
          'The length is given only as "variable". With a system ID of 6 octets it is 12 or 13.',
          'The IANA table allows this form in TLV 141, which §4.1 and RFC 8667 rule out. It is decoded there, with a warning.',
        ],
      },
    }),
  ],
  names: {
    3: 'Administrative group',
    14: 'Extended administrative group',
    16: 'Application-specific link attributes',
    18: 'TE metric',
    ...namesFrom(9, ['Maximum bandwidth', 'Reservable bandwidth', 'Unreserved bandwidth']),
    ...namesFrom(24, ['Remote AS', 'IPv4 remote ASBR', 'IPv6 remote ASBR']),
    ...namesFrom(33, [
      'Link delay',
      'Minimum and maximum delay',
      'Delay variation',
      'Link loss',
      'Residual bandwidth',
      'Available bandwidth',
      'Utilized bandwidth',
    ]),
    ...namesFrom(43, ['SRv6 End.X SID', 'SRv6 LAN End.X SID']),
  },
  onUnknown: (reader, unknown, at) => hintAtDraftSid(isisLinkSpace, reader, unknown, at),
});

const metric = field('metric', 'Metric', u24, 'The cost of the link.', { fallback: 10 });
const linkSubTlvs = nestedWithLength(isisLinkSpace, 'Addresses, SIDs and traffic engineering data of the link.');

const neighborLayout = Layout.of<Link>({
  title: 'Neighbor',
  reference: 'RFC 5305 §3',
  fields: [
    field('neighbor', 'Neighbor ID', nodeId, "The neighbor's system ID, or the pseudonode of a LAN.", { detail: true }),
    metric,
    linkSubTlvs,
  ],
  summary: (link) => link.neighbor,
});

const interAsLayout = Layout.of<Link>({
  title: 'Inter-AS link',
  reference: 'RFC 9346 §3.2',
  fields: [
    field('neighbor', 'Router ID', ipv4, 'The router that has the link to the other AS.'),
    metric,
    shown('Control', u8, 'How far the TLV is flooded.', { detail: true, format: (bits) => hexNumber(bits, 1) }),
    linkSubTlvs,
  ],
  check(link, reader, at) {
    if (link.adjacencySids?.some((sid) => sid.neighbor !== undefined)) {
      reader.report(igpRules['lan-sid-in-inter-as'], at, reader.pos - at, 'TLV 141 holds a LAN Adjacency SID');
    }
  },
});

export const isisPrefixSid = prefixSid(3, 'RFC 8667 §2.1', [sidFlags.isis.prefix, sidAlgorithm]);

const prefixSubTlvs = nestedWithLength(
  new TlvSpace({
    ...ISIS_FRAMING,
    entries: [isisPrefixSid, prefixAttributeFlags(4, 'RFC 7794 §2.1', 'isis')],
    names: {
      1: '32-bit tags',
      2: '64-bit tags',
      6: 'Flexible Algorithm prefix metric',
      11: 'IPv4 source router ID',
      12: 'IPv6 source router ID',
    },
  }),
  'The SIDs and attributes of the prefix.',
);

/** IPv4 keeps the prefix length in the control octet; IPv6 has it in an octet of its own. */
function prefixLayout(addressSize: 4 | 16): Layout {
  const isIpv4 = addressSize === 4;
  const hasSubTlvs = isIpv4 ? 0x40 : 0x20;
  const prefix = defineField({
    label: 'Prefix',
    help: 'Control bits, the prefix, and its sub-TLVs if the control bits say so.',
    size: isIpv4 ? 1 : 2,
    step: 1,
    keys: ['prefix'],
    read(reader, into, reference) {
      const control = reader.framing('Control', 1);
      const bits = isIpv4 ? control & 0x3f : reader.framing('Prefix length', 1);
      if (
        !readPrefix(reader, into, bits, addressSize, (bits + 7) >> 3, igpRules['igp-overrun']) ||
        !(control & hasSubTlvs)
      )
        return;
      if (reader.remaining > 0) prefixSubTlvs.read(reader, into, reference);
      else if (!reader.clamped)
        reader.report(igpRules['igp-overrun'], reader.pos - 1, 1, 'the prefix announces sub-TLVs, but the TLV ends');
    },
    write(from) {
      const { address, bits } = from.get('prefix').prefix(addressSize);
      const subTlvs = from.has('prefixSids') ? prefixSubTlvs.write(from) : NO_BYTES;
      const control = subTlvs.length > 0 ? hasSubTlvs : 0;
      return Buffer.concat([
        Buffer.from(isIpv4 ? [control | bits] : [control, bits]),
        address.subarray(0, (bits + 7) >> 3),
        subTlvs,
      ]);
    },
  });
  return Layout.of<PrefixEntry>({
    title: 'Prefix',
    reference: isIpv4 ? 'RFC 5305 §4' : 'RFC 5308 §2',
    folded: true,
    fields: [shown('Metric', u32, 'The cost to the prefix.'), prefix],
    summary: (entry) => entry.prefix,
  });
}

export const topologyId = field('mtId', 'Topology', lowBits(2, 12), 'The topology that these entries belong to.', {
  fallback: 2,
});

export function checkTopologyId(
  value: { mtId?: number; ignored?: true },
  reader: Reader,
  at: number,
  code: number,
): void {
  if (value.mtId !== 0) return;
  value.ignored = true;
  reader.report(igpRules['topology-id-zero'], at, topologyId.size, `TLV ${code} names topology 0, so it is ignored`);
}

/** A TLV of entries. Each entry learns which TLV and topology it came from. */
function reachability(
  code: number,
  title: string,
  key: 'links' | 'prefixEntries',
  layout: Layout,
  multiTopology = false,
): Tlv {
  const entries = objects(key, layout, 'As many entries as fit.');
  const all: Field<typeof key> = defineField({
    ...entries,
    size: multiTopology ? topologyId.size : 0,
    read(reader, into, reference) {
      const shared: Values = key === 'links' ? { tlv: code } : {};
      if (multiTopology) topologyId.read(reader, shared, reference);
      checkTopologyId(shared, reader, reader.pos - topologyId.size, code);
      if (reader.clamped) shared.ignored = true;
      const before = (into[key] as Values[] | undefined)?.length ?? 0;
      entries.read(reader, into, reference);
      for (const entry of (into[key] as Values[] | undefined)?.slice(before) ?? []) Object.assign(entry, shared);
      if (reader.remaining > 0 && !reader.clamped) {
        reader.report(
          igpRules['igp-overrun'],
          reader.pos,
          reader.remaining,
          `${counted(reader.remaining, 'octet')} left over, too few for an entry`,
        );
      }
    },
    write: (from) =>
      Buffer.concat([multiTopology ? topologyId.write(from.get(key).items()[0]) : NO_BYTES, entries.write(from)]),
  });
  return tlv<WireAdvertisement>({ code, title, reference: layout.reference, fields: [all] });
}

const [ipv4Prefix, ipv6Prefix] = [prefixLayout(4), prefixLayout(16)];

export const INTER_AS = 141;

export const linkTlvs = [
  reachability(22, 'Extended IS Reachability', 'links', neighborLayout),
  reachability(23, 'IS Neighbor Attribute', 'links', neighborLayout),
  reachability(INTER_AS, 'Inter-AS Reachability', 'links', interAsLayout),
  reachability(222, 'MT IS Reachability', 'links', neighborLayout, true),
  reachability(223, 'MT IS Neighbor Attribute', 'links', neighborLayout, true),
];

export const prefixTlvs = {
  ipv4: reachability(135, 'Extended IP Reachability', 'prefixEntries', ipv4Prefix),
  ipv6: reachability(236, 'IPv6 Reachability', 'prefixEntries', ipv6Prefix),
  multiTopologyIpv4: reachability(235, 'MT IP Reachability', 'prefixEntries', ipv4Prefix, true),
  multiTopologyIpv6: reachability(237, 'MT IPv6 Reachability', 'prefixEntries', ipv6Prefix, true),
};
