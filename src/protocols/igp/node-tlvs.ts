import { type Codec, u8, u24, u32 } from '../../wire/codec.js';
import { append, defineField, type Field, field, repeated, text, type Values } from '../../wire/field.js';
import { flag, flags } from '../../wire/flags.js';
import { objects } from '../../wire/group.js';
import { Layout, type LayoutSpec } from '../../wire/layout.js';
import { uintAt, uintBytes } from '../../wire/octets.js';
import { quoted } from '../../wire/text.js';
import { type Tlv, type TlvSpaceSpec, tlv } from '../../wire/tlv.js';
import { algorithmName } from '../sr-policy/names.js';
import { BLOCK_TITLES, type BlockKey, checkBlock } from './label-blocks.js';
import { igpRules } from './rules.js';
import type { LabelRange, Msd, NodeFacts } from './schema.js';

// TLVs about a node that IS-IS, OSPF and BGP-LS lay out alike under different codes.

export type TlvFraming = Pick<TlvSpaceSpec, 'noun' | 'typeSize' | 'lengthSize' | 'align' | 'rules'>;

/** The layout of one value and nothing else. */
export function onlyField<Parent>(only: Field<keyof Parent & string>): Omit<LayoutSpec<Parent>, 'reference'> {
  return {
    title: only.label,
    folded: true,
    fields: [only],
    summary(parent, length) {
      const value = parent[only.keys[0]];
      // Earlier TLVs may have added to the same list.
      return Array.isArray(value) ? value.slice(value.length - length / only.step).join(', ') : String(value);
    },
  };
}

export function single<Parent>(code: number, reference: string, only: Field<keyof Parent & string>): Tlv {
  return tlv<Parent>({ code, reference, ...onlyField(only) });
}

export const nodeTags = (code: number, reference: string, title: string): Tlv =>
  single<NodeFacts>(code, reference, repeated('nodeTags', title, u32, 'A number that the operator gives the router.'));

export function hostname(code: number, reference: string): Tlv {
  return tlv<NodeFacts>({
    code,
    reference,
    title: 'Hostname',
    folded: true,
    fields: [text('hostname', 'Name', 'A name for people.')],
    summary: (node) => quoted(node.hostname ?? ''),
  });
}

export function routerId(code: number, title: string, reference: string, codec: Codec<string>): Tlv {
  return single<NodeFacts>(code, reference, repeated('routerIds', title, codec, 'A stable address of the router.'));
}

/** In the IGPs only the first instance counts. */
export function algorithms(code: number, reference: string, once: boolean): Tlv {
  return tlv<NodeFacts>({
    code,
    reference,
    once,
    title: 'SR Algorithms',
    folded: true,
    fields: [
      repeated('algorithms', 'SR Algorithms', u8, 'An algorithm that the node takes part in.', {
        meaning: algorithmName,
      }),
    ],
    summary: (node) => node.algorithms?.join(', '),
    check(node, reader, at) {
      if (!node.algorithms?.includes(0) && !reader.clamped)
        reader.report(igpRules['algorithm-zero-missing'], at, reader.pos - at, 'the SR algorithms do not include 0');
    },
  });
}

export const BASE_MPLS_IMPOSITION = 1;
export const MAXIMUM_H_ENCAPS = 44;
const MSD_TYPES: Record<number, string> = {
  0: 'reserved type 0',
  [BASE_MPLS_IMPOSITION]: 'labels that it can push',
  2: 'entropy readable label depth',
  41: 'SRv6 segments left',
  42: 'SRv6 SIDs to pop',
  [MAXIMUM_H_ENCAPS]: 'SRv6 SIDs to encapsulate with',
  45: 'SRv6 SIDs to decapsulate',
};

export const msdLayout = Layout.of<Msd>({
  title: 'Depth',
  reference: 'RFC 8491 §2',
  folded: true,
  fields: [
    field('type', 'MSD type', u8, 'Which limit this is; 1 is the number of labels.', {
      fallback: BASE_MPLS_IMPOSITION,
    }),
    field('value', 'MSD value', u8, 'The limit.'),
  ],
  summary: ({ value }) => String(value),
  meaning: ({ type }) => MSD_TYPES[type] ?? `type ${type}`,
});

export function maximumSidDepth(code: number, reference: string, key = 'msds'): Tlv {
  return tlv<Values>({
    code,
    reference,
    title: 'Maximum SID Depth',
    fields: [objects(key, msdLayout, 'Pairs of a type and a limit.')],
  });
}

/** The SID/Label sub-TLV that ends a range. Its code varies, even within OSPFv3, so any is taken. */
function firstLabel({ typeSize, lengthSize, align, rules }: TlvFraming, code: number): Field<'base'> {
  const help = 'The first label of the range.';
  const padding = align === undefined ? 0 : 1;
  return defineField({
    label: 'First label',
    help,
    size: typeSize + lengthSize + 3,
    step: 1,
    keys: ['base'],
    read(reader, into, reference) {
      const at = reader.pos;
      reader.framing('SID/Label type', typeSize);
      const length = reader.framing('SID/Label length', lengthSize);
      if ((length !== 3 && length !== 4) || length > reader.remaining) {
        reader.report(
          rules.length,
          at,
          reader.end - at,
          `SID/Label has length ${length}; it must be 3 or 4, and fit`,
          reference,
        );
        reader.rest('Value');
        return;
      }
      into.base = length === 3 ? uintAt(reader.bytes, reader.pos, 3) & 0xfffff : u32.read(reader.bytes, reader.pos);
      reader.show('First label', length, String(into.base), undefined, help);
      if (length === 3) reader.skip('Padding', Math.min(padding, reader.remaining));
    },
    write: (from) =>
      Buffer.concat([
        uintBytes(code, typeSize),
        uintBytes(3, lengthSize),
        uintBytes(from.get('base').uint(20), 3),
        Buffer.alloc(padding),
      ]),
  });
}

export function rangeFields(
  framing: TlvFraming,
  labelCode: number,
  between: Field<never>[] = [],
): Field<keyof LabelRange>[] {
  return [
    field('range', 'Range size', u24, 'How many labels the range holds.'),
    ...between,
    firstLabel(framing, labelCode),
  ];
}

export function describeRange({ base, range }: LabelRange): string {
  return base === undefined ? `${range} labels` : `labels ${base} to ${base + range - 1}`;
}

export const srCapabilityFlags = flags(
  1,
  [
    flag('I', 0x80, 'forwards SR-MPLS for IPv4', 'does not forward SR-MPLS for IPv4 on all interfaces', () => true),
    flag('V', 0x40, 'forwards SR-MPLS for IPv6', 'does not forward SR-MPLS for IPv6 on all interfaces'),
  ],
  { key: 'srFlags' },
);

/** A block that lists its ranges in one TLV, as IS-IS and BGP-LS do. */
export function labelBlock(
  code: number,
  key: BlockKey,
  reference: string,
  lead: Field<never>[],
  range: Field<keyof LabelRange>[],
  { rules }: TlvFraming,
  once: boolean,
): Tlv {
  const layout = Layout.of<LabelRange>({
    title: 'Range',
    reference,
    folded: true,
    fields: range,
    summary: describeRange,
  });
  return tlv<NodeFacts>({
    code,
    reference,
    once,
    title: BLOCK_TITLES[key],
    check(node, reader, at) {
      if (reader.remaining === 0 || reader.clamped) return checkBlock(key, node[key], reader, at);
      // Ranges differ in size, so only reading them shows a wrong length. It ends as any other does.
      const name = BLOCK_TITLES[key];
      const message = `${name} has length ${reader.end - at}, which ends within a range`;
      reader.report(rules.length, at, reader.end - at, message, `${reference}; ${rules.length.reference}`);
      delete node[key];
      append(node, 'unknown', { code, name, malformed: true, raw: reader.hex(at, reader.end) });
    },
    fields: [...lead, objects(key, layout, 'An index counts through the ranges in this order.')],
  });
}
