import { grouped } from '../wire/text.js';
import { type ChunkParser, type FrameSink, MAX_FRAME_SIZE, type Timestamp, withoutFcs } from './frame.js';
import { InputError } from './input-error.js';
import { type RecordFormat, RecordSplitter } from './record-splitter.js';
import { timestamp } from './timestamp.js';

export const PCAPNG_MAGIC = '0a0d0d0a';
const [SECTION, INTERFACE, OBSOLETE_PACKET, SIMPLE_PACKET, ENHANCED_PACKET] = [0x0a0d0d0a, 1, 2, 3, 6];
export const BLOCK_TYPES = { section: SECTION, interface: INTERFACE, enhancedPacket: ENHANCED_PACKET };
const LEAST_SIZES: Record<number, number> = {
  [SECTION]: 28,
  [INTERFACE]: 20,
  [OBSOLETE_PACKET]: 32,
  [SIMPLE_PACKET]: 16,
  [ENHANCED_PACKET]: 32,
};
/** Wireshark gives these a frame number too: journal entries, custom blocks and three forms of Sysdig event. */
const OTHER_FRAMES = new Set([9, 0xbad, 0x40000bad, 0x204, 0x216, 0x221]);
export const RESOLUTION = 9;
const [FCS_LENGTH, TIME_OFFSET] = [13, 14];
export const BYTE_ORDER_MAGIC = 0x1a2b3c4d;
const MAX_INTERFACES = 65536;

interface Interface {
  linkType: number;
  snapLength: number;
  ticksPerSecond: bigint;
  digits: number;
  offsetSeconds: number;
  emit: FrameSink;
}

class Pcapng implements RecordFormat {
  readonly noun = 'a pcapng block';
  readonly headerSize = 12;
  private isLittleEndian = true;
  private interfaces: Interface[] = [];
  private position = 0;

  constructor(
    private readonly sink: FrameSink,
    private readonly onOtherFrame: () => void,
  ) {}

  lengthAt(bytes: Buffer, at: number): number {
    if (bytes.readUInt32BE(at) === SECTION) {
      this.isLittleEndian = bytes.readUInt32LE(at + 8) === BYTE_ORDER_MAGIC;
      if (this.u32(bytes, at + 8) !== BYTE_ORDER_MAGIC) this.fail('a section has no byte-order mark');
    }
    const length = this.u32(bytes, at + 4);
    if (length < (LEAST_SIZES[this.u32(bytes, at)] ?? this.headerSize) || length % 4 !== 0)
      this.fail(`a block has the impossible length ${length}`);
    if (length > MAX_FRAME_SIZE)
      this.fail(`a block claims ${grouped(length)} bytes, above the limit of ${grouped(MAX_FRAME_SIZE)}`);
    return length;
  }

  read(block: Buffer): void {
    if (this.u32(block, block.length - 4) !== block.length) this.fail("a block's two lengths differ");
    const type = this.u32(block, 0);
    if (type === ENHANCED_PACKET) this.readPacket(block, this.u32(block, 8));
    else if (type === OBSOLETE_PACKET) this.readPacket(block, this.u16(block, 8));
    else if (type === SIMPLE_PACKET) this.readSimplePacket(block);
    else if (type === INTERFACE) this.readInterface(block);
    else if (type === SECTION) this.interfaces = [];
    else if (OTHER_FRAMES.has(type)) this.onOtherFrame();
    this.position += block.length;
  }

  private readInterface(block: Buffer): void {
    if (this.interfaces.length === MAX_INTERFACES)
      this.fail(`a section has more than ${grouped(MAX_INTERFACES)} interfaces`);
    const described: Interface = {
      linkType: this.u16(block, 8),
      snapLength: this.u32(block, 12),
      ticksPerSecond: 1_000_000n,
      digits: 6,
      offsetSeconds: 0,
      emit: this.sink,
    };
    for (let at = 16; at + 8 <= block.length; ) {
      const [code, length] = [this.u16(block, at), this.u16(block, at + 2)];
      at += 4;
      if (code === 0 || at + length > block.length - 4) break;
      if (code === RESOLUTION && length === 1) {
        const [base, exponent] = [block[at] & 0x80 ? 2 : 10, block[at] & 0x7f];
        described.ticksPerSecond = BigInt(base) ** BigInt(exponent);
        described.digits = Math.min(9, Math.ceil(exponent * Math.log10(base)));
      } else if (code === TIME_OFFSET && length === 8) {
        described.offsetSeconds = Number(this.isLittleEndian ? block.readBigInt64LE(at) : block.readBigInt64BE(at));
      } else if (code === FCS_LENGTH && length === 1) {
        // The specification counts bits, but its example and most writers count octets.
        described.emit = withoutFcs(this.sink, block[at] >= 8 ? block[at] >> 3 : block[at]);
      }
      at += (length + 3) & ~3;
    }
    this.interfaces.push(described);
  }

  private readPacket(block: Buffer, interfaceId: number): void {
    const source = this.interfaceOf(interfaceId);
    const captured = this.u32(block, 20);
    if (captured > block.length - 32) this.fail(`a packet of ${grouped(captured)} bytes overruns its block`);
    source.emit(
      block.subarray(28, 28 + captured),
      Math.max(captured, this.u32(block, 24)),
      source.linkType,
      this.timeOf(block, source),
    );
  }

  private readSimplePacket(block: Buffer): void {
    const source = this.interfaceOf(0);
    const length = this.u32(block, 8);
    source.emit(
      block.subarray(12, 12 + Math.min(length, source.snapLength || length, block.length - 16)),
      length,
      source.linkType,
      undefined,
    );
  }

  private timeOf(block: Buffer, { ticksPerSecond, digits, offsetSeconds }: Interface): Timestamp | undefined {
    const ticks = (BigInt(this.u32(block, 12)) << 32n) | BigInt(this.u32(block, 16));
    return timestamp(
      Number(ticks / ticksPerSecond) + offsetSeconds,
      Number(((ticks % ticksPerSecond) * 1_000_000_000n) / ticksPerSecond),
      digits,
    );
  }

  private interfaceOf(id: number): Interface {
    return this.interfaces[id] ?? this.fail(`a packet names interface ${id}, which is not described`);
  }

  private u16(bytes: Buffer, at: number): number {
    return this.isLittleEndian ? bytes.readUInt16LE(at) : bytes.readUInt16BE(at);
  }

  private u32(bytes: Buffer, at: number): number {
    return this.isLittleEndian ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at);
  }

  private fail(why: string): never {
    throw new InputError(`${why}: the file is corrupt from byte ${grouped(this.position)} on`);
  }
}

/** `onOtherFrame` hears of each frame that holds no packet. */
export function pcapngParser(sink: FrameSink, onOtherFrame: () => void): ChunkParser {
  return new RecordSplitter(new Pcapng(sink, onOtherFrame));
}
