import { NO_BYTES } from '../wire/octets.js';
import { asBuffer, type Chunks } from './chunks.js';
import { gzip } from './gzip.js';
import { inflate } from './inflate.js';
import { InputError } from './input-error.js';

const XZ_MAGIC = Buffer.from('fd377a585a00', 'hex');
/** What `zstd --ultra` uses; the zstd command refuses more by default, too. */
const MAX_ZSTD_WINDOW = 128 << 20;
const MAX_BZIP2_BURST = 512 << 20;

/** fzstd allocates whatever window a frame asks for (RFC 8878 §3.1.1.1). */
function checkZstdWindow(frame: Buffer): void {
  if (frame.length < 10 || frame[0] !== 0x28) return;
  const descriptor = frame[4];
  const sizeAt = 5 + [0, 1, 2, 4][descriptor & 3];
  const isSingleSegment = (descriptor & 0x20) !== 0;
  const contentSize = descriptor >> 6 >= 2 && frame.length >= sizeAt + 4 ? frame.readUInt32LE(sizeAt) : 0;
  const window = isSingleSegment ? contentSize : 2 ** (10 + (frame[5] >> 3));
  if (window > MAX_ZSTD_WINDOW)
    throw new InputError(
      `its zstd window is above the limit of ${MAX_ZSTD_WINDOW >> 20} MiB; pipe it through zstd -dc --long=31`,
    );
}

function zstd(chunks: Chunks): Chunks {
  return inflate(chunks, async (emit) => {
    const { Decompress } = await import('fzstd');
    const stream = new Decompress(emit);
    let isFirst = true;
    return {
      sliceSize: 1 << 11,
      push(slice) {
        if (isFirst && slice) checkZstdWindow(slice);
        isFirst = false;
        stream.push(slice ?? NO_BYTES, slice === undefined);
      },
    };
  });
}

function bzip2(chunks: Chunks): Chunks {
  return inflate(chunks, async (emit) => {
    const { default: unbzip2 } = await import('unbzip2-stream');
    // It works through all the blocks that it holds in one synchronous call, and cannot be paused.
    const stream = unbzip2();
    let burst = 0;
    stream.on('data', (bytes: Buffer) => {
      burst += bytes.length;
      if (burst > MAX_BZIP2_BURST)
        throw new InputError('its bzip2 data expands too much at once; pipe it through bzip2 -dc');
      emit(bytes);
    });
    stream.on('error', (error) => {
      throw error instanceof TypeError ? new Error('unexpected end of file') : error;
    });
    return {
      sliceSize: 1 << 14,
      push(slice) {
        burst = 0;
        if (slice === undefined) stream.end();
        else if (slice.length > 0) stream.write(slice);
      },
    };
  });
}

/** xz-decompress stops after one stream, so each of several that were concatenated gets a decoder of its own. */
async function* xz(chunks: Chunks): Chunks {
  const { default: library } = await import('xz-decompress');
  const iterator = chunks[Symbol.asyncIterator]();
  let held = NO_BYTES;
  let hasEnded = false;
  async function nextOfStream(isStart: boolean): Promise<Buffer> {
    while (!hasEnded && held.length < 2 * XZ_MAGIC.length) {
      const next = await iterator.next();
      if (next.done) hasEnded = true;
      else held = Buffer.concat([held, next.value]);
    }
    const boundary = held.indexOf(XZ_MAGIC, isStart ? 1 : 0);
    const piece = held.subarray(0, boundary !== -1 ? boundary : held.length - (hasEnded ? 0 : XZ_MAGIC.length));
    held = held.subarray(piece.length);
    return piece;
  }
  try {
    do {
      let isStart = true;
      const source = new ReadableStream<Uint8Array>({
        async pull(controller) {
          const piece = await nextOfStream(isStart);
          isStart = false;
          if (piece.length > 0) controller.enqueue(piece);
          else controller.close();
        },
      });
      for await (const bytes of new library.XzReadableStream(source)) yield asBuffer(bytes);
      // Padding may follow a stream.
      while ((await nextOfStream(false)).length > 0);
    } while (held.length > 0);
  } finally {
    await iterator.return?.();
  }
}

const FORMATS = [
  { name: 'gzip', magic: /^1f8b08/, open: gzip },
  { name: 'zstd', magic: /^(28b52ffd|5.2a4d18)/, open: zstd },
  { name: 'xz', magic: /^fd377a58/, open: xz },
  { name: 'bzip2', magic: /^425a683[1-9]/, open: bzip2 },
];

export type Decompressor = (chunks: Chunks) => Chunks;

/** By the first four bytes. */
export function decompressorFor(head: Buffer): Decompressor | undefined {
  const format = FORMATS.find(({ magic }) => magic.test(head.toString('hex', 0, 4)));
  if (format === undefined) return undefined;
  return async function* (chunks) {
    try {
      yield* format.open(chunks);
    } catch (error) {
      if (error instanceof InputError) throw error;
      throw new InputError(`its ${format.name} data is damaged or cut short (${(error as Error).message})`);
    }
  };
}
