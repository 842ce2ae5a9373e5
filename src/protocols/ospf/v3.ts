import { ipv4, ipv6, u8, u16, u24, u32 } from '../../wire/codec.js';
import { defineField, field, reserved, shown } from '../../wire/field.js';
import type { Layout } from '../../wire/layout.js';
import { nested } from '../../wire/nested.js';
import { hexNumber } from '../../wire/text.js';
import { type Tlv, TlvSpace, tlv } from '../../wire/tlv.js';
import { hintAtDraftSid, linkAddress } from '../igp/link-tlvs.js';
import { maximumSidDepth } from '../igp/node-tlvs.js';
import { type PrefixEntry, readPrefix } from '../igp/prefixes.js';
import { igpRules } from '../igp/rules.js';
import type { Link } from '../igp/schema.js';
import { adjacencySid, lanNeighbor, prefixSid, sidAlgorithm, sidFlags, sidWeight } from '../igp/sids.js';
import { checkLengths } from '../igp/undecoded-lengths.js';
import { localInterfaceId, remoteInterfaceId } from '../sr-policy/address-fields.js';
import { namesFrom } from '../sr-policy/names.js';
import { linkType, lsaBody, routerInformation } from './body.js';
import { checkRivalSids, prefixRange, wholeWords } from './prefixes.js';
import { OSPF_FRAMING, OSPFV2_SID_LABEL, OSPFV3_SID_LABEL } from './router-information.js';

const checkSidLabel = checkLengths(OSPF_FRAMING, OSPFV3_SID_LABEL);
const ordinary = [sidFlags.ospf.adjacency, sidWeight, reserved(2)];
const perAlgorithm = [sidFlags.ospf.adjacency, sidWeight, sidAlgorithm, reserved(1)];
const SUB_TLV_NAMES = {
  1: 'IPv6 forwarding address',
  2: 'IPv4 forwarding address',
  3: 'Route tag',
  7: 'SID/Label',
  8: 'Graceful link shutdown',
  11: 'Application-specific link attributes',
  31: 'SRv6 End.X SID',
  32: 'SRv6 LAN End.X SID',
};

export const ospfv3LinkSpace: TlvSpace = new TlvSpace({
  ...OSPF_FRAMING,
  entries: [
    linkAddress(24, 'localAddress', 'RFC 9492 §9', ipv6),
    linkAddress(25, 'remoteAddress', 'RFC 9492 §10', ipv6),
    maximumSidDepth(9, 'RFC 8476 §3'),
    adjacencySid({ code: 5, reference: 'RFC 8666 §7.1', fields: ordinary }),
    adjacencySid({ code: 6, reference: 'RFC 8666 §7.2', fields: [...ordinary, lanNeighbor(ipv4)] }),
    adjacencySid({
      code: 33000,
      reference: '4.3.1',
      fields: perAlgorithm,
      draft: { codepoint: 'ospfv3.adj-sid-algo' },
    }),
    adjacencySid({
      code: 33001,
      reference: '4.3.2',
      fields: [...perAlgorithm, lanNeighbor(ipv4)],
      draft: { codepoint: 'ospfv3.lan-adj-sid-algo', neighbor: '192.0.2.3' },
    }),
  ],
  names: SUB_TLV_NAMES,
  onUnknown(reader, unknown, at) {
    checkSidLabel(reader, unknown, at);
    hintAtDraftSid(ospfv3LinkSpace, reader, unknown, at);
  },
});

const routerLink = tlv<Link>({
  code: 1,
  title: 'Router-Link',
  reference: 'RFC 8362 §3.2',
  key: 'links',
  many: true,
  fields: [
    linkType,
    reserved(1),
    field('metric', 'Metric', u16, 'The cost of the link.', { fallback: 10 }),
    localInterfaceId,
    remoteInterfaceId,
    field('neighbor', 'Neighbor router ID', ipv4, 'The neighbor or, on a LAN, the designated router.'),
    nested(ospfv3LinkSpace, 'The SIDs and addresses of the link.'),
  ],
});

const prefixSpace = new TlvSpace({
  ...OSPF_FRAMING,
  entries: [prefixSid(4, 'RFC 8666 §6', [sidFlags.ospf.prefix, sidAlgorithm, reserved(2)])],
  names: SUB_TLV_NAMES,
  onUnknown: checkSidLabel,
});
const extendedPrefixRange = prefixRange(9, 'RFC 8666 §5', [], prefixSpace);
const inHex = (octets: number) => ({ detail: true, format: (value: number): string => hexNumber(value, octets) });

function prefixTlv(code: number, title: string, addressSize: number, routeType?: number): Tlv {
  const prefix = defineField({
    label: 'Prefix',
    help: 'Length, options, and the prefix in whole 32-bit words.',
    size: 4,
    step: 1,
    keys: ['prefix'],
    read(reader, into) {
      const bits = reader.framing('Prefix length', 1);
      reader.skip('Prefix options', 1);
      reader.skip('Reserved', 2);
      readPrefix(reader, into, bits, addressSize, wholeWords(bits), igpRules['igp-overrun']);
    },
    write(from) {
      const { address, bits } = from.get('prefix').prefix(addressSize);
      return Buffer.concat([Buffer.from([bits, 0, 0, 0]), address.subarray(0, wholeWords(bits))]);
    },
  });
  return tlv<PrefixEntry>({
    code,
    title,
    reference: 'RFC 8362 §3',
    key: 'prefixEntries',
    create: () => ({ routeType }),
    many: true,
    folded: true,
    fields: [
      shown('Route flags', u8, 'Used by external prefixes only.', inHex(1)),
      shown('Metric', u24, 'The cost to the prefix.'),
      prefix,
      nested(prefixSpace, 'The SIDs of the prefix.'),
    ],
    summary: (entry) => entry.prefix,
    check: checkRivalSids,
  });
}

export const FUNCTION_CODES = { routerInformation: 12, link: 33, prefix: 41 };

function bodies(addressSize: number): Record<number, Layout> {
  const external = prefixTlv(5, 'External-Prefix', addressSize, 5);
  return {
    // RFC 8666 §4 takes these TLVs from OSPFv2, so both codes occur.
    [FUNCTION_CODES.routerInformation]: routerInformation({ ...OSPFV2_SID_LABEL, ...OSPFV3_SID_LABEL }),
    [FUNCTION_CODES.link]: lsaBody(
      'E-Router LSA',
      'RFC 8362 §4.1',
      [shown('Router flags and options', u32, "The router's roles and abilities.", inHex(4))],
      [routerLink],
    ),
    35: lsaBody(
      'E-Inter-Area-Prefix LSA',
      'RFC 8362 §4.3',
      [],
      [prefixTlv(3, 'Inter-Area-Prefix', addressSize, 3), extendedPrefixRange],
    ),
    37: lsaBody('E-AS-External LSA', 'RFC 8362 §4.5', [], [external, extendedPrefixRange]),
    39: lsaBody('E-NSSA LSA', 'RFC 8362 §4.6', [], [external, extendedPrefixRange]),
    [FUNCTION_CODES.prefix]: lsaBody(
      'E-Intra-Area-Prefix LSA',
      'RFC 8362 §4.8',
      [
        reserved(2),
        shown('Referenced LS type', u16, 'The LSA that the prefixes belong to.', { ...inHex(2), fallback: 0xa021 }),
        shown('Referenced link state ID', ipv4, "That LSA's ID.", { detail: true }),
        defineField({
          ...shown('Referenced router', ipv4, "That LSA's advertising router.", { detail: true }),
          write: (from) => ipv4.write(from.get('router')),
        }),
      ],
      [prefixTlv(6, 'Intra-Area-Prefix', addressSize), extendedPrefixRange],
    ),
  };
}

const [IPV4_BODIES, IPV6_BODIES] = [bodies(4), bodies(16)];

const LSA_NAMES: Record<number, string> = {
  ...namesFrom(1, [
    'Router',
    'Network',
    'Inter-Area-Prefix',
    'Inter-Area-Router',
    'AS-External',
    'Group Membership',
    'NSSA',
    'Link',
    'Intra-Area-Prefix',
    'Intra-Area TE',
    'Grace',
  ]),
  34: 'E-Network',
  36: 'E-Inter-Area-Router',
  40: 'E-Link',
  42: 'SRv6 Locator',
};

/** The layout of an LSA's body, or the name of an LSA that is shown as bytes. */
export function ospfv3Body(lsType: number, instance: number): Layout | string {
  const functionCode = lsType & 0x1fff;
  // RFC 5838 §2.1: instances 64 to 127 carry IPv4.
  const table = instance >= 64 && instance < 128 ? IPV4_BODIES : IPV6_BODIES;
  return table[functionCode] ?? `${LSA_NAMES[functionCode] ?? `Function ${functionCode}`} LSA`;
}
