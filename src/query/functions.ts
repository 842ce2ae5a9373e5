import { readPrefix } from '../net/address-text.js';
import type { FieldInfo, Subject } from './field.js';
import { FilterError } from './filter-error.js';

type Derivation = (field: FieldInfo, column: number) => (subject: Subject) => number[];

const encoder = new TextEncoder();

/** In bytes, as in Wireshark. */
function lengthOf({ kinds, form }: FieldInfo, text: string): number {
  const address = kinds.has('address') ? readPrefix(text)?.address : undefined;
  return address?.length ?? (form === 'hex' ? text.length / 2 : encoder.encode(text).length);
}

const DERIVATIONS: Record<string, Derivation> = {
  count: (field) => (subject) => [field.valuesIn(subject).filter((value) => value !== false).length],
  len(field, column) {
    const { name, kinds, form } = field;
    if (form === 'time' || !(kinds.has('text') || kinds.has('address')))
      throw new FilterError(`len takes text, bytes or an address; count(${name}) says how many there are`, column);
    return (subject) =>
      field.valuesIn(subject).flatMap((value) => (typeof value === 'string' ? lengthOf(field, value) : []));
  },
};

export const FUNCTION_NAMES = Object.keys(DERIVATIONS);

/** `name` is one of `FUNCTION_NAMES`. */
export function applied(name: string, field: FieldInfo, column: number): FieldInfo {
  return {
    name: `${name}(${field.name})`,
    kinds: new Set(['number']),
    isTsharks: field.isTsharks,
    valuesIn: DERIVATIONS[name](field, column),
  };
}
