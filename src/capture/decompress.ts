import { ByteFeed } from './byte-feed.js';
import type { Chunks } from './chunks.js';
import { Damage } from './damage.js';
import { InputError } from './input-error.js';

/** Decodes one of the streams that a file may hold in a row, and leaves the feed just after it. */
type StreamDecoder = (feed: ByteFeed) => Chunks;

interface Compression {
  name: string;
  magic: RegExp;
  /** Called once for each file. */
  load(): Promise<StreamDecoder>;
}

const MAGIC_SIZE = 4;
const COMPRESSIONS: Compression[] = [
  { name: 'gzip', magic: /^1f8b08/, load: async () => (await import('./gzip.js')).gzipMembers },
  { name: 'zstd', magic: /^(28b52ffd|5.2a4d18)/, load: async () => (await import('./zstd.js')).zstdFrame },
  { name: 'xz', magic: /^fd377a58/, load: async () => (await import('./xz.js')).xzDecoder() },
  { name: 'bzip2', magic: /^425a683[1-9]/, load: async () => (await import('./bzip2.js')).bzip2Stream },
];

const startsWith = (bytes: Buffer, magic: RegExp): boolean => magic.test(bytes.toString('hex', 0, MAGIC_SIZE));

/** Zeros after a stream are legal in xz, and tapes and `dd conv=sync` add them to any file. False at the end. */
async function skipPadding(feed: ByteFeed): Promise<boolean> {
  for (let bytes = await feed.peek(); bytes.length > 0; bytes = await feed.peek()) {
    const end = bytes.findIndex((byte) => byte !== 0);
    feed.skip(end === -1 ? bytes.length : end);
    if (end !== -1) return true;
  }
  return false;
}

async function* decompress({ name, magic, load }: Compression, chunks: Chunks): Chunks {
  const feed = new ByteFeed(chunks);
  try {
    const decodeStream = await load();
    do {
      if (!startsWith(await feed.peek(MAGIC_SIZE), magic))
        throw new InputError(`its ${name} data is followed by something else, which was not read`);
      yield* decodeStream(feed);
    } while (await skipPadding(feed));
  } catch (error) {
    throw error instanceof Damage
      ? new InputError(`its ${name} data is damaged or cut short (${error.message})`)
      : error;
  } finally {
    await feed.close();
  }
}

export type Decompressor = (chunks: Chunks) => Chunks;

/** By the first four bytes. */
export function decompressorFor(head: Buffer): Decompressor | undefined {
  const compression = COMPRESSIONS.find(({ magic }) => startsWith(head, magic));
  return compression && ((chunks) => decompress(compression, chunks));
}
