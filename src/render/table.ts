import Table from 'cli-table3';
import type { Palette } from './palette.js';
import { PAGE_WIDTH, widthOf, wrap } from './wrap.js';

/** cli-table3 is slow and its tables are for reading; past this many rows in all, output is plain columns. */
export const MOST_BOXED_ROWS = 500;

export interface Column {
  title: string;
  /** Of its text. The one column without a width takes what is left of the page. */
  width?: number;
  isNumeric?: boolean;
}

/** A cell is a list of paragraphs, each wrapped by itself. What comes before a tab hangs to the left of it. */
export type Cell = string | readonly string[];

function linesOf(cell: Cell, width: number): string[] {
  return (typeof cell === 'string' ? [cell] : cell).flatMap((paragraph) => {
    const [lead, text] = paragraph.includes('\t') ? paragraph.split('\t') : ['', paragraph];
    const indent = ' '.repeat(lead.length);
    return wrap(text, width - lead.length).map((line, index) => (index === 0 ? lead : indent) + line);
  });
}

export function renderTable(
  columns: readonly Column[],
  rows: readonly Cell[][],
  palette: Palette,
  isBoxed: boolean,
): string {
  const taken = columns.reduce((sum, { width = 0 }) => sum + width + 3, 1);
  const widths = columns.map(({ width }) => width ?? PAGE_WIDTH - taken);
  const wrapped = rows.map((row) => row.map((cell, index) => linesOf(cell, widths[index])));
  if (!isBoxed) return wrapped.map((cells) => plainRow(cells, widths)).join('');
  const table = new Table({
    head: columns.map(({ title }) => palette.strong(title)),
    colWidths: widths.map((width) => width + 2),
    colAligns: columns.map(({ isNumeric }) => (isNumeric ? 'right' : 'left')),
    style: { head: [], border: [] },
  });
  table.push(...wrapped.map((cells) => cells.map((lines) => lines.join('\n'))));
  return `${table.toString()}\n`;
}

function plainRow(cells: string[][], widths: number[]): string {
  const height = cells.reduce((most, lines) => Math.max(most, lines.length), 0);
  let text = '';
  for (let line = 0; line < height; line++) {
    for (const [index, lines] of cells.entries()) {
      const cell = lines[line] ?? '';
      text += index === cells.length - 1 ? `  ${cell}\n` : `  ${cell}${' '.repeat(widths[index] - widthOf(cell))}`;
    }
  }
  return text;
}
