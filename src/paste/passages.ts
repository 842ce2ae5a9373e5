import { withoutColors } from './carriers/terminal.js';
import { type Line, lastOrigin, NO_JOINTS } from './line.js';
import { type Effort, LONGEST_INTERRUPTION } from './next-row.js';
import type { Cutter, Piece, SiteReading } from './reading.js';
import { firstInputOf, lastInputOf, PassageSearch } from './search.js';

const anyOf = (...patterns: RegExp[]): RegExp => new RegExp(patterns.map(({ source }) => source).join('|'), 'i');

/** A line that is worth a closer look. Most lines of a log are not. */
const PROMISING = anyOf(
  /ffffff|\/\/\/\/|________|\\[nxu0-3]|#012|\*\*MSG|notif|subcode|\(byte\)|0x[0-9a-f]{1,2},|-1, ?-1/,
  /\b(?:0x)?[0-9a-f]{1,8}([ \t,:;|]{1,3}|["'], ?["'])(?:(?:0x)?[0-9a-f]{1,8}\1){3}|\b(?:[0-9a-f]{2}-){4}/,
  /(?:data|body|hex|raw|bytes|payload|attr\w{0,7}|nlri|tlvs?|segments?)\W{1,5}(?:0x|[0-9a-f]{4}|[0-9a-f]{2} [0-9a-f]{2}\b|\d{1,3}[ ,\]]|[\w+/]{10})|\b[\w+/]{66}/,
  /^[\s\d:a-fx,[\]{}()<>-]*[0-9a-f][\s,\]})>]*$|^\s*[\w+/]{8,}={0,2}\s*$/,
);
/** It may be data, but in a text that has many it is a hash or an identifier. */
const LONG_WORD = /[0-9a-f]{8}\W?[0-9a-f]{8}|[\w+/]{24}/i;
const MOST_LONG_WORDS = 4096;

/** Lines kept before a promising one, for a title or a lead that was wrapped. */
const CONTEXT = 12;
/** In characters: when what is settled gets passed on, and when even the rest must be. */
const [COMFORTABLE_SIZE, LARGEST_SIZE] = [1 << 17, 1 << 22];
/** In characters read: what a text has to start with, and what each of its own earns. */
const [FIRST_EFFORT, EFFORT_EARNED] = [1 << 22, 3];
const EFFORT_IN_A_PAUSE = 1 << 18;

/** A piece after which the text can be taken up again, and where. */
interface Rest {
  reading: number;
  piece: number;
  index: number;
  skip: number;
}

function lastRest<P extends Piece>(
  readings: readonly SiteReading<P>[],
  isSettled: (piece: P, lastIndex: number) => boolean,
): Rest | undefined {
  // Dumps may be interleaved, or share a line.
  let used = -1;
  const usedBefore = readings.map((reading) => {
    const before = used;
    used = Math.max(used, lastInputOf(reading));
    return before;
  });
  for (let reading = readings.length - 1; reading >= 0; reading--) {
    const { tape, pieces } = readings[reading];
    const nextStart = reading + 1 < readings.length ? firstInputOf(readings[reading + 1]) : Number.POSITIVE_INFINITY;
    for (let piece = pieces.length - 1; piece >= 0; piece--) {
      const { end } = pieces[piece];
      const row = tape.rows[tape.rowAt(end - 1)];
      const [first, last] = [row.line.origin.index, lastOrigin(row.line).index];
      if (nextStart <= last || usedBefore[reading] > last || !isSettled(pieces[piece], last)) continue;
      if (piece === pieces.length - 1) return { reading, piece, index: last + 1, skip: 0 };
      if (tape.startsInputLine(row) && usedBefore[reading] < first)
        return { reading, piece, index: first, skip: end - row.start };
    }
  }
  return undefined;
}

/** Gathers the lines around anything that looks like bytes, and passes on what is found in them. */
export class Passages<P extends Piece> {
  private readonly effort: Effort = { left: FIRST_EFFORT };
  private lines: Line[] = [];
  private count = 0;
  private size = 0;
  private nextSize = COMFORTABLE_SIZE;
  private skip = 0;
  /** Lines since the last promising one; undefined outside a passage. */
  private quiet: number | undefined;
  private longWords = 0;
  private countAtPause = 0;

  constructor(
    private readonly cut: Cutter<P>,
    private readonly onReading: (reading: SiteReading<P>) => void,
  ) {}

  line(raw: string, number: number): void {
    const text = withoutColors(raw);
    this.lines.push({ text, origin: { number, index: this.count++ }, joints: NO_JOINTS });
    this.size += text.length + 1;
    this.effort.left = Math.min(FIRST_EFFORT, Math.max(0, this.effort.left) + EFFORT_EARNED * (text.length + 1));
    if (this.isPromising(text)) this.quiet = 0;
    else if (this.quiet !== undefined) this.quiet++;
    else if (this.lines.length > CONTEXT) this.size -= (this.lines.shift()?.text.length ?? 0) + 1;

    if (this.quiet === undefined) return;
    if (this.size > Math.min(this.nextSize, LARGEST_SIZE)) this.settle(this.read(this.effort, true), false);
    if (this.quiet > LONGEST_INTERRUPTION || this.size > LARGEST_SIZE) this.end();
  }

  /** The writer has stopped for now, so whole messages are shown without waiting for what follows them. */
  pause(): void {
    if (this.quiet === undefined || this.size >= COMFORTABLE_SIZE || this.count === this.countAtPause) return;
    this.countAtPause = this.count;
    // The look has an effort of its own, or the number of pauses would decide how well the text is read.
    const effort = { left: EFFORT_IN_A_PAUSE };
    const readings = this.read(effort, true);
    if (effort.left >= 0) this.settle(readings, true);
  }

  end(): void {
    const readings = this.quiet === undefined ? [] : this.read(this.effort, false);
    this.keep(this.count - Math.min(CONTEXT, this.quiet ?? 0), 0);
    this.quiet = undefined;
    for (const reading of readings) this.onReading(reading);
  }

  private isPromising(text: string): boolean {
    if (PROMISING.test(text)) {
      this.longWords = 0;
      return true;
    }
    return this.longWords < MOST_LONG_WORDS && LONG_WORD.test(text) && ++this.longWords > 0;
  }

  private read(effort: Effort, goesOn: boolean): SiteReading<P>[] {
    return new PassageSearch(this.cut, effort).read(this.lines, this.skip, goesOn);
  }

  private settle(readings: readonly SiteReading<P>[], isLive: boolean): void {
    // Long lines fill a passage before many can follow.
    const horizon =
      this.count - (this.size > LARGEST_SIZE / 4 && this.lines.length < 64 ? 1 : 2 * LONGEST_INTERRUPTION);
    const isWhole = ({ standing }: P, index: number): boolean =>
      standing === 'proven' && (isLive || index < this.count - 1);
    const rest = lastRest(readings, (piece, index) => index < horizon || isWhole(piece, index));
    if (rest) this.keep(rest.index, rest.skip);
    else if (readings.length === 0) this.keep(horizon, 0);
    this.nextSize = Math.max(COMFORTABLE_SIZE, 2 * this.size);
    if (rest === undefined) return;
    for (const reading of readings.slice(0, rest.reading)) this.onReading(reading);
    this.onReading({ ...readings[rest.reading], pieces: readings[rest.reading].pieces.slice(0, rest.piece + 1) });
  }

  private keep(index: number, skip: number): void {
    this.lines = this.lines.filter(({ origin }) => origin.index >= index);
    this.size = this.lines.reduce((sum, { text }) => sum + text.length + 1, 0);
    this.nextSize = COMFORTABLE_SIZE;
    this.skip = skip;
  }
}
