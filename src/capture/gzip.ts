import { createGunzip } from 'node:zlib';
import { NO_BYTES } from '../wire/octets.js';
import type { ByteFeed } from './byte-feed.js';
import { type Chunks, slices } from './chunks.js';
import { Damage, WRONG_CHECKSUM } from './damage.js';

/** Small, so that one step cannot expand without bound. */
const SLICE_SIZE = 1 << 15;

/** A zlib stream that is fed one slice at a time. */
class Inflater {
  private readonly stream = createGunzip({ chunkSize: 1 << 16 });
  private closed: { error: Error | undefined } | undefined;
  private wake = (): void => {};

  constructor(receive: (bytes: Buffer, position: number) => void) {
    let position = 0;
    const close = (error?: Error): void => {
      this.closed = { error };
      this.wake();
    };
    this.stream.on('error', close).on('end', close);
    this.stream.on('data', (bytes: Buffer) => {
      receive(bytes, position);
      position += bytes.length;
    });
  }

  /** How many bytes zlib has taken. It stops at a zero after a member. */
  get used(): number {
    return this.stream.bytesWritten;
  }

  /** Resolves when the slice is used up, to the error if there was one. Without a slice, the input has ended. */
  async push(slice?: Buffer): Promise<Error | undefined> {
    if (this.closed === undefined)
      await new Promise<void>((resolve) => {
        this.wake = resolve;
        if (slice) this.stream.write(slice, (error) => error || resolve());
        else this.stream.end();
      });
    return this.closed?.error;
  }
}

/**
 * The members up to the end of the input or to padding. zlib drops the output of the call that fails. So a spare
 * stream follows one slice behind, on another thread, and goes through a failing slice byte by byte.
 */
export async function* gzipMembers(feed: ByteFeed): Chunks {
  const output: Buffer[] = [];
  let emitted = 0;
  const emitNew = (bytes: Buffer, position: number): void => {
    if (position + bytes.length <= emitted) return;
    output.push(bytes.subarray(emitted - position));
    emitted = position + bytes.length;
  };
  const [lead, spare] = [new Inflater(emitNew), new Inflater(emitNew)];
  for (let previous = NO_BYTES; ; ) {
    const slice = (await feed.peek()).subarray(0, SLICE_SIZE);
    const usedBefore = lead.used;
    const [error] = await Promise.all([lead.push(slice.length > 0 ? slice : undefined), spare.push(previous)]);
    if (error) for (const byte of slices(slice, 1)) if (await spare.push(byte)) break;
    yield* output.splice(0);
    if (error) throw new Damage(/incorrect (data|length) check/.test(error.message) ? WRONG_CHECKSUM : error.message);
    const used = lead.used - usedBefore;
    feed.skip(used);
    if (slice.length === 0 || used < slice.length) return;
    previous = slice;
  }
}
