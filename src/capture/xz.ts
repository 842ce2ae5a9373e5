import { createHash } from 'node:crypto';
import { createRequire } from 'node:module';
import type { XzReadableStream } from 'xz-decompress';
import type { ByteFeed } from './byte-feed.js';
import { asBuffer, type Chunks } from './chunks.js';
import { Damage, UNDECODABLE, WRONG_CHECKSUM } from './damage.js';
import { InputError } from './input-error.js';
import {
  type BlockSizes,
  checkTypeIn,
  firstFilterIn,
  indexAndFooter,
  paddingAfter,
  STREAM_HEADER_SIZE,
  streamHeader,
} from './xz-format.js';

// xz-decompress does not say where a stream ended, and knows no SHA-256. So the container is walked here, and the
// library gets each block as a stream of its own.

type Library = typeof XzReadableStream;

const [NO_CHECK, CRC32, CRC64, SHA256] = [0, 1, 4, 10];
const CHECK_SIZES: Partial<Record<number, number>> = { [NO_CHECK]: 0, [CRC32]: 4, [CRC64]: 8, [SHA256]: 32 };
const [DELTA, FIRST_BCJ, LAST_BCJ, LZMA2] = [3, 4, 11, 0x21];
/** The LZMA2 property for 64 MiB, which is what `xz -9` uses and the most that the library takes. */
const LARGEST_DICTIONARY = 28;
const INDEX_INDICATOR = 0;

const unsupported = (what: string): InputError =>
  new InputError(`its xz data uses ${what}, which is not supported; pipe it through xz -dc`);

function refuseUnsupported(blockHeader: Buffer): void {
  const { id, property } = firstFilterIn(blockHeader);
  if (id === DELTA) throw unsupported('the delta filter');
  if (id !== LZMA2) throw unsupported(id >= FIRST_BCJ && id <= LAST_BCJ ? 'a BCJ filter' : `filter ${id}`);
  if (property > LARGEST_DICTIONARY) throw unsupported('a dictionary above 64 MiB');
}

/** Passes on LZMA2 chunks up to their end marker, and adds up their sizes. */
async function* lzma2Chunks(feed: ByteFeed, sizes: BlockSizes): Chunks {
  for (;;) {
    const [control] = await feed.peek();
    const isStored = control < 0x80;
    if (isStored && control > 2) throw new Damage(UNDECODABLE);
    const header = await feed.take(control === 0 ? 1 : isStored ? 3 : control < 0xc0 ? 5 : 6);
    sizes.unpadded += header.length;
    yield header;
    if (control === 0) return;
    sizes.uncompressed += (isStored ? 0 : (control & 0x1f) << 16) + header.readUInt16BE(1) + 1;
    for (let left = header.readUInt16BE(isStored ? 1 : 3) + 1; left > 0; ) {
      const piece = await feed.takeSome(left);
      left -= piece.length;
      sizes.unpadded += piece.length;
      yield piece;
    }
  }
}

async function* decodeWith(Decoder: Library, stream: Chunks, describeFault: () => string): Chunks {
  const pieces = stream[Symbol.asyncIterator]();
  const pull = async (controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> => {
    const next = await pieces.next();
    if (next.done) controller.close();
    else controller.enqueue(next.value);
  };
  try {
    for await (const bytes of new Decoder(new ReadableStream({ pull }, { highWaterMark: 0 })))
      if (bytes.length > 0) yield asBuffer(bytes);
  } catch (error) {
    throw error instanceof Damage || error instanceof InputError ? error : new Damage(describeFault());
  }
}

async function* block(Decoder: Library, feed: ByteFeed, checkType: number): AsyncGenerator<Buffer, BlockSizes> {
  const checkSize = CHECK_SIZES[checkType];
  if (checkSize === undefined) throw unsupported(`check type ${checkType}`);
  const header = await feed.take(((await feed.peek())[0] + 1) * 4);
  refuseUnsupported(header);
  const sizes = { unpadded: header.length, uncompressed: 0 };
  const hash = checkType === SHA256 ? createHash('sha256') : undefined;
  let check: Buffer | undefined;
  async function* asStream(): Chunks {
    const ownType = hash ? NO_CHECK : checkType;
    yield Buffer.concat([streamHeader(ownType), header]);
    yield* lzma2Chunks(feed, sizes);
    const padding = await feed.take(paddingAfter(sizes.unpadded));
    check = await feed.take(checkSize ?? 0);
    const ownCheck = hash ? Buffer.of() : check;
    const ownSizes = { ...sizes, unpadded: sizes.unpadded + ownCheck.length };
    yield Buffer.concat([padding, ownCheck, indexAndFooter([ownSizes], ownType)]);
  }
  for await (const bytes of decodeWith(Decoder, asStream(), () => (check?.length ? WRONG_CHECKSUM : UNDECODABLE))) {
    hash?.update(bytes);
    yield bytes;
  }
  if (hash && !check?.equals(hash.digest())) throw new Damage(WRONG_CHECKSUM);
  return { ...sizes, unpadded: sizes.unpadded + checkSize };
}

/** A copy of the library decodes one stream at a time, so xz within xz, or two readers, would wait for ever on one. */
function freshLibrary(): Library {
  const require = createRequire(import.meta.url);
  delete require.cache[require.resolve('xz-decompress')];
  return (require('xz-decompress') as { XzReadableStream: Library }).XzReadableStream;
}

export function xzDecoder(): (feed: ByteFeed) => Chunks {
  const Decoder = freshLibrary();
  return async function* (feed) {
    const checkType = checkTypeIn(await feed.take(STREAM_HEADER_SIZE));
    const blocks: BlockSizes[] = [];
    while (((await feed.peek())[0] ?? INDEX_INDICATOR) !== INDEX_INDICATOR)
      blocks.push(yield* block(Decoder, feed, checkType));
    const ending = indexAndFooter(blocks, checkType);
    if (!ending.equals(await feed.take(ending.length))) throw new Damage('its index does not match its blocks');
  };
}
