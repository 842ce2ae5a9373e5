import type { Palette } from '../render/palette.js';
import { hanging, PAGE_WIDTH, wrap } from '../render/wrap.js';

export type Block =
  | { kind: 'heading' | 'text' | 'verbatim'; text: string }
  | { kind: 'list'; items: readonly string[] }
  | { kind: 'table'; head: readonly string[]; rows: readonly (readonly string[])[] };

/** What `explain` prints, and what the reference is made of. */
export interface Page {
  title: string;
  blocks: Block[];
}

export const heading = (text: string): Block => ({ kind: 'heading', text });
export const paragraph = (text: string): Block => ({ kind: 'text', text });
export const verbatim = (text: string): Block => ({ kind: 'verbatim', text: text.trimEnd() });
export const list = (items: readonly string[]): Block => ({ kind: 'list', items });
export const table = (head: readonly string[], rows: readonly (readonly string[])[]): Block => ({
  kind: 'table',
  head,
  rows,
});

/** The last column takes what is left of the page, and wraps. */
function columns(head: readonly string[], rows: readonly (readonly string[])[], palette: Palette): string {
  const all = head.some(Boolean) ? [head, ...rows] : rows;
  const widths = head.slice(0, -1).map((_, column) => Math.max(...all.map((row) => row[column].length)) + 2);
  return all
    .map((row) => {
      const lead = `  ${widths.map((width, column) => row[column].padEnd(width)).join('')}`;
      const line = hanging(lead, row[widths.length]).trimEnd();
      return `${row === head ? palette.faint(line) : line}\n`;
    })
    .join('');
}

export function renderPage({ title, blocks }: Page, palette: Palette): string {
  const rendered = blocks.map((block) => {
    switch (block.kind) {
      case 'heading':
        return `${palette.strong(block.text)}\n`;
      case 'text':
        return `${wrap(block.text, PAGE_WIDTH).join('\n')}\n\n`;
      case 'verbatim':
        return `${block.text.replace(/^(?=.)/gm, '  ')}\n\n`;
      case 'list':
        return `${block.items.map((item) => hanging('  - ', item)).join('')}\n`;
      default:
        return `${columns(block.head, block.rows, palette)}\n`;
    }
  });
  return `${palette.strong(title)}\n\n${rendered.join('').trimEnd()}\n`;
}

export function pageAsMarkdown({ title, blocks }: Page, level: number): string {
  const row = (cells: readonly string[]): string => `| ${cells.join(' | ')} |`;
  const rendered = blocks.map((block) => {
    switch (block.kind) {
      case 'heading':
        return `**${block.text}**`;
      case 'text':
        return block.text;
      case 'verbatim':
        return `\`\`\`text\n${block.text}\n\`\`\``;
      case 'list':
        return block.items.map((item) => `- ${item}`).join('\n');
      default:
        return [row(block.head), row(block.head.map(() => '---')), ...block.rows.map(row)].join('\n');
    }
  });
  return `${'#'.repeat(level)} ${title}\n\n${rendered.join('\n\n')}\n`;
}
