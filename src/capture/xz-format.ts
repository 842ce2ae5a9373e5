import { crc32 } from 'node:zlib';
import { Damage } from './damage.js';

// The parts of the container, from "The .xz File Format". Sections are cited from there.

export const STREAM_HEADER_SIZE = 12;
const CRC_SIZE = 4;
const HEADER_MAGIC = Buffer.from('fd377a585a00', 'hex');
const FOOTER_MAGIC = Buffer.from('YZ');

/** What the index says of a block (§4.3). */
export interface BlockSizes {
  unpadded: number;
  uncompressed: number;
}

export const paddingAfter = (size: number): number => (4 - (size % 4)) % 4;

function u32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32LE(value);
  return bytes;
}

const withCrc = (bytes: Buffer): Buffer => Buffer.concat([bytes, u32(crc32(bytes))]);

/** §1.2: seven bits to a byte, the lowest first. */
function multibyte(value: number): number[] {
  return value < 0x80 ? [value] : [0x80 | (value % 0x80), ...multibyte(Math.floor(value / 0x80))];
}

/** §2.1.1. */
export function streamHeader(checkType: number): Buffer {
  return Buffer.concat([HEADER_MAGIC, withCrc(Buffer.of(0, checkType))]);
}

export function checkTypeIn(header: Buffer): number {
  const checkType = header[HEADER_MAGIC.length + 1];
  if (!header.equals(streamHeader(checkType))) throw new Damage('a stream header is corrupt');
  return checkType;
}

/** §4 and §2.1.2. The blocks settle every byte of both. */
export function indexAndFooter(blocks: readonly BlockSizes[], checkType: number): Buffer {
  const numbers = [blocks.length, ...blocks.flatMap(({ unpadded, uncompressed }) => [unpadded, uncompressed])];
  const records = Buffer.from([0, ...numbers.flatMap(multibyte)]);
  const index = withCrc(Buffer.concat([records, Buffer.alloc(paddingAfter(records.length))]));
  const footer = Buffer.concat([u32(index.length / 4 - 1), Buffer.of(0, checkType)]);
  return Buffer.concat([index, u32(crc32(footer)), footer, FOOTER_MAGIC]);
}

/** §3.1: the ID of a block's first filter, and the first byte of its properties. */
export function firstFilterIn(header: Buffer): { id: number; property: number } {
  if (!header.equals(withCrc(header.subarray(0, -CRC_SIZE)))) throw new Damage('a block header is corrupt');
  let at = 2;
  const readMultibyte = (): number => {
    const byte = header[at++];
    return byte >= 0x80 ? byte - 0x80 + 0x80 * readMultibyte() : byte;
  };
  for (const hasSize of [0x40, 0x80]) if (header[1] & hasSize) readMultibyte();
  return { id: readMultibyte(), property: header[at + 1] };
}
