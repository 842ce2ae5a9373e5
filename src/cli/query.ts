import { compileQuery, listFields, type Query } from '../api/query.js';
import type { RowKind } from '../query/field.js';
import { FilterError } from '../query/filter-error.js';
import { spelled } from '../render/ascii.js';
import { renderFieldList } from '../render/field-list.js';
import { renderPointer } from '../render/pointer.js';
import { grouped } from '../wire/text.js';
import type { Context } from './context.js';
import { errorScreenOf } from './screen.js';
import { UsageError } from './usage-error.js';

/** What -Y and -e ask for. */
export function queryOf({ args, terminal, say }: Context, kind: RowKind): Query {
  try {
    return compileQuery(kind, args.all('filter'), args.all('field'), say);
  } catch (error) {
    if (!(error instanceof FilterError)) throw error;
    const { expression, column, message } = error;
    if (expression === undefined) throw new UsageError(message);
    const pointer = renderPointer(expression, column, errorScreenOf(terminal, args.has('ascii')));
    throw new UsageError(`filter, column ${column + 1}: ${message}`, pointer);
  }
}

/** On a terminal the rest would scroll the first away. */
export function printFields({ output, terminal, screen, say }: Context, kind: RowKind): void {
  const fields = listFields(kind);
  if (!terminal.isTty.stdout) {
    for (const { name, kinds, description } of fields)
      output.text(`${name}\t${kinds.join(' or ')}\t${spelled(description, screen)}\n`);
    return;
  }
  const main = fields.filter(({ isMain }) => isMain);
  output.text(renderFieldList(main, screen));
  say(`a pipe gets all ${grouped(fields.length)} names, with their kinds: add | less, or | grep -i label`);
}
