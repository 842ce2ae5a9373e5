import { EventEmitter } from 'node:events';
import { type PacketHeader, parse } from 'pcap-parser';
import { counted, grouped } from '../wire/text.js';
import { type ChunkParser, type FrameSink, MAX_FRAME_SIZE, withoutFcs } from './frame.js';
import { InputError } from './input-error.js';
import { timestamp } from './timestamp.js';

const FILE_HEADER_SIZE = 24;
const RECORD_HEADER_SIZE = 16;
const HAS_FCS = 0x04000000;

/** pcap-parser knows only the microsecond magic numbers. */
const MICROSECOND_MAGIC: Record<string, string> = { a1b23c4d: 'a1b2c3d4', '4d3cb2a1': 'd4c3b2a1' };
export const PCAP_MAGICS = [...Object.keys(MICROSECOND_MAGIC), ...Object.values(MICROSECOND_MAGIC)];

/** Feeds pcap-parser, and adds what it lacks: nanoseconds, FCS bits, a limit on lengths and word of a cut file. */
export class PcapParser implements ChunkParser {
  private readonly feed = Object.assign(new EventEmitter(), { pause() {}, resume() {} });
  private readonly parser = parse(this.feed);
  private nanosecondsPerTick = 1000;
  private received = 0;
  private parsed = 0;
  /** Where the header or frame that the parser is waiting for ends. */
  private awaited = FILE_HEADER_SIZE;
  private frames = 0;

  /** The first chunk must hold the magic number. */
  constructor(sink: FrameSink) {
    const { parser } = this;
    let linkType = 0;
    let emit = sink;
    let header: PacketHeader;
    parser.on('error', (error) => {
      throw new InputError(`the pcap header is damaged: ${error.message.split('. ')[0]}`);
    });
    parser.on('globalHeader', ({ linkLayerType }) => {
      linkType = linkLayerType & 0xffff;
      emit = withoutFcs(sink, linkLayerType & HAS_FCS ? (linkLayerType >>> 28) * 2 : 0);
      this.parsed = FILE_HEADER_SIZE;
      this.awaited += RECORD_HEADER_SIZE;
    });
    parser.on('packetHeader', (next) => {
      header = next;
      this.awaited += next.capturedLength;
      if (next.capturedLength <= MAX_FRAME_SIZE) return;
      throw new InputError(
        `frame ${this.frames + 1} claims ${grouped(next.capturedLength)} bytes, above the limit of ${grouped(MAX_FRAME_SIZE)}: the file is corrupt from byte ${grouped(this.parsed)} on`,
      );
    });
    parser.on('packetData', (data) => {
      this.frames++;
      this.parsed = this.awaited;
      this.awaited += RECORD_HEADER_SIZE;
      const tick = this.nanosecondsPerTick;
      const time = timestamp(header.timestampSeconds, header.timestampMicroseconds * tick, tick === 1 ? 9 : 6);
      emit(data, Math.max(header.originalLength, data.length), linkType, time);
    });
  }

  write(chunk: Buffer): void {
    const replacement = this.received === 0 ? MICROSECOND_MAGIC[chunk.toString('hex', 0, 4)] : undefined;
    if (replacement) this.nanosecondsPerTick = 1;
    let rest = replacement ? Buffer.concat([Buffer.from(replacement, 'hex'), chunk.subarray(4)]) : chunk;
    // pcap-parser would copy each chunk onto what it has left, by a deprecated call that takes a stack trace. So it is
    // given that, joined to just enough to finish it, and then the rest as it is.
    while (rest.length > 0) {
      const isBetweenFrames = this.received === this.parsed;
      const piece = isBetweenFrames ? rest : rest.subarray(0, this.awaited - this.received);
      const left = this.parser.buffer;
      this.parser.buffer = null;
      rest = rest.subarray(piece.length);
      this.received += piece.length;
      this.feed.emit('data', left?.length ? Buffer.concat([left, piece]) : piece);
    }
  }

  end(): void {
    if (this.received === this.parsed) return;
    const what = this.parsed === 0 ? 'the pcap header' : `frame ${this.frames + 1}`;
    throw new InputError(
      `the file ends ${counted(this.received - this.parsed, 'byte')} into ${what}: it was cut short`,
    );
  }
}
