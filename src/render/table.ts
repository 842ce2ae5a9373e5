import Table from 'cli-table3';
import type { Palette } from './palette.js';
import { PAGE_WIDTH, widthOf, wrap } from './wrap.js';

/** Boxed tables are for reading; past this many rows in all, output is plain columns. */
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

interface Frame {
  head: string;
  rule: string;
  foot: string;
  bar: string;
}

const frames = new Map<string, Frame>();

/** cli-table3 takes a millisecond to measure a line, so it draws a table of two empty rows, and the rows are filled here. */
function frameOf(columns: readonly Column[], widths: readonly number[], palette: Palette): Frame {
  const head = columns.map(({ title }) => palette.strong(title));
  const key = `${head} ${widths}`;
  const known = frames.get(key);
  if (known) return known;
  const table = new Table({
    head,
    colWidths: widths.map((width) => width + 2),
    colAligns: columns.map(({ isNumeric }) => (isNumeric ? 'right' : 'left')),
    style: { head: [], border: [] },
  });
  table.push(...[0, 1].map(() => columns.map(() => '')));
  const [top, titles, , row, rule, , foot] = table.toString().split('\n');
  const frame = { head: `${top}\n${titles}\n`, rule: `${rule}\n`, foot: `${foot}\n`, bar: row[0] };
  frames.set(key, frame);
  return frame;
}

/** `join` makes one line of its cells. */
function drawRow(cells: string[][], join: (texts: string[]) => string): string {
  const height = cells.reduce((most, lines) => Math.max(most, lines.length), 0);
  return Array.from({ length: height }, (_, line) => `${join(cells.map((lines) => lines[line] ?? ''))}\n`).join('');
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
  const gap = (text: string, index: number): string => ' '.repeat(Math.max(widths[index] - widthOf(text), 0));
  if (!isBoxed) {
    const plain = (text: string, index: number): string =>
      `  ${text}${index < widths.length - 1 ? gap(text, index) : ''}`;
    return wrapped.map((cells) => drawRow(cells, (texts) => texts.map(plain).join(''))).join('');
  }
  const { head, rule, foot, bar } = frameOf(columns, widths, palette);
  const boxed = (text: string, index: number): string =>
    ` ${columns[index].isNumeric ? gap(text, index) + text : text + gap(text, index)} ${bar}`;
  return (
    head + wrapped.map((cells) => rule + drawRow(cells, (texts) => bar + texts.map(boxed).join(''))).join('') + foot
  );
}
