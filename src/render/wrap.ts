import { ESCAPE, STYLE, unstyled, widthOf } from './width.js';

const RESET = `${ESCAPE}[0m`;
/** What is never cut in two: a style, an escape, or a character with its accents. */
const UNIT = new RegExp(`${STYLE.source}|\\\\u[0-9a-f]{4}|.\\p{M}{0,4}`, 'gsu');
/** Exactly two spaces: more are padding. */
const GAP = /(?<=\S) {2}(?=\S)/;
/** A word is best cut after punctuation, and hex between two octets. */
const JOINT = /(?<=[-:/,.=])(?![-:/,.=])/;
const OCTETS = /^(?:[0-9a-f]{2})+$/;

/** Makes lines of `width` columns. The first has `extra` more, where the others are indented. */
type Wrap = (text: string, width: number, extra: number) => string[];

/** Puts as many parts on each line as fit. `cut` makes lines of a part that is too long for one. */
function fill(parts: readonly string[], gap: string, width: number, extra: number, cut: Wrap): string[] {
  const lines: string[] = [];
  let left = Number.NEGATIVE_INFINITY;
  for (const part of parts) {
    const size = widthOf(part);
    if (gap.length + size <= left) {
      lines[lines.length - 1] += gap + part;
      left -= gap.length + size;
    } else if (part !== '') {
      const bonus = lines.length === 0 ? extra : 0;
      for (const line of size > width + bonus ? cut(part, width, bonus) : [part]) lines.push(line);
      left = width + (lines.length === 1 ? extra : 0) - widthOf(lines.at(-1) ?? '');
    }
  }
  return lines;
}

const byUnits: Wrap = (text, width, extra) => {
  const even = (columns: number): number => (OCTETS.test(unstyled(text)) ? columns - (columns % 2) : columns);
  return fill(text.match(UNIT) ?? [], '', even(width), even(extra), (unit) => [unit]);
};
const byJoints: Wrap = (text, width, extra) => fill(text.split(JOINT), '', width, extra, byUnits);
const byWords: Wrap = (text, width, extra) => fill(text.split(' '), ' ', width, extra, byJoints);
const byPhrases: Wrap = (text, width, extra) => fill(text.split(GAP), '  ', width, extra, byWords);

/** ECMA-48 §8.3.117: 39 ends the colors from 30 on, and 22 ends bold and faint. */
function stylesAfter(open: readonly string[], style: string): string[] {
  const isColor = (each: string): boolean => each[2] === '3';
  const isEnd = style === `${ESCAPE}[39m` || style === `${ESCAPE}[22m`;
  return isEnd ? open.filter((each) => isColor(each) !== isColor(style)) : [...open, style];
}

/** A color that runs on past the end of a line is closed there and opened again, so that it paints nothing between. */
function finished(lines: readonly string[]): string[] {
  let open: string[] = [];
  return lines.map((line) => {
    const text = open.join('') + line.trimEnd();
    open = line.match(STYLE)?.reduce(stylesAfter, open) ?? open;
    return open.length > 0 ? text + RESET : text;
  });
}

/** Lines of at most `width` columns. A word that is longer is cut. */
export function wrapWords(text: string, width: number): string[] {
  return widthOf(text) <= width ? [text] : finished(byWords(text, width, 0));
}

/** The same, but what two spaces set apart, such as a verdict, stays in one piece if a line can hold it. */
export function wrapPhrases(text: string, width: number, extra = 0): string[] {
  return widthOf(text) <= width + extra ? [text] : finished(byPhrases(text, width, extra));
}
