import { type End, type ExportReader, type ExportSink, type PacketPlace, timeOf } from './exported.js';
import { FollowedStream } from './followed-stream.js';

const OPENING = /^\s*(?:peers:|- packet: \d+)\s*$/;
const ENTRY = /^\s*(?:- )?(peers|peer|host|port|packets|packet|index|timestamp|data):(?: (\S*(?: \|)?))?\s*$/;
const BASE64_ROW = /^\s+([\w+/]+={0,2})\s*$/;

/** "Follow TCP Stream" as YAML. Other YAML may start alike, so no line is taken before the first packet's data. */
export class YamlExport implements ExportReader {
  private ends: [End, End] | undefined;
  private stream: FollowedStream | undefined;
  private side: 0 | 1 | undefined;
  private place: PacketPlace | undefined;

  constructor(private readonly sink: ExportSink) {}

  takes(text: string, line: number): boolean {
    if (this.ends) {
      const row = this.stream?.side === undefined ? null : BASE64_ROW.exec(text);
      if (row) this.stream?.add(Buffer.from(row[1], 'base64'), line);
      const entry = row ? null : ENTRY.exec(text);
      if (entry && entry[1] !== 'peers') this.read(this.ends, entry[1], entry[2] ?? '', line);
      if (row || text === '' || (entry && entry[1] !== 'peers')) return this.stream !== undefined;
      this.end();
    }
    if (!OPENING.test(text)) return false;
    this.ends = [{}, {}];
    return text.includes('packet') && this.takes(text, line);
  }

  end(): void {
    this.stream?.flush();
    this.ends = this.stream = this.side = this.place = undefined;
  }

  private read(ends: [End, End], key: string, value: string, line: number): void {
    const { side, place } = this;
    this.stream?.flush();
    if (key === 'peer') this.side = value === '0' ? 0 : value === '1' ? 1 : undefined;
    else if (key === 'packet') [this.side, this.place] = [undefined, { line, number: Number(value) || undefined }];
    else if (side === undefined) return;
    else if (key === 'host') ends[side].address = value;
    else if (key === 'port') ends[side].port = Number(value) || undefined;
    // The time went through a double, which keeps microseconds and adds noise below them.
    else if (key === 'timestamp' && place) place.time = timeOf(Number(value).toFixed(6));
    else if (key === 'data' && place && value === '!!binary |') {
      this.stream ??= new FollowedStream(this.sink, line);
      Object.assign(this.stream.ends, ends);
      this.stream.begin(side, place);
    }
  }
}
