import { NO_BYTES } from '../../wire/octets.js';
import type { End, ExportSink, PacketPlace } from './exported.js';

/** Wireshark puts these words into the stream, as if they had been sent. */
const MISSING = /^\[(\d{1,10}) bytes missing in capture file\]\0?$/;
const LONGEST_MISSING = 48;
const LONGEST_CHUNK = 1 << 20;

/** One connection as "Follow TCP Stream" shows it: in order, without repeats, in chunks from either side. */
export class FollowedStream {
  readonly ends: [End, End] = [{}, {}];
  private chunk: { side: 0 | 1; place: PacketPlace; parts: Buffer[]; size: number } | undefined;

  constructor(
    private readonly sink: ExportSink,
    private readonly firstLine: number,
  ) {
    sink.refuse('the stream that it follows holds no BGP, BMP or PCEP; tshark -q -z conv,tcp lists the connections');
  }

  /** The side whose chunk is being read. */
  get side(): 0 | 1 | undefined {
    return this.chunk?.side;
  }

  begin(side: 0 | 1, place: PacketPlace): void {
    this.flush();
    this.chunk = { side, place, parts: [], size: 0 };
  }

  add(bytes: Buffer, line: number): void {
    const { chunk } = this;
    if (chunk === undefined) return;
    if (chunk.parts.length === 0) chunk.place = { ...chunk.place, line };
    chunk.parts.push(bytes);
    chunk.size += bytes.length + 1;
    if (chunk.size > LONGEST_CHUNK) this.begin(chunk.side, chunk.place);
  }

  skip(side: 0 | 1, length: number, place: PacketPlace): void {
    this.flush();
    this.send(side, NO_BYTES, length, place);
  }

  flush(): void {
    const { chunk } = this;
    this.chunk = undefined;
    if (chunk === undefined || chunk.parts.length === 0) return;
    const bytes = Buffer.concat(chunk.parts);
    const missing = MISSING.exec(bytes.toString('latin1', 0, LONGEST_MISSING));
    if (missing) this.send(chunk.side, NO_BYTES, Number(missing[1]), { ...chunk.place, time: undefined });
    else this.send(chunk.side, bytes, bytes.length, chunk.place);
  }

  private send(side: 0 | 1, bytes: Buffer, length: number, place: PacketPlace): void {
    const [from, to] = [this.ends[side], this.ends[1 - side]];
    this.sink.segment({ bytes, length, from, to, side, connection: `line ${this.firstLine}` }, place);
  }
}
