import { isUtf8 } from 'node:buffer';
import type { Codec } from './codec.js';
import type { Input } from './input.js';
import { NO_BYTES, uintAt, uintBytes } from './octets.js';
import type { Reader } from './reader.js';
import { layoutRules } from './rules.js';
import { hexNumber, quoted } from './text.js';

/** A decoded object while it is being filled. */
export type Values = Record<string, unknown>;

/** A run of bits, as a figure draws it. */
export interface Part {
  label: string;
  bits: number;
  help?: string;
}

/** One field of a layout: how to read it, write it, draw it and explain it. */
export interface Field<Key extends string = string> {
  label: string;
  help: string;
  /** In octets; the least, if the field can grow. */
  size: number;
  /** The field grows by this many octets at a time; 0 if its size is fixed. */
  step: number;
  /** The keys whose presence in an input asks for this field. */
  keys: readonly Key[];
  /** Made on demand, since only figures need them. */
  parts: (() => readonly Part[]) | undefined;
  /** At least `size` octets remain. `reference` is the section that findings cite. */
  read(reader: Reader, into: Values, reference: string): void;
  write(from: Input): Buffer;
}

type FieldSpec<Key extends string> = Pick<Field<Key>, 'label' | 'help' | 'size' | 'read' | 'write'> &
  Partial<Field<Key>>;

/** Gives every field one object shape, which keeps the decoding loop fast. */
export function defineField<Key extends string = never>(spec: FieldSpec<Key>): Field<Key> {
  const { label, help, size, step = 0, keys = [], parts, read, write } = spec;
  return { label, help, size, step, keys, parts, read, write };
}

export interface ValueOptions<Value> {
  meaning?: (value: Value) => string | undefined;
  format?: (value: Value) => string;
  /** Encoded when the input leaves the field out. */
  fallback?: Value;
  /** Only a full tree shows it. */
  detail?: boolean;
}

function readValue<Value>(
  reader: Reader,
  label: string,
  codec: Codec<Value>,
  help: string,
  options: ValueOptions<Value>,
): Value {
  const { tree, pos } = reader;
  const value = codec.read(reader.bytes, pos);
  reader.pos = pos + codec.size;
  if (tree !== undefined && (options.detail ? tree.full : tree.shows)) {
    tree.add(label, pos, codec.size, options.format?.(value) ?? String(value), options.meaning?.(value), help);
  }
  return value;
}

export function field<Key extends string, Value>(
  key: Key,
  label: string,
  codec: Codec<Value>,
  help: string,
  options: ValueOptions<Value> = {},
): Field<Key> {
  return defineField({
    label,
    help,
    size: codec.size,
    keys: [key],
    read(reader, into) {
      into[key] = readValue(reader, label, codec, help, options);
    },
    write(from) {
      const value = from.get(key);
      return codec.write(value.present || options.fallback === undefined ? value : value.replaced(options.fallback));
    },
  });
}

/** A field that the tree shows and the decoded value leaves out. */
export function shown<Value>(
  label: string,
  codec: Codec<Value>,
  help: string,
  options: ValueOptions<Value> = {},
): Field<never> {
  return defineField({
    label,
    help,
    size: codec.size,
    read: (reader) => void readValue(reader, label, codec, help, options),
    write: (from) =>
      options.fallback === undefined ? Buffer.alloc(codec.size) : codec.write(from.replaced(options.fallback)),
  });
}

export function append(into: Values, key: string, item: unknown): void {
  const list = into[key] as unknown[] | undefined;
  if (list === undefined) into[key] = [item];
  else list.push(item);
}

/** Values of one kind, up to the end of the layout. */
export function repeated<Key extends string, Value>(
  key: Key,
  label: string,
  codec: Codec<Value>,
  help: string,
  options: ValueOptions<Value> & { least?: number } = {},
): Field<Key> {
  return defineField({
    label,
    help,
    size: codec.size * (options.least ?? 1),
    step: codec.size,
    keys: [key],
    read(reader, into) {
      into[key] ??= [];
      while (reader.remaining >= codec.size) append(into, key, readValue(reader, label, codec, help, options));
    },
    write: (from) => Buffer.concat(from.get(key).items().map(codec.write)),
  });
}

export function reserved(size: number, label = 'Reserved'): Field<never> {
  const help = 'Sent as zero, ignored on receipt.';
  return defineField({
    label,
    help,
    size,
    read(reader, _into, reference) {
      const { pos, tree } = reader;
      const value = uintAt(reader.bytes, pos, size);
      reader.pos = pos + size;
      if (tree !== undefined && (tree.full || value !== 0))
        tree.add(label, pos, size, hexNumber(value, size), undefined, help);
      if (value !== 0)
        reader.report(
          layoutRules['reserved-bits-set'],
          pos,
          size,
          `${label} is ${hexNumber(value, size)}, not zero`,
          reference,
        );
    },
    write: (from) => uintBytes(from.get('reserved').uint(size * 8, 0), size),
  });
}

/** UTF-8 up to the end of the layout. Bytes that are not UTF-8 are also kept in hex, under `${key}Raw`. */
export function text<Key extends string>(key: Key, label: string, help: string): Field<Key> {
  const rawKey = `${key}Raw`;
  return defineField({
    label,
    help,
    size: 0,
    step: 1,
    keys: [key],
    read(reader, into) {
      const { bytes, pos, end } = reader;
      const value = bytes.toString('utf8', pos, end);
      into[key] = value;
      if (value.includes('\ufffd') && !isUtf8(bytes.subarray(pos, end))) into[rawKey] = reader.hex(pos, end);
      reader.show(label, end - pos, reader.tree?.shows ? quoted(value) : undefined, undefined, help);
    },
    write(from) {
      const value = from.get(key).text();
      const raw = from.has(rawKey) ? from.get(rawKey).hex() : undefined;
      return raw?.toString() === value ? raw : Buffer.from(value);
    },
  });
}

/** Whatever is left of the layout, in hex; absent if nothing is. */
export function opaque<Key extends string>(key: Key, label: string, help: string): Field<Key> {
  return defineField({
    label,
    help,
    size: 0,
    step: 1,
    keys: [key],
    read(reader, into) {
      if (reader.remaining > 0) into[key] = reader.rest(label);
    },
    write: (from) => (from.has(key) ? from.get(key).hex() : NO_BYTES),
  });
}
