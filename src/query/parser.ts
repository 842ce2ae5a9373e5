import { listed } from '../wire/text.js';
import {
  containing,
  equalTo,
  fieldsRelated,
  inRange,
  literalRelated,
  matching,
  negated,
  type Predicate,
  quantified,
  RELATIONS,
  type Relation,
  type Test,
} from './comparisons.js';
import type { FieldInfo } from './field.js';
import type { Fields } from './fields.js';
import { FilterError } from './filter-error.js';
import { applied, FUNCTION_NAMES } from './functions.js';
import { readLiteral } from './literal.js';
import { type Token, tokenize } from './tokens.js';

const MAX_NESTING = 200;

/** Loosest first. */
const CONNECTIVES: { spellings: string[]; join(parts: Predicate[]): Predicate }[] = [
  { spellings: ['||', 'or'], join: (parts) => (subject) => parts.some((part) => part(subject)) },
  { spellings: ['^^', 'xor'], join: (parts) => (subject) => parts.filter((part) => part(subject)).length % 2 === 1 },
  { spellings: ['&&', 'and'], join: (parts) => (subject) => parts.every((part) => part(subject)) },
];

/** Recursive descent that builds the predicate out of closures as it goes. */
class Parser {
  private at = 0;

  constructor(
    private readonly tokens: Token[],
    private readonly fields: Fields,
    private readonly onHint: (hint: string) => void,
  ) {}

  whole(): Predicate {
    const predicate = this.connective(0, 0);
    if (this.next.kind !== 'end') this.expected('an operator such as == or &&');
    return predicate;
  }

  column(): FieldInfo {
    const field = this.operand();
    if (this.next.kind !== 'end') this.expected('the end of the name');
    return field;
  }

  private get next(): Token {
    return this.tokens[this.at];
  }

  private take(...spellings: string[]): boolean {
    const matches = this.next.kind !== 'string' && spellings.includes(this.next.text.toLowerCase());
    if (matches) this.at++;
    return matches;
  }

  private expected(what: string): never {
    const { kind, text, column } = this.next;
    throw new FilterError(
      `expected ${what}, but found ${kind === 'end' ? 'the end' : kind === 'string' ? 'a string' : text}`,
      column,
    );
  }

  private connective(level: number, depth: number): Predicate {
    if (level === CONNECTIVES.length) return this.unary(depth);
    const { spellings, join } = CONNECTIVES[level];
    const parts = [this.connective(level + 1, depth)];
    while (this.take(...spellings)) parts.push(this.connective(level + 1, depth));
    return parts.length === 1 ? parts[0] : join(parts);
  }

  private unary(depth: number): Predicate {
    if (depth > MAX_NESTING)
      throw new FilterError(`the filter is nested more than ${MAX_NESTING} deep`, this.next.column);
    if (this.take('!', 'not')) {
      const inner = this.unary(depth + 1);
      return (subject) => !inner(subject);
    }
    if (!this.take('(')) return this.comparison();
    const inner = this.connective(0, depth + 1);
    if (!this.take(')')) this.expected('a closing )');
    return inner;
  }

  private name(): FieldInfo {
    const { kind, text, column } = this.next;
    if (kind !== 'word') this.expected('a field name');
    const field = this.fields.take(text);
    if (field === undefined) throw new FilterError(this.fields.unknown(text), column);
    this.at++;
    return field;
  }

  private get isAtCall(): boolean {
    const after = this.tokens[this.at + 1];
    return this.next.kind === 'word' && after.kind === 'symbol' && after.text === '(';
  }

  /** A field, or a function of one. */
  private operand(): FieldInfo {
    if (!this.isAtCall) return this.name();
    const { text, column } = this.next;
    if (!FUNCTION_NAMES.includes(text))
      throw new FilterError(`there is no function named ${text}; there are ${listed(FUNCTION_NAMES, 'and')}`, column);
    this.at += 2;
    const field = applied(text, this.name(), column);
    if (!this.take(')')) this.expected('a closing )');
    return field;
  }

  private comparison(): Predicate {
    const isCall = this.isAtCall;
    const field = this.operand();
    const relation = RELATIONS.find(({ spellings }) => this.take(...spellings));
    if (relation) return this.related(field, relation);
    if (this.take('not'))
      return quantified(field, this.take('in') ? negated(this.set(field)) : this.expected('in'), true);
    return quantified(field, this.test(field, isCall), false);
  }

  private related(field: FieldInfo, relation: Relation): Predicate {
    const { column } = this.next;
    if (this.isAtCall) return fieldsRelated(field, relation, this.operand(), column);
    const token = this.literal();
    const other = this.fieldNamedBy(token, field);
    return other ? fieldsRelated(field, relation, other, column) : literalRelated(field, relation, token, this.onHint);
  }

  /** A bare word that the field could hold is that value, unless it is a whole path. */
  private fieldNamedBy({ kind, text }: Token, field: FieldInfo): FieldInfo | undefined {
    const mayBeName = kind === 'word' && (text.includes('.') || readLiteral(field, text, false) === undefined);
    return mayBeName ? this.fields.take(text) : undefined;
  }

  private test(field: FieldInfo, isCall: boolean): Test {
    if (this.take('in')) return this.set(field);
    if (isCall) this.expected('a comparison such as > 1');
    if (this.take('contains')) return containing(field, this.literal());
    return this.take('matches', '~') ? matching(field, this.literal()) : (value) => value !== false;
  }

  private set(field: FieldInfo): Test {
    if (!this.take('{')) this.expected('a { to open the set');
    const members: Test[] = [];
    do {
      const first = this.literal();
      members.push(this.take('..') ? inRange(field, first, this.literal()) : equalTo(field, first));
    } while (this.take(',') || this.next.kind === 'word' || this.next.kind === 'string');
    if (!this.take('}')) this.expected('a closing }');
    return (value) => members.some((member) => member(value));
  }

  private literal(): Token {
    if (this.next.kind !== 'word' && this.next.kind !== 'string') this.expected('a value');
    return this.tokens[this.at++];
  }
}

/** Throws `FilterError`. An empty filter passes everything. `onHint` hears of a result that may surprise. */
export function compileFilter(expression: string, fields: Fields, onHint: (hint: string) => void): Predicate {
  if (expression.trim() === '') return () => true;
  try {
    return new Parser(tokenize(expression), fields, onHint).whole();
  } catch (error) {
    if (error instanceof FilterError) error.expression = expression;
    throw error;
  }
}

/** The field that a column shows. Throws `FilterError`. */
export function compileColumn(name: string, fields: Fields): FieldInfo {
  if (name.includes('(')) return new Parser(tokenize(name), fields, () => {}).column();
  const field = fields.take(name);
  if (field === undefined) throw new FilterError(fields.unknown(name), 0);
  return field;
}
