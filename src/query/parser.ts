import { type FieldInfo, type Fields, type Subject, valuesOf } from './fields.js';
import { orderingFor } from './literal.js';
import { FilterError, type Token, tokenize } from './tokens.js';

export type Predicate = (subject: Subject) => boolean;
type Test = (value: unknown) => boolean;

const MAX_NESTING = 200;

interface Relation {
  spellings: string[];
  holds(order: number): boolean;
  /** It must hold for every value of a repeated field, not just one. */
  forAll?: boolean;
}

const RELATIONS: Relation[] = [
  { spellings: ['==', 'eq', 'any_eq'], holds: (order) => order === 0 },
  { spellings: ['!=', 'ne', '!==', 'any_ne'], holds: (order) => order !== 0 },
  { spellings: ['===', 'all_eq'], holds: (order) => order === 0, forAll: true },
  { spellings: ['all_ne'], holds: (order) => order !== 0, forAll: true },
  { spellings: ['<', 'lt'], holds: (order) => order < 0 },
  { spellings: ['<=', 'le'], holds: (order) => order <= 0 },
  { spellings: ['>', 'gt'], holds: (order) => order > 0 },
  { spellings: ['>=', 'ge'], holds: (order) => order >= 0 },
];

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
  ) {}

  whole(): Predicate {
    const predicate = this.connective(0, 0);
    if (this.next.kind !== 'end') this.expected('an operator such as == or &&');
    return predicate;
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

  private comparison(): Predicate {
    const { kind, text, column } = this.next;
    if (kind !== 'word') this.expected('a field name');
    const field = this.fields.byName.get(text);
    if (field === undefined) throw new FilterError(this.fields.unknown(text), column);
    this.at++;
    const relation = RELATIONS.find(({ spellings }) => this.take(...spellings));
    if (relation) return this.related(field, relation);
    if (this.take('not'))
      return quantified(field, this.take('in') ? negated(this.set(field)) : this.expected('in'), true);
    return quantified(field, this.test(field), false);
  }

  private related(field: FieldInfo, { holds, forAll = false }: Relation): Predicate {
    const token = this.literal();
    const other = token.kind === 'word' && !field.kinds.has('text') ? this.fields.byName.get(token.text) : undefined;
    if (other === undefined) {
      const ordering = orderingFor(field, token);
      return quantified(field, (value) => holds(ordering(value)), forAll);
    }
    if (other.kinds.has('object') || [...other.kinds].some((each) => !field.kinds.has(each)))
      throw new FilterError(`${field.name} and ${other.name} hold different kinds of value`, token.column);
    return (subject) =>
      valuesOf(other, subject).some((each) => {
        const ordering = orderingFor(field, { ...token, text: String(each) });
        return quantified(field, (value) => holds(ordering(value)), forAll)(subject);
      });
  }

  private test(field: FieldInfo): Test {
    if (this.take('in')) return this.set(field);
    if (this.take('contains')) {
      const { text } = this.literal();
      return (value) => typeof value !== 'object' && String(value).includes(text);
    }
    if (!this.take('matches', '~')) return (value) => value !== false;
    const pattern = regularExpression(this.literal());
    return (value) => typeof value !== 'object' && pattern.test(String(value));
  }

  private set(field: FieldInfo): Test {
    if (!this.take('{')) this.expected('a { to open the set');
    const members: Test[] = [];
    do {
      const low = orderingFor(field, this.literal());
      const high = this.take('..') ? orderingFor(field, this.literal()) : low;
      members.push((value) => low(value) >= 0 && high(value) <= 0);
    } while (this.take(',') || this.next.kind === 'word' || this.next.kind === 'string');
    if (!this.take('}')) this.expected('a closing }');
    return (value) => members.some((member) => member(value));
  }

  private literal(): Token {
    if (this.next.kind !== 'word' && this.next.kind !== 'string') this.expected('a value');
    return this.tokens[this.at++];
  }
}

const negated =
  (test: Test): Test =>
  (value) =>
    !test(value);

/** A field that is absent satisfies no comparison. */
function quantified(field: FieldInfo, test: Test, forAll: boolean): Predicate {
  return (subject) => {
    const values = valuesOf(field, subject);
    return forAll ? values.length > 0 && values.every(test) : values.some(test);
  };
}

/** As in Wireshark, case is ignored unless the pattern starts with (?-i). */
function regularExpression({ text, column }: Token): RegExp {
  try {
    return new RegExp(text.replace(/^\(\?-?i\)/, ''), text.startsWith('(?-i)') ? '' : 'i');
  } catch (error) {
    throw new FilterError((error as Error).message.replace(/^I/, 'i'), column);
  }
}

/** Throws `FilterError`. An empty filter passes everything. */
export function compileFilter(expression: string, fields: Fields): Predicate {
  return expression.trim() === '' ? () => true : new Parser(tokenize(expression), fields).whole();
}
