import { compareBits, compareText, parsePrefix } from '../net/addresses.js';
import { nearest } from '../wire/suggest.js';
import type { FieldInfo } from './fields.js';
import { FilterError, type Token } from './tokens.js';

/** How a field's value stands to a literal: below 0, 0 or above 0. NaN if they are unequal and have no order. */
export type Ordering = (value: unknown) => number;

function numberIn(text: string): number | undefined {
  if (/^([0-9a-f]{2}:){3}[0-9a-f]{2}$/i.test(text)) return Number.parseInt(text.replaceAll(':', ''), 16);
  return /^([+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?|0x[0-9a-f]+|0b[01]+)$/i.test(text) ? Number(text) : undefined;
}

function addressOrdering(text: string): Ordering | undefined {
  const literal = parsePrefix(text);
  if (literal === undefined) return undefined;
  return (value) => {
    const own = typeof value === 'string' ? parsePrefix(value) : undefined;
    if (own?.address.length !== literal.address.length) return Number.NaN;
    const order = compareBits(own.address, literal.address, literal.bits);
    // A prefix equals one that it lies within. Against a bare address, only its own address counts.
    return order === 0 && own.bits < literal.bits && text.includes('/') ? -1 : order;
  };
}

function textOrdering({ name }: FieldInfo, text: string): Ordering {
  // A time is compared as far as it is given, so a whole second or day can be named.
  if (name !== 'time' && !name.endsWith('.time'))
    return (value) => (typeof value === 'string' ? compareText(value, text) : Number.NaN);
  const time = text.replace(' ', 'T').replace(/Z$/, '');
  return (value) => compareText(String(value).slice(0, time.length), time);
}

export function orderingFor(field: FieldInfo, { text, kind, column }: Token): Ordering {
  const { kinds, name, choices } = field;
  const number = kinds.has('number') ? numberIn(text) : undefined;
  // A metric is a single-precision float, which 0.1 is not.
  const isEqual = (value: number): boolean =>
    value === number || (!Number.isInteger(number) && value === Math.fround(number ?? 0));
  if (number !== undefined) return (value) => (isEqual(Number(value)) ? 0 : Number(value) - number);
  const asAddress =
    kinds.has('address') || (kinds.has('text') && kind === 'word' && text.includes('/'))
      ? addressOrdering(text)
      : undefined;
  if (asAddress) return asAddress;
  if (kinds.has('boolean') && /^(true|false|1|0)$/i.test(text))
    return (value) => Number(value) - Number(/^(true|1)$/i.test(text));
  const isChoice = choices?.includes(text) ?? false;
  if (kinds.has('text') && (isChoice || kinds.size === 1)) {
    const meant = isChoice ? undefined : nearest(text, choices ?? []);
    if (meant) throw new FilterError(`${name} is never ${text}; did you mean ${meant}?`, column);
    return textOrdering(field, text);
  }
  if (kinds.has('object')) throw new FilterError(`${name} has fields of its own; compare one of those`, column);
  const expected = kinds.has('number') ? 'a number' : kinds.has('address') ? 'an address' : 'true or false';
  throw new FilterError(`${name} is ${expected}, which ${text} is not`, column);
}
