import stringWidth from 'string-width';

export const PAGE_WIDTH = 100;

const ESCAPE = '\u001b';
const STYLE = new RegExp(`${ESCAPE}\\[\\d+m`, 'g');
const RESET = `${ESCAPE}[0m`;
/** Characters of one column each: all that our own words use. */
const NARROW = /^[ -~§µ·›←→⇒○✓✗⚠ℹ]*$/;

/** In columns. string-width is exact but slow, so it is asked only about foreign text. */
export function widthOf(text: string): number {
  const bare = text.includes(ESCAPE) ? text.replace(STYLE, '') : text;
  return NARROW.test(bare) ? bare.length : stringWidth(bare);
}

function breakWord(word: string, width: number): string[] {
  const pieces = [''];
  let used = 0;
  for (const [unit] of word.matchAll(new RegExp(`${STYLE.source}|.`, 'gu'))) {
    used += widthOf(unit);
    if (used > width) {
      pieces.push('');
      used = widthOf(unit);
    }
    pieces[pieces.length - 1] += unit;
  }
  return pieces;
}

/** A color that runs on past the end of a line is closed there and opened again, so that it stays inside its cell. */
function carryStyles(lines: string[]): string[] {
  let styles = '';
  return lines.map((line) => {
    const styled = styles + line + RESET;
    styles += line.match(STYLE)?.join('') ?? '';
    return styled;
  });
}

/** Lines of at most `width` columns. A word that is longer is broken. */
export function wrap(text: string, width: number): string[] {
  const isPlain = NARROW.test(text);
  const measure = isPlain ? (word: string): number => word.length : widthOf;
  if (measure(text) <= width) return [text];
  const lines: string[] = [];
  let used = width;
  for (const word of text.split(' ')) {
    const size = measure(word);
    if (used + 1 + size <= width) {
      lines[lines.length - 1] += ` ${word}`;
      used += 1 + size;
    } else if (word !== '') {
      for (const piece of size > width ? breakWord(word, width) : [word]) lines.push(piece);
      used = measure(lines[lines.length - 1]);
    }
  }
  const trimmed = lines.map((line) => line.trimEnd());
  return text.includes(ESCAPE) ? carryStyles(trimmed) : trimmed;
}

/** A paragraph after `lead`, with its later lines indented as far. */
export function hanging(lead: string, text: string): string {
  const indent = widthOf(lead);
  return `${(lead + wrap(text, PAGE_WIDTH - indent).join(`\n${' '.repeat(indent)}`)).trimEnd()}\n`;
}
