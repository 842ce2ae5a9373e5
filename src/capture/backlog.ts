import { NO_BYTES } from '../wire/octets.js';

/** The start of a record that has not all arrived. It copies, so that it does not keep whole chunks alive. */
export class Backlog {
  length = 0;
  private buffer = NO_BYTES;

  append(bytes: Buffer): void {
    const length = this.length + bytes.length;
    if (length > this.buffer.length) {
      const larger = Buffer.allocUnsafe(Math.max(length, this.buffer.length * 2));
      if (this.length > 0) this.buffer.copy(larger, 0, 0, this.length);
      this.buffer = larger;
    }
    this.buffer.set(bytes, this.length);
    this.length = length;
  }

  /** Hands over the bytes, which will not change afterwards. */
  take(): Buffer {
    const bytes = this.buffer.subarray(0, this.length);
    this.buffer = NO_BYTES;
    this.length = 0;
    return bytes;
  }

  /** The backlog followed by `chunk`, or undefined if that is still fewer than `needed` bytes. */
  joined(chunk: Buffer, needed: number): Buffer | undefined {
    if (this.length === 0) return chunk;
    this.append(chunk);
    return this.length < needed ? undefined : this.take();
  }
}
