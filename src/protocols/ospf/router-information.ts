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

/** OSPFv3 has a code of its own for it, but shares these TLVs with OSPFv2. */
const SID_LABEL = { 1: 'SID/Label', 7: 'SID/Label' };
const rangeSpace = new TlvSpace({ ...OSPF_FRAMING, entries: [], names: SID_LABEL });

function labelRange(code: number, key: BlockKey, reference: string): Tlv {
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
      if (!range.unknown?.some((other) => other.code in SID_LABEL)) return;
      range.ignored = true;
      reader.report(igpRules['label-block-invalid'], at, reader.pos - at, 'the range has two first labels', reference);
    },
  });
}

/** The body of a Router Information LSA, which is the same in both versions. */
export const routerInformationSpace = new TlvSpace({
  ...OSPF_FRAMING,
  noun: 'TLV',
  entries: [
    hostname(7, 'RFC 5642 §3.1'),
    algorithms(8, 'RFC 8665 §3.1', true),
    labelRange(9, 'srgb', 'RFC 8665 §3.2'),
    maximumSidDepth(12, 'RFC 8476 §2'),
    labelRange(14, 'srlb', 'RFC 8665 §3.3'),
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
});
