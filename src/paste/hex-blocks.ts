import { CONVINCING_DIGITS, type HexLine, type Offset, parseHexLine } from './hex-line.js';

const MAX_BLOCK_DIGITS = 2 << 20;

/** The bytes of consecutive lines. */
export interface HexBlock {
  bytes: Buffer;
  /** Where in `bytes` each line starts. */
  lineStarts: number[];
  /** How many bytes a dump's offsets skip just before the block. */
  missing: number;
  /** Its first line has the offset 0. */
  startsDump: boolean;
  /** The line of text before it. */
  title: string;
}

/** Tells the lines that hold data from the rest of a text, and joins them. */
export class HexBlocks {
  private digits = '';
  private lineStarts: number[] = [];
  private missing = 0;
  private title = '';
  /** The last line that held data, and whether other text has come since. */
  private previous: HexLine | undefined;
  private isInterrupted = true;
  private nextOffset: Offset | undefined;
  private startsDump = false;
  /** hexdump prints an asterisk in place of lines that repeat the one before. */
  private isRepeating = false;

  constructor(private readonly onBlock: (block: HexBlock) => void) {}

  line(text: string): void {
    const trimmed = text.trim();
    if (trimmed === '') return;
    if (this.nextOffset !== undefined && this.readDumpControl(trimmed)) return;
    const line = parseHexLine(text, this.nextOffset);
    if (line === undefined || !this.isData(line)) {
      this.flush();
      this.title = trimmed.slice(0, 200);
      this.isInterrupted = true;
      return;
    }
    if (line.offset !== undefined) this.moveTo(line.offset.value);
    // After an odd number of digits, a line that starts a message shows that the one before was cut, not wrapped.
    if (this.digits.length % 2 === 1 && line.digits.startsWith('f'.repeat(32))) this.digits = this.digits.slice(0, -1);
    if (this.digits.length % 2 === 0) this.lineStarts.push(this.digits.length / 2);
    this.digits += line.digits;
    this.nextOffset = line.offset && { ...line.offset, value: line.offset.value + (line.digits.length >> 1) };
    this.previous = line;
    this.isInterrupted = false;
    if (this.digits.length > MAX_BLOCK_DIGITS) this.flush(true);
  }

  /** Whether the block so far starts with these digits. */
  startsWith(digits: string): boolean {
    return this.digits.startsWith(digits);
  }

  /** Passes on the block so far. If more may follow, half a byte is kept for it. */
  flush(mayGoOn = false): void {
    const { digits, lineStarts, missing, title, startsDump } = this;
    this.digits = mayGoOn && digits.length % 2 === 1 ? digits.slice(-1) : '';
    this.lineStarts = [];
    if (digits.length < 2) return;
    this.missing = 0;
    this.title = '';
    this.startsDump = false;
    this.onBlock({ bytes: Buffer.from(digits, 'hex'), lineStarts, missing, title, startsDump });
  }

  private isData({ digits, offset, lead, hasTrailingText }: HexLine): boolean {
    if (offset !== undefined || digits.includes('f'.repeat(CONVINCING_DIGITS))) return true;
    const isLikePrevious = lead === this.previous?.lead && this.nextOffset === undefined;
    if (hasTrailingText) return isLikePrevious && digits.length >= CONVINCING_DIGITS;
    if (digits.length >= 2 * CONVINCING_DIGITS) return true;
    if (lead === '') return !this.isInterrupted || digits.startsWith('ff') || digits.length >= CONVINCING_DIGITS;
    return isLikePrevious;
  }

  /** The two lines of a dump that hold no data: an asterisk, and the total length at the end. */
  private readDumpControl(text: string): boolean {
    if (text === '*') {
      this.isRepeating = true;
      return true;
    }
    if (!/^0[0-9a-f]{5,7}$/i.test(text)) return false;
    const end = Number.parseInt(text, this.nextOffset?.base);
    const padding = (this.nextOffset?.value ?? 0) - end;
    if (this.isRepeating) this.moveTo(end);
    // The last word is padded.
    else if (padding > 0 && padding < 8) this.digits = this.digits.slice(0, -2 * padding);
    this.nextOffset = undefined;
    return true;
  }

  private moveTo(offset: number): void {
    const skipped = offset - (this.nextOffset?.value ?? offset);
    if (this.isRepeating && this.previous && skipped > 0 && skipped < MAX_BLOCK_DIGITS) {
      this.digits = this.digits.padEnd(this.digits.length + 2 * skipped, this.previous.digits);
    } else if (skipped !== 0 || offset === 0) {
      this.flush();
      this.missing = Math.max(0, skipped);
      this.startsDump = offset === 0;
    }
    this.isRepeating = false;
  }
}
