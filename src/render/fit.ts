import { spelled } from './ascii.js';
import type { Screen } from './screen.js';
import { widthOf } from './width.js';
import { wrapPhrases, wrapWords } from './wrap.js';

// All text for people passes through here on its way to a screen.

/** The width of paragraphs and tables in a pipe. */
export const PAGE_WIDTH = 100;
/** Longer lines are hard to follow, however wide the terminal. */
const WIDEST_PAGE = 140;
/** Where indents leave less, the text runs over the edge. */
const LEAST_ROOM = 10;

export const pageWidthOf = ({ width = PAGE_WIDTH }: Screen): number => Math.min(width, WIDEST_PAGE);

/** Lines of at most `room` columns. `lead`, and what comes before a tab in the paragraph, hang to the left of them. */
export function hangingLines(lead: string, paragraph: string, room: number, screen: Screen): string[] {
  const [mark, text] = paragraph.includes('\t') ? paragraph.split('\t') : ['', paragraph];
  const first = spelled(lead + mark, screen);
  const indent = ' '.repeat(widthOf(first));
  const wrap = screen.width === undefined ? wrapWords : wrapPhrases;
  const [head = '', ...rest] = wrap(spelled(text, screen), Math.max(room - indent.length, LEAST_ROOM));
  return [first + head, ...rest.map((line) => indent + line)];
}

/** A paragraph of the page. */
export function hanging(lead: string, text: string, screen: Screen): string {
  return `${hangingLines(lead, text, pageWidthOf(screen), screen).join('\n').trimEnd()}\n`;
}

/** The pieces of a line that starts at column `start` and, where the screen ends, goes on below at column `indent`. */
export function foldedLines(text: string, start: number, indent: number, screen: Screen): string[] {
  const line = spelled(text, screen);
  if (screen.width === undefined) return [line];
  return wrapPhrases(line, Math.max(screen.width - indent, LEAST_ROOM), indent - start);
}

/** One line, which a pipe gets whole. */
export function folded(text: string, indent: number, screen: Screen): string {
  const bare = text.trimStart();
  const start = text.length - bare.length;
  return `${' '.repeat(start)}${foldedLines(bare, start, indent, screen).join(`\n${' '.repeat(indent)}`)}\n`;
}

/** The first line of an entry. On a screen, the rest of it is indented more than what follows. */
export function heading(text: string, screen: Screen): string {
  return screen.width === undefined ? hanging('', text, screen) : folded(text, 6, screen);
}
