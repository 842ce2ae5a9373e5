import { adviceOn } from './choices.js';
import type { FieldInfo, Subject } from './field.js';
import { FilterError } from './filter-error.js';
import { literalFor, onlyChoicesOf, plainHex, readLiteral, refuseObject } from './literal.js';
import type { Token } from './tokens.js';

// What each operator means. One that could never be true of its field throws `FilterError`.

export type Predicate = (subject: Subject) => boolean;
export type Test = (value: unknown) => boolean;

export interface Relation {
  spellings: string[];
  holds(order: number): boolean;
  /** It must hold for every value of a repeated field, not just one. */
  forAll?: boolean;
  isForAllInWireshark?: boolean;
  needsOrder?: boolean;
}

export const RELATIONS: Relation[] = [
  { spellings: ['==', 'eq', 'any_eq'], holds: (order) => order === 0 },
  { spellings: ['!=', 'ne'], holds: (order) => order !== 0, isForAllInWireshark: true },
  { spellings: ['!==', 'any_ne', '~='], holds: (order) => order !== 0 },
  { spellings: ['===', 'all_eq'], holds: (order) => order === 0, forAll: true },
  { spellings: ['all_ne'], holds: (order) => order !== 0, forAll: true },
  { spellings: ['<', 'lt'], holds: (order) => order < 0, needsOrder: true },
  { spellings: ['<=', 'le'], holds: (order) => order <= 0, needsOrder: true },
  { spellings: ['>', 'gt'], holds: (order) => order > 0, needsOrder: true },
  { spellings: ['>=', 'ge'], holds: (order) => order >= 0, needsOrder: true },
];

export const negated =
  (test: Test): Test =>
  (value) =>
    !test(value);

/** A field that is absent satisfies no comparison. */
export function quantified(field: FieldInfo, test: Test, forAll: boolean): Predicate {
  return (subject) => {
    const values = field.valuesIn(subject);
    return forAll ? values.length > 0 && values.every(test) : values.some(test);
  };
}

function unordered({ name }: FieldInfo, column: number): FilterError {
  return new FilterError(`the values of ${name} have no order; name those that you want, as in ${name} in {…}`, column);
}

export function literalRelated(
  field: FieldInfo,
  relation: Relation,
  token: Token,
  onHint: (hint: string) => void,
): Predicate {
  const { holds, forAll = false, isForAllInWireshark = false } = relation;
  const { compare, hasOrder } = literalFor(field, token);
  if (relation.needsOrder && !hasOrder) throw unordered(field, token.column);
  const test: Test = (value) => holds(compare(value));
  if (!isForAllInWireshark || field.isTsharks) return quantified(field, test, forAll || isForAllInWireshark);
  const typed = token.kind === 'string' ? JSON.stringify(token.text) : token.text;
  let hint: string | undefined =
    `${field.name} != ${typed} is true if any one value differs, unlike in Wireshark; to ask that none is equal, write ${field.name} all_ne ${typed}`;
  return (subject) => {
    const values = field.valuesIn(subject);
    const isTrue = values.some(test);
    if (hint && isTrue && !values.every(test)) {
      onHint(hint);
      hint = undefined;
    }
    return isTrue;
  };
}

export function fieldsRelated(field: FieldInfo, relation: Relation, other: FieldInfo, column: number): Predicate {
  const { holds, forAll = false, needsOrder } = relation;
  refuseObject(field, column);
  const [choices, otherChoices] = [field, other].map(onlyChoicesOf);
  const canBeEqual =
    [...other.kinds].some((kind) => field.kinds.has(kind)) &&
    (field.form === other.form || field.kinds.has('address') || field.kinds.has('number')) &&
    (!choices || !otherChoices || choices.some((choice) => otherChoices.includes(choice)));
  if (!canBeEqual) throw new FilterError(`${field.name} and ${other.name} hold different kinds of value`, column);
  if (needsOrder && choices && !field.scale) throw unordered(field, column);
  const isForEveryPair = relation.isForAllInWireshark === true && field.isTsharks === true;
  return (subject) => {
    const holdsAgainst: Test = (each) => {
      const literal = readLiteral(field, String(each), true);
      const test: Test = (value) => holds(literal?.compare(value) ?? Number.NaN);
      return quantified(field, test, forAll || isForEveryPair)(subject);
    };
    return quantified(other, holdsAgainst, isForEveryPair)(subject);
  };
}

export function equalTo(field: FieldInfo, token: Token): Test {
  const { compare } = literalFor(field, token);
  return (value) => compare(value) === 0;
}

export function inRange(field: FieldInfo, first: Token, last: Token): Test {
  const [low, high] = [literalFor(field, first), literalFor(field, last)];
  if (!low.hasOrder || !high.hasOrder) throw unordered(field, first.column);
  const rises = high.compare(low.least) <= 0;
  if (!rises) throw new FilterError('this range is empty; it must run from low to high', first.column);
  return (value) => low.compare(value) >= 0 && high.compare(value) <= 0;
}

/** In Wireshark, these operators search the bytes of a frame, a protocol or an address. */
function refuseByteSearch({ name, kinds, isTsharks }: FieldInfo, { text, column }: Token): void {
  const isNoNumber = kinds.size === 1 && kinds.has('number') && /[a-z_ ]|\d:\d/i.test(text.replace(/\\./g, ''));
  if (!isTsharks && !isNoNumber) return;
  const advice = `search a field that holds text, as in srPolicy.policyName contains "gold", or the bytes with --json -x | grep`;
  throw new FilterError(`a filter does not search the bytes of ${name}; ${advice}`, column);
}

function searched(field: FieldInfo, token: Token, finds: (text: string) => boolean): Test {
  const { text, column } = token;
  refuseObject(field, column);
  refuseByteSearch(field, token);
  const choices = onlyChoicesOf(field);
  if (choices && !choices.some(finds))
    throw new FilterError(`no value of ${field.name} fits ${text}; ${adviceOn(text, choices)}`, column);
  return (value) => typeof value !== 'object' && finds(String(value));
}

/** As in Wireshark, case is ignored unless the pattern starts with (?-i). */
function regularExpression({ text, column }: Token): RegExp {
  try {
    return new RegExp(text.replace(/^\(\?-?i\)/, ''), text.startsWith('(?-i)') ? '' : 'i');
  } catch (error) {
    throw new FilterError((error as Error).message.replace(/^I/, 'i'), column);
  }
}

export function containing(field: FieldInfo, token: Token): Test {
  const part = field.form === 'hex' ? plainHex(token.text) : token.text;
  if (part === undefined)
    throw new FilterError(`${field.name} is bytes in hex, which ${token.text} is not`, token.column);
  return searched(field, token, (text) => text.includes(part));
}

export function matching(field: FieldInfo, token: Token): Test {
  const pattern = regularExpression(token);
  return searched(field, token, (text) => pattern.test(text));
}
