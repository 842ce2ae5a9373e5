import library from 'unbzip2-stream/lib/bzip2.js';
import { Backlog } from './backlog.js';
import type { ByteFeed } from './byte-feed.js';
import type { Chunks } from './chunks.js';
import { Damage, ENDS_EARLY, UNDECODABLE, WRONG_CHECKSUM } from './damage.js';

const HEADER_SIZE = 4;
const SYMBOLS_PER_LEVEL = 100_000;
const MAX_CODE_BITS = 20;
const MAX_TABLES_SIZE = 1 << 16;

/** Reads from the highest bit down. Blocks do not start on byte boundaries. */
class Bits {
  constructor(
    private readonly bytes: Buffer,
    public position: number,
  ) {}

  /** Null asks for the next byte boundary. */
  readonly read = (count: number | null): number => {
    const end = count === null ? (this.position + 7) & ~7 : this.position + count;
    if (end > this.bytes.length * 8) throw new Damage(ENDS_EARLY);
    let value = 0;
    for (let at = this.position; at < end; at++) value = (value << 1) | ((this.bytes[at >> 3] >> (7 - (at & 7))) & 1);
    this.position = end;
    return value;
  };
}

/** The checksum so far is null once the stream has ended. A block's own checksum is verified before it is returned. */
function decodeBlock(bits: Bits, work: Int32Array, before: number): { bytes: Buffer; checksum: number | null } {
  const whole = new Backlog();
  const part = Buffer.allocUnsafe(1 << 16);
  let size = 0;
  const write = (byte: number): void => {
    part[size++] = byte;
    if (size < part.length) return;
    whole.append(part);
    size = 0;
  };
  try {
    const checksum = library.decompress(bits.read, write, work, work.length, before);
    whole.append(part.subarray(0, size));
    return { bytes: whole.take(), checksum };
  } catch (error) {
    if (error instanceof Damage) throw error;
    throw new Damage((error as Error).message.includes('crc32') ? WRONG_CHECKSUM : UNDECODABLE);
  }
}

/** The library's own stream cannot be paused, nor say where its input ended, so its block decoder is driven here. */
export async function* bzip2Stream(feed: ByteFeed): Chunks {
  const level = library.header(new Bits(await feed.take(HEADER_SIZE), 0).read);
  const work = new Int32Array(level * SYMBOLS_PER_LEVEL);
  const largestBlock = (work.length * MAX_CODE_BITS) / 8 + MAX_TABLES_SIZE;
  let firstBit = 0;
  for (let checksum: number | null = 0; checksum !== null; ) {
    const bits = new Bits(await feed.peek(largestBlock), firstBit);
    const block = decodeBlock(bits, work, checksum);
    feed.skip(bits.position >> 3);
    firstBit = bits.position & 7;
    checksum = block.checksum;
    if (block.bytes.length > 0) yield block.bytes;
  }
}
