import { ByteStream } from '../../net/byte-stream.js';
import type { Moment } from '../../net/moment.js';
import type { End, ExportedSegment } from '../../paste/exports/exported.js';
import { NO_BYTES } from '../../wire/octets.js';
import type { RecordOutlet } from '../record-outlet.js';
import { ConnectionDissector } from '../streams/connection-dissector.js';
import type { StreamDissector } from '../streams/stream-dissector.js';
import { mayStartMessage } from './exported-segments.js';

const MAX_CONNECTIONS = 1024;

/** What one side sent. */
class Flow {
  private ordered: ByteStream | undefined;
  /** The start of the message that the last segment left unfinished. */
  private unfinished: Buffer = NO_BYTES;
  private latest: Moment | undefined;

  constructor(
    private readonly conversation: ConnectionDissector,
    private readonly direction: StreamDissector,
  ) {}

  add({ bytes, length, sequence, from, to }: ExportedSegment, moment: Moment): void {
    const { direction } = this;
    if (sequence !== undefined && from.port !== undefined && to.port !== undefined) {
      this.ordered ??= new ByteStream(direction);
      this.ordered.segment(sequence, bytes, length, moment);
      this.ordered.anchor();
    } else {
      if (!this.fits(bytes)) this.flush();
      if (bytes.length > 0) direction.data(bytes, moment);
      if (length > bytes.length) direction.gap(length - bytes.length, bytes.length > 0 ? 'snaplen' : 'lost', moment);
      const held = direction.isInMessage ? direction.held : 0;
      this.unfinished = held > 0 ? Buffer.concat([this.unfinished, bytes]).subarray(-held) : NO_BYTES;
    }
    this.latest = moment;
  }

  flush(): void {
    if (this.latest === undefined) return;
    if (this.ordered) this.ordered.flush('lost', this.latest);
    else this.direction.flush(this.latest);
  }

  /** With no sequence numbers, only the lengths can show that a segment is not the one that was due. */
  private fits(bytes: Buffer): boolean {
    const { unfinished } = this;
    const { protocol } = this.conversation;
    if (unfinished.length === 0 || bytes.length === 0 || protocol === undefined) return true;
    const joined = Buffer.concat([unfinished, bytes]);
    if (joined.length < protocol.headerSize) return true;
    const end = protocol.lengthAt(joined, 0);
    return end > 0 && protocol.find(bytes, 0) !== 0 && (end > joined.length || mayStartMessage(joined, end));
  }
}

const nameOf = ({ address, port }: End): string => `${address ?? ''} ${port ?? ''}`;

/** The connections of an export that says too little of its segments for TCP reassembly. */
export class ExportedStreams {
  hasRead = false;
  private readonly connections = new Map<string, { conversation: ConnectionDissector; flows: Flow[] }>();

  constructor(private readonly outlet: RecordOutlet) {}

  add(segment: ExportedSegment, moment: Moment): void {
    if (segment.length === 0) return;
    const { from, to } = segment;
    const side = segment.side ?? (nameOf(from) > nameOf(to) ? 1 : 0);
    const ends: [End, End] = side === 0 ? [from, to] : [to, from];
    const key = `${segment.connection} ${ends.map(nameOf)}`;
    let connection = this.connections.get(key);
    if (connection === undefined) {
      if (this.connections.size >= MAX_CONNECTIONS) this.end();
      const isDirected = segment.side !== undefined || nameOf(from) !== nameOf(to);
      const conversation = new ConnectionDissector(this.outlet, isDirected ? ends : undefined);
      const flows = ([0, 1] as const).map((each) => new Flow(conversation, conversation.sink(each)));
      connection = { conversation, flows };
      this.connections.set(key, connection);
    }
    connection.flows[side].add(segment, moment);
    // As in a capture without a SYN, the telling bytes may still come.
    if (connection.conversation.isWanted === false) this.connections.delete(key);
    this.hasRead ||= connection.conversation.isWanted === true;
  }

  end(): void {
    for (const { flows } of this.connections.values()) for (const flow of flows) flow.flush();
    this.connections.clear();
  }
}
