import type { Predicate } from '../query/comparisons.js';
import { type FieldInfo, Fields, type RowKind, type Subject, valuesOf } from '../query/fields.js';
import { compileFilter } from '../query/parser.js';
import { FilterError } from '../query/tokens.js';
import { writeJsonLine } from '../render/json-writer.js';
import { printable } from '../wire/text.js';
import type { Context } from './context.js';
import { UsageError } from './usage-error.js';

/** What -Y and -e ask for. */
export interface Query {
  matches: Predicate;
  /** Prints the chosen fields, if any were chosen. */
  printColumns: ((subject: Subject) => void) | undefined;
}

function compile(expression: string, fields: Fields, say: Context['say']): Predicate {
  try {
    return compileFilter(expression, fields, say);
  } catch (error) {
    if (!(error instanceof FilterError)) throw error;
    const indent = printable(expression.slice(0, error.column)).length;
    throw new UsageError(
      `filter, column ${error.column + 1}: ${error.message}`,
      `  ${printable(expression)}\n  ${' '.repeat(indent)}^\n`,
    );
  }
}

const cell = (value: unknown): string => printable(typeof value === 'object' ? JSON.stringify(value) : String(value));

export function queryOf({ args, output, say }: Context, kind: RowKind): Query {
  const fields = new Fields(kind);
  const predicates = args.all('filter').map((expression) => compile(expression, fields, say));
  const columns = args.all('field').map((name): FieldInfo => {
    const field = fields.byName.get(name);
    if (field === undefined) throw new UsageError(fields.unknown(name));
    return field;
  });
  const printColumns = (subject: Subject): void => {
    if (args.has('json'))
      writeJsonLine(output, Object.fromEntries(columns.map((field) => [field.name, valuesOf(field, subject)])));
    else output.text(`${columns.map((field) => valuesOf(field, subject).map(cell).join(',')).join('\t')}\n`);
  };
  return {
    matches: (subject) => predicates.every((predicate) => predicate(subject)),
    printColumns: columns.length > 0 ? printColumns : undefined,
  };
}

export function listFields({ output }: Context, kind: RowKind): void {
  for (const { name, kinds, description = '' } of new Fields(kind).byName.values())
    output.text(`${name}\t${[...kinds].join(' or ')}\t${description}\n`);
}
