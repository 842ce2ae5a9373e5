import Table from 'cli-table3';
import { hangingLines, PAGE_WIDTH, pageWidthOf } from './fit.js';
import type { Screen } from './screen.js';
import { padded, widthOf } from './width.js';

/** Boxed tables are for reading; past this many rows in all, output is plain columns. */
export const MOST_BOXED_ROWS = 500;

interface Column {
  title: string;
  /** Goes before the value on a narrow screen, which has no titles. */
  label?: string;
  /** Of its text. The last column has none, and takes what is left of the page. */
  width?: number;
  isNumeric?: boolean;
}

/** A cell is a list of paragraphs, each wrapped by itself. What comes before a tab hangs to the left of it. */
export type Cell = string | readonly string[];

const paragraphsOf = (cell: Cell): readonly string[] => (typeof cell === 'string' ? [cell] : cell);

function linesOf(cell: Cell, width: number, screen: Screen): string[] {
  return paragraphsOf(cell).flatMap((paragraph) => hangingLines('', paragraph, width, screen));
}

interface Frame {
  top: string;
  titles: string;
  rule: string;
  foot: string;
  bar: string;
}

const ASCII_FRAME = {
  ...Object.fromEntries(
    ['top', 'bottom'].flatMap((edge) => [[edge, '-'], ...['left', 'mid', 'right'].map((at) => [`${edge}-${at}`, '+'])]),
  ),
  ...{ left: '|', middle: '|', right: '|', mid: '-', 'left-mid': '+', 'mid-mid': '+', 'right-mid': '+' },
};

const frames = new Map<string, Frame>();

/** cli-table3 takes a millisecond to measure a line, so it draws a table of two empty rows, and the rows are filled here. */
function frameOf(columns: readonly Column[], widths: readonly number[], screen: Screen): Frame {
  const head = columns.map(({ title }) => screen.strong(title));
  const key = `${head} ${widths} ${screen.isAscii}`;
  const known = frames.get(key);
  if (known) return known;
  const table = new Table({
    head,
    colWidths: widths.map((width) => width + 2),
    colAligns: columns.map(({ isNumeric }) => (isNumeric ? 'right' : 'left')),
    chars: screen.isAscii ? ASCII_FRAME : {},
    style: { head: [], border: [] },
  });
  table.push(...[0, 1].map(() => columns.map(() => '')));
  const [top, titles, , row, rule, , foot] = table.toString().split('\n');
  const frame = { top: `${top}\n`, titles: `${titles}\n`, rule: `${rule}\n`, foot: `${foot}\n`, bar: row[0] };
  frames.set(key, frame);
  return frame;
}

/** `join` makes one line of its cells. */
function drawRow(cells: string[][], join: (texts: string[]) => string): string {
  const height = cells.reduce((most, lines) => Math.max(most, lines.length), 0);
  return Array.from({ length: height }, (_, line) => `${join(cells.map((lines) => lines[line] ?? ''))}\n`).join('');
}

function draw(columns: readonly Column[], rows: readonly Cell[][], screen: Screen, isBoxed: boolean): string {
  const taken = columns.reduce((sum, { width = 0 }) => sum + width + 3, 1);
  const widths = columns.map(({ width }) => width ?? pageWidthOf(screen) - taken);
  const wrapped = rows.map((row) => row.map((cell, index) => linesOf(cell, widths[index], screen)));
  if (!isBoxed) {
    const plain = (text: string, index: number): string =>
      `  ${index < widths.length - 1 ? padded(text, widths[index]) : text}`;
    return wrapped.map((cells) => drawRow(cells, (texts) => texts.map(plain).join(''))).join('');
  }
  const { top, titles, rule, foot, bar } = frameOf(columns, widths, screen);
  const boxed = (text: string, index: number): string =>
    ` ${columns[index].isNumeric ? text.padStart(widths[index]) : padded(text, widths[index])} ${bar}`;
  const body = wrapped.map((cells) => drawRow(cells, (texts) => bar + texts.map(boxed).join('')));
  return top + (columns.length > 1 ? [titles, ...body] : body).join(rule) + foot;
}

/** A row as one cell: the short columns in a line, and the last one indented below it. */
function stacked(columns: readonly Column[], row: readonly Cell[], screen: Screen): Cell {
  const facts = columns.slice(0, -1).map(({ label }, index) => (label ? `${label} ${row[index]}` : row[index]));
  return [
    screen.strong(facts.join('  ')),
    ...paragraphsOf(row[facts.length]).map((paragraph) => `  ${paragraph.includes('\t') ? '' : '\t'}${paragraph}`),
  ];
}

/** A column of numbers needs only the room of its longest. */
function tightened(column: Column, cells: readonly Cell[]): Column {
  if (!column.isNumeric) return column;
  return { ...column, width: cells.reduce((most, cell) => Math.max(most, widthOf(`${cell}`)), column.title.length) };
}

export function renderTable(
  columns: readonly Column[],
  rows: readonly Cell[][],
  screen: Screen,
  isBoxed: boolean,
): string {
  if (screen.width !== undefined && screen.width < PAGE_WIDTH)
    return draw(
      [{ title: '' }],
      rows.map((row) => [stacked(columns, row, screen)]),
      screen,
      isBoxed,
    );
  // Plain columns have no titles, so they line up from one table to the next.
  if (screen.width === undefined || !isBoxed) return draw(columns, rows, screen, isBoxed);
  const tight = columns.map((column, index) =>
    tightened(
      column,
      rows.map((row) => row[index]),
    ),
  );
  return draw(tight, rows, screen, isBoxed);
}
