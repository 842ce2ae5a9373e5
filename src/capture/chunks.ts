import { NO_BYTES } from '../wire/octets.js';

export type Chunks = AsyncIterable<Buffer>;

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function* slices(bytes: Buffer, size: number): Generator<Buffer> {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

/**
 * Reads only until `decide` can answer, so that a live pipe is not kept waiting. It must answer when `isAll` is true.
 * The chunks that come back start at the beginning again.
 */
export async function peek<Answer>(
  chunks: Chunks,
  decide: (head: Buffer, isAll: boolean) => Answer | undefined,
): Promise<{ answer: Answer; chunks: Chunks }> {
  const iterator = chunks[Symbol.asyncIterator]();
  let head = NO_BYTES;
  async function* fromTheStart(): Chunks {
    try {
      yield head;
      for (let next = await iterator.next(); !next.done; next = await iterator.next()) yield next.value;
    } finally {
      await iterator.return?.();
    }
  }
  try {
    for (;;) {
      const next = await iterator.next();
      if (!next.done) head = head.length === 0 ? next.value : Buffer.concat([head, next.value]);
      const answer = decide(head, next.done === true);
      if (answer !== undefined) return { answer, chunks: fromTheStart() };
    }
  } catch (error) {
    await iterator.return?.();
    throw error;
  }
}
