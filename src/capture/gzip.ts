import type { Gunzip } from 'node:zlib';
import { NO_BYTES } from '../wire/octets.js';
import { type Chunks, slices } from './chunks.js';
import { inflate } from './inflate.js';

/** Resolves when the slice is used up, to the error if there was one. Without a slice, the input has ended. */
type Feed = (slice?: Buffer) => Promise<Error | undefined>;

function feederOf(stream: Gunzip, receive: (bytes: Buffer, position: number) => void): Feed {
  let position = 0;
  let closed: { error: Error | undefined } | undefined;
  let wake = (): void => {};
  const close = (error?: Error): void => {
    closed = { error };
    wake();
  };
  stream.on('error', close).on('end', close);
  stream.on('data', (bytes: Buffer) => {
    receive(bytes, position);
    position += bytes.length;
  });
  return async (slice) => {
    if (closed === undefined)
      await new Promise<void>((resolve) => {
        wake = resolve;
        if (slice) stream.write(slice, (error) => error || resolve());
        else stream.end();
      });
    return closed?.error;
  };
}

/**
 * zlib drops the output of the call that fails. So a spare stream follows one slice behind, on another thread,
 * and goes through a failing slice byte by byte.
 */
export function gzip(chunks: Chunks): Chunks {
  return inflate(chunks, async (emit) => {
    const { createGunzip } = await import('node:zlib');
    let emitted = 0;
    const emitNew = (bytes: Buffer, position: number): void => {
      if (position + bytes.length <= emitted) return;
      emit(bytes.subarray(emitted - position));
      emitted = position + bytes.length;
    };
    const [lead, spare] = [0, 1].map(() => feederOf(createGunzip({ chunkSize: 1 << 16 }), emitNew));
    let previous: Buffer = NO_BYTES;
    return {
      sliceSize: 1 << 15,
      async push(slice) {
        const [error] = await Promise.all([lead(slice), spare(previous)]);
        previous = slice ?? NO_BYTES;
        if (error === undefined) return;
        for (const byte of slices(previous, 1)) if (await spare(byte)) break;
        throw error;
      },
    };
  });
}
