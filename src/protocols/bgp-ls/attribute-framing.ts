import { u8 } from '../../wire/codec.js';
import { type Field, field, reserved } from '../../wire/field.js';
import { object } from '../../wire/group.js';
import { nested } from '../../wire/nested.js';
import type { Reader } from '../../wire/reader.js';
import { type Tlv, TlvSpace, tlv } from '../../wire/tlv.js';
import type { TlvFraming } from '../igp/node-tlvs.js';
import { algorithmName } from '../sr-policy/names.js';
import { behavior, sidStructureLayout } from '../sr-policy/sid-fields.js';
import type { ReportedSegment } from './policy-schema.js';
import { linkStateRules } from './rules.js';

// What the TLVs of the BGP-LS attribute share, at any depth.

const malformed = linkStateRules['link-state-attribute'];
export const FRAMING: TlvFraming = {
  noun: 'TLV',
  typeSize: 2,
  lengthSize: 2,
  rules: { overrun: malformed, length: malformed, repeated: linkStateRules['policy-state-repeated'] },
};

export const subTlvs = (entries: Tlv[], help: string): Field<never> =>
  nested(new TlvSpace({ ...FRAMING, noun: 'sub-TLV', entries }), help);

export const sidStructure = tlv<ReportedSegment>({
  code: 1252,
  title: 'SRv6 SID Structure',
  reference: 'RFC 9514 §8',
  fields: [object('structure', sidStructureLayout, 'How the SID divides.')],
});

export const aboutSrv6Sid = subTlvs(
  [
    tlv<ReportedSegment>({
      code: 1250,
      title: 'SRv6 Endpoint Behavior',
      reference: 'RFC 9514 §7.1',
      fields: [
        behavior,
        reserved(1, 'Flags'),
        field('behaviorAlgorithm', 'Algorithm', u8, "That of the SID's locator.", {
          meaning: algorithmName,
          fallback: 0,
        }),
      ],
    }),
    sidStructure,
  ],
  'The behavior and structure of an SRv6 SID.',
);

/** The value's bytes run from `at` to the reader's position. */
export function reportContradiction(reader: Reader, at: number, section: string, message: string): void {
  reader.report(linkStateRules['policy-state-contradiction'], at, reader.pos - at, message, `RFC 9857 §${section}`);
}
