import { ipv6, u8, u16 } from '../../wire/codec.js';
import { defineField, type Field, field, type Part, reserved } from '../../wire/field.js';
import { object } from '../../wire/group.js';
import { Layout } from '../../wire/layout.js';
import { u32At, uintBytes } from '../../wire/octets.js';
import type { Reader } from '../../wire/reader.js';
import { layoutRules } from '../../wire/rules.js';
import { hexNumber } from '../../wire/text.js';
import { addChild } from '../../wire/tree.js';
import { behaviorName, SPECIAL_LABELS } from './names.js';
import { policyRules } from './rules.js';
import type { SidStructure } from './segment-schema.js';

export const FIRST_ORDINARY_LABEL = 16;
const LABEL_SHIFT = 12;
const LOW_BITS = 0xfff;
const TRAFFIC_CLASS = 0xe00;

const LABEL_PARTS: Part[] = [
  { label: 'Label', bits: 20, help: 'The MPLS label that the headend pushes.' },
  { label: 'TC', bits: 3, help: 'Traffic class; 0 leaves the choice to the headend.' },
  { label: 'S', bits: 1, help: 'Bottom of stack; sent as zero and ignored.' },
  { label: 'TTL', bits: 8, help: 'Time to live; 255 leaves the choice to the headend.' },
];

export const IMPLICIT_NULL = 3;
const NULL_LABELS = [0, 2, IMPLICIT_NULL];
const USUAL_TTLS = [0, 64, 255];
const USUAL_SRGB_START = 16000;

/** Any special label is legal (RFC 9256 §4, §5.1), so only its TC and TTL can tell it from a bare number. */
function isDeliberateSpecialLabel(entry: number): boolean {
  const label = entry >>> LABEL_SHIFT;
  const hasUsualTtl = USUAL_TTLS.includes(entry & 255);
  if (entry & TRAFFIC_CLASS) return hasUsualTtl && NULL_LABELS.includes(label) && entry < USUAL_SRGB_START;
  // Implicit NULL is never pushed, so its TTL may be anything.
  if (label === IMPLICIT_NULL) return true;
  return label in SPECIAL_LABELS ? hasUsualTtl : (entry & LOW_BITS) === 255;
}

function looksUnshifted(entry: number): boolean {
  return (
    entry >>> LABEL_SHIFT < FIRST_ORDINARY_LABEL && entry >= FIRST_ORDINARY_LABEL && !isDeliberateSpecialLabel(entry)
  );
}

function reportUnshifted(reader: Reader, at: number, entry: number): void {
  reader.report(
    policyRules['label-unshifted'],
    at,
    4,
    `this reads as label ${entry >>> LABEL_SHIFT}; the sender probably meant label ${entry} and did not shift it`,
  );
}

export function describeLabelEntry({
  label,
  tc,
  s,
  ttl,
}: {
  label?: number;
  tc?: number;
  s?: number;
  ttl?: number;
}): string {
  return `label ${label}, TC ${tc}${s ? ', S 1' : ''}, TTL ${ttl}`;
}

export const wholeLabelEntry: Field<'label'> = defineField({
  label: 'SID',
  help: 'An MPLS label stack entry: the label is its top 20 bits.',
  size: 4,
  keys: ['label'],
  parts: () => LABEL_PARTS,
  read(reader, into) {
    const { pos, tree } = reader;
    const entry = u32At(reader.bytes, pos);
    reader.pos = pos + 4;
    const label = entry >>> LABEL_SHIFT;
    into.label = label;
    into.tc = (entry >> 9) & 7;
    into.s = (entry >> 8) & 1;
    into.ttl = entry & 255;
    if (looksUnshifted(entry)) reportUnshifted(reader, pos, entry);
    if (!tree?.shows) return;
    const node = tree.add('SID', pos, 4, describeLabelEntry(into), SPECIAL_LABELS[label], wholeLabelEntry.help);
    if (!tree.full) return;
    node.style = 'bits';
    const spans = [
      [0, 3],
      [2, 1],
      [2, 1],
      [3, 1],
    ];
    LABEL_PARTS.forEach((part, i) => {
      addChild(
        node,
        part.label,
        pos + spans[i][0],
        spans[i][1],
        String(into[part.label.toLowerCase()]),
        undefined,
        part.help,
      );
    });
  },
  write(from) {
    const low = (from.get('tc').uint(3, 0) << 9) | (from.get('s').uint(1, 0) << 8) | from.get('ttl').uint(8, 255);
    return uintBytes(from.get('label').uint(20) * 2 ** LABEL_SHIFT + low, 4);
  },
});

/** As BGP has it, where the bottom-of-stack bit is not the sender's to set. */
export const labelEntry: Field<'label'> = defineField({
  ...wholeLabelEntry,
  read(reader, into, reference) {
    wholeLabelEntry.read(reader, into, reference);
    if (into.s) reader.report(policyRules['label-s-bit'], reader.pos - 4, 4, 'the bottom-of-stack bit is set');
  },
});

/** A label stack entry of which only the label counts. */
export function bareLabel(help: string, lowBitsAreReserved: boolean): Field<'label'> {
  return defineField({
    label: 'Label',
    help,
    size: 4,
    keys: ['label'],
    parts: () => [
      { label: 'Label', bits: 20, help },
      { label: 'Reserved', bits: 12, help: 'TC, S and TTL, which the receiver ignores here.' },
    ],
    read(reader, into, reference) {
      const { pos } = reader;
      const entry = u32At(reader.bytes, pos);
      into.label = entry >>> LABEL_SHIFT;
      if (entry & LOW_BITS && looksUnshifted(entry)) reportUnshifted(reader, pos, entry);
      else if (lowBitsAreReserved && entry & LOW_BITS) {
        reader.report(
          layoutRules['reserved-bits-set'],
          pos,
          4,
          `the TC, S and TTL bits after the label are ${hexNumber(entry & LOW_BITS, 2)}, not zero`,
          reference,
        );
      }
      reader.show('Label', 4, reader.tree?.shows ? String(into.label) : undefined, undefined, help);
    },
    write: (from) => uintBytes(from.get('label').uint(20) * 2 ** LABEL_SHIFT, 4),
  });
}

export function srv6Sid(help: string): Field<'sid'> {
  return field('sid', 'SRv6 SID', ipv6, help);
}

function describeStructure(sizes: SidStructure): string {
  return `block ${sizes.block}, node ${sizes.node}, function ${sizes.function}, argument ${sizes.argument} bits`;
}

export function describeBehavior(sid: { behavior?: number; structure?: SidStructure }): string | undefined {
  if (sid.behavior === undefined) return undefined;
  const name = behaviorName(sid.behavior) ?? `behavior ${sid.behavior}`;
  return sid.structure ? `${name}; ${describeStructure(sid.structure)}` : name;
}

export const sidStructureLayout = Layout.of<SidStructure>({
  title: 'SID Structure',
  reference: 'RFC 9830 §2.4.4.2.4',
  folded: true,
  fields: [
    field('block', 'Block', u8, 'Bits in the locator block, which the whole domain shares.'),
    field('node', 'Node', u8, 'Bits that name the node within the block.'),
    field('function', 'Function', u8, 'Bits that select what the node does.'),
    field('argument', 'Argument', u8, 'Bits that the function takes as input.'),
  ],
  summary: describeStructure,
  check(sizes, reader, at) {
    const total = sizes.block + sizes.node + sizes.function + sizes.argument;
    if (total > 128) reader.report(policyRules['sid-structure-too-long'], at, 4, `the parts add up to ${total} bits`);
  },
});

export const behavior = field(
  'behavior',
  'Endpoint Behavior',
  u16,
  "What the SID's owner does with a packet; 65535 leaves that to the headend.",
  { meaning: behaviorName },
);

export const behaviorAndStructure = [
  behavior,
  reserved(2),
  object('structure', sidStructureLayout, 'How the 128 bits of the SID divide.'),
];

/** The length has already decided whether a part is present; a flag that says otherwise is reported. */
export function checkPresenceFlag(
  reader: Reader,
  at: number,
  letter: 'S' | 'B',
  isSet: boolean,
  isPresent: boolean,
  reference?: string,
): void {
  if (isSet === isPresent) return;
  const [rule, present, absent] =
    letter === 'S'
      ? [policyRules['segment-s-flag'], 'a SID is present', 'there is no SID']
      : [policyRules['segment-b-flag'], 'a behavior and structure are present', 'there is no behavior and structure'];
  reader.report(
    rule,
    at,
    1,
    isPresent ? `${present} but ${letter} is clear` : `${letter} is set but ${absent}`,
    reference,
  );
}
