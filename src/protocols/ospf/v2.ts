import { ipv4 } from '../../wire/codec.js';
import { defineField, reserved } from '../../wire/field.js';
import { flag } from '../../wire/flags.js';
import type { Layout } from '../../wire/layout.js';
import { lazy } from '../../wire/lazy.js';
import { nested } from '../../wire/nested.js';
import { TlvSpace, tlv } from '../../wire/tlv.js';
import { hintAtDraftSid, linkAddress, linkIdentifiers } from '../igp/link-tlvs.js';
import { maximumSidDepth } from '../igp/node-tlvs.js';
import { prefixFlags } from '../igp/prefix-flags.js';
import { addressTlv, FLEX_METRIC_FLAGS, flexAlgorithmMetric } from '../igp/prefix-tlvs.js';
import { type PrefixEntry, readPrefix } from '../igp/prefixes.js';
import { igpRules } from '../igp/rules.js';
import type { IgpLink } from '../igp/schema.js';
import { adjacencySid, lanNeighbor, prefixSid, sidAlgorithm, sidFlags, sidTopology, sidWeight } from '../igp/sids.js';
import { checkLengths } from '../igp/undecoded-lengths.js';
import { namesFrom } from '../sr-policy/names.js';
import { linkAttributeTlvs } from './applications.js';
import { lsaBody, routerInformation } from './body.js';
import { linkData, linkId, linkType } from './fields.js';
import { checkRepeats, checkRivalSids, prefixRange } from './prefixes.js';
import { OSPF_FRAMING, OSPFV2_SID_LABEL } from './router-information.js';
import { ospfv2TrafficEngineering } from './traffic-engineering.js';
import { BASE_BODIES } from './v2-base.js';

const checkSidLabel = checkLengths(OSPF_FRAMING, OSPFV2_SID_LABEL);
const ordinary = [sidFlags.ospf.adjacency, reserved(1), sidTopology, sidWeight];
const perAlgorithm = [sidFlags.ospf.adjacency, sidAlgorithm, sidTopology, sidWeight];

export const ospfv2LinkSpace: TlvSpace = new TlvSpace({
  ...OSPF_FRAMING,
  entries: [
    linkAddress(8, 'remoteAddress', 'RFC 8379 §4.2', ipv4),
    linkIdentifiers(9, 'RFC 8379 §4.3'),
    maximumSidDepth(6, 'RFC 8476 §3'),
    adjacencySid({ code: 2, reference: 'RFC 8665 §6.1', fields: ordinary }),
    adjacencySid({ code: 3, reference: 'RFC 8665 §6.2', fields: [...ordinary, lanNeighbor(ipv4)] }),
    adjacencySid({
      code: 33000,
      reference: '4.2.1',
      fields: perAlgorithm,
      draft: { codepoint: 'ospfv2.adj-sid-algo' },
    }),
    adjacencySid({
      code: 33001,
      reference: '4.2.2',
      fields: [...perAlgorithm, lanNeighbor(ipv4)],
      draft: { codepoint: 'ospfv2.lan-adj-sid-algo', neighbor: '192.0.2.3' },
    }),
    ...linkAttributeTlvs(10),
  ],
  names: {
    1: 'SID/Label',
    7: 'Graceful link shutdown',
    32768: "Experimental (FRR's remote address)",
  },
  onUnknown(reader, unknown, at) {
    checkSidLabel(reader, unknown, at);
    hintAtDraftSid(ospfv2LinkSpace, reader, unknown, at);
  },
});

const extendedLink = tlv<IgpLink>({
  code: 1,
  title: 'Extended Link',
  reference: 'RFC 7684 §3.1',
  key: 'links',
  many: true,
  once: true,
  fields: [linkType, reserved(3), linkId, linkData, nested(ospfv2LinkSpace, 'The SIDs and addresses of the link.')],
});

const INTRA_AREA = 1;
const extendedFlags = prefixFlags('ospfv2');

const prefix = defineField({
  label: 'Prefix',
  help: 'Route type, length, address family, flags and address.',
  size: 4,
  step: 1,
  keys: ['prefix'],
  read(reader, into, reference) {
    const routeType = reader.framing('Route type', 1, {
      0: 'unspecified',
      [INTRA_AREA]: 'intra-area',
      3: 'inter-area',
      5: 'external',
      7: 'NSSA external',
    });
    if (routeType > INTRA_AREA) into.routeType = routeType;
    const bits = reader.framing('Prefix length', 1);
    reader.framing('Address family', 1);
    extendedFlags.read(reader, into, reference);
    readPrefix(reader, into, bits, 4, 4, igpRules['igp-overrun']);
  },
  write(from) {
    const { address, bits } = from.get('prefix').prefix(4);
    return Buffer.concat([
      Buffer.from([from.get('routeType').uint(8, INTRA_AREA), bits, 0]),
      extendedFlags.write(from),
      address,
    ]);
  },
});

export const prefixSpace = new TlvSpace({
  ...OSPF_FRAMING,
  entries: [
    prefixSid(2, 'RFC 8665 §5', [sidFlags.ospf.prefix, reserved(1), sidTopology, sidAlgorithm]),
    flexAlgorithmMetric(3, 'RFC 9350 §9', FLEX_METRIC_FLAGS),
    addressTlv(4, 'RFC 9084 §2.1', 'sourceOspfRouterId', [ipv4]),
    addressTlv(5, 'RFC 9084 §2.2', 'sourceRouterId'),
  ],
  names: { 1: 'SID/Label' },
  onUnknown: checkSidLabel,
});

const extendedPrefix = tlv<PrefixEntry>({
  code: 1,
  title: 'Extended Prefix',
  reference: 'RFC 7684 §2.1',
  key: 'prefixEntries',
  many: true,
  folded: true,
  fields: [prefix, nested(prefixSpace, 'The SIDs of the prefix.')],
  summary: (entry) => entry.prefix,
  check: checkRivalSids,
});

const extendedPrefixRange = prefixRange(
  2,
  'RFC 8665 §4',
  [flag('IA', 0x80, 'from another area', 'not from another area')],
  prefixSpace,
);

export const OPAQUE_TYPES = { trafficEngineering: 1, routerInformation: 4, prefix: 7, link: 8 };

const opaqueBodies = lazy<Record<number, Layout>>(() => ({
  [OPAQUE_TYPES.trafficEngineering]: ospfv2TrafficEngineering,
  [OPAQUE_TYPES.routerInformation]: routerInformation(OSPFV2_SID_LABEL),
  [OPAQUE_TYPES.prefix]: lsaBody('Extended Prefix LSA', 'RFC 7684 §2', [], [extendedPrefix, extendedPrefixRange], {
    check: ({ prefixEntries = [] }, reader, at) => checkRepeats(prefixEntries, reader, at, 'RFC 7684 §2.1'),
  }),
  [OPAQUE_TYPES.link]: lsaBody('Extended Link LSA', 'RFC 7684 §3', [], [extendedLink]),
}));

const LSA_NAMES: Record<number, string> = {
  6: 'Group Membership',
  ...namesFrom(8, ['External Attributes', 'Link Opaque', 'Area Opaque', 'AS Opaque']),
};

/** The layout of an LSA's body, or the name of an LSA that is shown as bytes. */
export function ospfv2Body(lsType: number, opaqueType: number): Layout | string {
  const isOpaque = lsType >= 9 && lsType <= 11;
  return (
    (isOpaque ? opaqueBodies()[opaqueType] : BASE_BODIES[lsType]) ?? `${LSA_NAMES[lsType] ?? `Type ${lsType}`} LSA`
  );
}
