import { u8, u32 } from '../../wire/codec.js';
import { ifFlagged } from '../../wire/conditional.js';
import { type Field, field, reserved } from '../../wire/field.js';
import { type Flag, flag, flags } from '../../wire/flags.js';
import { object } from '../../wire/group.js';
import { NAI_FORMS } from '../sr-policy/address-fields.js';
import { algorithmName } from '../sr-policy/names.js';
import { bareLabel, behavior, sidStructureLayout, srv6Sid, wholeLabelEntry } from '../sr-policy/sid-fields.js';
import type { PcepSegment } from './schema.js';
import { withinFlags } from './tlvs.js';

// The subobjects for SR-MPLS and SRv6. Their flags say which parts follow.

type Fields = readonly Field<keyof PcepSegment>[];

export interface SegmentForm {
  name: string;
  reference: string;
  /** The NAI type and the flags. */
  head: Fields;
  /** The parts that these flags call for, around those of an NAI. */
  bodyOf(has: (letter: string) => boolean, nai: Fields): Fields;
  /** By NAI type, the letter of the like type in BGP: without an algorithm, then with one. */
  letters: readonly (string | undefined)[];
  /** The values under error type 10 for its faults, in an ERO and in an RRO. */
  errors: { naiType: number; empty: [number, number]; mixed: [number, number] };
}

const algorithm = field('algorithm', 'Algorithm', u8, 'That of the SID.', { meaning: algorithmName });

const headWith = (...defined: Flag[]): Fields => [
  {
    ...withinFlags('naiType', 'NAI type', 1, 0xf0, 'The form of the node or link that the segment names.'),
    parts: () => [{ label: 'NT', bits: 4 }],
  },
  flags(2, [flag('A', 0x10, 'the algorithm is given', 'no algorithm is given'), ...defined], {
    sharedBits: 4,
    areSummedUp: true,
  }),
];
const [noNai, noSid] = ['the NAI is absent', 'the SID is absent'];

const label = bareLabel('With M, the label is the top 20 bits; without, the SID is an index.', false);
const index = field('index', 'SID index', u32, 'An index into a label block.');
const extension = [reserved(3), algorithm];

export const srMpls: SegmentForm = {
  name: 'SR segment',
  reference: 'RFC 8664 §4.3.1; RFC 9933 §4.2',
  head: headWith(
    flag('F', 0x8, noNai, 'the NAI is present'),
    flag('S', 0x4, noSid, 'the SID is present'),
    flag('C', 0x2, 'TC, S and TTL are given too', 'the headend sets TC, S and TTL itself'),
    flag('M', 0x1, 'the SID is a label, not an index', 'a SID, if given, is an index'),
  ),
  bodyOf: (has, nai) => [
    ...(has('S') ? [] : [has('M') ? (has('C') ? wholeLabelEntry : label) : index]),
    ...nai,
    ...(has('A') ? extension : []),
  ],
  letters: ['AA', 'CC', 'DD', 'FM', 'HO', 'EL', 'GN'],
  errors: { naiType: 13, empty: [6, 7], mixed: [5, 10] },
};

const beforeSid = [reserved(1), ifFlagged('A', algorithm), behavior];
const sid = srv6Sid("The SID that the headend puts in the packet's segment list.");
const structure = [object('structure', sidStructureLayout, 'With T, how the SID divides.'), reserved(4)];

export const srv6: SegmentForm = {
  name: 'SRv6 segment',
  reference: 'RFC 9603 §4.3.1; RFC 9933 §4.3',
  head: headWith(
    flag('V', 0x8, 'the headend must verify the SID', 'verification is not asked for'),
    flag('T', 0x4, 'the structure is given', 'no structure is given'),
    flag('F', 0x2, noNai, 'the NAI is present'),
    flag('S', 0x1, noSid, 'the SID is present'),
  ),
  bodyOf: (has, nai) => [...beforeSid, ...(has('S') ? [] : [sid]), ...nai, ...(has('T') && !has('S') ? structure : [])],
  letters: ['BB', undefined, 'II', undefined, 'KK', undefined, 'JJ'],
  errors: { naiType: 41, empty: [42, 35], mixed: [43, 36] },
};

/** With every part, for a figure. */
export const fullFieldsOf = (form: SegmentForm, naiType: number): Fields => [
  ...form.head,
  ...form.bodyOf((letter) => 'AMT'.includes(letter), NAI_FORMS[naiType].fields),
];
