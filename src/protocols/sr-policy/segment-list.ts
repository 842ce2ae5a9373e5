import { u32 } from '../../wire/codec.js';
import { append, field, reserved } from '../../wire/field.js';
import { nested } from '../../wire/nested.js';
import { counted } from '../../wire/text.js';
import { TlvSpace, tlv } from '../../wire/tlv.js';
import { EARLY_LIST_SUB_TLVS, namesOf, reportForeign } from './foreign-sub-tlvs.js';
import { policyRules } from './rules.js';
import type { Segment, SegmentList } from './schema.js';
import { segmentTypes } from './segments.js';
import { listFaults } from './validity.js';

export const subTlvRules = {
  overrun: policyRules['tlv-overrun'],
  length: policyRules['sub-tlv-length'],
  repeated: policyRules['repeated-sub-tlv'],
};

/** The codes that early drafts gave these segment types. */
const DEPRECATED_CODES: Record<number, string> = { 2: 'B', 10: 'I', 11: 'J', 12: 'K' };

const weight = tlv<SegmentList>({
  code: 9,
  title: 'Weight',
  reference: 'RFC 9830 §2.4.4.1',
  once: true,
  folded: true,
  fields: [
    reserved(1, 'Flags'),
    reserved(1),
    field('weight', 'Weight', u32, "The list's share of the traffic, relative to the other lists of the path."),
  ],
  summary: (list) => String(list.weight),
  lesson: {
    topic: 'weight',
    example: { weight: 3 },
    about:
      'Flows are spread over the valid lists of the active path in proportion to their weights. Without this sub-TLV the weight is 1; a weight of 0 makes the list invalid.',
  },
});

export const segmentListSpace: TlvSpace = new TlvSpace({
  noun: 'sub-TLV',
  typeSize: 1,
  lengthSize: 1,
  rules: { ...subTlvRules, overrun: { ...subTlvRules.overrun, reference: 'RFC 9830 §2.4.4, §5' } },
  excusesRepeats: true,
  entries: [weight, ...[...segmentTypes.values()].map((type) => type.tlv)],
  names: {
    ...namesOf(EARLY_LIST_SUB_TLVS),
    ...Object.fromEntries(
      Object.entries(DEPRECATED_CODES).map(([code, letter]) => [code, `Deprecated code for type ${letter}`]),
    ),
  },
  keep(list, { code, malformed, raw }, entry) {
    // Whatever is not known to be something else is most likely a segment.
    if (entry === weight || (entry === undefined && EARLY_LIST_SUB_TLVS[code]?.fits?.(raw.length / 2))) return false;
    append(list, 'segments', { type: 'unknown', code, ...entry?.create?.(code), malformed, raw } satisfies Segment);
    return true;
  },
  onUnknown(reader, unknown, at) {
    const current = segmentTypes.get(DEPRECATED_CODES[unknown.code]);
    if (current) {
      const message = `code ${unknown.code} is an early draft's type ${current.letter}, which is now code ${current.code}`;
      reader.report(policyRules['early-draft-codepoint'], at, reader.end - at, message, current.reference);
    }
    reportForeign(segmentListSpace, reader, unknown, at, EARLY_LIST_SUB_TLVS[unknown.code]);
  },
});

export const segmentList = tlv<SegmentList>({
  code: 128,
  title: 'Segment List',
  reference: 'RFC 9830 §2.4.4',
  key: 'segmentLists',
  many: true,
  create: () => ({ weight: undefined, segments: [] }),
  fields: [
    reserved(1),
    nested(segmentListSpace, 'An optional Weight, and the segments in the order that a packet visits them.'),
  ],
  meaning: (list) => counted(list.segments.length, 'segment'),
  check(list, reader, at) {
    for (const { rule, why } of listFaults(list))
      reader.report(rule, at, reader.pos - at, `the list is invalid: ${why}`);
  },
  lesson: {
    topic: 'segment-list',
    about:
      'One explicit way to the endpoint. A candidate path may have several, which share its traffic. The sub-TLVs inside have a number space of their own.',
    errata: [
      'RFC 9830 speaks only of the nested sub-TLVs when it defines the length; the reserved octet counts too.',
      'No rule is given for the length field of nested types from 128 up. It is taken to be one octet.',
    ],
    example: {
      weight: 1,
      segments: [
        { type: 'A', label: 16002 },
        { type: 'A', label: 16004 },
      ],
    },
  },
});
