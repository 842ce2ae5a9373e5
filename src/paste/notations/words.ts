import { after, type ByteRun, byteInHex, type Notation } from './notation.js';
import { characters } from './strings.js';

// The notations that write bytes as a list of numbers.

const FILLER = /(?:\/\*.{0,80}?\*\/|[\s"`[{(<|>+,=]|\(byte\)|byte\)|b(?=["'])|'(?!.')|\\(?=x[0-9a-f]{8})){0,200}/iy;
/** Not part of an address, a date or a byte count. */
const WORD = /\w+(?!\w|[./]\w)(?! (?:more|bytes|octets|items)\b(?<=\W\d{1,5} [a-z]{4,6}))/iy;
const SIGNED_WORD = new RegExp(`'.'|-?${WORD.source}`, 'iy');
const COMMENT = /(?:\s{0,40}\/\*.{0,80}?\*\/)?/.source;
const GAPS: [gap: string, pattern: RegExp][] = [
  [',', new RegExp(`["']?${COMMENT} ?[,;]${COMMENT}\\s*(?:\\(byte\\) ?)?(?:"|'(?!.'))?`, 'y')],
  ['+', /["']\s*[+\s]\s*["']/y],
  [' ', /\s+(?:[-┊]\s+)?/y],
  [':', /:(?=\w)/y],
  ['-', /-(?=\w)/y],
  ['|', /\|(?=\w)/y],
];
const HEX_WORD = /^(0x|x(?=.{8}))?([0-9a-f]+)(?:u8)?$/i;
/** A word that ends here may have been cut in the middle of a byte. */
const CUT_END = /\s*$|["'*.…\]]/y;
const LONGEST_ROW = 64;

/** Whether the rest of the line is the ASCII column of these digits, which can itself look like hex. */
export function isAsciiColumn(text: string, from: number, digits: string): boolean {
  if (digits.length > 2 * LONGEST_ROW || text.length - from > 4 * LONGEST_ROW) return false;
  const [column, characters] = [text.slice(from), Buffer.from(digits, 'hex').toString('latin1')];
  const letters = (each: string): string => each.replace(/[^0-9a-z]/gi, '');
  const visible = (each: string): number => each.replaceAll(' ', '').length;
  return letters(column) === letters(characters) && visible(column) >= visible(characters);
}

interface Spelling extends Omit<Notation, 'read'> {
  word?: RegExp;
  gaps?: string;
  mixesGaps?: boolean;
  /** Its words are their own digits. */
  isPlainHex?: boolean;
  isTorn?(run: ByteRun, text: string): boolean;
  isMisread?(run: ByteRun, text: string): boolean;
  /** `first` is the first word of the run. */
  digitsOf(word: string, first: string, isAtCut: () => boolean): string | undefined;
}

function gapAt(text: string, from: number): [gap: string, end: number] {
  for (const [gap, pattern] of GAPS) {
    const end = after(pattern, text, from);
    if (end > from) return [gap, end];
  }
  return ['', from];
}

const ALIKE = new Map<string, RegExp>();

/** Takes at one go the words that are written just like the last, but for the final one. Returns the run's new end. */
function takeAlike(run: ByteRun, text: string): number {
  const { gap, wordSize } = run;
  if (wordSize > 16 || gap === '|' || gap === '+') return run.end;
  const word = `${gap}[0-9a-fA-F]{${wordSize}}`;
  const pattern = ALIKE.get(word) ?? new RegExp(`(?:${word}(?=${word})){0,1024}`, 'y');
  ALIKE.set(word, pattern);
  const end = after(pattern, text, run.end);
  run.digits += text.slice(run.end, end).replaceAll(gap, '');
  run.lastWord += end - run.end;
  run.end = end;
  return end;
}

/** As `00 20 9` does, where `0 20 9` would not. */
function lacksLastDigit({ start, end, lastWord, lastSize }: ByteRun, text: string): boolean {
  if (lastSize !== 2 || !/^(?:0x)?\w(?:$|\s)/.test(text.slice(lastWord, end + 1))) return false;
  const others = text.slice(Math.max(start, lastWord - 256), lastWord);
  return /\b(?:0x)?0[0-9a-f]\b/i.test(others) && !/\W(?:0x)?\w\b/.test(others);
}

function wordwise({
  word: pattern = WORD,
  gaps = ', :-|+',
  mixesGaps,
  isPlainHex,
  isTorn,
  isMisread,
  digitsOf,
  ...facts
}: Spelling): Notation {
  const read = (text: string, from: number): ByteRun | undefined => {
    const start = after(FILLER, text, from);
    let run: ByteRun | undefined;
    let [first, end] = ['', start];
    const isAtCut = (): boolean => end === text.length || after(CUT_END, text, end) > end;
    for (let at = start, gap = ''; ; ) {
      end = after(pattern, text, at);
      const word = text.slice(at, end);
      first ||= word;
      const digits = word === '' ? undefined : digitsOf(word, first, isAtCut);
      if (digits === undefined) return run;
      if (run === undefined) run = { start, end, digits, wordSize: 0, gap, lastWord: at, lastSize: digits.length };
      else {
        run.wordSize ||= run.digits.length;
        run.digits += digits;
        run.end = end;
        run.gap ||= gap;
        run.lastWord = at;
        run.lastSize = digits.length;
      }
      if (isPlainHex && digits.length === run.wordSize && word === digits) end = takeAlike(run, text);
      if (facts.isUniform && digits.length < run.wordSize && !/^0x/i.test(word)) return run;
      [gap, at] = gapAt(text, end);
      // Some dumps part their two halves with a dash.
      const isAlike = run.gap === '' || gap === run.gap || (gap === '-' && run.gap === ' ');
      if (gap === '' || !gaps.includes(gap) || !(isAlike || mixesGaps)) return run;
      if (gap === ' ' && at - end > 1 && isAsciiColumn(text, end, run.digits)) return run;
    }
  };
  return {
    ...facts,
    read(text, from) {
      const run = read(text, from);
      if (run === undefined || isMisread?.(run, text)) return undefined;
      run.isTorn = isTorn?.(run, text) || lacksLastDigit(run, text);
      return run;
    },
  };
}

/** Source code, and Go's way to print a slice, have no hex without a prefix. */
function isDecimalList({ start, end, gap }: ByteRun, text: string): boolean {
  const isListed =
    /[{<]/.test(text[start - 1] ?? '') ||
    (text[start - 1] === '[' && gap !== ',' && text[start - 2] === '"') ||
    (text[start - 1] === '[' && gap === ' ');
  return isListed && /^(?:(?:0|[1-9]\d?)(?:[, ]+|$)){1,64}$/.test(text.slice(start, Math.min(end, start + 256)));
}

function uniformHex(word: string, first: string, isAtCut: () => boolean): string | undefined {
  const [, prefix, digits] = HEX_WORD.exec(word) ?? [];
  if (digits === undefined || (prefix === undefined) === /^0?x/i.test(first)) return undefined;
  if (prefix !== undefined && digits.length === 1) return `0${digits}`;
  if (prefix === undefined && word.length > first.length) return undefined;
  return digits.length % 2 === 0 || digits.length > 16 || isAtCut() ? digits : undefined;
}

const reversed = (digits: string): string => Buffer.from(digits, 'hex').reverse().toString('hex');

const hex = wordwise({
  name: 'hex',
  handicap: 0,
  isUniform: true,
  isPlainHex: true,
  isMisread: isDecimalList,
  digitsOf: uniformHex,
});

export const decimal = wordwise({
  name: 'decimal',
  handicap: 0,
  word: SIGNED_WORD,
  gaps: ', ',
  isTorn: ({ end }, text) => /^[,\s]+(?:-|0x)$/.test(text.slice(end, end + 8)),
  digitsOf(word) {
    // Source code mixes in hex and characters.
    if (word[0] === "'") return byteInHex(word.charCodeAt(1));
    const value = /^(?:-?[1-9]\d?|-?\d{3}|0|0x[0-9a-f]{1,2})(?:u8)?$/i.test(word) && Number(word.replace('u8', ''));
    return value !== false && value >= -128 && value <= 255 ? byteInHex(value) : undefined;
  },
});

/** Field by field, or regrouped on the way. It would also take a number that follows the bytes. */
export const anyGroups = wordwise({
  name: 'hex in groups of any size',
  handicap: 8,
  mixesGaps: true,
  isPlainHex: true,
  digitsOf: (word) => HEX_WORD.exec(word)?.[2],
});

export const WORD_NOTATIONS: readonly Notation[] = [
  hex,
  decimal,
  wordwise({
    name: 'hex without leading zeros',
    handicap: 0,
    isMisread: isDecimalList,
    digitsOf(word, first) {
      if (word.startsWith('0x') !== first.startsWith('0x')) return undefined;
      // A negative char is printed as a whole int.
      return /^(?:0x)?(?:ffffff(?=[89a-f].))?([0-9a-f]{1,2})$/i.exec(word)?.[1].padStart(2, '0');
    },
  }),
  // hexdump, od -x and xxd -e print words in the byte order of the host.
  wordwise({
    name: 'little-endian words',
    handicap: 1,
    isUniform: true,
    gaps: ' ',
    isTorn: ({ lastSize, wordSize }) => lastSize < wordSize,
    digitsOf(word, first) {
      const digits = first.length > 18 ? undefined : uniformHex(word, first, () => false);
      return digits && reversed(digits);
    },
  }),
  wordwise({
    name: 'octal',
    handicap: 1,
    gaps: ', ',
    digitsOf(word) {
      if (/^[01][0-7]{5}$/.test(word)) return reversed(Number.parseInt(word, 8).toString(16).padStart(4, '0'));
      return /^(?:0o?)?[0-3][0-7]{2}$/.test(word) ? byteInHex(Number.parseInt(word.slice(-3), 8)) : undefined;
    },
  }),
  characters,
  anyGroups,
];
