import { u8, u32, u64 } from '../../wire/codec.js';
import { defineField, type Field, field, opaque, reserved, text, type Values } from '../../wire/field.js';
import { nested } from '../../wire/nested.js';
import { u32At, uintAt } from '../../wire/octets.js';
import type { Reader } from '../../wire/reader.js';
import { quoted } from '../../wire/text.js';
import { type Tlv, TlvSpace, tlv } from '../../wire/tlv.js';
import { single } from '../igp/node-tlvs.js';
import { ENTERPRISES, OTHER_TLVS, SETUP_TYPES } from './names.js';
import { pcepRules } from './rules.js';
import type { PcepPath, Vendor } from './schema.js';

// The framing of TLVs, and the TLVs and fields that several objects share.

const malformed = pcepRules['pcep-malformed'];
const FRAMING = {
  noun: 'TLV',
  typeSize: 2,
  lengthSize: 2,
  align: 4,
  rules: { overrun: malformed, length: malformed },
} as const;

export const tlvsOf = (entries: Tlv[], names = OTHER_TLVS): Field<never> =>
  nested(
    new TlvSpace({ ...FRAMING, entries, names }),
    entries.map(({ code, layout }) => `${code} ${layout.title}`).join('; ') || 'None is defined.',
  );

/** Only the first instance counts. */
export const first = (entry: Tlv): Tlv => ({ ...entry, once: true });

/** The value's bytes run from `at` to the reader's position. */
export function reportPreStandard(reader: Reader, at: number, message: string): void {
  reader.report(pcepRules['pcep-pre-standard'], at, reader.pos - at, message);
}

/** Some bits of the flags that come next, which hold a number. */
export function withinFlags<Key extends string>(
  key: Key,
  label: string,
  size: number,
  mask: number,
  help: string,
  nameOf?: (value: number) => string,
): Field<Key> {
  return defineField({
    label,
    help,
    size: 0,
    keys: [key],
    parts: () => [],
    read({ bytes, pos, tree }, into) {
      const value = (uintAt(bytes, pos, size) & mask) >>> Math.log2((mask & -mask) >>> 0);
      into[key] = nameOf?.(value) ?? value;
      if (tree?.full || (tree?.shows && value !== 0)) tree.add(label, pos, size, String(value), nameOf?.(value), help);
    },
    write: () => Buffer.alloc(0),
  });
}

export function name<Key extends string>(code: number, key: Key, title: string, reference: string): Tlv {
  return tlv<Record<string, string>>({
    code,
    title,
    reference,
    once: true,
    folded: true,
    fields: [text(key, 'Name', 'A name for people.')],
    // Cisco counts a terminating NUL.
    check(parent) {
      let end = parent[key].length;
      while (parent[key][end - 1] === '\0') end--;
      parent[key] = parent[key].slice(0, end);
    },
    summary: (parent) => quoted(parent[key]),
  });
}

export const setupType = tlv<PcepPath>({
  code: 28,
  title: 'Path setup type',
  reference: 'RFC 8408 §4',
  once: true,
  folded: true,
  fields: [reserved(3), field('setupType', 'Setup type', u8, 'How the path is set up.')],
  summary: (path) => String(path.setupType),
  meaning: (path) => SETUP_TYPES[path.setupType ?? 0],
});

export const databaseVersion = single<Values>(
  23,
  'RFC 8232 §3.3.1',
  field('databaseVersion', 'Database version', u64, 'It grows with each change to a path.'),
);
export const speakerId = tlv<Values>({
  code: 24,
  title: 'Speaker identity',
  reference: 'RFC 8232 §3.3.2',
  fields: [opaque('speakerId', 'Identifier', 'Names the speaker, whatever its address.')],
});

const CISCO = 9;
const enterprise = field('enterprise', 'Enterprise', u32, "The vendor's number at IANA.", {
  meaning: (number) => ENTERPRISES[number],
});
const data = opaque('data', 'Data', 'In a form that the vendor defines.');
const vendor = { title: 'Vendor information', key: 'vendors', many: true, fields: [enterprise] };

export const vendorTlv = tlv<Vendor>({ ...vendor, code: 7, reference: 'RFC 7470 §4', fields: [enterprise, data] });

/** A vendor's own TLVs can never make a message malformed, so they are read only if each is a 32-bit value or fits. */
function holdsCiscoTlvs(bytes: Buffer, at: number): boolean {
  const end = at + uintAt(bytes, at - 2, 2) - 4;
  let next = at + 4;
  while (next + 4 <= end) {
    const [code, length] = [uintAt(bytes, next, 2), uintAt(bytes, next + 2, 2)];
    if (CISCO_TLVS.some((each) => each.code === code) && length !== 4) return false;
    next += 4 + Math.ceil(length / 4) * 4;
  }
  return u32At(bytes, at) === CISCO && next === end;
}

const CISCO_TLVS = [
  single<Vendor>(1, '', field('color', 'Color', u32, "The policy's color.")),
  single<Vendor>(3, '', field('preference', 'Preference', u32, "The candidate path's preference.")),
];
const vendorForms = [
  { name: "with Cisco's TLVs", fields: [tlvsOf(CISCO_TLVS, {})] },
  { name: 'with other data', fields: [data] },
];

export const vendorObject = tlv<Vendor>({
  ...vendor,
  code: 34,
  title: 'VENDOR-INFORMATION',
  reference: 'RFC 7470 §4',
  tails: vendorForms,
  tailAt: (bytes, at) => vendorForms[holdsCiscoTlvs(bytes, at) ? 0 : 1],
  check({ color, preference }, reader, at) {
    if ((color ?? preference) !== undefined)
      reportPreStandard(
        reader,
        at,
        `the ${color === undefined ? 'preference' : 'color'} is read from Cisco's vendor object; RFC 9862 has an association for it`,
      );
  },
});
