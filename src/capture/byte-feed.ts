import { NO_BYTES } from '../wire/octets.js';
import type { Chunks } from './chunks.js';
import { Damage, ENDS_EARLY } from './damage.js';

/** Chunks for a reader that asks for bytes by count, and so can stop exactly where its part of the input ends. */
export class ByteFeed {
  private readonly iterator: AsyncIterator<Buffer>;
  private held = NO_BYTES;

  constructor(chunks: Chunks) {
    this.iterator = chunks[Symbol.asyncIterator]();
  }

  /** All that has arrived and is not used up: at least `least` bytes, unless the input ends first. */
  async peek(least = 1): Promise<Buffer> {
    if (this.held.length >= least) return this.held;
    const pieces = this.held.length > 0 ? [this.held] : [];
    for (let size = this.held.length; size < least; ) {
      const next = await this.iterator.next();
      if (next.done) break;
      pieces.push(next.value);
      size += next.value.length;
    }
    this.held = pieces.length === 1 ? pieces[0] : Buffer.concat(pieces);
    return this.held;
  }

  /** Uses up bytes that `peek` has shown. */
  skip(count: number): void {
    this.held = this.held.subarray(count);
  }

  /** Exactly `count` bytes. */
  async take(count: number): Promise<Buffer> {
    const bytes = await this.peek(count);
    if (bytes.length < count) throw new Damage(ENDS_EARLY);
    this.skip(count);
    return bytes.subarray(0, count);
  }

  /** From one byte to `most`, as soon as there are any. */
  async takeSome(most: number): Promise<Buffer> {
    const { length } = await this.peek();
    return this.take(Math.max(1, Math.min(most, length)));
  }

  async close(): Promise<void> {
    await this.iterator.return?.();
  }
}
