import { compareBits, readPrefix } from '../net/address-text.js';
import { listed } from '../wire/text.js';
import { adviceOn } from './choices.js';
import type { FieldInfo } from './field.js';
import { FilterError } from './filter-error.js';
import { compareToSpan, instantOf, parseTime } from './time.js';
import type { Token } from './tokens.js';

/** How a field's value stands to another: below 0, 0 or above 0. NaN if they are unequal and have no order. */
type Ordering = (value: unknown) => number;

interface Literal {
  compare: Ordering;
  /** False for a name among others that are neither above nor below it. */
  hasOrder: boolean;
  /** The least value that equals it, as a field would hold it. */
  least: unknown;
}

function numberIn(text: string): number | undefined {
  if (/^([0-9a-f]{2}:){3}[0-9a-f]{2}$/i.test(text)) return Number.parseInt(text.replaceAll(':', ''), 16);
  return /^([+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?|0x[0-9a-f]+|0b[01]+)$/i.test(text) ? Number(text) : undefined;
}

function asNumber(text: string): Literal | undefined {
  const number = numberIn(text);
  if (number === undefined) return undefined;
  // A metric is a single-precision float, which 0.1 is not.
  const stored = Number.isInteger(number) ? number : Math.fround(number);
  const compare: Ordering = (value) => (Number(value) === stored ? 0 : Number(value) - number);
  return { compare, hasOrder: true, least: number };
}

/** A float has too few digits for nanoseconds since 1970. */
function nanosecondsIn(text: string): bigint | undefined {
  const [, sign, whole, fraction = ''] = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d{0,9}))?$/.exec(text) ?? [];
  return whole === undefined ? undefined : BigInt(sign + whole + fraction.padEnd(9, '0'));
}

function asSeconds(text: string): Literal | undefined {
  const literal = nanosecondsIn(text);
  if (literal === undefined) return undefined;
  return { compare: (value) => Number((nanosecondsIn(String(value)) ?? 0n) - literal), hasOrder: true, least: text };
}

/** `size` is that of the only family that will do. */
function asAddress(text: string, size?: number): Literal | undefined {
  const literal = readPrefix(text);
  if (literal === undefined || (size !== undefined && literal.address.length !== size)) return undefined;
  const compare: Ordering = (value) => {
    const own = typeof value === 'string' ? readPrefix(value) : undefined;
    if (own?.address.length !== literal.address.length) return Number.NaN;
    const order = compareBits(own.address, literal.address, literal.bits);
    // A prefix equals one that it lies within. Against a bare address, only its own address counts.
    return order === 0 && own.bits < literal.bits && text.includes('/') ? -1 : order;
  };
  return { compare, hasOrder: true, least: text };
}

function asTime(text: string): Literal | undefined {
  const span = parseTime(text);
  if (span === undefined) return undefined;
  const least = new Date(Number(span.start / 1_000_000n)).toISOString();
  return {
    compare: (value) => compareToSpan(instantOf(String(value)), span),
    hasOrder: true,
    least: least.replace('Z', `${String(span.start).slice(-6).padStart(6, '0')}Z`),
  };
}

function asBoolean(text: string): Literal | undefined {
  if (!/^(true|false|1|0)$/i.test(text)) return undefined;
  const truth = /^(true|1)$/i.test(text);
  return { compare: (value) => Number(value) - Number(truth), hasOrder: true, least: truth };
}

function asText(text: string): Literal {
  const compare: Ordering = (value) =>
    typeof value === 'string' ? Number(value > text) - Number(value < text) : Number.NaN;
  return { compare, hasOrder: true, least: text };
}

/** Bytes as the records spell them, from any of the usual spellings. */
export function plainHex(text: string): string | undefined {
  const digits = text.toLowerCase().replace(/^0x|[ :.-]/g, '');
  return /^[0-9a-f]*$/.test(digits) ? digits : undefined;
}

function asBytes(text: string): Literal | undefined {
  const digits = plainHex(text);
  return digits !== undefined && digits.length % 2 === 0 ? asText(digits) : undefined;
}

function asChoice(text: string, { choices, codes, scale }: FieldInfo): Literal | undefined {
  const choice = choices?.includes(text) ? text : codes?.find(([, code]) => code === numberIn(text))?.[0];
  if (choices === undefined || choice === undefined) return undefined;
  if (!scale?.includes(choice))
    return { compare: (value) => (value === choice ? 0 : Number.NaN), hasOrder: false, least: choice };
  const differences = new Map<unknown, number>(scale.map((each, rank) => [each, rank - scale.indexOf(choice)]));
  return { compare: (value) => differences.get(value) ?? Number.NaN, hasOrder: true, least: choice };
}

const FORMS: Record<NonNullable<FieldInfo['form']>, { read(text: string): Literal | undefined; noun: string }> = {
  time: { read: asTime, noun: 'a time such as "2026-01-31 14:05:00.5+01:00", 2026-01-31 or 14:05' },
  seconds: { read: asSeconds, noun: 'a number of seconds' },
  hex: { read: asBytes, noun: 'bytes in hex' },
  ipv4: { read: (text) => asAddress(text, 4), noun: 'an IPv4 address' },
  ipv6: { read: (text) => asAddress(text, 16), noun: 'an IPv6 address' },
};

/** Undefined if the field never holds such a value. */
export function readLiteral(field: FieldInfo, text: string, isQuoted: boolean): Literal | undefined {
  const { kinds, form, choices, codes, shape } = field;
  if (form) return FORMS[form].read(text);
  if (shape) return shape.pattern.test(text) ? asText(text) : undefined;
  const isFreeText = kinds.has('text') && kinds.size === 1 && choices === undefined;
  const mayBeAddress = kinds.has('address') || (isFreeText && !isQuoted && text.includes('/'));
  return (
    (kinds.has('number') ? asNumber(String(codes?.find(([name]) => name === text)?.[1] ?? text)) : undefined) ??
    (mayBeAddress ? asAddress(text) : undefined) ??
    (kinds.has('boolean') ? asBoolean(text) : undefined) ??
    asChoice(text, field) ??
    (isFreeText ? asText(text) : undefined)
  );
}

/** The choices of a field that holds nothing else. */
export function onlyChoicesOf({ kinds, choices }: FieldInfo): readonly string[] | undefined {
  return kinds.size === 1 ? choices : undefined;
}

function expectationOf({ kinds, form, shape }: FieldInfo): string {
  if (shape) return `a value such as ${listed(shape.examples)}`;
  if (form) return FORMS[form].noun;
  if (kinds.has('number')) return 'a number';
  return kinds.has('address') ? 'an address' : 'true or false';
}

export function refuseObject({ name, kinds }: FieldInfo, column: number): void {
  if (kinds.has('object') && kinds.size === 1)
    throw new FilterError(`${name} has fields of its own; compare one of those`, column);
}

export function literalFor(field: FieldInfo, { text, kind, column }: Token): Literal {
  const literal = readLiteral(field, text, kind === 'string');
  if (literal) return literal;
  refuseObject(field, column);
  const choices = onlyChoicesOf(field);
  throw new FilterError(
    choices
      ? `${field.name} is never ${text}; ${adviceOn(text, choices)}`
      : `${field.name} is ${expectationOf(field)}, which ${text} is not`,
    column,
  );
}
