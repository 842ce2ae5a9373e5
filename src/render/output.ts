import type { Encoded } from './encoded.js';

/** Half of a pipe: a write then rarely has to wait for the reader. */
const FLUSH_AT = 1 << 15;
/** Room that is always free past the end, so that punctuation and numbers need no check. */
const SLACK = 64;
/** A UTF-16 unit takes at most three bytes of UTF-8. */
const MOST_BYTES_PER_UNIT = 3;
/** Below this length, copying in JavaScript is faster than a call into Node. */
const SHORT_TEXT = 48;

/** Gathers output into large writes. `write` must be done with the bytes when it returns. */
export class Output {
  buffer: Buffer = Buffer.allocUnsafeSlow(2 * FLUSH_AT);
  view = new DataView(this.buffer.buffer);
  length = 0;
  private capacity = this.buffer.length;

  constructor(public write: (bytes: Buffer) => void) {}

  /** Makes sure that `size` bytes, and a few, fit in `buffer` from `at` on. Gives that place, which a flush moves. */
  roomAt(at: number, size: number): number {
    return at + size + SLACK <= this.capacity ? at : this.startAnew(at, size);
  }

  private startAnew(length: number, size: number): number {
    this.length = length;
    this.flush();
    if (size + SLACK > this.capacity) {
      this.capacity = size + SLACK;
      this.buffer = Buffer.allocUnsafeSlow(this.capacity);
      this.view = new DataView(this.buffer.buffer);
    }
    return 0;
  }

  /** Adds text that more will follow at once. */
  part(text: string): void {
    this.length = this.textAt(this.length, text);
  }

  /** `part`, for a writer that keeps its own place. Gives the place after the text. */
  textAt(from: number, text: string): number {
    const count = text.length;
    const at = this.roomAt(from, count * MOST_BYTES_PER_UNIT);
    const { buffer } = this;
    if (count >= SHORT_TEXT) return at + buffer.write(text, at);
    for (let i = 0; i < count; i++) {
      const code = text.charCodeAt(i);
      if (code >= 0x80) return at + buffer.write(text, at);
      buffer[at + i] = code;
    }
    return at + count;
  }

  /** Adds one of the few bytes that are always free after a text. */
  byte(code: number): void {
    this.buffer[this.length++] = code;
  }

  /** `part`, for a text that recurs. Its padding spills into the room that is always free. */
  encoded(text: Encoded): void {
    const at = this.roomAt(this.length, text.size);
    this.length = text.writeTo(this.view, at);
  }

  /** Adds text that ends a record. */
  text(text: string): void {
    this.part(text);
    if (this.length >= FLUSH_AT) this.flush();
  }

  flush(): void {
    const { length } = this;
    this.length = 0;
    if (length > 0) this.write(this.buffer.subarray(0, length));
  }
}
