import { EXPORT_WITH_BYTES, type ExportReader, type ExportSink, type PacketPlace, timeOf } from './exported.js';

const TITLE =
  /^\s*(?:Frame (\d+): (?:Packet, )?\d+ bytes on wire|Ethernet II, Src: |Linux cooked capture|Internet Protocol Version [46], Src: |Transmission Control Protocol, Src Port: |\[\d+ Reassembled TCP Segments |Border Gateway Protocol - \S+ Message|Path Attribute - [A-Z_]+|BGP Monitoring Protocol, Type |ISO 10589 ISIS |Open Shortest Path First\s*$)/;
const EPOCH = /^\s+Epoch (?:Arrival )?Time: ([\d.]+)/;
const DUMP_TITLE = /^\s*(?:Frame|Reassembled \w+) \(\d+ bytes\):\s*$/;
const DUMP_ROW = /^\s*([\da-f]{4,8}) {2}[\da-f]{2} /;
/** Rows of bit fields start alike, but have an equals sign. */
const OTHER_HEX = /^\s*(?!\s|[01. ]+ = )(?:0x)?[\da-f]{2,8}:?(?:[\da-f ,]|0x){14}/i;
const LOG_OR_PROMPT = /\d:\d\d:\d\d|[$#>] |^[{"]|[\da-f ]{32}/i;
const UNDISSECTED = /^\s*Data \(\d+ bytes?\)\s*$/;

/** The tree of tshark -V and -O. It quotes some fields in hex, which must not be taken for the bytes of a message. */
export class TreeExport implements ExportReader {
  /** Of the frame whose tree came last, until its dump is over. */
  place: PacketPlace | undefined;
  private state: 'outside' | 'tree' | 'data' | 'dump' = 'outside';

  constructor(private readonly sink: ExportSink) {}

  takes(text: string, line: number): boolean {
    const title = TITLE.exec(text);
    if (title) {
      if (title[1]) this.place = { line, number: Number(title[1]) };
      else if (this.state !== 'tree') this.place = undefined;
      this.state = 'tree';
      this.sink.refuse(`it is Wireshark's tree of fields without the bytes of the packets; ${EXPORT_WITH_BYTES}`);
      return true;
    }
    if (this.state === 'data') {
      // The tree dumps what it cannot dissect, and the frame's own dump has those bytes again.
      if (text.trim() === '' || DUMP_ROW.test(text)) return true;
      this.state = 'tree';
    }
    if (this.state === 'tree') return this.takesBranch(text);
    if (this.place) this.followDump(text);
    return false;
  }

  end(): void {
    [this.state, this.place] = ['outside', undefined];
  }

  private takesBranch(text: string): boolean {
    const isIndented = /^\s/.test(text);
    // Within a frame, any other line at the margin is the title of one more protocol.
    const isTitle = this.place !== undefined && !LOG_OR_PROMPT.test(text);
    if (text.trim() === '' || DUMP_TITLE.test(text) || OTHER_HEX.test(text) || !(isIndented || isTitle)) {
      this.state = 'outside';
      this.followDump(text);
      return false;
    }
    if (UNDISSECTED.test(text)) this.state = 'data';
    if (this.place) this.place.time ??= timeOf(EPOCH.exec(text)?.[1]);
    return true;
  }

  private followDump(text: string): void {
    const offset = DUMP_ROW.exec(text)?.[1];
    if (offset === undefined) {
      if (text.trim() !== '' && !DUMP_TITLE.test(text)) this.end();
    } else if (/^0+$/.test(offset) === (this.state === 'dump')) this.end();
    else this.state = 'dump';
  }
}
