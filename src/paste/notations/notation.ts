/** The bytes that a part of one line spells. */
export interface ByteRun {
  start: number;
  end: number;
  /** In hex. The count is odd where a line ends in the middle of a byte. */
  digits: string;
  /** How it is grouped: the digits of its first word and what parts the words, or 0 and '' for a single word. */
  wordSize: number;
  gap: string;
  /** Where its last word starts, and how many digits that gave. */
  lastWord: number;
  lastSize: number;
  /** It ends in the middle of something that cannot be put together from two rows. */
  isTorn?: boolean;
}

/** A way to write bytes. */
export interface Notation {
  name: string;
  /** How many more bytes it must explain than a plainer notation to be preferred. */
  handicap: number;
  /** Its rows are grouped alike, so that other hex can be told from them. */
  isUniform?: boolean;
  /** The run at `from`, after any blanks, quotes and brackets. */
  read(text: string, from: number): ByteRun | undefined;
}

export function unbrokenRun(start: number, end: number, digits: string): ByteRun | undefined {
  return digits === '' ? undefined : { start, end, digits, wordSize: 0, gap: '', lastWord: start, lastSize: 0 };
}

/** Where a sticky pattern ends if it matches at `from`, or else `from`. */
export function after(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from;
  return pattern.test(text) ? pattern.lastIndex : from;
}

export const byteInHex = (value: number): string => (value & 0xff).toString(16).padStart(2, '0');
