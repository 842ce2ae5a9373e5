import { originalsOf } from './carriers/index.js';
import { type Line, lastOrigin } from './line.js';
import type { Effort } from './next-row.js';
import {
  type Cutter,
  hasHeader,
  isProven,
  lastRowOf,
  type Piece,
  REMNANT_DISTANCE,
  type SiteReading,
  WEIGHT_WITHOUT_HEADER,
} from './reading.js';
import { Scan } from './scan.js';

const MOST_ORIGINALS = 48;
/** One part is likelier than two that hold the same bytes. */
const COST_OF_ANOTHER = 20 * WEIGHT_WITHOUT_HEADER;

/** Whether another way to undo the carriers might explain more. */
const isOpen = (reading: SiteReading<Piece>): boolean =>
  !isProven(reading) &&
  reading.pieces.some(({ standing }) => standing === 'flawed' || (standing === 'stray' && reading.isOffered));

/** Cutting a message short earns nothing for what its remains then seem to be. */
function scoreOf(readings: readonly SiteReading<Piece>[]): number {
  let [sum, brokenUntil] = [0, -1];
  for (const reading of readings) {
    const isRemnant = reading.tape.rows[0].index <= brokenUntil && !hasHeader(reading);
    if (!isRemnant) sum += Math.max(0, reading.score - (sum > 0 ? COST_OF_ANOTHER : 0));
    if (reading.pieces.at(-1)?.isBroken || isRemnant)
      brokenUntil = Math.max(brokenUntil, lastRowOf(reading).index + REMNANT_DISTANCE);
  }
  return sum;
}

// Positions in the input, as `Origin.index` counts them.
export const firstInputOf = ({ tape }: SiteReading<Piece>): number => tape.rows[0].line.origin.index;
export const lastInputOf = (reading: SiteReading<Piece>): number => lastOrigin(lastRowOf(reading).line).index;

/** Finds the bytes in a passage, under whatever carriers explain them best. */
export class PassageSearch<P extends Piece> {
  constructor(
    private readonly cut: Cutter<P>,
    private readonly effort: Effort,
  ) {}

  /** `goesOn`: more lines will follow, so the last bytes may well be unfinished. */
  read(passage: readonly Line[], skip: number, goesOn: boolean): SiteReading<P>[] {
    const [likeliest] = originalsOf(passage);
    const readings = new Scan(likeliest, this.cut, this.effort, skip).read();
    const offset = passage[0]?.origin.index ?? 0;
    const result: SiteReading<P>[] = [];
    let [from, firstLine, lastUsed] = [0, 0, -1];
    // What is proven parts the passage, so that one doubt does not cost a search through all of it.
    for (const [index, reading] of readings.entries()) {
      lastUsed = Math.max(lastUsed, lastInputOf(reading));
      const next = readings.at(index + 1);
      if (next && !(isProven(reading) && firstInputOf(next) > lastUsed)) continue;
      const end = next ? lastUsed + 1 - offset : passage.length;
      let part = readings.slice(from, index + 1);
      if (part.some(isOpen))
        part = this.bestOf(passage.slice(firstLine, end), part, from === 0 ? skip : 0, goesOn && !next);
      for (const each of part) result.push(each);
      [from, firstLine] = [index + 1, end];
    }
    return result;
  }

  private bestOf(
    passage: readonly Line[],
    plainest: SiteReading<P>[],
    skip: number,
    goesOn: boolean,
  ): SiteReading<P>[] {
    const size = passage.reduce((sum, { text }) => sum + text.length + 1, 0);
    const isDone = (readings: SiteReading<P>[]): boolean =>
      goesOn && readings.length > 1 ? !readings.slice(0, -1).some(isOpen) : !readings.some(isOpen);
    let [best, bestScore, tries] = [plainest, scoreOf(plainest), 0];
    for (const lines of originalsOf(passage)) {
      if (isDone(best) || tries++ === MOST_ORIGINALS || this.effort.left < 0) break;
      this.effort.left -= size;
      const readings = new Scan(lines, this.cut, this.effort, skip).read();
      const score = scoreOf(readings);
      if (score > bestScore) [best, bestScore] = [readings, score];
    }
    return best;
  }
}
