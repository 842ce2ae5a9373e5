import { offsetIn } from './lead.js';
import { type Line, lastOrigin, originAt } from './line.js';
import { type NextRow, nextRow, rangeIn, type Supply } from './next-row.js';
import type { ByteRun } from './notations/notation.js';
import { Offsets } from './offsets.js';
import type { RowLayout } from './rows.js';

/** One line's part of a tape. */
export interface Row {
  line: Line;
  index: number;
  run: ByteRun;
  /** Its bytes on the tape. */
  start: number;
  end: number;
  /** The first line since the row before that holds something else. */
  interruption: Line | undefined;
  /** An offset or a range says where it starts. */
  isPlaced: boolean;
  hasLead: boolean;
  /** Its words before the bytes are not those of the rows before, or it lacks their offset. */
  isForeign: boolean;
}

export const sizeOf = ({ start, end }: Row): number => end - start;

/** Bytes that the offsets show to be missing. The tape has zeros for them. */
export interface Hole {
  start: number;
  size: number;
  /** The row before it. */
  row: Row;
}

/** The bytes from one run on, through the rows that share its layout. It reads no further than it is asked to. */
export class Tape {
  readonly rows: Row[] = [];
  readonly holes: Hole[] = [];
  /** The rows after which an asterisk stands for repeats that no offset counts. The tape has them once. */
  readonly repeats: Row[] = [];
  private buffer = Buffer.allocUnsafe(0);
  private size = 0;
  private halfByte = '';
  private lead: string;
  private offsets: Offsets | undefined;
  /** Where the last row with an offset starts, and how long a whole row is. */
  private labelStart = 0;
  private rowSize: number;
  private firstOfRange: number | undefined;
  private isFinished = false;
  /** Lines that belong to the dump but add no bytes. */
  private readonly extras: number[] = [];

  constructor(
    private readonly supply: Supply,
    index: number,
    readonly layout: RowLayout,
  ) {
    const { lines } = supply;
    this.lead = layout.lead;
    this.followOffsets();
    for (let at = index; at >= Math.max(0, index - 2) && this.firstOfRange === undefined; at--)
      this.firstOfRange = rangeIn(lines[at]);
    this.append({ index, run: layout.first }, layout.first, false);
    this.rowSize = this.size;
  }

  get length(): number {
    return this.size;
  }

  get bytes(): Buffer {
    return this.buffer.subarray(0, this.size);
  }

  /** Nothing can be missing between its rows without a hole to show it. */
  get hasOffsets(): boolean {
    return this.offsets?.isProven ?? false;
  }

  /** Reads on until it has `size` bytes. False if there are not so many. */
  reach(size: number): boolean {
    while (this.size < size && !this.isFinished) this.isFinished = !this.readRow();
    return this.size >= size;
  }

  /** The position in `rows` of the one that holds a byte, or of the last before it. */
  rowAt(at: number): number {
    let [low, high] = [0, this.rows.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.rows[middle].start <= at) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** The number of the input's line that holds a byte. */
  lineAt(at: number): number {
    const { line, run, start, end } = this.rows[this.rowAt(at)];
    const share = Math.min(Math.max(0, at - start), end - start - 1) / Math.max(1, end - start);
    return originAt(line, run.start + Math.ceil(Math.max(0, share) * (run.end - run.start))).number;
  }

  /** Whether reading can start again at a row's line, which a carrier may have packed into one with others. */
  startsInputLine({ line, index }: Row): boolean {
    return index === 0 || line.origin.index > lastOrigin(this.supply.lines[index - 1]).index;
  }

  /** What is written after a row, up to the end of the next line. */
  textAfter({ line, run, index }: Row): string {
    return `${line.text.slice(run.end, run.end + 200)}\n${this.supply.lines.at(index + 1)?.text.slice(0, 200) ?? ''}`;
  }

  /** The indexes of the lines after the first that the bytes up to `end` use up. */
  linesUsed(end: number): number[] {
    const rows = this.rows.slice(0, this.rowAt(end - 1) + 1);
    const extras = this.extras.filter((index) => end >= this.size || index < rows[rows.length - 1].index);
    return [...rows.map(({ index }) => index).filter((index) => index > rows[0].index), ...extras];
  }

  private followOffsets(): void {
    const label = this.lead === '' ? undefined : offsetIn(this.lead);
    this.offsets = label === undefined ? undefined : new Offsets(label);
  }

  private get last(): Row {
    return this.rows[this.rows.length - 1];
  }

  private readRow(): boolean {
    const { last, size, lead } = this;
    // A number or two in a sentence start no dump.
    if (last.run.isTorn || (this.layout.hasRemarks && size < 4 && this.buffer[0] !== 0xff)) return false;
    const before = this.rows.at(-2);
    const next = nextRow(this.supply, this.layout, {
      index: Math.max(last.index, this.extras.at(-1) ?? 0),
      column: last.run.end,
      lead,
      size,
      lastSize: last.end - last.start,
      sizeBefore: before && before.end - before.start,
      hasOffsets: this.offsets?.isLikely ?? false,
    });
    if (next === undefined) return false;
    const start = this.startOf(next);
    if (start !== undefined && start <= this.labelStart) return this.passOver(next, start);
    if (start !== undefined) this.moveTo(start, next);
    else if (next.isAfterRepeats) {
      this.repeats.push(last);
      this.write(this.buffer.toString('hex', last.start, last.end));
    }
    if (next.run === undefined) {
      if (start !== undefined) this.extras.push(next.index);
      return false;
    }
    if (next.newLead !== undefined) {
      this.lead = next.newLead;
      this.followOffsets();
    }
    if (next.label !== undefined || next.newLead !== undefined || start !== undefined) this.labelStart = this.size;
    this.append(next, next.run, start !== undefined);
    return true;
  }

  /** Where the text says that a row starts on the tape. */
  private startOf({ range, label }: NextRow): number | undefined {
    if (range !== undefined) return range - (this.firstOfRange ?? Number(range !== this.size));
    const size = this.size - this.labelStart;
    const step = label === undefined ? undefined : this.offsets?.stepTo(label, size, this.rowSize);
    if (step === size) this.rowSize = Math.max(this.rowSize, size);
    return step === undefined ? undefined : this.labelStart + step;
  }

  /** A pager prints some rows again. Any other row that goes back belongs to another dump. */
  private passOver({ run, index }: NextRow, start: number): boolean {
    const isKnown =
      run &&
      start > 0 &&
      this.buffer.toString('hex', start, start + run.digits.length / 2) === run.digits.toLowerCase();
    if (isKnown) this.extras.push(index);
    return isKnown === true;
  }

  private moveTo(start: number, { isAfterRepeats, run }: NextRow): void {
    const { last, size } = this;
    this.halfByte = '';
    if (start === size) return;
    if (start < size) {
      // The row ran on into a column beside it, or its last word was padded.
      if (run === undefined || start - this.labelStart === this.rowSize)
        this.size = last.end = Math.max(start, last.start);
      return;
    }
    if (!isAfterRepeats) this.holes.push({ start: size, size: start - size, row: last });
    const filler = isAfterRepeats ? this.buffer.toString('hex', last.start, last.end) : '00';
    this.write(''.padEnd(2 * (start - size), filler));
    if (isAfterRepeats) last.end = this.size;
  }

  private append({ index, interruption, hasLead = false, newLead }: NextRow, run: ByteRun, isPlaced: boolean): void {
    const start = this.size;
    // A row that starts a message shows that the one before was cut in a byte, not wrapped.
    if (this.halfByte && /^f{32}[^f]/i.test(run.digits)) this.halfByte = '';
    this.write(run.digits);
    this.rows.push({
      line: this.supply.lines[index],
      index,
      run,
      start,
      end: this.size,
      interruption,
      isPlaced,
      hasLead,
      isForeign: !isPlaced && start > 0 && (newLead !== undefined || (this.hasOffsets && !hasLead)),
    });
  }

  private write(more: string): void {
    const digits = this.halfByte + more;
    const size = this.size + (digits.length >> 1);
    if (size > this.buffer.length) {
      const larger = Buffer.allocUnsafe(Math.max(size, 2 * this.buffer.length));
      this.buffer.copy(larger, 0, 0, this.size);
      this.buffer = larger;
    }
    this.buffer.write(digits, this.size, 'hex');
    this.size = size;
    this.halfByte = digits.length % 2 === 1 ? digits.slice(-1) : '';
  }
}
