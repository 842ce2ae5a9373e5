/** A word of a line that may hold hex. */
export interface Token {
  text: string;
  start: number;
  end: number;
  /** Absent if the token is not hex. */
  digits: string | undefined;
  style: '0x' | 'plain' | 'joined' | 'time' | 'text';
}

const TOKEN = /[^\s,;{}[\]()"'`=|<>\\]+/g;
const TIME_OR_DATE = /^(\d{1,2}:\d\d(:\d\d)?|\d{4}-\d\d-\d\d|\d\d-\d\d-\d{4}):?$/;
const LENGTH_WORD = /^(len|length|size):?$/i;
const UNIT_WORD = /^(bytes|octets)[.:]?$/i;
const MARKER_DIGITS = 32;

function classify(text: string, previous = '', next = ''): Pick<Token, 'digits' | 'style'> {
  const isCount = /^\d{1,5}:?$/.test(text) && (LENGTH_WORD.test(previous) || UNIT_WORD.test(next));
  if (isCount) return { digits: undefined, style: 'text' };
  if (/^0x[0-9a-f]+$/i.test(text)) return { digits: text.length === 3 ? `0${text[2]}` : text.slice(2), style: '0x' };
  if (/^[0-9a-f]+$/i.test(text)) return { digits: text, style: 'plain' };
  const groups = text.replace(/[:-]$/, '').split(/[:-]/);
  const isJoined = groups.every((group) => group.length % 2 === 0 && /^[0-9a-f]+$/i.test(group));
  return isJoined
    ? { digits: groups.join(''), style: TIME_OR_DATE.test(text) ? 'time' : 'joined' }
    : { digits: undefined, style: 'text' };
}

export function tokensOf(line: string): Token[] {
  // A lone dash parts the two halves of some dumps.
  const matches = [...line.matchAll(TOKEN)].filter(([text]) => text !== '-');
  return matches.map(({ 0: text, index }, at) => ({
    text,
    start: index,
    end: index + text.length,
    ...classify(text, matches[at - 1]?.[0], matches[at + 1]?.[0]),
  }));
}

export function digitsOf(run: readonly Token[]): string {
  return run
    .map((token) => token.digits)
    .join('')
    .toLowerCase();
}

export const isWholeBytes = ({ digits }: Token): boolean => digits !== undefined && digits.length % 2 === 0;

/** The tokens from `first` on that are written alike. The last of a line may be shorter. */
export function runFrom(tokens: readonly Token[], first: number, line: string): Token[] {
  const { style, digits: head = '' } = tokens[first];
  // After a whole marker, a message may be written field by field, in groups of any size.
  let leadingOnes = /^f*/i.exec(head)?.[0].length ?? 0;
  let size = head.length;
  let last = first;
  for (; last + 1 < tokens.length && isWholeBytes(tokens[last]); last++) {
    const [previous, next] = [tokens[last], tokens[last + 1]];
    const digits = next.digits ?? '';
    if (!isWholeBytes(next) || line.slice(previous.end, next.start).includes('|')) break;
    const isAlike =
      next.style === style &&
      (style !== 'plain' || (previous.digits?.length === head.length && digits.length <= head.length));
    if (!isAlike && leadingOnes < MARKER_DIGITS) break;
    if (leadingOnes === size) leadingOnes += /^f*/i.exec(digits)?.[0].length ?? 0;
    size += digits.length;
  }
  return tokens.slice(first, last + 1);
}

/** The run up to its ASCII column, which can itself look like hex; undefined if it has none. */
export function beforeAsciiColumn(run: readonly Token[], line: string): Token[] | undefined {
  const squeeze = (text: string): string => text.replace(/[\s|]/g, '').replace(/[^!-~]/g, '.');
  let column = '';
  for (const [index, token] of run.slice(0, 64).entries()) {
    const characters = Buffer.from(token.digits ?? '', 'hex').toString('latin1');
    column += squeeze(characters.replace(/[^ -~]/g, '.'));
    const isSetApart = /^(\s\s|\s\|)/.test(line.slice(token.end, token.end + 2));
    if (isSetApart && line.length - token.end < 256 && column !== '' && squeeze(line.slice(token.end)) === column)
      return run.slice(0, index + 1);
  }
  return undefined;
}
