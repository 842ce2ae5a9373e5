import { after, type ByteRun, byteInHex, type Notation, unbrokenRun } from './notation.js';

// The notations that write bytes as a string.

const CHARACTER = /\\x([0-9a-f]{1,2})|\\([0-7]{1,3})|\\u([0-9a-f]{4})|\\(.)|./isuy;
const SHORT_ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t', a: '\x07', b: '\b', f: '\f', v: '\v' };
const BEFORE_STRING = /[\s[({+,=]*(?:[bB](?=["']))?/y;
/** Closes one string and opens the next. */
const NEXT_STRING = /["'][\s+]{1,40}[bB]?["']/y;
const LAST_QUOTE = /^["'][\s,;)\]}]*$/;

function readLiteral(text: string, from: number): ByteRun | undefined {
  const start = after(BEFORE_STRING, text, from);
  const quote = /["']/.exec(text[start] ?? '')?.[0];
  if (quote === undefined && text[start] !== '\\') return undefined;
  // Go leaves whatever is valid UTF-8 as a character; JSON has no other way to write a byte.
  const encoding = text.startsWith('\\u', start + 1) ? 'latin1' : 'utf8';
  let digits = '';
  let at = quote ? start + 1 : start;
  while (at < text.length) {
    if (text[at] === quote) {
      const next = after(NEXT_STRING, text, at);
      if (next === at || text[next - 1] !== quote) return unbrokenRun(start, at + 1, digits);
      at = next;
      continue;
    }
    CHARACTER.lastIndex = at;
    const [spelled = '\\', inHex, inOctal, unit, escaped] = CHARACTER.exec(text) ?? [];
    // What is left of an escape that was cut.
    if (spelled === '\\' || escaped === 'x' || (at + spelled.length === text.length && /^\\(x.|\d\d?)$/.test(spelled)))
      break;
    if (quote === undefined && spelled === ' ' && !text.slice(at, at + 64).includes('\\')) break;
    // The string was opened in an earlier row.
    if (quote === undefined && text.length - at < 8 && LAST_QUOTE.test(text.slice(at))) break;
    if (inHex ?? inOctal) digits += byteInHex(inHex ? Number.parseInt(inHex, 16) : Number.parseInt(inOctal, 8));
    else {
      const character = unit ? String.fromCharCode(Number.parseInt(unit, 16)) : SHORT_ESCAPES[escaped];
      digits += Buffer.from(character ?? escaped ?? spelled, encoding).toString('hex');
    }
    at += spelled.length;
  }
  return unbrokenRun(start, at, digits);
}

export const literal: Notation = { name: 'an escaped string', handicap: 0, read: readLiteral };

const ESCAPE_LIST = /(?:\\x[0-9a-f]{2}[ ,]{0,2}){1,65536}/iy;

export const escapeList: Notation = {
  name: 'a list of escapes',
  handicap: 1,
  read(text, from) {
    const start = after(/[\s"'[({]*/y, text, from);
    const end = after(ESCAPE_LIST, text, start);
    return unbrokenRun(start, end, text.slice(start, end).replace(/[\\x ,]/gi, ''));
  },
};

const CELL = / ([0-3][0-7]{2})| {2}\\([0abfnrtv])| {3}([ -~])/y;

/** od -c and hexdump -c give each byte four columns. */
export const characters: Notation = {
  name: 'characters',
  handicap: 2,
  read(text, from) {
    const start = from > 0 && /\S/.test(text[from] ?? '') ? from - 1 : from;
    let [digits, end] = ['', start];
    CELL.lastIndex = start;
    for (let cell = CELL.exec(text); cell; cell = CELL.exec(text)) {
      const [, inOctal, escaped, character] = cell;
      digits += byteInHex(
        inOctal ? Number.parseInt(inOctal, 8) : (character ?? SHORT_ESCAPES[escaped] ?? '\0').charCodeAt(0),
      );
      end = CELL.lastIndex;
    }
    return unbrokenRun(from, end, digits);
  },
};

const BEFORE_BASE64 = /(?:[\s"'`[({,|>]|b(?=["'])|\+ )*/y;
const BASE64 = /[\w+/-]*={0,2}/y;

export const base64: Notation = {
  name: 'base64',
  handicap: 0,
  read(text, from) {
    const start = after(BEFORE_BASE64, text, from);
    const end = after(BASE64, text, start);
    const run = unbrokenRun(start, end, Buffer.from(text.slice(start, end), 'base64').toString('hex'));
    return run && { ...run, isTorn: (end - start) % 4 !== 0 };
  },
};
