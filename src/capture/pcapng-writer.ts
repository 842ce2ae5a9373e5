import type { Timestamp } from './frame.js';
import { BLOCK_TYPES, BYTE_ORDER_MAGIC, RESOLUTION } from './pcapng.js';

export interface CommentedFrame {
  /** Its number where it came from. Wireshark shows it as frame.packet_id. */
  number: number;
  time: Timestamp | undefined;
  bytes: Uint8Array;
  length: number;
  linkType: number;
  comments: readonly string[];
}

const [COMMENT, APPLICATION, PACKET_ID] = [1, 4, 5];
const MAX_OPTION_SIZE = 0xffff;
const END_OF_OPTIONS = Buffer.alloc(4);

const padded = (bytes: Uint8Array): Buffer => Buffer.concat([bytes], (bytes.length + 3) & ~3);

function words(...values: number[]): Buffer {
  const bytes = Buffer.alloc(4 * values.length);
  for (const [index, value] of values.entries()) bytes.writeUInt32LE(value >>> 0, 4 * index);
  return bytes;
}

const option = (code: number, value: Buffer): Buffer =>
  Buffer.concat([words(code | (value.length << 16)), padded(value)]);

function textOption(code: number, text: string): Buffer {
  // Writing stops before a character that does not fit.
  const bytes = Buffer.alloc(Math.min(Buffer.byteLength(text), MAX_OPTION_SIZE));
  return option(code, bytes.subarray(0, bytes.write(text)));
}

function block(type: number, ...parts: Buffer[]): Buffer {
  const size = parts.reduce((sum, { length }) => sum + length, 12 + END_OF_OPTIONS.length);
  return Buffer.concat([words(type, size), ...parts, END_OF_OPTIONS, words(size)]);
}

const VERSION = words(BYTE_ORDER_MAGIC, 1);
const OWN_NAME = textOption(APPLICATION, 'srdissect');
const [LENGTH_AT, OPTIONS_AT] = [16, 24];

/** Whether a file of `size` bytes is as we wrote it. Other tools keep our name, but not the length of the section. */
export function isOwnPcapng(head: Buffer, size: number): boolean {
  if (!head.subarray(OPTIONS_AT, OPTIONS_AT + OWN_NAME.length).equals(OWN_NAME)) return false;
  return head.readUInt32LE(4) + Number(head.readBigInt64LE(LENGTH_AT)) === size;
}

/** One section, with an interface for each link type and precision. A frame without a time gets zero. */
export function writePcapng(frames: Iterable<CommentedFrame>, comment: string): Buffer {
  const blocks: Buffer[] = [];
  const interfaces: string[] = [];
  for (const { number, time, bytes, length, linkType, comments } of frames) {
    const { seconds = 0, nanoseconds = 0, digits = 6 } = time ?? {};
    const key = `${linkType} ${digits}`;
    if (!interfaces.includes(key)) {
      interfaces.push(key);
      blocks.push(block(BLOCK_TYPES.interface, words(linkType, 0), option(RESOLUTION, Buffer.of(digits))));
    }
    const ticks = (BigInt(seconds) * 1_000_000_000n + BigInt(nanoseconds)) / 10n ** BigInt(9 - digits);
    const [high, low] = [ticks >> 32n, ticks].map((half) => Number(BigInt.asUintN(32, half)));
    blocks.push(
      block(
        BLOCK_TYPES.enhancedPacket,
        words(interfaces.indexOf(key), high, low, bytes.length, length),
        padded(bytes),
        option(PACKET_ID, words(number, 0)),
        Buffer.concat(comments.map((each) => textOption(COMMENT, each))),
      ),
    );
  }
  const size = blocks.reduce((sum, { length }) => sum + length, 0);
  return Buffer.concat([
    block(BLOCK_TYPES.section, VERSION, words(size, 0), OWN_NAME, textOption(COMMENT, comment)),
    ...blocks,
  ]);
}
