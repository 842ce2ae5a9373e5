import { stripVTControlCharacters } from 'node:util';
import { beforeAsciiColumn, digitsOf, isWholeBytes, runFrom, type Token, tokensOf } from './hex-tokens.js';

/** A position in a dump. od counts in octal, and some dumps in decimal. */
export interface Offset {
  value: number;
  base: number;
}

/** The likeliest hex data in one line of text. Whether it is data at all depends on the lines around it. */
export interface HexLine {
  /** Lower case. The count is odd where a line was wrapped in the middle of a byte. */
  digits: string;
  offset: Offset | undefined;
  /** The text before the data, with its numbers blanked, so that the lines of one log entry have the same. */
  lead: string;
  /** Words follow that are not the ASCII column of the data. */
  hasTrailingText: boolean;
}

/** So many bytes in a row are hardly there by chance. */
export const CONVINCING_DIGITS = 16;

const GLUED_MARKER = /(?<=[g-z][a-z]*[:#]|\d:(?=f{32}))(?=(?:ff[:-]?){16})/i;
const OFFSET = /^(?:0x)?([0-9a-f]{1,16})h?(:?)$/i;
const DUMP_LINE = /^\s*(0x)?[0-9a-f]{4,8}:?\s+[0-9a-f]{2}/i;
const SEPARATED_BYTES = /(?:\b(?:0x)?(?:[0-9a-f]{2}){1,4}[ ,]+){4}/i;
/** Lines of a dissector's tree that quote a field, or the start of one, and so are no message. */
const QUOTED_FIELD = /\bMarker: f{32}\s*$|[0-9a-f]…/;
/** Text before the data is never longer than this, which spares very long lines some searching. */
const LONGEST_LEAD = 1024;

const ESCAPES: Record<string, number> = { n: 10, r: 13, t: 9, a: 7, b: 8, f: 12, v: 11 };

/** An escape that comes after the bytes of a dump is only text in its ASCII column. */
function isLiteral(line: string): boolean {
  const firstEscape = line.search(/\\x[0-9a-f]{2}/i);
  return (
    firstEscape !== -1 &&
    !DUMP_LINE.test(line) &&
    !SEPARATED_BYTES.test(line.slice(0, Math.min(firstEscape, LONGEST_LEAD)))
  );
}

/** Spells out a string literal, in which Python and others leave the printable bytes as they are. */
function literalAsHex(line: string): string {
  const first = line.indexOf('\\x');
  const opening = line.slice(0, first).search(/["']/);
  const quote = line[opening];
  let hex = '';
  let isInside = true;
  for (const [text, pair, escaped] of line
    .slice(opening === -1 ? first : opening + 1)
    .matchAll(/\\{1,2}x([0-9a-f]{2})|\\(.)|./gi)) {
    if (text === quote) isInside = !isInside;
    else if (pair && isInside) hex += pair;
    else if (isInside && quote)
      hex += (ESCAPES[escaped] ?? (escaped ?? text).charCodeAt(0) & 0xff).toString(16).padStart(2, '0');
  }
  return hex;
}

function withoutDecoration(line: string): string {
  const head = line.slice(0, LONGEST_LEAD).replace(GLUED_MARKER, ' ');
  const whole = (head + line.slice(LONGEST_LEAD)).replaceAll('(byte)', ' ');
  if (line.length > LONGEST_LEAD) return whole;
  const isCode = /0x[0-9a-f]{1,2},/i.test(line);
  return isCode
    ? whole.replace(/\/\*.*?\*\/|(?<=[\s,])(\/\/|#)\s.*/g, ' ')
    : whole.replace(/^([0-9a-f ]+) (#|\/\/|--) [a-z].*/i, '$1');
}

function offsetOf(token: Token, data: Token[], line: string, expected: Offset | undefined): Offset | undefined {
  const [, digits, colon] = OFFSET.exec(token.text) ?? [];
  const [next] = data;
  if (digits === undefined || (digits.length < 3 && !colon)) return undefined;
  const standsApart =
    colon !== '' || next.start - token.end > 1 || line[token.end] === '\t' || token.text.length > next.text.length;
  if (!standsApart) return undefined;
  const base = [expected?.base ?? 16, 16, 8, 10].find((each) => Number.parseInt(digits, each) === expected?.value);
  if (expected && base) return { value: expected.value, base };
  const value = Number.parseInt(digits, expected?.base ?? 16);
  const isUnmistakable = colon !== '' || token.text.length !== next.text.length;
  const isLongEnough = digitsOf(data).length >= (colon && digits.length >= 4 ? 4 : CONVINCING_DIGITS);
  const isFirstInLine = line.slice(0, token.start).trim() === '';
  if (!isUnmistakable || !isLongEnough) return undefined;
  if (value === 0) return { value, base: 16 };
  // Without a dump under way, four digits before more hex are as likely to be a length field.
  const isDumpLike = digits.length > 4 || colon !== '' || expected !== undefined || next.start - token.end > 1;
  return isFirstInLine && isDumpLike && digits.length >= 4 && value < 1 << 24
    ? { value, base: expected?.base ?? 16 }
    : undefined;
}

interface Choice {
  run: Token[];
  /** How many tokens come before the offset or, without one, before the run. */
  lead: number;
  offset?: Offset;
}

function afterOffset(tokens: Token[], line: string, expected: Offset | undefined): Choice | undefined {
  for (let lead = 0; lead < Math.min(tokens.length - 1, 32); lead++) {
    if (tokens[lead + 1].digits === undefined || !OFFSET.test(tokens[lead].text)) continue;
    const run = runFrom(tokens.slice(0, lead + 130), lead + 1, line);
    const offset = offsetOf(tokens[lead], run, line, expected);
    if (offset) return { run: runFrom(tokens, lead + 1, line), lead, offset };
  }
  return undefined;
}

function longestRun(tokens: Token[], line: string): Choice | undefined {
  if (tokens.length > 0 && tokens.every((token) => token.style === 'plain' && isWholeBytes(token)))
    return { run: tokens, lead: 0 };
  let best: Choice | undefined;
  let bestSize = 0;
  for (let lead = 0; lead < tokens.length; ) {
    const run = tokens[lead].digits === undefined ? [] : runFrom(tokens, lead, line);
    // A time of day is data only if nothing else in the line is.
    const size = run[0]?.style === 'time' ? 0.5 : digitsOf(run).length;
    if (size > 0 && size >= bestSize) [best, bestSize] = [{ run, lead }, size];
    lead += Math.max(1, run.length);
  }
  return best;
}

/** `expected` is where the current dump, if there is one, would go on. */
export function parseHexLine(rawLine: string, expected?: Offset): HexLine | undefined {
  const clean = rawLine.includes('\u001b') ? stripVTControlCharacters(rawLine) : rawLine;
  if (QUOTED_FIELD.test(clean)) return undefined;
  if (isLiteral(clean)) {
    return { digits: literalAsHex(clean).toLowerCase(), offset: undefined, lead: '', hasTrailingText: false };
  }
  const line = withoutDecoration(clean);
  const tokens = tokensOf(line);
  const choice = afterOffset(tokens, line, expected) ?? longestRun(tokens, line);
  if (choice === undefined) return undefined;

  const { offset, lead } = choice;
  const withColumn = beforeAsciiColumn(choice.run, line);
  const run = withColumn ?? choice.run;
  // hexdump and od print words in the byte order of the host, under bare offsets of six or seven digits.
  const isSwapped = offset !== undefined && /^[0-9a-f]{6,7}$/i.test(tokens[lead].text) && run[0].text.length <= 16;
  return {
    digits: isSwapped
      ? run.map(({ digits = '' }) => Buffer.from(digits, 'hex').reverse().toString('hex')).join('')
      : digitsOf(run),
    offset,
    lead: tokens
      .slice(0, lead)
      .map(({ text }) => text.replace(/\d+/g, '0'))
      .join(' '),
    hasTrailingText: withColumn === undefined && run.at(-1) !== tokens.at(-1),
  };
}
