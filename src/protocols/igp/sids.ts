import { type Codec, lowBits, u8, u32 } from '../../wire/codec.js';
import { type Field, field } from '../../wire/field.js';
import { flag, flags } from '../../wire/flags.js';
import type { Input } from '../../wire/input.js';
import type { Tail } from '../../wire/layout.js';
import type { Reader } from '../../wire/reader.js';
import { type Lesson, type Tlv, tlv } from '../../wire/tlv.js';
import { algorithmName, FIRST_FLEXIBLE_ALGORITHM } from '../sr-policy/names.js';
import { ADJACENCY_DRAFT, igpRules } from './rules.js';
import type { AdjacencySid, PrefixSid } from './schema.js';

// The SID sub-TLVs of IS-IS, OSPF and BGP-LS differ only in the order of these fields.

const hasLabel = (from: Input): boolean => from.has('label');
const valueFlag = (mask: number) =>
  flag('V', mask, 'the SID is a label, not an index', 'the SID is an index, not a label', hasLabel);
const localFlag = (mask: number) =>
  flag('L', mask, 'the SID means something only on this router', 'the SID has global significance', hasLabel);
const PROTECTED = 'the adjacency is eligible for protection';
const PERSISTENT = 'the SID stays the same across restarts';
const NO_PHP = 'the hop before must not pop the label';
const PHP = 'the hop before pops the label';
const explicitNull = flag(
  'E',
  0x10,
  'the hop before must swap the label for Explicit NULL',
  'no Explicit NULL is asked for',
);
/** RFC 8665 §5 */
const isMapped = (bits: number): string | undefined => (bits & 0x20 ? 'M is set' : undefined);

export const sidFlags = {
  isis: {
    adjacency: flags(1, [
      flag('F', 0x80, 'for IPv6 traffic', 'for IPv4 traffic'),
      flag('B', 0x40, PROTECTED, 'the adjacency is not eligible for protection'),
      valueFlag(0x20),
      localFlag(0x10),
      flag('S', 0x08, 'stands for a set of adjacencies', 'stands for one adjacency'),
      flag('P', 0x04, PERSISTENT, 'the SID may change at a restart'),
    ]),
    prefix: flags(1, [
      flag('R', 0x80, 're-advertised from another level or protocol', 'not re-advertised'),
      flag('N', 0x40, 'the prefix identifies this node', 'not marked as a Node SID'),
      flag('P', 0x20, NO_PHP, PHP),
      // RFC 8667 §2.1.1.3
      { ...explicitNull, overruled: (bits) => (bits & 0x20 ? undefined : 'P is clear') },
      valueFlag(0x08),
      localFlag(0x04),
    ]),
  },
  ospf: {
    adjacency: flags(1, [
      flag('B', 0x80, PROTECTED, 'the adjacency is not eligible for protection'),
      valueFlag(0x40),
      localFlag(0x20),
      flag('G', 0x10, 'stands for a group of adjacencies', 'stands for one adjacency'),
      flag('P', 0x08, PERSISTENT, 'the SID may change at a restart'),
    ]),
    prefix: flags(1, [
      { ...flag('NP', 0x40, NO_PHP, PHP), overruled: isMapped },
      flag('M', 0x20, 'advertised by a mapping server', 'not advertised by a mapping server'),
      { ...explicitNull, overruled: (bits) => isMapped(bits) ?? (bits & 0x40 ? undefined : 'NP is clear') },
      valueFlag(0x08),
      localFlag(0x04),
    ]),
  },
};
export const peeringSidFlags = flags(1, [
  valueFlag(0x80),
  localFlag(0x40),
  flag('B', 0x20, PROTECTED, 'the adjacency is not eligible for protection'),
  flag('P', 0x10, PERSISTENT, 'the SID may change at a restart'),
]);

export const sidWeight = field('weight', 'Weight', u8, 'The share of the load among parallel adjacencies.', {
  fallback: 0,
});
export const sidAlgorithm = field('algorithm', 'Algorithm', u8, 'The algorithm that the SID belongs to.', {
  meaning: algorithmName,
  fallback: 0,
});
export const sidTopology = field('mtId', 'MT-ID', u8, 'The topology; 0 is the default one.', {
  fallback: 0,
  detail: true,
});

export function lanNeighbor(codec: Codec<string>): Field<'neighbor'> {
  return field('neighbor', 'Neighbor', codec, 'The router on the LAN that this SID leads to.');
}

const SID_TAILS: Tail<'label' | 'index'>[] = [
  {
    name: 'as a label (V and L set)',
    fields: [field('label', 'Label', lowBits(3, 20), 'The label, in the low 20 bits: not shifted as in BGP.')],
  },
  {
    name: 'as an index (V and L clear)',
    fields: [field('index', 'Index', u32, "An offset into the router's label block.")],
  },
];

function checkValueFlags(sid: PrefixSid, reader: Reader, at: number): void {
  const isLabel = sid.label !== undefined;
  const [v, l] = ['V', 'L'].map((letter) => sid.flags.includes(letter));
  if (v === isLabel && l === isLabel) return;
  sid.ignored = true;
  reader.report(
    igpRules['sid-value-flags'],
    at,
    1,
    `V is ${Number(v)} and L is ${Number(l)}, but the SID is ${isLabel ? 'a 3-octet label' : 'a 4-octet index'}`,
  );
}

export function checkFlexible(
  value: { algorithm?: number; ignored?: true },
  reader: Reader,
  at: number,
  reference?: string,
): void {
  if (value.algorithm === undefined || value.algorithm >= FIRST_FLEXIBLE_ALGORITHM) return;
  value.ignored = true;
  reader.report(
    igpRules['algorithm-not-flexible'],
    at,
    reader.pos - at,
    `algorithm ${value.algorithm} is not a Flexible Algorithm, so this is ignored`,
    reference,
  );
}

function summary({ label, index, algorithm, neighbor, weight }: PrefixSid & Partial<AdjacencySid>): string {
  const words = [label === undefined ? `index ${index}` : `label ${label}`];
  if (algorithm !== undefined) words.push(`algorithm ${algorithm}`);
  if (neighbor !== undefined) words.push(`to ${neighbor}`);
  if (weight) words.push(`weight ${weight}`);
  return words.join(', ');
}

function meaning({ ignored, algorithm }: PrefixSid): string | undefined {
  return ignored ? 'ignored' : algorithm === undefined ? undefined : algorithmName(algorithm);
}

const DRAFT_ERRATA = [
  'The draft gives the valid algorithms as "(128,255)", which looks like an open interval. Both ends are included.',
  'Algorithm 0 is forbidden and algorithm 1 only discouraged, yet all below 128 must be ignored. They are decoded and marked as ignored.',
  'The length "depends on the V-Flag", but the pairs are not spelled out: V and L are both set for a label and both clear for an index.',
  'The algorithm is the second octet of the value in OSPFv2, and the third in OSPFv3 and IS-IS.',
];

interface AdjacencySpec {
  code: number;
  fields: readonly Field<keyof AdjacencySid>[];
  /** For the draft's forms, the number of the section. */
  reference: string;
  /** Given for the draft's forms. */
  draft?: { codepoint: string; neighbor?: string; errata?: readonly string[] };
  title?: string;
  key?: string;
}

function draftLesson({ codepoint, neighbor, errata = [] }: NonNullable<AdjacencySpec['draft']>): Lesson {
  return {
    topic: codepoint,
    about: `The label of one link${neighbor ? ', towards one neighbor on a LAN,' : ''} for one Flexible Algorithm (128 to 255). Planes that share a link can then be protected, counted and queued apart. Segment types L to O refer to it; where a link has none, its ordinary Adj-SID is used.`,
    errata: [...errata, ...DRAFT_ERRATA],
    example: { algorithm: 128, label: 24001, ...(neighbor && { neighbor }) },
  };
}

export function adjacencySid({ code, fields, reference, draft, title, key = 'adjacencySids' }: AdjacencySpec): Tlv {
  const isLan = fields.some((each) => each.keys.includes('neighbor'));
  return tlv<AdjacencySid>({
    code,
    key,
    many: true,
    folded: true,
    fields,
    tails: SID_TAILS,
    summary,
    meaning,
    title: title ?? `${isLan ? 'LAN ' : ''}Adj-SID${draft ? ' per Algorithm' : ''}`,
    reference: draft ? `${ADJACENCY_DRAFT} §${reference}` : reference,
    codepoint: draft?.codepoint,
    lesson: draft && draftLesson(draft),
    accepts: (from) => from.has('neighbor') === isLan && from.has('algorithm') === (draft !== undefined),
    check(sid, reader, at) {
      checkValueFlags(sid, reader, at);
      checkFlexible(sid, reader, at);
    },
  });
}

export function prefixSid(code: number, reference: string, fields: readonly Field<keyof PrefixSid>[]): Tlv {
  return tlv<PrefixSid>({
    code,
    title: 'Prefix-SID',
    reference,
    key: 'prefixSids',
    many: true,
    folded: true,
    fields,
    tails: SID_TAILS,
    summary,
    meaning,
    check: checkValueFlags,
  });
}
