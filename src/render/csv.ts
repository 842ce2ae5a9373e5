import { stringify } from 'csv-stringify/sync';

/** What a spreadsheet takes for a formula, also after it has trimmed the cell. A plain negative number is none. */
const FORMULA = /^\s*[=+\-@＝＋－＠]/;
const NEGATIVE_NUMBER = /^-\d+(\.\d+)?$/;

/** One row of RFC 4180. */
export function renderCsvRow(cells: readonly string[], separator: string): string {
  const guarded = cells.map((cell) => (FORMULA.test(cell) && !NEGATIVE_NUMBER.test(cell) ? `'${cell}` : cell));
  return stringify([guarded], {
    delimiter: separator,
    record_delimiter: 'windows',
    // Where the locale splits at semicolons, an unquoted one would start a cell that has no guard.
    quoted_match: /[;,]/,
    // Otherwise the row would be a blank line, which readers skip.
    quoted_empty: cells.length === 1 || undefined,
  });
}
