import { ipv4, ipv6 } from '../../wire/codec.js';
import { defineField } from '../../wire/field.js';
import { Layout } from '../../wire/layout.js';
import { nestedWithLength } from '../../wire/nested.js';
import { NO_BYTES } from '../../wire/octets.js';
import { TlvSpace } from '../../wire/tlv.js';
import { isSet } from '../igp/bits.js';
import { prefixAttributeFlags } from '../igp/prefix-flags.js';
import { addressTlv, flexAlgorithmMetric, prefixMetric, routeTags } from '../igp/prefix-tlvs.js';
import { type PrefixEntry, readPrefix } from '../igp/prefixes.js';
import { igpRules } from '../igp/rules.js';
import { prefixSid, sidAlgorithm, sidFlags } from '../igp/sids.js';
import { reachability } from './entries.js';
import { ISIS_FRAMING } from './framing.js';

export const DOWN = 0x80;
const IPV6_EXTERNAL = 0x40;

export const isisPrefixSid = prefixSid(3, 'RFC 8667 §2.1', [sidFlags.isis.prefix, sidAlgorithm]);

/** Locators have these too. */
export const routeSubTlvs = [
  prefixAttributeFlags(4, 'RFC 7794 §2.1', 'isis'),
  routeTags(1, 'RFC 5130 §3.1'),
  addressTlv(11, 'RFC 7794 §2.2', 'sourceRouterId', [ipv4]),
  addressTlv(12, 'RFC 7794 §2.2', 'sourceRouterId', [ipv6]),
];
export const ROUTE_SUB_TLV_NAMES = { 2: '64-bit tags' };

export const prefixSpace = new TlvSpace({
  ...ISIS_FRAMING,
  entries: [isisPrefixSid, ...routeSubTlvs, flexAlgorithmMetric(6, 'RFC 9350 §8')],
  names: ROUTE_SUB_TLV_NAMES,
});
const prefixSubTlvs = nestedWithLength(prefixSpace, 'The SIDs and attributes of the prefix.');

export const describeOrigin = ({ down, external }: PrefixEntry): string =>
  [down && 'leaked down', external && 'external'].filter(Boolean).join(', ');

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
      if (control & DOWN) into.down = true;
      if (!isIpv4 && control & IPV6_EXTERNAL) into.external = true;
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
      const subTlvs = prefixSubTlvs.write(from);
      const control =
        (subTlvs[0] > 0 ? hasSubTlvs : 0) |
        (isSet(from, 'down') ? DOWN : 0) |
        (!isIpv4 && isSet(from, 'external') ? IPV6_EXTERNAL : 0);
      return Buffer.concat([
        Buffer.from(isIpv4 ? [control | bits] : [control, bits]),
        address.subarray(0, (bits + 7) >> 3),
        control & hasSubTlvs ? subTlvs : NO_BYTES,
      ]);
    },
  });
  return Layout.of<PrefixEntry>({
    title: 'Prefix',
    reference: isIpv4 ? 'RFC 5305 §4' : 'RFC 5308 §2',
    folded: true,
    fields: [prefixMetric(), prefix],
    summary: (entry) => entry.prefix,
    meaning: describeOrigin,
  });
}

const [ipv4Prefix, ipv6Prefix] = [prefixLayout(4), prefixLayout(16)];

export const prefixTlvs = {
  ipv4: reachability(135, 'Extended IP Reachability', 'prefixEntries', ipv4Prefix),
  ipv6: reachability(236, 'IPv6 Reachability', 'prefixEntries', ipv6Prefix),
  multiTopologyIpv4: reachability(235, 'MT IP Reachability', 'prefixEntries', ipv4Prefix, true),
  multiTopologyIpv6: reachability(237, 'MT IPv6 Reachability', 'prefixEntries', ipv6Prefix, true),
};
