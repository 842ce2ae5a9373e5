import { captureRules } from '../../../capture/rules.js';
import { WIDEST_ROW } from '../../../paste/next-row.js';
import { type Hole, sizeOf, type Tape } from '../../../paste/tape.js';
import type { LengthProof } from '../../../protocols/protocol.js';
import { counted, grouped } from '../../../wire/text.js';
import type { PasteDamage } from './find.js';
import { firstSuspect, lostLines } from './suspects.js';

/** Something on a tape whose bytes are not as many as its own length says. */
interface Mismatch extends LengthProof {
  /** With its article: "a BGP message". */
  noun: string;
  start: number;
  size: number;
  length: number;
}

export const holesBetween = (tape: Tape, start: number, end: number): Hole[] =>
  tape.holes.filter((hole) => hole.start < end && hole.start + hole.size > start);

/** `length` is undefined if the hole leaves it unknown. */
export function holeDamage(tape: Tape, holes: Hole[], noun: string, start: number, length?: number): PasteDamage {
  const [{ row, start: at, size }] = holes;
  const missing = holes.reduce((sum, hole) => sum + hole.size, 0);
  const rowSize = sizeOf(row);
  // A row that is too short may lack any of its bytes.
  const isInRow = rowSize <= WIDEST_ROW && size % Math.max(1, rowSize) !== 0;
  const readable = Math.max(0, (isInRow ? row.start : at) - start);
  const where = `${isInRow ? 'in' : 'after'} line ${tape.lineAt(row.end - 1)}`;
  const more = holes.length > 1 ? ` and in ${counted(holes.length - 1, 'later place')}` : '';
  const whole = length === undefined ? '' : ` of the ${grouped(length)}`;
  const rest = readable > 0 ? `; only the first ${grouped(readable)}${whole} bytes of ${noun} can be read` : '';
  const message = `${counted(missing, 'byte is', 'bytes are')} missing ${where}${more}${rest}`;
  return { rule: captureRules['stream-gap'], message, readable, missing };
}

export function damageOf(tape: Tape, { noun, start, size, length, astray, trusted }: Mismatch): PasteDamage {
  const end = start + size;
  const missing = size < length ? length - size : undefined;
  const [first, last] = [tape.lineAt(start), tape.lineAt(end - 1)];
  const doubt = (why: string, readable: number): PasteDamage => ({
    rule: captureRules['doubtful-line'],
    message: `${noun} of ${grouped(length)} bytes ${size === length ? 'is in doubt' : `has ${grouped(size)} here`}: ${why}`,
    readable: Math.min(readable, length),
    missing,
  });
  const repeat = tape.repeats.find((row) => row.end > start && row.end < end);
  if (repeat)
    return doubt(
      `the * after line ${tape.lineAt(repeat.start)} does not say how many rows it hides`,
      repeat.end - start,
    );
  const suspect = firstSuspect(tape, start, end, size - length);
  if (suspect) {
    // Lengths that stop fitting earlier are the sender's fault, or the true cause.
    const readable = astray !== undefined && start + astray < suspect.at ? trusted : suspect.at - start;
    return doubt(`line ${suspect.line} ${suspect.why}`, readable);
  }

  const firstRow = tape.rows[tape.rowAt(start)];
  const inFirstLine = firstRow.line.joints.length > 0 ? 0 : firstRow.end - start;
  const strayLine = astray === undefined ? undefined : tape.lineAt(start + astray);
  const lost = missing === undefined ? undefined : lostLines(tape, start, end, missing);
  if (lost && strayLine !== undefined)
    return doubt(`its lengths stop fitting in line ${strayLine}, so a line may be missing before that`, trusted);
  if (lost?.hasEnd)
    return doubt(
      `line ${last} looks like its end, so a line may be missing between line ${first} and there`,
      inFirstLine,
    );
  if (missing === undefined && astray === undefined)
    return doubt(`something between line ${first} and line ${last} may not belong to it`, inFirstLine);
  // Rows that are all there vouch for each other, and then a length that does not fit is the sender's.
  const isVouchedFor = tape.hasOffsets || tape.rowAt(end - 1) - tape.rowAt(start) >= 2;
  if (missing === undefined || (strayLine !== undefined && !(isVouchedFor && tape.layout.notation.isUniform))) {
    return doubt(`its lengths stop fitting at byte ${astray}, in line ${strayLine}`, trusted);
  }
  const caveat = lost ? '; if a line before that is missing instead, the later fields are wrong' : '';
  return {
    rule: captureRules['incomplete-message'],
    message: `${noun} stops after ${grouped(size)} of its ${grouped(length)} bytes, in line ${last}${caveat}`,
    readable: size,
    missing,
  };
}
