import { append, defineField, type Field, type Values } from './field.js';
import type { Layout } from './layout.js';
import type { Reader } from './reader.js';

/** Reads a layout that has no header of its own as one group of the tree. */
export function readGroup(layout: Layout, reader: Reader, into: Values): void {
  const { tree, pos: at } = reader;
  tree?.open(layout.title, at, layout.folded ? 'folded' : 'expanded');
  layout.read(reader, into);
  tree?.close(reader.pos, layout.summary?.(into, reader.pos - at), layout.meaning?.(into));
}

/** A layout of fixed size as one field, whose value is an object. */
export function object<Key extends string>(key: Key, layout: Layout, help: string): Field<Key> {
  const [{ size, fields }] = layout.forms;
  return defineField({
    label: layout.title,
    help,
    size,
    keys: [key],
    parts: () => fields.map((each) => ({ label: each.label, bits: each.size * 8, help: each.help })),
    read(reader, into) {
      const value: Values = {};
      into[key] = value;
      readGroup(layout, reader, value);
    },
    write: (from) => layout.write(from.get(key)),
  });
}

/** Entries of one layout, up to the end of the enclosing layout. */
export function objects<Key extends string>(key: Key, layout: Layout, help: string): Field<Key> {
  const [{ size, step }] = layout.forms;
  return defineField({
    label: layout.title,
    help,
    size,
    step: step === 0 ? size : 1,
    keys: [key],
    read(reader, into) {
      while (reader.remaining >= size) {
        const value: Values = {};
        append(into, key, value);
        readGroup(layout, reader, value);
      }
    },
    write: (from) =>
      Buffer.concat(
        from
          .get(key)
          .items()
          .map((item) => layout.write(item)),
      ),
  });
}
