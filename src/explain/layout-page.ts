import { InputNode } from '../craft/input-node.js';
import type { CatalogueEntry } from '../protocols/catalogue.js';
import { segmentTypes } from '../protocols/sr-policy/segments.js';
import { Output } from '../render/output.js';
import { TreeWriter } from '../render/tree.js';
import type { Field } from '../wire/field.js';
import type { Form } from '../wire/layout.js';
import { type Codepoints, NO_CODEPOINTS, Reader } from '../wire/reader.js';
import { counted } from '../wire/text.js';
import type { Lesson, Tlv } from '../wire/tlv.js';
import { readTlvs } from '../wire/tlv-read.js';
import { writeTlv } from '../wire/tlv-write.js';
import { type Span, spansOf } from './figure.js';
import { type Block, drawing, figure, heading, list, type Page, paragraph, table } from './page.js';

const STATUS_TEXTS = {
  'early allocation': 'IANA early allocation',
  'stand-in': "srdissect's stand-in: IANA has assigned none",
};

export function describeCode(
  { code, codepoint = '', status }: Tlv,
  codepoints: Codepoints,
): [code: string, status: string] {
  const usual = status ? STATUS_TEXTS[status] : 'assigned by IANA';
  return codepoints.has(codepoint)
    ? [String(codepoints.get(codepoint)), `moved by you from ${code}`]
    : [String(code), usual];
}

const startsWith = (long: Form, short: Form): boolean =>
  long !== short && short.fields.every((field, index) => long.fields[index] === field);

/** One figure for each form that is not just the start of another. */
function figures({ tlv: { layout, code }, space }: CatalogueEntry): Block[] {
  const header: Span[] = [
    { label: 'Type', bits: space.spec.typeSize * 8 },
    { label: 'Length', bits: space.lengthSizeOf(code) * 8 },
  ];
  const drawn = layout.forms.filter(({ tail }) => !tail?.undrawn);
  const longest = drawn.filter(
    (form) => !drawn.some((other) => startsWith(other, form)) || drawn.length < layout.forms.length,
  );
  return longest.map((form) => {
    const required = Math.min(
      form.fields.length,
      ...drawn
        .filter((other) => !longest.includes(other) && startsWith(form, other))
        .map(({ fields }) => fields.length),
    );
    const spans = [...header, ...form.fields.flatMap((field, index) => spansOf(field, index >= required))];
    return figure(spans, longest.length > 1 ? `${form.tail?.name}: length ${form.size}` : undefined);
  });
}

export function fieldRows({ label, size, step, help, parts: partsOf }: Field): string[][] {
  const parts = partsOf?.() ?? [];
  const details = parts
    .filter((part) => part.help !== undefined && part.label !== label)
    .map((part) => [`· ${part.label}`, counted(part.bits, 'bit'), part.help ?? '']);
  const bits = parts.reduce((sum, part) => sum + part.bits, 0) || size * 8;
  const width = bits % 8 === 0 ? counted(size, 'octet') : counted(bits, 'bit');
  return [[label, step > 0 ? 'variable' : bits === 0 ? '' : width, help], ...details];
}

function fieldTable({ layout }: Tlv): Block {
  const rows = layout.forms.flatMap(({ fields }) => fields).map(fieldRows);
  // Forms share fields, and an address has the same meaning in either family.
  const merged = new Map<string, string[][]>();
  for (const own of rows) {
    const [[label, size, help]] = own;
    const known = merged.get(label + help);
    if (known === undefined) merged.set(label + help, own);
    else if (!known[0][1].includes(size.split(' ')[0])) known[0][1] = known[0][1].replace(/ octets?/, ` or ${size}`);
  }
  return table(['Field', 'Size', 'Meaning'], [...merged.values()].flat());
}

function exampleBytes({ tlv, space }: CatalogueEntry, lesson: Lesson): Buffer {
  return writeTlv(space, tlv, InputNode.root(lesson.example, NO_CODEPOINTS));
}

function example(entry: CatalogueEntry, lesson: Lesson): Block {
  const bytes = exampleBytes(entry, lesson);
  const reader = new Reader(bytes, { tree: 'full' });
  readTlvs(entry.space, reader, {});
  const tree = reader.tree?.finish('', []);
  return drawing((screen) => {
    let dissection = '';
    const output = new Output((written) => {
      dissection += written.toString();
    });
    if (tree) new TreeWriter(output, screen, { bytes: true }).fields(tree, bytes);
    output.flush();
    return `${bytes.toString('hex')}\n\n${dissection}`.trimEnd();
  });
}

function letterHistory({ lesson }: Tlv): Block[] {
  const own = [...segmentTypes.values()].find((type) => type.tlv.lesson === lesson);
  if (own?.formerLetter === undefined) return [];
  const namesake = [...segmentTypes.values()].find(({ formerLetter }) => formerLetter === own.letter);
  const caution = namesake ? ` What that draft calls type ${own.letter} is now Type ${namesake.letter}.` : '';
  return [
    paragraph(
      `The older draft, draft-peng-idr-segment-routing-te-policy-attr-04, calls this type ${own.formerLetter}: its letters M to P became L to O, with the layouts unchanged.${caution}`,
    ),
  ];
}

export function layoutPage(entry: CatalogueEntry, lesson: Lesson, codepoints: Codepoints): Page {
  const { tlv, parent, space } = entry;
  const { layout, codepoint, many } = tlv;
  const [code, status] = describeCode(tlv, codepoints);
  return {
    title: codepoint && /^(isis|ospf)/.test(codepoint) ? `${layout.title} (${codepoint})` : layout.title,
    blocks: [
      paragraph(lesson.about),
      ...letterHistory(tlv),
      table(
        ['', ''],
        [
          ['Code', `${code} (${status})${codepoint ? `; --codepoint ${codepoint}=CODE moves it` : ''}`],
          [
            'Length',
            `${layout.legalLengths()}, counting the value alone${space.spec.align ? `; padded to a multiple of ${space.spec.align}` : ''}`,
          ],
          ['Stands in', `${parent}, ${many ? 'any number of times' : 'once'}`],
          ['Source', layout.reference],
        ],
      ),
      ...figures(entry),
      fieldTable(tlv),
      ...(lesson.errata ? [heading('Where the sources are wrong or silent'), list(lesson.errata)] : []),
      heading('Example'),
      example(entry, lesson),
    ],
  };
}
