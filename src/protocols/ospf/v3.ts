import { ipv4, ipv6, u24 } from '../../wire/codec.js';
import { reserved } from '../../wire/field.js';
import type { Layout } from '../../wire/layout.js';
import { lazy } from '../../wire/lazy.js';
import { nested } from '../../wire/nested.js';
import { type Tlv, TlvSpace, tlv } from '../../wire/tlv.js';
import { futureSubTlvs } from '../igp/bits.js';
import { hintAtDraftSid, linkAddress } from '../igp/link-tlvs.js';
import { maximumSidDepth } from '../igp/node-tlvs.js';
import { addressTlv, FLEX_METRIC_FLAGS, flexAlgorithmMetric, prefixMetric, routeTags } from '../igp/prefix-tlvs.js';
import type { PrefixEntry } from '../igp/prefixes.js';
import { igpRules } from '../igp/rules.js';
import type { Advertisement, IgpLink } from '../igp/schema.js';
import { adjacencySid, lanNeighbor, prefixSid, sidAlgorithm, sidFlags, sidWeight } from '../igp/sids.js';
import { checkLengths } from '../igp/undecoded-lengths.js';
import { linkAttributeTlvs } from './applications.js';
import { lsaBody, routerInformation } from './body.js';
import { attachedRouters, externalBits, options, routerFlags } from './fields.js';
import { checkRivalSids, prefixRange, prefixWithOptions } from './prefixes.js';
import { OSPF_FRAMING, OSPFV2_SID_LABEL, OSPFV3_SID_LABEL } from './router-information.js';
import { endXSids, locatorLsa } from './srv6.js';
import { ospfv3TrafficEngineering } from './traffic-engineering.js';
import {
  baseBodies,
  EXTERNAL_TYPE_2,
  interAreaRouterFields,
  linkLocalAddress,
  priority,
  referencedLsa,
  routerLinkFields,
} from './v3-base.js';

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
    ...linkAttributeTlvs(11),
    ...endXSids,
  ],
  names: SUB_TLV_NAMES,
  onUnknown(reader, unknown, at) {
    checkSidLabel(reader, unknown, at);
    hintAtDraftSid(ospfv3LinkSpace, reader, unknown, at);
  },
});

const routerLink = tlv<IgpLink>({
  code: 1,
  title: 'Router-Link',
  reference: 'RFC 8362 §3.2',
  key: 'links',
  many: true,
  fields: [...routerLinkFields, nested(ospfv3LinkSpace, 'The SIDs and addresses of the link.')],
});

export const prefixSpace = new TlvSpace({
  ...OSPF_FRAMING,
  entries: [
    prefixSid(4, 'RFC 8666 §6', [sidFlags.ospf.prefix, sidAlgorithm, reserved(2)]),
    addressTlv(1, 'RFC 8362 §3.10', 'forwardingAddress', [ipv6]),
    addressTlv(2, 'RFC 8362 §3.11', 'forwardingAddress', [ipv4]),
    routeTags(3, 'RFC 8362 §3.12'),
    flexAlgorithmMetric(26, 'RFC 9350 §9', FLEX_METRIC_FLAGS),
    addressTlv(27, 'RFC 9084 §2.1', 'sourceOspfRouterId', [ipv4]),
    addressTlv(28, 'RFC 9084 §2.2', 'sourceRouterId'),
  ],
  names: SUB_TLV_NAMES,
  onUnknown: checkSidLabel,
});
const extendedPrefixRange = prefixRange(9, 'RFC 8666 §5', [], prefixSpace);
const EXTERNAL = 5;

function prefixTlv(code: number, title: string, addressSize: number, routeType?: number): Tlv {
  return tlv<PrefixEntry>({
    code,
    title,
    reference: 'RFC 8362 §3',
    key: 'prefixEntries',
    create: () => ({ routeType }),
    many: true,
    folded: true,
    fields: [
      routeType === EXTERNAL ? externalBits(EXTERNAL_TYPE_2) : reserved(1),
      prefixMetric(u24),
      prefixWithOptions(addressSize, reserved(2), igpRules['igp-overrun']),
      nested(prefixSpace, 'The SIDs of the prefix.'),
    ],
    summary: (entry) => entry.prefix,
    check: checkRivalSids,
  });
}

const attachedRoutersTlv = tlv<Advertisement>({
  code: 2,
  title: 'Attached-Routers',
  reference: 'RFC 8362 §3.3',
  fields: [attachedRouters],
});

const interAreaRouter = tlv<Advertisement>({
  code: 4,
  title: 'Inter-Area-Router',
  reference: 'RFC 8362 §3.5',
  fields: [...interAreaRouterFields, futureSubTlvs],
});

const linkLocalTlvs = [ipv6, ipv4].map((codec, index) =>
  tlv<Advertisement>({
    code: 7 + index,
    title: 'Link-Local Address',
    reference: `RFC 8362 §3.${8 + index}`,
    fields: [linkLocalAddress(codec), futureSubTlvs],
    accepts: (from) => from.has('linkLocalAddress') && from.get('linkLocalAddress').address().length === codec.size,
  }),
);

export const FUNCTION_CODES = { trafficEngineering: 10, routerInformation: 12, link: 33, prefix: 41, locator: 42 };

function bodies(addressSize: number): Record<number, Layout> {
  const external = prefixTlv(5, 'External-Prefix', addressSize, EXTERNAL);
  const intraArea = prefixTlv(6, 'Intra-Area-Prefix', addressSize);
  return {
    ...baseBodies(addressSize),
    [FUNCTION_CODES.trafficEngineering]: ospfv3TrafficEngineering,
    // RFC 8666 §4 takes these TLVs from OSPFv2, so both codes occur.
    [FUNCTION_CODES.routerInformation]: routerInformation({ ...OSPFV2_SID_LABEL, ...OSPFV3_SID_LABEL }),
    [FUNCTION_CODES.link]: lsaBody('E-Router LSA', 'RFC 8362 §4.1', [routerFlags, options], [routerLink]),
    34: lsaBody('E-Network LSA', 'RFC 8362 §4.2', [reserved(1), options], [attachedRoutersTlv]),
    35: lsaBody(
      'E-Inter-Area-Prefix LSA',
      'RFC 8362 §4.3',
      [],
      [prefixTlv(3, 'Inter-Area-Prefix', addressSize, 3), extendedPrefixRange],
    ),
    36: lsaBody('E-Inter-Area-Router LSA', 'RFC 8362 §4.4', [], [interAreaRouter]),
    37: lsaBody('E-AS-External LSA', 'RFC 8362 §4.5', [], [external, extendedPrefixRange]),
    39: lsaBody('E-NSSA LSA', 'RFC 8362 §4.6', [], [external, extendedPrefixRange]),
    40: lsaBody('E-Link LSA', 'RFC 8362 §4.7', [priority, options], [...linkLocalTlvs, intraArea]),
    [FUNCTION_CODES.prefix]: lsaBody(
      'E-Intra-Area-Prefix LSA',
      'RFC 8362 §4.8',
      [reserved(2), ...referencedLsa(0xa021)],
      [intraArea, extendedPrefixRange],
    ),
    [FUNCTION_CODES.locator]: locatorLsa,
  };
}

const [ipv4Bodies, ipv6Bodies] = [lazy(() => bodies(4)), lazy(() => bodies(16))];

const LSA_NAMES: Record<number, string> = { 6: 'Group Membership', 11: 'Grace' };

/** The layout of an LSA's body, or the name of an LSA that is shown as bytes. */
export function ospfv3Body(lsType: number, instance: number): Layout | string {
  const functionCode = lsType & 0x1fff;
  // RFC 5838 §2.1: instances 64 to 127 carry IPv4.
  const table = instance >= 64 && instance < 128 ? ipv4Bodies() : ipv6Bodies();
  return table[functionCode] ?? `${LSA_NAMES[functionCode] ?? `Function ${functionCode}`} LSA`;
}
