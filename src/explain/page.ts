import { spelled } from '../render/ascii.js';
import { folded, hanging, PAGE_WIDTH, pageWidthOf } from '../render/fit.js';
import { PIPE, type Screen } from '../render/screen.js';
import { drawFigure, type Span } from './figure.js';

const INDENT = '  ';
/** With less room for its last column, a table puts that below the others. */
const LEAST_LAST_COLUMN = 22;

export type Block =
  | { kind: 'heading' | 'text'; text: string }
  | { kind: 'drawing'; draw(screen: Screen): string }
  | { kind: 'list'; items: readonly string[] }
  | { kind: 'table'; head: readonly string[]; rows: readonly (readonly string[])[] };

/** What `explain` prints, and what the reference is made of. */
export interface Page {
  title: string;
  blocks: Block[];
}

export const heading = (text: string): Block => ({ kind: 'heading', text });
export const paragraph = (text: string): Block => ({ kind: 'text', text });
export const drawing = (draw: (screen: Screen) => string): Block => ({ kind: 'drawing', draw });
export const figure = (spans: readonly Span[], caption?: string): Block =>
  drawing(({ width }) => (caption ? `${caption}\n` : '') + drawFigure(spans, width));
export const list = (items: readonly string[]): Block => ({ kind: 'list', items });
export const table = (head: readonly string[], rows: readonly (readonly string[])[]): Block => ({
  kind: 'table',
  head,
  rows,
});

/** The last column takes what is left of the page, and wraps. */
function columns(head: readonly string[], rows: readonly (readonly string[])[], screen: Screen): string {
  const hasHead = head.some(Boolean);
  const all = (hasHead ? [head, ...rows] : rows).map((row) => row.map((cell) => spelled(cell, screen)));
  const widths = head.map((_, column) => Math.max(...all.map((row) => row[column].length)) + 2);
  const last = head.length - 1;
  const leadOf = (row: readonly string[]): string =>
    INDENT +
    row
      .slice(0, last)
      .map((cell, column) => cell.padEnd(widths[column]))
      .join('');
  const room = pageWidthOf(screen) - leadOf(all[0]).length;
  const isStacked = screen.width !== undefined && room < Math.min(LEAST_LAST_COLUMN, widths[last] - 2);
  const drawRow = (row: readonly string[]): string =>
    isStacked
      ? folded(leadOf(row).trimEnd(), 4, screen) + (row[last] && hanging(INDENT.repeat(3), row[last], screen))
      : hanging(leadOf(row), row[last], screen);
  return all
    .map((row, index) => (hasHead && index === 0 ? drawRow(row).replace(/.+/g, screen.faint) : drawRow(row)))
    .join('');
}

function indented(draw: (screen: Screen) => string, screen: Screen): string {
  const inner = { ...screen, width: screen.width && screen.width - INDENT.length };
  return draw(inner)
    .split('\n')
    .map((line) => folded(line, 0, inner).replace(/^(?=.)/gm, INDENT))
    .join('');
}

export function renderPage({ title, blocks }: Page, wholeScreen: Screen): string {
  // Prose gains nothing from longer lines.
  const screen = { ...wholeScreen, width: wholeScreen.width && Math.min(wholeScreen.width, PAGE_WIDTH) };
  const rendered = blocks.map((block) => {
    switch (block.kind) {
      case 'heading':
        return folded(screen.strong(block.text), 0, screen);
      case 'text':
        return `${hanging('', block.text, screen)}\n`;
      case 'drawing':
        return `${indented(block.draw, wholeScreen)}\n`;
      case 'list':
        return `${block.items.map((item) => hanging('  - ', item, screen)).join('')}\n`;
      default:
        return `${columns(block.head, block.rows, screen)}\n`;
    }
  });
  return `${folded(screen.strong(title), 0, screen)}\n${rendered.join('').trimEnd()}\n`;
}

export function pageAsMarkdown({ title, blocks }: Page, level: number): string {
  const row = (cells: readonly string[]): string => `| ${cells.join(' | ')} |`;
  const rendered = blocks.map((block) => {
    switch (block.kind) {
      case 'heading':
        return `**${block.text}**`;
      case 'text':
        return block.text;
      case 'drawing':
        return `\`\`\`text\n${block.draw(PIPE)}\n\`\`\``;
      case 'list':
        return block.items.map((item) => `- ${item}`).join('\n');
      default:
        return [row(block.head), row(block.head.map(() => '---')), ...block.rows.map(row)].join('\n');
    }
  });
  return `${'#'.repeat(level)} ${title}\n\n${rendered.join('\n\n')}\n`;
}
