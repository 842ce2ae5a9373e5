import { asBuffer, type Chunks, slices } from './chunks.js';

/** A decompressor that pushes its output. It is fed small slices, so that one step cannot expand without bound. */
interface Inflater {
  sliceSize: number;
  /** Without a slice, the input has ended. */
  push(slice?: Buffer): Promise<void> | void;
}

export async function* inflate(
  chunks: Chunks,
  start: (emit: (bytes: Uint8Array) => void) => Promise<Inflater>,
): Chunks {
  const output: Buffer[] = [];
  const inflater = await start((bytes) => output.push(asBuffer(bytes)));
  async function* step(slice?: Buffer): Chunks {
    try {
      await inflater.push(slice);
    } finally {
      yield* output.splice(0);
    }
  }
  for await (const chunk of chunks) for (const slice of slices(chunk, inflater.sliceSize)) yield* step(slice);
  yield* step();
}
