import { leadOf } from './lead.js';
import type { ByteRun, Notation } from './notations/notation.js';
import { base64, escapeList, literal } from './notations/strings.js';
import { anyGroups, decimal, WORD_NOTATIONS } from './notations/words.js';
import { endsCleanly, isRuler } from './rows.js';

export interface Opening {
  notation: Notation;
  column: number;
  /** It passes over words that look like the others. */
  isBold?: boolean;
}

/** A part of a line that may hold bytes, and the ways to begin reading it, the plainest first. */
export interface Site {
  start: number;
  end: number;
  /** The text presents it as data. Otherwise it is as likely a hash or an identifier. */
  isOffered: boolean;
  hasMarker: boolean;
  openings(): Iterable<Opening>;
}

const ESCAPE = /\\(?:x[0-9a-f]{2}(?![0-9a-f]{6})|[0-3][0-7]{2}|u00[0-9a-f]{2})/;
const BASE64_WORD =
  /(?<![\w+/])(?:\/{4}|_{8}|(?=[\w+/]{0,40}[A-Z])(?=[\w+/]{0,60}[g-wyz+/=])[a-zA-Z\d+/]{8}|(?<=")[\w+/]{2,7}=)/;
const NUMBER = /(?<!\w|\w[./])(?:-\d|0[xX]|x(?<=\\x)|[0-9a-fA-F]+(?![\w+/]|\.\w)|\d+u8)/;
const SITE = new RegExp(`(${ESCAPE.source.replaceAll('a-f', 'a-fA-F')})|(${NUMBER.source})|${BASE64_WORD.source}`, 'g');
const MARKER_WORD = /(?<![\w./])(?:(?:0x)?f{2,}(?![g-z])|f$|255|-1\b|0?377|177777)/gi;
const WORD_START = /(?<!\w)-?\w/g;

/** An offset, a line number or a time. */
const SET_APART = /^\w{3,}(?:\s\s|\t|:)\s*$|^\d+(?:\t|:)\s*$|\d\d:\d\d:\d\d\s+$/;
const CUE = /attr|update|nlri|tlv|segment|tunnel|notif|data|hex|byte|raw|payload|dump|body|packet|pdu/i;
const IDENTIFIER = /(?:id|trace|span|hash|sha\d*|md5|key|token|digest|commit|mac|addr\w*|flags?|mask)\W*$/i;
const ANNOUNCES_DATA = /(?:data|\d bytes?|\]byte|\bu(?:int)?8\w*|vec!)\W*$|(?:attribute|error|path|list):$/i;
const NO_WORDS = /^[^g-wyz]*$/i;
const [FEWEST_OFFERED, FEWEST_OTHERS] = [8, 16];
const LONGEST_CUE = 48;
/** A line number, an offset and a time may come first. */
const MOST_WORDS_BEFORE = 8;

function isOffered(text: string, run: ByteRun, isList: boolean): boolean {
  const lead = leadOf(text, run.start);
  const isAddress = /[:-]/.test(run.gap) && (run.wordSize > 2 || run.digits.length <= 14);
  if (/^[\d -]{0,12}\d\d:\d\d:\d\d$/.test(text.slice(run.start, Math.min(run.end, run.start + 24)))) return false;
  // Zeros alone are padding or an offset more often than an End-of-RIB.
  if (isAddress || (/^0{8,}$/.test(run.digits) && run.gap === '' && text.trim().length > run.end - run.start))
    return false;
  const rest = text.slice(run.end, run.end + 16);
  const isAlone =
    run.digits.length >= FEWEST_OFFERED || !/^[\s:]*\w/.test(rest) || (run.gap === ' ' && /^\s\s/.test(rest));
  if (lead.length < 32 && NO_WORDS.test(lead) && isAlone && endsCleanly(text, run)) return true;
  if (text.startsWith('0x', run.start) && rest.trim() === ',') return true;
  const near = lead.slice(-LONGEST_CUE);
  if (ANNOUNCES_DATA.test(near)) return true;
  if (isList) return run.digits.length >= FEWEST_OFFERED;
  // Words of decimal digits alone are mostly AS numbers and counters.
  const fewest = /^[\d\s]*$/.test(text.slice(run.start, Math.min(run.end, run.start + 64)))
    ? FEWEST_OTHERS
    : FEWEST_OFFERED;
  const isEven = run.gap === '' || /^(?:0x)?(?:\w\w)+\W+(?:\w\w)+\b/.test(text.slice(run.start, run.start + 64));
  return run.digits.length >= fewest && isEven && CUE.test(near) && !IDENTIFIER.test(near);
}

function columnsOf(
  pattern: RegExp,
  text: string,
  { start, end }: Pick<ByteRun, 'start' | 'end'>,
  most: number,
): number[] {
  const columns: number[] = [];
  const part = text.slice(start, Math.min(end, start + 256));
  pattern.lastIndex = 0;
  for (let match = pattern.exec(part); match && columns.length < most; match = pattern.exec(part))
    columns.push(start + match.index);
  return columns;
}

function wordSite(text: string, column: number): Site | number {
  const first = anyGroups.read(text, column);
  // Only signs and characters take a decimal list further.
  const second =
    /^[\s,]*(?:\(byte\) ?)?[-']/.test(text.slice(first?.end ?? column, (first?.end ?? column) + 16)) &&
    decimal.read(text, column);
  const run = second && second.end > (first?.end ?? 0) ? second : first;
  if (run === undefined) return column + 1;
  const { start, end, digits, gap } = run;
  const [marker] = columnsOf(MARKER_WORD, text, run, 1);
  const hasMarker = marker !== undefined && (end - marker >= 8 || text.slice(end, end + 4).trim().length < 3);
  // A few small numbers in brackets are as likely counters.
  const isLong =
    (gap === ',' || text[start - 1] === '[') && /\b\d{3}\b|^0x/.test(text.slice(start, Math.min(end, start + 256)));
  const isList = (gap === ',' || gap === ' ') && (isLong || /[a-f]/i.test(digits));
  const offered = isOffered(text, run, isList);
  if (!(hasMarker || offered || digits.length >= FEWEST_OTHERS) || isRuler(run)) return end;
  function* openings(): Iterable<Opening> {
    const words = columnsOf(WORD_START, text, { start, end }, MOST_WORDS_BEFORE + 1).slice(1);
    const columns = words.flatMap((word) => {
      const before = text.slice(start, word);
      const isBold = !SET_APART.test(before) && !/^0{4,} \w\w /.test(text.slice(start, word + 3));
      return !isBold || word === marker || /^(?:0x)?[\d\s:-]*$/.test(before) ? [{ column: word, isBold }] : [];
    });
    const apart = columns.filter(({ isBold }) => !isBold);
    for (const each of [...apart, { column: start }, ...columns.filter(({ isBold }) => isBold)])
      for (const notation of WORD_NOTATIONS) yield { notation, ...each };
  }
  return { start, end, isOffered: offered, hasMarker, openings };
}

/** A string may start with printable bytes, so it is the quote before its first escape that opens it. */
function stringSite(text: string, column: number, from: number): Site | number {
  const before = text.slice(Math.max(from, column - 256), column);
  const quotes = ['"', "'"]
    .map((quote) => before.replace(/\\./g, '..').lastIndexOf(quote))
    .filter((at) => at !== -1)
    .sort((a, b) => b - a)
    .map((at) => column - before.length + at);
  const openings = [...quotes, column].map((each): Opening => ({ notation: literal, column: each }));
  const run = literal.read(text, openings[0].column);
  if (run === undefined || !ESCAPE.test(text.slice(column + 4, column + 68).toLowerCase())) return column + 1;
  openings.push({ notation: escapeList, column });
  const [start, end] = [run.start, Math.max(run.end, column + 1)];
  return { start, end, isOffered: true, hasMarker: run.digits.startsWith('ff'), openings: () => openings };
}

function base64Site(text: string, column: number): Site | number {
  const run = base64.read(text, column);
  if (run === undefined) return column + 1;
  const { start, end } = run;
  const hasMarker = run.digits.startsWith('ffff');
  // A name is base64 too, and a key is followed by an equals sign.
  if (!hasMarker && (!/\d|=|AA/.test(text.slice(start, end)) || /=\w/.test(text.slice(end - 1, end + 1)))) return end;
  const offered = isOffered(text, run, false);
  if (!hasMarker && !offered && run.digits.length < FEWEST_OTHERS) return end;
  return { start, end, isOffered: offered, hasMarker, openings: () => [{ notation: base64, column: start }] };
}

/** The first site at or after a column. */
export function siteIn(text: string, from: number): Site | undefined {
  for (let at = from; at < text.length; ) {
    SITE.lastIndex = at;
    const match = SITE.exec(text);
    if (match === null) return undefined;
    const { index, 1: isEscape, 2: isNumber } = match;
    const site = isEscape ? stringSite(text, index, from) : isNumber ? wordSite(text, index) : base64Site(text, index);
    if (typeof site !== 'number') return site;
    at = Math.max(site, index + 1);
  }
  return undefined;
}
