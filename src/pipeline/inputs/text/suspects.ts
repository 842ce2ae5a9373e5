import { CONTINUATION_LOST, LINES_LEFT_OUT, originAt } from '../../../paste/line.js';
import { base64 } from '../../../paste/notations/strings.js';
import { anyGroups } from '../../../paste/notations/words.js';
import { type Row, sizeOf, type Tape } from '../../../paste/tape.js';
import { MARKER_SIZE } from '../../../protocols/bgp/header.js';
import { counted, quoted } from '../../../wire/text.js';

// Where in a dump without offsets bytes may have been lost or added.

interface Suspect {
  /** The bytes before this one are not in doubt. */
  at: number;
  line: number;
  why: string;
}

const LOOKS_DAMAGED = /^\W*(?:\.\.\.|…|snip|omitted|truncated)|(?:\b[0-9a-f]{2,8}\b[ ,]+){4}|[0-9a-f]{16}/i;
const REST_OF_WORD = /^x?[0-9a-f]{1,3}[, ]*$/i;
const REPEATS = 'repeats the line before it';
const CLOSES = /^[\s,]*[\]})]|^["'](?!\s*[+\\])/;
/** In columns: a count or an ASCII column may come between. */
const NEARBY = 40;
const MOST_REPEATS = 64;
const SAYS_CUT = /^\W*(?:\.\.\.|…|trunc|snip|cut)/i;
/** Something that is no hex, then more that is. */
const GOES_ON = /^[\s,:]*(\S{1,40}?)[\s,:]*(?:(?:\b(?:0x)?[0-9a-f]{2,8}\b[\s,:]*){2}|[0-9a-f]{6})/i;

const rowsBetween = (tape: Tape, start: number, end: number): Row[] =>
  tape.rows.slice(tape.rowAt(start), tape.rowAt(end - 1) + 1);

const isRepeat = ({ bytes }: Tape, row: Row, before: Row): boolean =>
  bytes.subarray(row.start, row.end).equals(bytes.subarray(before.start, before.end));

const isAfterLoss = ({ interruption, isPlaced }: Row): boolean => !isPlaced && interruption?.text === CONTINUATION_LOST;

export const spansLoss = (tape: Tape, start: number, end: number): boolean =>
  rowsBetween(tape, start, end).slice(1).some(isAfterLoss);

/** The size of most rows, if they have one. The last may be shorter. */
function usualSize(rows: readonly Row[]): number | undefined {
  const sizes = rows.slice(0, -1).map(sizeOf);
  const middle = sizes.toSorted((a, b) => a - b)[sizes.length >> 1];
  const alike = sizes.filter((size) => size === middle).length;
  return alike >= 2 && alike > sizes.length / 2 ? middle : undefined;
}

function stumble(tape: Tape, { line, run, end }: Row): Suspect | undefined {
  const rest = line.text.slice(run.end, run.end + 200);
  const word = /^\s\s|^\s*[|"'\])}(]/.test(rest) ? undefined : GOES_ON.exec(rest)?.[1];
  if (word === undefined || tape.hasOffsets || tape.layout.notation === base64) return undefined;
  const why = `has ${quoted(word.slice(0, 12))} among its bytes`;
  return { at: end, line: originAt(line, run.end).number, why };
}

/** Among the lines that a carrier had made of one row. */
function doubledPart({ line: { text, joints }, run, start, end }: Row): Suspect | undefined {
  const part = (index: number): string => text.slice(joints[index - 1]?.column ?? 0, joints[index]?.column);
  const index = joints.findIndex(
    ({ column }, at) => column > run.start && column < run.end && part(at) === part(at + 1),
  );
  if (index === -1) return undefined;
  const at = start + Math.floor(((joints[index].column - run.start) / (run.end - run.start)) * (end - start) * 0.8);
  return { at, line: joints[index].origin.number, why: REPEATS };
}

/** A row that repeats the one before it, where the bytes would fit without it. */
export function needlessRepeat(
  tape: Tape,
  start: number,
  end: number,
  fits: (bytes: Buffer) => boolean,
): Suspect | undefined {
  const { bytes } = tape;
  const rows = rowsBetween(tape, start, end);
  const repeats = rows.filter((row, index) => index > 0 && !row.isPlaced && isRepeat(tape, row, rows[index - 1]));
  const row = repeats
    .slice(0, MOST_REPEATS)
    .find((each) => fits(Buffer.concat([bytes.subarray(start, each.start), bytes.subarray(each.end, end)])));
  return row && { at: row.start, line: tape.lineAt(row.start), why: REPEATS };
}

/** `surplus` is negative if bytes are lacking. */
export function firstSuspect(tape: Tape, start: number, end: number, surplus: number): Suspect | undefined {
  const rows = rowsBetween(tape, start, end);
  const usual = usualSize(rows);
  const doubled = surplus > 0 ? rows.map(doubledPart).find((each) => each !== undefined) : undefined;
  if (doubled) return doubled;
  for (const [index, row] of rows.entries()) {
    const [before, next] = [rows[index - 1], rows[index + 1]];
    const here = (why: string): Suspect => ({ at: Math.max(start, row.start), line: tape.lineAt(row.start), why });
    const { interruption } = row;
    if (before && !row.isPlaced) {
      if (isAfterLoss(row)) return here('goes on from a part of its entry that does not come before it');
      if (interruption?.text === LINES_LEFT_OUT && surplus < 0) return here('comes after lines that were left out');
      if (interruption && surplus < 0 && (LOOKS_DAMAGED.test(interruption.text) || surplus === -(usual ?? 0)))
        return { at: row.start, line: interruption.origin.number, why: 'stands among its rows, but is not like them' };
      // The marker, and any short row, may repeat by right.
      const mayBeCopy = sizeOf(row) >= 4 && row.end > start + MARKER_SIZE && surplus > 0 && surplus % sizeOf(row) === 0;
      if (mayBeCopy && isRepeat(tape, row, before)) return here(REPEATS);
    }
    if (next?.isPlaced) continue;
    const isOdd = usual !== undefined && next !== undefined && sizeOf(row) !== usual;
    // A first row is often shorter, to make room for the words before it.
    const counts = isOdd && (index > 0 || sizeOf(row) - usual === surplus);
    const suspect = usual === undefined || isOdd || next === undefined ? stumble(tape, row) : undefined;
    if (suspect) return suspect;
    if (counts) return here(`has ${counted(sizeOf(row), 'byte')} where the others have ${usual}`);
  }
  return undefined;
}

/** Whether a row passes over the rest of the number that the row before ends in. */
function seversWord({ line, run, interruption, isForeign }: Row, before: Row): boolean {
  const passed = interruption?.text ?? (isForeign ? line.text.slice(0, run.start) : '');
  return before.run.end === before.line.text.length && REST_OF_WORD.test(passed);
}

/** Whether a list goes on in the next line with no gap, so that its last number here may be only the start of one. */
export function endsInWord(tape: Tape, end: number): boolean {
  const [{ line, run }, last] = [tape.rows[0], tape.rows[tape.rowAt(end - 1)]];
  if (last.end !== end || line.text[run.start - 1] !== '[' || last.run.end < last.line.text.length) return false;
  const next = tape.reach(end + 1) ? tape.rows[tape.rowAt(end)] : undefined;
  return next !== undefined && !next.interruption && next.run.start <= tape.layout.lead.length + 1;
}

/** Whether digits are left outside the rows, which shows that lines were joined or parted wrongly. */
export function dropsBytes(tape: Tape, start: number, end: number): boolean {
  return rowsBetween(tape, start, end).some((row, index, rows) => {
    const { line, run } = row;
    if (index > 0 && seversWord(row, rows[index - 1])) return true;
    const joint = line.joints.find(({ column }) => column >= run.end && column < run.end + NEARBY);
    const dropped = joint && tape.layout.notation.read(line.text, joint.column);
    return dropped !== undefined && dropped.gap !== '' && dropped.digits.length >= 8;
  });
}

/**
 * Whether the rows are so uneven that their bytes may add up by chance. Some way to read a damaged paste usually does,
 * and must not be taken for a message that its sender got wrong.
 */
export function isRagged(tape: Tape, start: number, end: number): boolean {
  const rows = rowsBetween(tape, start, end);
  const isJoined = rows.some(({ line }) => line.joints.length > 0);
  if (isJoined && tape.layout.notation === anyGroups) return true;
  if (rows.length <= 3) return false;
  const usual = usualSize(rows);
  const inner = rows.slice(1, -1);
  const isOdd = (row: Row, index: number): boolean =>
    index === 0 || index > inner.length
      ? usual !== undefined && isJoined && sizeOf(row) > usual
      : sizeOf(row) !== usual;
  const odd = rows.filter(isOdd).length;
  if (tape.hasOffsets) return inner.some(({ isPlaced }) => !isPlaced);
  return odd > 0 && (isJoined || odd <= inner.length / 5);
}

/** How many bytes each line of the input holds, roughly, where the carriers have joined some. */
export function sizesOfLines(tape: Tape, from: number, to: number): number[] {
  const rows = rowsBetween(tape, from, to);
  if (usualSize(rows) !== undefined) return rows.map(sizeOf);
  return rows.flatMap((row) => {
    const { start, end } = row.run;
    const edges = [start, ...row.line.joints.map(({ column }) => column).filter((at) => at > start && at < end), end];
    return edges.slice(1).map((edge, index) => ((edge - edges[index]) * sizeOf(row)) / (end - start));
  });
}

/** Whether the bytes that are lacking would fill whole lines, and if so whether the last line looks like an end. */
export function lostLines(tape: Tape, start: number, end: number, missing: number): { hasEnd: boolean } | undefined {
  const rows = rowsBetween(tape, start, end);
  const after = tape.textAfter(rows[rows.length - 1]);
  if (rows.some(({ isPlaced }) => isPlaced) || SAYS_CUT.test(after)) return undefined;
  const sizes = sizesOfLines(tape, start, end);
  const last = sizes.pop() ?? 0;
  const inner = sizes.length > 2 ? sizes.slice(1) : sizes;
  if (inner.length === 0) return undefined;
  const [least, most] = [inner.reduce((a, b) => Math.min(a, b)), inner.reduce((a, b) => Math.max(a, b))];
  const isEven = least === most && tape.layout.notation.isUniform && rows.length > 2;
  // A last word may be padded, and words of uneven length fill lines unevenly.
  const padding = Math.max(0, tape.layout.first.wordSize / 2 - 1);
  const couldBe = isEven
    ? (most - (missing % most)) % most <= (rows.at(-1)?.run.digits.endsWith('00') ? padding : 0)
    : missing >= least / 2 && missing <= 2.5 * most;
  return couldBe ? { hasEnd: last < least || CLOSES.test(after) } : undefined;
}
