import type { Predicate } from '../query/comparisons.js';
import type { FieldInfo, RowKind } from '../query/field.js';
import { Fields } from '../query/fields.js';
import { MAIN_FIELDS } from '../query/main-fields.js';
import { ownVocabulary } from '../query/own-vocabulary.js';
import { compileColumn, compileFilter } from '../query/parser.js';
import { listed } from '../wire/text.js';

export interface FieldDescription {
  name: string;
  /** number, text, address, boolean or object. */
  kinds: string[];
  description: string;
  /** It is among those to learn first. */
  isMain: boolean;
}

export interface Query {
  filter: Predicate | undefined;
  columns: FieldInfo[];
  needsHeaders: boolean;
}

/** All the filters must match. Throws `FilterError`. */
export function compileQuery(
  kind: RowKind,
  filters: readonly string[],
  columnNames: readonly string[],
  onHint: (hint: string) => void,
): Query {
  const fields = new Fields(kind, ownVocabulary());
  const predicates = filters.map((expression) => compileFilter(expression, fields, onHint));
  const columns = columnNames.map((name) => compileColumn(name, fields));
  return {
    filter: predicates.length > 0 ? (subject) => predicates.every((predicate) => predicate(subject)) : undefined,
    columns,
    needsHeaders: fields.needsHeaders,
  };
}

/** The names that a filter takes for one kind of line, as `--list-fields` has them. Those that matter come first. */
export function listFields(kind: RowKind = 'Record'): FieldDescription[] {
  if (!Object.hasOwn(MAIN_FIELDS, kind))
    throw new TypeError(`the kind of line must be ${listed(Object.keys(MAIN_FIELDS))}, not ${kind}`);
  const { byName } = new Fields(kind, ownVocabulary());
  const main = MAIN_FIELDS[kind];
  return [...new Set([...Object.keys(main), ...byName.keys()])].flatMap((name) => {
    const field = byName.get(name);
    if (field === undefined) return [];
    const isMain = Object.hasOwn(main, name);
    return { name, kinds: [...field.kinds], description: isMain ? main[name] : (field.description ?? ''), isMain };
  });
}
