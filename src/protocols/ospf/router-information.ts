import { reserved } from '../../wire/field.js';
import { nested } from '../../wire/nested.js';
import { type Tlv, TlvSpace, tlv } from '../../wire/tlv.js';
import { BLOCK_TITLES, type BlockKey } from '../igp/label-blocks.js';
import {
  algorithms,
  describeRange,
  type Framing,
  flexAlgorithmDefinition,
  hostname,
  maximumSidDepth,
  rangeFields,
} from '../igp/node-tlvs.js';
import { igpRules } from '../igp/rules.js';
import type { LabelRange } from '../igp/schema.js';
import { checkLengths, sidLabel, type UndecodedTlv } from '../igp/undecoded-lengths.js';

export const OSPF_FRAMING: Framing = {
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

/** The body of a Router Information LSA, in which the versions differ only by the code of SID/Label. */
export const routerInformationSpace = (sidLabels: SidLabelCodes): TlvSpace =>
  new TlvSpace({
    ...OSPF_FRAMING,
    noun: 'TLV',
    entries: [
      hostname(7, 'RFC 5642 §3.1'),
      algorithms(8, 'RFC 8665 §3.1', true),
      labelRange(9, 'srgb', 'RFC 8665 §3.2', sidLabels),
      maximumSidDepth(12, 'RFC 8476 §2'),
      labelRange(14, 'srlb', 'RFC 8665 §3.3', sidLabels),
      flexAlgorithmDefinition(16, 'RFC 9350 §5.2', OSPF_FRAMING),
    ],
    names: {
      1: 'Informational Capabilities',
      2: 'Functional Capabilities',
      5: 'TE Node Capabilities',
      6: 'PCE Discovery',
      10: 'Node Administrative Tags',
      15: 'SRMS Preference',
      20: 'SRv6 Capabilities',
    },
    onUnknown: checkLengths(OSPF_FRAMING, { 15: { lengths: [4], reference: 'RFC 8665 §3.4' } }),
  });
