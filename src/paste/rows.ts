import { afterLead, leadOf } from './lead.js';
import type { ByteRun, Notation } from './notations/notation.js';
import { isAsciiColumn } from './notations/words.js';

/** How the rows of a dump are told from the lines around them. */
export type Manner =
  /** Rows are laid out like the first. */
  | 'alike'
  /** They are, and each ends in a number that is no data. */
  | 'counted'
  /** Any run is the next row. Only lengths that fit exactly can bear that out. */
  | 'loose';

/** What the rows of one dump share. */
export interface RowLayout {
  notation: Notation;
  manner: Manner;
  lead: string;
  first: ByteRun;
  /** Words follow the first row. */
  hasRemarks: boolean;
}

/** So many digits in a row are hardly there by chance. */
const CONVINCING_DIGITS = 16;
const CLEAN_END = /:?\s*$|\s*[,;"'`)\]}>\\|(<#*+[…]|\s*\/[/*]|\s*\.\.|\s\s|\t| --/y;
const RULER = /^(?:00)?(?:0102030405060708090a0b0c0d0e0f(?:10)?|01020304050607|123456789abcdef)$/i;
const REST_OF_WORD = /(?<!\w)x[0-9a-f]{2}$/i;
const WORD_START = /(?<![\w+/.-])[\w+/"'\\-]|(?<=\w-)\w/g;

export const isRuler = ({ digits }: ByteRun): boolean =>
  digits.length <= 34 && RULER.test(digits.replace(/^0(?=12)/, ''));

export function endsCleanly(text: string, { end, digits }: ByteRun): boolean {
  CLEAN_END.lastIndex = end;
  return CLEAN_END.test(text) || isAsciiColumn(text, end, digits);
}

export function runAt(text: string, from: number, { notation, manner }: Pick<RowLayout, 'notation' | 'manner'>) {
  const run = notation.read(text, from);
  if (manner !== 'counted' || run === undefined || run.gap === '') return run;
  return /^\d+$/.test(text.slice(run.lastWord, run.end))
    ? { ...run, digits: run.digits.slice(0, -run.lastSize) }
    : undefined;
}

function isGroupedAlike(run: ByteRun, { notation, first, manner }: RowLayout): boolean {
  if (run.gap !== '' && run.gap !== first.gap) return first.gap === '' && run.gap !== ':' && run.gap !== '-';
  if (manner === 'loose' || !notation.isUniform || first.gap === '' || first.gap === ',') return true;
  return run.gap === '' ? run.digits.length <= first.wordSize : run.wordSize === first.wordSize;
}

/** The row in a line that starts with `lead`, which may be empty. */
export function rowAfter(lead: string, text: string, layout: RowLayout): ByteRun | undefined {
  const from = afterLead(lead, text);
  const run = from === -1 ? undefined : runAt(text, from, layout);
  if (run === undefined || !isGroupedAlike(run, layout)) return undefined;
  const isConvincing = run.gap !== '' && run.digits.length >= CONVINCING_DIGITS;
  return isConvincing || endsCleanly(text, run) || (layout.manner === 'loose' && layout.hasRemarks) ? run : undefined;
}

/** The longest run from a column on, whatever comes before it. */
function longestRun(text: string, from: number, layout: RowLayout): ByteRun | undefined {
  let best: ByteRun | undefined;
  WORD_START.lastIndex = from;
  for (let start = WORD_START.exec(text); start; start = WORD_START.exec(text)) {
    const run = runAt(text, start.index, layout);
    if (run === undefined) continue;
    WORD_START.lastIndex = run.lastWord > run.start ? run.lastWord : run.end;
    if (run.digits.length >= (best?.digits.length ?? 0)) best = run;
  }
  return best;
}

/** A row under another lead than the first had, as when a header and its body are logged apart. */
export function rowWithOwnLead(text: string, from: number, layout: RowLayout): [ByteRun, lead: string] | undefined {
  const run = longestRun(text, from, layout);
  const isRow = run && run.digits.length >= CONVINCING_DIGITS / 2 && isGroupedAlike(run, layout);
  const lead = isRow ? leadOf(text, run.start) : undefined;
  return run && lead !== undefined && !REST_OF_WORD.test(lead.slice(-8)) ? [run, lead] : undefined;
}
