import { reserved } from '../../wire/field.js';
import { flag, flags } from '../../wire/flags.js';
import { nested } from '../../wire/nested.js';
import { type Tlv, TlvSpace, tlv } from '../../wire/tlv.js';
import { futureSubTlvs, moreFlags } from '../igp/bits.js';
import { flexAlgorithmDefinition } from '../igp/flex-algorithm.js';
import { BLOCK_TITLES, type BlockKey } from '../igp/label-blocks.js';
import {
  algorithms,
  describeRange,
  hostname,
  maximumSidDepth,
  nodeTags,
  rangeFields,
  type TlvFraming,
} from '../igp/node-tlvs.js';
import { igpRules } from '../igp/rules.js';
import type { Advertisement, LabelRange } from '../igp/schema.js';
import { srv6Capabilities } from '../igp/srv6.js';
import { checkLengths, sidLabel, type UndecodedTlv } from '../igp/undecoded-lengths.js';

export const OSPF_FRAMING: TlvFraming = {
  noun: 'sub-TLV',
  typeSize: 2,
  lengthSize: 2,
  align: 4,
  rules: {
    overrun: igpRules['igp-overrun'],
    length: { ...igpRules['igp-tlv-length'], reference: 'RFC 7684 §5' },
    repeated: { ...igpRules['igp-repeated'], reference: 'RFC 8665 §3.1; RFC 7684 §3.1' },
  },
};

export type SidLabelCodes = Record<number, UndecodedTlv>;
export const OSPFV2_SID_LABEL: SidLabelCodes = { 1: sidLabel('RFC 8665 §2.1') };
export const OSPFV3_SID_LABEL: SidLabelCodes = { 7: sidLabel('RFC 8666 §3.1') };

function labelRange(code: number, key: BlockKey, reference: string, sidLabels: SidLabelCodes): Tlv {
  const rangeSpace = new TlvSpace({
    ...OSPF_FRAMING,
    entries: [],
    names: Object.fromEntries(Object.keys(sidLabels).map((each) => [each, 'SID/Label'])),
    onUnknown: checkLengths(OSPF_FRAMING, sidLabels),
  });
  return tlv<LabelRange>({
    code,
    key,
    reference,
    title: BLOCK_TITLES[key],
    many: true,
    folded: true,
    fields: [
      ...rangeFields(OSPF_FRAMING, 1, [reserved(1)]),
      nested(rangeSpace, 'None is defined after the first label.'),
    ],
    summary: describeRange,
    meaning: ({ ignored }) => (ignored ? 'ignored' : undefined),
    check(range, reader, at) {
      if (!range.unknown?.some((other) => other.code in sidLabels)) return;
      range.ignored = true;
      reader.report(igpRules['label-block-invalid'], at, reader.pos - at, 'the range has two first labels', reference);
    },
  });
}

const informationalCapabilities = tlv<Advertisement>({
  code: 1,
  title: 'Informational Capabilities',
  reference: 'RFC 7770 §2.4',
  fields: [
    flags(
      2,
      [
        flag('GR', 0x8000, 'can restart gracefully', 'does not announce graceful restart'),
        flag('GH', 0x4000, 'assists a graceful restart', 'does not offer to assist a graceful restart'),
        flag('SR', 0x2000, 'can be a stub router', 'does not announce stub router support'),
        flag('TE', 0x1000, 'supports traffic engineering', 'does not announce traffic engineering'),
        flag(
          'PL',
          0x0800,
          'supports point-to-point links over a LAN',
          'does not announce point-to-point links over a LAN',
        ),
        flag(
          'XT',
          0x0400,
          'supports experimental traffic engineering',
          'does not announce experimental traffic engineering',
        ),
        flag('HR', 0x0100, 'honors the H bit of Router LSAs', 'does not announce support for the H bit'),
      ],
      { key: 'abilities', label: 'Capabilities' },
    ),
    reserved(2),
    moreFlags,
  ],
  accepts: (from) => from.has('abilities'),
});

/** The body of a Router Information LSA, in which the versions differ only by the code of SID/Label. */
export const routerInformationSpace = (sidLabels: SidLabelCodes): TlvSpace =>
  new TlvSpace({
    ...OSPF_FRAMING,
    noun: 'TLV',
    entries: [
      informationalCapabilities,
      hostname(7, 'RFC 5642 §3.1'),
      algorithms(8, 'RFC 8665 §3.1', true),
      labelRange(9, 'srgb', 'RFC 8665 §3.2', sidLabels),
      maximumSidDepth(12, 'RFC 8476 §2'),
      labelRange(14, 'srlb', 'RFC 8665 §3.3', sidLabels),
      flexAlgorithmDefinition(16, 'RFC 9350 §5.2', OSPF_FRAMING),
      nodeTags(10, 'RFC 7777 §2.1', 'Node Administrative Tags'),
      srv6Capabilities(20, 'RFC 9513 §2', 'SRv6 Capabilities', [reserved(2), futureSubTlvs]),
    ],
    names: {
      2: 'Functional Capabilities',
      5: 'TE Node Capabilities',
      6: 'PCE Discovery',
      15: 'SRMS Preference',
    },
    onUnknown: checkLengths(OSPF_FRAMING, { 15: { lengths: [4], reference: 'RFC 8665 §3.4' } }),
  });
