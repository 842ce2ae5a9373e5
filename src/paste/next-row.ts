import { addressesIn, afterLead, isPrompt, offsetIn, startsEntry } from './lead.js';
import type { Line } from './line.js';
import type { ByteRun } from './notations/notation.js';
import { isRuler, type RowLayout, rowAfter, rowWithOwnLead } from './rows.js';

/** How many more characters may be read in search of a better reading. It keeps the time linear. */
export interface Effort {
  left: number;
}

/** The lines that a dump may go on in. */
export interface Supply {
  lines: readonly Line[];
  effort: Effort;
  /** Those that are rows of an earlier dump, for two may be interleaved. */
  taken: Set<number>;
}

/** How a dump has gone so far. */
interface DumpProgress {
  index: number;
  column: number;
  lead: string;
  /** In bytes: all of it, its last row and the one before. */
  size: number;
  lastSize: number;
  sizeBefore: number | undefined;
  hasOffsets: boolean;
}

export interface NextRow {
  index: number;
  /** Absent in the line that closes a dump with its last offset. */
  run: ByteRun | undefined;
  /** It has words before it, as the first row has. */
  hasLead?: boolean;
  /** The number before it, which may be an offset. */
  label?: string;
  /** Set if the later rows have this lead, rather than that of the first. */
  newLead?: string;
  /** Where the log says that it starts. */
  range?: number;
  /** An asterisk stands for rows like the one before. */
  isAfterRepeats?: boolean;
  /** The first line since the row before that holds something else. */
  interruption?: Line;
}

const RANGE = /\b(?:bytes|ranged?|ranging) from (\d{1,7}) to \d/i;
const NO_CONTENT = /^\s*(?:$|\/\/|\/\*(?!.{0,80}?\*\/\s*\w)|#\s|--\s|```\w{0,10}\s*$|[-+=|\s]{8,}$)/;
/** Lines of other text that a dump may go on after. */
export const LONGEST_INTERRUPTION = 30;
/** Logs that give a header a field of its own part the bytes after the marker or the type. */
const HEADER_SIZES = [16, 19];
export const WIDEST_ROW = 64;

export function rangeIn({ text }: Line): number | undefined {
  const first = RANGE.exec(text)?.[1];
  return first === undefined ? undefined : Number(first);
}

/** After a row that is not full, other text means that the dump is over. */
function isFull({ lastSize, sizeBefore, lead }: DumpProgress): boolean {
  if (sizeBefore !== undefined) return lastSize >= sizeBefore;
  return lastSize <= WIDEST_ROW ? lastSize % 2 === 0 && lastSize >= 8 : lead !== '' && lastSize % 16 === 0;
}

/** Where a line's lead ends, or -1 if it is not the lead of this dump. */
function endOfLead(lead: string, text: string): number {
  const end = lead === '' ? -1 : afterLead(lead, text);
  if (end === -1) return end;
  const own = text.slice(0, end);
  // An offset must not be found in a row's first byte.
  if (/^\w{4,}$/.test(lead) && own.trim().length < lead.length) return -1;
  return addressesIn(own) === addressesIn(lead) ? end : -1;
}

export function nextRow(supply: Supply, layout: RowLayout, progress: DumpProgress): NextRow | undefined {
  const { lines } = supply;
  const { lead, size, hasOffsets } = progress;
  const isFirst = progress.sizeBefore === undefined && !hasOffsets;
  const isLoose = layout.manner === 'loose';
  const isHeader = isFirst && HEADER_SIZES.includes(size);
  const beside = (isLoose || isHeader) && rowWithOwnLead(lines[progress.index].text, progress.column, layout);
  if (beside) return { index: progress.index, run: beside[0] };

  const next: NextRow = { index: progress.index, run: undefined };
  while (++next.index < lines.length && next.index - progress.index <= LONGEST_INTERRUPTION) {
    if (supply.taken.has(next.index)) continue;
    const line = lines[next.index];
    const { text } = line;
    supply.effort.left -= text.length + 1;
    next.range = rangeIn(line) ?? next.range;
    const mayGoOn = !next.interruption || isLoose || isHeader || isFull(progress);
    if (!mayGoOn && !hasOffsets && next.range === undefined && next.index - progress.index > 4) return undefined;

    const leadEnd = endOfLead(lead, text);
    next.run = leadEnd === -1 ? undefined : rowAfter(lead, text, layout);
    next.hasLead = next.run !== undefined;
    if (next.run || (hasOffsets && leadEnd !== -1 && text.slice(leadEnd).trim() === ''))
      next.label = offsetIn(text.slice(0, leadEnd));
    else if (text.slice(Math.max(0, leadEnd)).trim() === '*') {
      next.isAfterRepeats = true;
      continue;
    } else if (NO_CONTENT.test(text.slice(Math.max(0, leadEnd)))) continue;
    else if (!(startsEntry(text) || isPrompt(text) || (hasOffsets && leadEnd !== -1)))
      next.run = rowAfter('', text, layout);

    if (next.run === undefined && next.label === undefined) {
      const isSecond = progress.sizeBefore === undefined && size >= 8 && size <= WIDEST_ROW && !next.interruption;
      const isFree = isLoose || next.range !== undefined || (isHeader && size !== HEADER_SIZES[0]);
      const own = (isFree || isSecond) && !isPrompt(text) && rowWithOwnLead(text, 0, layout);
      const isOtherPeer =
        own && addressesIn(own[1]) !== '' && addressesIn(lead) !== '' && addressesIn(own[1]) !== addressesIn(lead);
      if (own && !isOtherPeer && (isFree || own[0].digits.length >= 2 * size)) [next.run, next.newLead] = own;
    }
    if (next.run && next.label === undefined && !isLoose && isRuler(next.run)) continue;
    if (next.run || next.label !== undefined)
      return mayGoOn || next.range !== undefined || (hasOffsets && next.label !== undefined) ? next : undefined;
    next.interruption ??= line;
  }
  return undefined;
}
