import type { Show } from '../api/job.js';
import type { FieldInfo } from '../query/field.js';
import { writeJsonLine } from '../render/json-writer.js';
import type { Output } from '../render/output.js';
import type { Arguments } from './arguments.js';
import { UsageError } from './usage-error.js';

/** Prints lines for a program. */
export interface LinePrinter {
  begin?(): void;
  print: Show<object>;
  end?(): void;
}

type Format = 'json-lines' | 'json-array' | 'columns';

/** Undefined if the output is for people. */
function formatOf(args: Arguments): Format | undefined {
  args.refuseTogether('csv', 'json');
  const given = args.choice('T');
  const isJson = given === 'json' || given === 'ek';
  const rival = args.has('T') && (isJson ? args.has('csv') && '--csv' : args.has('json') && '--json');
  if (rival) throw new UsageError(`-T ${given} and ${rival} cannot be used together`);
  if (isJson || args.has('json')) {
    if (args.has('E')) throw new UsageError('-E shapes columns, and JSON has none');
    return given === 'json' ? 'json-array' : 'json-lines';
  }
  if (args.has('field')) return 'columns';
  const wish = (args.has('csv') && '--csv') || (given === 'fields' && '-T fields') || (args.has('E') && '-E');
  if (wish)
    throw new UsageError(
      `${wish} needs columns: name each with -e, as in -e frame -e color; --list-fields shows the names`,
    );
  return undefined;
}

function jsonArray(output: Output, objectOf: (...line: Parameters<Show<object>>) => object): LinePrinter {
  let separator = '';
  return {
    begin: () => output.text('[\n'),
    // The comma leads, so that a line is whole as soon as it is known.
    print(row, records) {
      output.part(separator);
      separator = ',';
      writeJsonLine(output, objectOf(row, records));
    },
    end: () => output.text(']\n'),
  };
}

async function columnPrinter(args: Arguments, output: Output, columns: readonly FieldInfo[]): Promise<LinePrinter> {
  const options = (await import('./column-options.js')).columnOptions(args);
  const { cellOf, renderColumns } = await import('../render/columns.js');
  const csv = args.has('csv') ? await import('../render/csv.js') : undefined;
  const render = (cells: readonly string[], quote: string): string =>
    csv ? csv.renderCsvRow(cells, options.separator) : renderColumns(cells, options.separator, quote);
  return {
    begin() {
      if (options.bom) output.text('\ufeff');
      if (options.header)
        output.text(
          render(
            columns.map(({ name }) => name),
            '',
          ),
        );
    },
    print: (row, records) =>
      output.text(
        render(
          columns.map((field) => cellOf(field.valuesIn({ row, records }), options)),
          options.quote,
        ),
      ),
  };
}

export async function linePrinter(
  args: Arguments,
  output: Output,
  columns: readonly FieldInfo[],
): Promise<LinePrinter | undefined> {
  const format = formatOf(args);
  if (format === undefined) return undefined;
  if (format === 'columns') return columnPrinter(args, output, columns);
  const objectOf = (row: object, records: readonly object[]): object =>
    columns.length === 0
      ? row
      : Object.fromEntries(columns.map((field) => [field.name, field.valuesIn({ row, records })]));
  if (format === 'json-array') return jsonArray(output, objectOf);
  return { print: (row, records) => writeJsonLine(output, objectOf(row, records)) };
}
