import type { ByteFeed } from './byte-feed.js';
import type { Chunks } from './chunks.js';
import { Damage, UNDECODABLE, WRONG_CHECKSUM } from './damage.js';
import { InputError } from './input-error.js';
import { type Libzstd, loadLibzstd } from './libzstd.js';

/** RFC 8878 §3.1.1.2. */
const [BLOCK_HEADER_SIZE, MAX_BLOCK_SIZE] = [3, 1 << 17];
/** ZSTD_inBuffer and ZSTD_outBuffer are each a pointer, a size and a position. */
const [CURSOR_SIZE, POSITION_AT] = [12, 8];
/** From zstd_errors.h. */
const [WINDOW_TOO_LARGE, CHECKSUM_WRONG, DICTIONARY_WRONG, OUT_OF_MEMORY] = [16, 22, 32, 64];

function errorOf(code: number): Error {
  if (code === WINDOW_TOO_LARGE)
    return new InputError('its zstd window is above the limit of 128 MiB; pipe it through zstd -dc --long=31');
  if (code === DICTIONARY_WRONG)
    return new InputError('its zstd data was made with a dictionary; pipe it through zstd -dc -D DICTIONARY');
  if (code === OUT_OF_MEMORY) return new InputError('there is no memory for its zstd window');
  return new Damage(code === CHECKSUM_WRONG ? WRONG_CHECKSUM : UNDECODABLE);
}

/** A decompression context, with room for one block of input and one of output. */
class Context {
  private readonly context: number;
  private readonly input: number;
  private readonly output: number;

  constructor(private readonly library: Libzstd) {
    this.context = library.ZSTD_createDCtx();
    this.input = library.malloc(CURSOR_SIZE + MAX_BLOCK_SIZE);
    this.output = library.malloc(CURSOR_SIZE + MAX_BLOCK_SIZE);
  }

  /** Takes no more than the rest of a block, whose content always fits the output. */
  decode(piece: Buffer): { bytes: Buffer; wanted: number } {
    const { library, input, output } = this;
    this.memory().set(piece, input + CURSOR_SIZE);
    this.rewind(input, piece.length);
    this.rewind(output, MAX_BLOCK_SIZE);
    const wanted = library.ZSTD_decompressStream(this.context, output, input);
    if (wanted < 0) throw errorOf(-wanted);
    const memory = this.memory();
    const size = memory.readUInt32LE(output + POSITION_AT);
    return { bytes: Buffer.copyBytesFrom(memory, output + CURSOR_SIZE, size), wanted };
  }

  free(): void {
    this.library.ZSTD_freeDCtx(this.context);
    this.library.free(this.input);
    this.library.free(this.output);
  }

  /** A view lasts only until the memory grows. */
  private memory(): Buffer {
    return Buffer.from(this.library.memory.buffer);
  }

  private rewind(cursor: number, size: number): void {
    new Uint32Array(this.library.memory.buffer, cursor).set([cursor + CURSOR_SIZE, size, 0]);
  }
}

/** One frame, which may be a skippable one. The library checks its window, dictionary, size and checksum. */
export async function* zstdFrame(feed: ByteFeed): Chunks {
  const context = new Context(await loadLibzstd());
  try {
    for (let wanted = 1; wanted > 0; ) {
      // It asks for the next block's header too, but a call that fails there would lose this block.
      const piece = await feed.takeSome(Math.min(wanted - BLOCK_HEADER_SIZE, MAX_BLOCK_SIZE));
      const step = context.decode(piece);
      if (step.bytes.length > 0) yield step.bytes;
      wanted = step.wanted;
    }
  } finally {
    context.free();
  }
}
