import { reserved } from '../../wire/field.js';
import { type Tlv, TlvSpace, tlv } from '../../wire/tlv.js';
import {
  algorithms,
  BLOCK_TITLES,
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
  rules: { overrun: igpRules['igp-overrun'], length: { ...igpRules['igp-tlv-length'], reference: 'RFC 7684 §5' } },
};

function labelRange(code: number, key: 'srgb' | 'srlb', reference: string): Tlv {
  return tlv<LabelRange>({
    code,
    key,
    reference,
    title: BLOCK_TITLES[key],
    many: true,
    folded: true,
    fields: rangeFields(OSPF_FRAMING, 1, [reserved(1)]),
    summary: describeRange,
  });
}

/** The body of a Router Information LSA, which is the same in both versions. */
export const routerInformationSpace = new TlvSpace({
  ...OSPF_FRAMING,
  noun: 'TLV',
  entries: [
    hostname(7, 'RFC 5642 §3.1'),
    algorithms(8, 'RFC 8665 §3.1'),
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
