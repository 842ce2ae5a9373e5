import { stripVTControlCharacters } from 'node:util';

/** The likeliest hex data in one line of text. Whether it is data at all depends on the lines around it. */
export interface HexLine {
  /** Lower case. The count is odd where a line was wrapped in the middle of a byte. */
  digits: string;
  /** The position that a dump gives the line. */
  offset: number | undefined;
  /** The text before the data, with its numbers blanked, so that the lines of one log entry have the same. */
  lead: string;
  /** Words follow that are not the ASCII column of the data. */
  hasTrailingText: boolean;
}

interface Token {
  text: string;
  start: number;
  end: number;
  /** Absent if the token is not hex. */
  digits: string | undefined;
  /** Tokens of one run of data are written alike. */
  style: string;
}

const TOKEN = /[^\s,;{}[\]()"'`=|<>\\]+/g;
const TIME_OR_DATE = /^(\d{1,2}:\d\d(:\d\d)?|\d{4}-\d\d-\d\d|\d\d-\d\d-\d{4}):?$/;
const GLUED_MARKER = /(?<=[g-z][a-z]*[:#]|\d:(?=f{32}))(?=(?:ff[:-]?){16})/i;
const OFFSET = /^(?:0x)?([0-9a-f]{1,16})h?(:?)$/i;
/** So many bytes in a row are hardly there by chance. */
export const CONVINCING_DIGITS = 16;

function classify(text: string): Pick<Token, 'digits' | 'style'> {
  if (/^0x[0-9a-f]+$/i.test(text)) return { digits: text.length === 3 ? `0${text[2]}` : text.slice(2), style: '0x' };
  if (/^[0-9a-f]+$/i.test(text)) return { digits: text, style: 'plain' };
  const groups = text.replace(/[:-]$/, '').split(/[:-]/);
  const isJoined = groups.length > 1 && groups.every((group) => group.length % 2 === 0 && /^[0-9a-f]+$/i.test(group));
  return isJoined
    ? { digits: groups.join(''), style: TIME_OR_DATE.test(text) ? 'time' : 'joined' }
    : { digits: undefined, style: '' };
}

function tokensOf(line: string): Token[] {
  // A lone dash parts the two halves of some dumps.
  const matches = [...line.matchAll(TOKEN)].filter(([text]) => text !== '-');
  return matches.map(({ 0: text, index }) => ({ text, start: index, end: index + text.length, ...classify(text) }));
}

const ESCAPES: Record<string, number> = { n: 10, r: 13, t: 9, a: 7, b: 8, f: 12, v: 11 };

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

/** The tokens from `first` on that are written alike. The last of a line may be shorter. */
function runFrom(tokens: Token[], first: number, line: string): Token[] {
  const { style, digits: head = '' } = tokens[first];
  const isMarkerRun = /^f{4}/i.test(head);
  let last = first;
  for (; last + 1 < tokens.length; last++) {
    const [previous, next] = [tokens[last], tokens[last + 1]];
    if (next.digits === undefined || line.slice(previous.end, next.start).includes('|')) break;
    // A message written field by field has groups of any size.
    if (isMarkerRun && head.length >= 32 && next.digits.length % 2 === 0) continue;
    const isAlike =
      next.style === style &&
      (style !== 'plain' ||
        (previous.digits?.length === head.length && next.digits.length <= head.length && next.digits.length % 2 === 0));
    if (!isAlike) break;
  }
  return tokens.slice(first, last + 1);
}

/** The run up to its ASCII column, which can itself look like hex; undefined if it has none. */
function beforeAsciiColumn(run: Token[], line: string): Token[] | undefined {
  const squeeze = (text: string): string => text.replace(/[\s|]/g, '').replace(/[^!-~]/g, '.');
  let column = '';
  for (const [index, token] of run.slice(0, 64).entries()) {
    column += squeeze(
      Buffer.from(token.digits ?? '', 'hex')
        .toString('latin1')
        .replace(/[^ -~]/g, '.'),
    );
    const isSetApart = /^(\s\s|\s\|)/.test(line.slice(token.end, token.end + 2));
    if (isSetApart && line.length - token.end < 256 && column !== '' && squeeze(line.slice(token.end)) === column)
      return run.slice(0, index + 1);
  }
  return undefined;
}

const digitsOf = (run: Token[]): string =>
  run
    .map((token) => token.digits)
    .join('')
    .toLowerCase();

function offsetOf(
  token: Token,
  next: Token,
  line: string,
  expected: number | undefined,
  dataDigits: number,
): number | undefined {
  const [, digits, colon] = OFFSET.exec(token.text) ?? [];
  if (digits === undefined || (digits.length < 3 && !colon)) return undefined;
  const standsApart =
    colon !== '' || next.start - token.end > 1 || line[token.end] === '\t' || token.text.length > next.text.length;
  if (!standsApart) return undefined;
  // od counts in octal, and some dumps in decimal.
  if (expected !== undefined && [16, 8, 10].some((base) => Number.parseInt(digits, base) === expected)) return expected;
  const value = Number.parseInt(digits, 16);
  const isUnmistakable = colon !== '' || token.text.length !== next.text.length;
  const isFirstInLine = line.slice(0, token.start).trim() === '';
  return isUnmistakable &&
    dataDigits >= CONVINCING_DIGITS &&
    (value === 0 || (isFirstInLine && digits.length >= 4 && value < 1 << 24))
    ? value
    : undefined;
}

/** `expectedOffset` is where the current dump, if there is one, would go on. */
export function parseHexLine(rawLine: string, expectedOffset?: number): HexLine | undefined {
  const clean = rawLine.includes('\u001b') ? stripVTControlCharacters(rawLine) : rawLine;
  if (/\\x[0-9a-f]{2}/i.test(clean))
    return { digits: literalAsHex(clean).toLowerCase(), offset: undefined, lead: '', hasTrailingText: false };
  const uncommented =
    /0x[0-9a-f]/i.test(clean) && clean.length < 1024
      ? clean.replace(/\/\*.*?\*\/|(?<=[\s,])(\/\/|#)\s.*/g, ' ')
      : clean;
  const line = uncommented.slice(0, 1024).replace(GLUED_MARKER, ' ') + uncommented.slice(1024);
  const tokens = tokensOf(line);

  let best: { run: Token[]; lead: number; offset: number | undefined; size: number } | undefined;
  for (let i = 0; i < tokens.length; ) {
    const afterOffset =
      tokens[i + 1]?.digits !== undefined && (i < 16 || tokens[i].digits === undefined) && OFFSET.test(tokens[i].text)
        ? runFrom(tokens, i + 1, line)
        : undefined;
    const offset =
      afterOffset && offsetOf(tokens[i], tokens[i + 1], line, expectedOffset, digitsOf(afterOffset).length);
    if (afterOffset && offset !== undefined) {
      best = { run: afterOffset, lead: i, offset, size: 0 };
      break;
    }
    const run = tokens[i].digits === undefined ? [] : runFrom(tokens, i, line);
    // A time of day is data only if nothing else in the line is.
    const size = run[0]?.style === 'time' ? 0.5 : digitsOf(run).length;
    if (size > 0 && size >= (best?.size ?? 0)) best = { run, lead: i, offset: undefined, size };
    i += Math.max(1, run.length);
  }
  if (best === undefined) return undefined;

  const withColumn = beforeAsciiColumn(best.run, line);
  const run = withColumn ?? best.run;
  // hexdump and od print 16-bit words in the byte order of the host, under offsets of seven digits.
  const isSwapped =
    best.offset !== undefined && /^[0-9a-f]{7}$/i.test(tokens[best.lead].text) && run[0].text.length === 4;
  return {
    digits: isSwapped ? digitsOf(run).replace(/(..)(..)/g, '$2$1') : digitsOf(run),
    offset: best.offset,
    lead: tokens
      .slice(0, best.lead)
      .map(({ text }) => text.replace(/\d+/g, '0'))
      .join(' '),
    hasTrailingText: withColumn === undefined && run.at(-1) !== tokens.at(-1),
  };
}
