import { defineField, type Field } from '../../wire/field.js';
import type { Input } from '../../wire/input.js';
import { NO_BYTES } from '../../wire/octets.js';
import type { Reader } from '../../wire/reader.js';

// Bits that records give as a key that is true or absent, and layouts of open length.

export const isSet = (from: Input, key: string): boolean => from.has(key) && from.get(key).boolean();

/** Says what a bit of the field that was just shown means. */
export function showBit({ tree }: Reader, meaning: string): void {
  if (tree?.shows) tree.remark(meaning);
}

/** Room at the end of a layout that no specification uses yet. */
const spare = (label: string, help: string): Field<never> =>
  defineField({ label, help, size: 0, step: 1, read: (reader) => void reader.rest(label), write: () => NO_BYTES });

export const moreFlags = spare('More flags', 'None is assigned.');
export const futureSubTlvs = spare('Sub-TLVs', 'None is decoded.');
