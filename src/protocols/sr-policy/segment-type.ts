import { defineField, type Field, type Values } from '../../wire/field.js';
import { type Flag, flag, flags } from '../../wire/flags.js';
import type { Tail } from '../../wire/layout.js';
import { uintBytes } from '../../wire/octets.js';
import { decimal } from '../../wire/text.js';
import { type Tlv, tlv } from '../../wire/tlv.js';
import { algorithmName, SPECIAL_LABELS } from './names.js';
import { policyRules } from './rules.js';
import type { Segment } from './segment-schema.js';
import {
  behaviorAndStructure,
  checkPresenceFlag,
  describeBehavior,
  describeLabelEntry,
  labelEntry,
  srv6Sid,
} from './sid-fields.js';

export type DataPlane = 'SR-MPLS' | 'SRv6';

/** All that sets one segment type apart from the others. */
export interface SegmentTypeSpec {
  letter: string;
  code: number;
  name: string;
  plane: DataPlane;
  reference: string;
  hasAlgorithm?: boolean;
  /** The fields that name a node or link. A type with none is a bare SID. */
  descriptor: readonly Field<keyof Segment>[];
  /** Given for a code that no RFC assigns yet, which the user can then move. */
  status?: Tlv['status'];
  /** Its letter in draft-peng-idr-segment-routing-te-policy-attr-04. */
  formerLetter?: string;
  about: string;
  errata?: readonly string[];
  example: Values;
}

export interface SegmentType extends SegmentTypeSpec {
  flags: readonly Flag[];
  tlv: Tlv;
}

const ALGORITHM_FLAG = 0x40;
const SID_FLAG = 0x20;
const STRUCTURE_FLAG = 0x10;

function flagsOf({ hasAlgorithm, descriptor, plane }: SegmentTypeSpec): Flag[] {
  const onlyIf = (applies: boolean, each: Flag): Flag =>
    applies ? each : { ...each, ignored: true, implied: undefined };
  return [
    flag('V', 0x80, 'the headend must verify the SID against its topology', 'verification is not asked for'),
    onlyIf(
      hasAlgorithm === true,
      flag('A', ALGORITHM_FLAG, 'the algorithm field is in use', 'the algorithm field is ignored', (from) =>
        from.has('algorithm'),
      ),
    ),
    onlyIf(
      descriptor.length > 0,
      flag(
        'S',
        SID_FLAG,
        'the SID is given',
        'says that no SID follows',
        (from) => from.has('label') || from.has('sid'),
      ),
    ),
    onlyIf(
      plane === 'SRv6',
      flag(
        'B',
        STRUCTURE_FLAG,
        'a behavior and structure follow the SID',
        'says that no behavior or structure follows',
        (from) => from.has('behavior'),
      ),
    ),
  ];
}

/** The octet after the flags: the algorithm in types that have one, reserved in the others. */
function secondOctet(hasAlgorithm: boolean): Field<'algorithm'> {
  const label = hasAlgorithm ? 'SR Algorithm' : 'Reserved';
  const help = hasAlgorithm
    ? 'Whose SID to use when A is set: 0 is SPF, 1 is Strict SPF, 128 to 255 are Flexible Algorithms.'
    : 'Sent as zero, ignored on receipt. Other segment types have their algorithm here.';
  const whyIgnored = hasAlgorithm ? 'A is clear' : 'this type has no algorithm';
  return defineField({
    label,
    help,
    size: 1,
    read(reader, into, reference) {
      const { bytes, pos, tree } = reader;
      const value = bytes[pos];
      reader.pos = pos + 1;
      if (hasAlgorithm && bytes[pos - 1] & ALGORITHM_FLAG) {
        into.algorithm = value;
        tree?.add(label, pos, 1, String(value), algorithmName(value), help);
        return;
      }
      if (value !== 0)
        reader.report(
          policyRules['algorithm-ignored'],
          pos,
          1,
          `algorithm ${value} is ignored: ${whyIgnored}`,
          reference,
        );
      if (tree?.full || value !== 0)
        tree?.add(
          label,
          pos,
          1,
          String(value),
          hasAlgorithm || value !== 0 ? `ignored: ${whyIgnored}` : undefined,
          help,
        );
    },
    write: (from) => uintBytes(from.get(hasAlgorithm ? 'algorithm' : 'reserved').uint(8, 0), 1),
  });
}

const sid = srv6Sid("The SID that the headend puts in the packet's segment list.");

function tailsOf({ plane, descriptor }: SegmentTypeSpec): Tail<keyof Segment>[] {
  const withSid: Tail<keyof Segment>[] =
    plane === 'SR-MPLS'
      ? [{ name: 'with a SID', fields: [labelEntry] }]
      : [
          { name: 'with a SID', fields: [sid] },
          { name: 'with a SID, its behavior and its structure', fields: [sid, ...behaviorAndStructure] },
        ];
  return descriptor.length === 0 ? withSid : [{ name: 'without a SID', fields: [] }, ...withSid];
}

function bareSidSummary(segment: Segment): string | undefined {
  const { label, tc, s, ttl } = segment;
  if (label === undefined) return segment.sid;
  // These values leave the choice to the headend, so there is nothing to say about them.
  return tc === 0 && s === 0 && ttl === 255 ? `label ${decimal(label)}` : describeLabelEntry(segment);
}

function bareSidMeaning(segment: Segment): string | undefined {
  return segment.label === undefined ? describeBehavior(segment) : SPECIAL_LABELS[segment.label];
}

/** Bare SIDs are by far the commonest segments, and an object is much cheaper to make whole than to grow. */
function creatorOf({ letter: type, plane, descriptor }: SegmentTypeSpec): (code: number) => Segment {
  if (descriptor.length > 0) return (code) => ({ type, code });
  if (plane === 'SRv6') return (code) => ({ type, code, flags: undefined, sid: undefined });
  return (code) => ({ type, code, flags: undefined, label: undefined, tc: undefined, s: undefined, ttl: undefined });
}

export function segmentType(spec: SegmentTypeSpec): SegmentType {
  const { letter, code, reference, descriptor, formerLetter, plane, status } = spec;
  const defined = flagsOf(spec);
  const isBare = descriptor.length === 0;
  const entry = tlv<Segment>({
    code,
    reference,
    title: `Type ${letter}`,
    codepoint: status && `segment.${letter}`,
    status,
    key: 'segments',
    many: true,
    create: creatorOf(spec),
    accepts: (from) => from.get('type').text() === letter,
    fields: [flags(1, defined), secondOctet(spec.hasAlgorithm === true), ...descriptor],
    tails: tailsOf(spec),
    folded: isBare,
    summary: isBare ? bareSidSummary : undefined,
    meaning: isBare
      ? bareSidMeaning
      : () => (formerLetter ? `${spec.name} (type ${formerLetter} in the older draft)` : spec.name),
    check(segment, reader, at) {
      const bits = reader.bytes[at];
      // RFC 9831 §2.7: a SID of :: only makes room for the behavior, so S may say either.
      if (!isBare && !(segment.sid === '::' && segment.behavior !== undefined))
        checkPresenceFlag(reader, at, 'S', (bits & SID_FLAG) !== 0, (segment.label ?? segment.sid) !== undefined);
      if (plane === 'SRv6')
        checkPresenceFlag(reader, at, 'B', (bits & STRUCTURE_FLAG) !== 0, segment.behavior !== undefined);
    },
    lesson: {
      topic: `type-${letter.toLowerCase()}`,
      aliases: [letter, `segment.${letter}`],
      about: `${spec.name}, for ${plane}. ${spec.about}`,
      errata: spec.errata,
      example: { type: letter, ...spec.example },
    },
  });
  return { ...spec, flags: defined, tlv: entry };
}
