import { closeSync, createReadStream, openSync, readSync, statSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { getSystemErrorMap } from 'node:util';
import { asBuffer, type Chunks } from '../../capture/chunks.js';
import { InputError } from '../../capture/input-error.js';

/** Small enough to be garbage before it is promoted out of the young generation, which keeps memory flat. */
export const CHUNK_SIZE = 1 << 17;

const CHUNKS_IN_A_TURN = 8;

/** A path, a stream of bytes, or the bytes themselves. */
export type SourceLike = string | URL | Uint8Array | AsyncIterable<Uint8Array>;

export interface Source {
  name: string;
  /** Known only for a regular file, which can also be read again and never pauses. */
  size: number | undefined;
  open(): AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

export function sourceOf(input: SourceLike, name = 'the input'): Source {
  if (input instanceof Uint8Array) return { name, size: input.length, open: () => [input] };
  if (typeof input !== 'string' && !(input instanceof URL)) {
    if (!(Symbol.asyncIterator in Object(input)))
      throw new TypeError('an input must be a path, a Buffer or Uint8Array, or a stream');
    return { name, size: undefined, open: () => copied(input) };
  }
  const size = regularFileSize(input);
  return { name: String(input), size, open: () => (size === undefined ? createReadStream(input) : readFile(input)) };
}

/** Records are views of their chunks, and a caller's stream may fill the same memory again. */
async function* copied(stream: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  for await (const chunk of stream) yield chunk instanceof Uint8Array ? new Uint8Array(chunk) : chunk;
}

/** A regular file never keeps a read waiting for long, and a trip through the thread pool costs more than the read. */
async function* readFile(path: string | URL): Chunks {
  const descriptor = openSync(path, 'r');
  try {
    for (let chunks = 1; ; chunks++) {
      const chunk = Buffer.allocUnsafeSlow(CHUNK_SIZE);
      const length = readSync(descriptor, chunk);
      if (length === 0) return;
      yield chunk.subarray(0, length);
      // Lets signals and the caller's other work in.
      if (chunks % CHUNKS_IN_A_TURN === 0) await setImmediate();
    }
  } finally {
    closeSync(descriptor);
  }
}

function regularFileSize(path: string | URL): number | undefined {
  try {
    const stats = statSync(path);
    return stats.isFile() ? stats.size : undefined;
  } catch {
    // Reading it will fail with the same cause.
    return undefined;
  }
}

/** The system's words for a failed call, without Node's prefix and path. */
export function describeSystemError(error: unknown): string {
  const { code, errno = 0, message } = error as NodeJS.ErrnoException;
  return code === 'EISDIR' ? 'it is a directory' : (getSystemErrorMap().get(errno)?.[1] ?? message);
}

export async function* chunksOf(source: Source, onBytes: (count: number) => void = () => {}): Chunks {
  try {
    for await (const chunk of source.open()) {
      if (!(chunk instanceof Uint8Array)) throw new Error('the stream gives text; it must give bytes');
      onBytes(chunk.length);
      yield asBuffer(chunk);
    }
  } catch (error) {
    throw new InputError(describeSystemError(error));
  }
}
