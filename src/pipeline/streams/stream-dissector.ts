import { captureRules } from '../../capture/rules.js';
import type { GapCause, StreamSink } from '../../net/byte-stream.js';
import type { Moment } from '../../net/moment.js';
import type { Side } from '../../net/tcp-connection.js';
import type { CapturedFrame } from '../../net/trace.js';
import type { Addressing, NoticeDetails } from '../../protocols/outlet.js';
import type { Session, StreamProtocol } from '../../protocols/protocol.js';
import { type Finding, findingOf } from '../../wire/finding.js';
import { counted } from '../../wire/text.js';
import type { RecordOutlet } from '../record-outlet.js';
import { Framer, type MessageSink } from './framer.js';
import { lastGuess, protocolAt, recognize } from './recognize.js';

type Frames = readonly CapturedFrame[] | undefined;

/** What the two sides of a connection have in common. */
export interface SharedConnection {
  readonly outlet: RecordOutlet;
  readonly expected: StreamProtocol | undefined;
  protocol: StreamProtocol | undefined;
  isWanted: boolean | undefined;
  isUnreadable: boolean;
  begin(protocol: StreamProtocol): Session;
  addressing(side: Side): Addressing;
}

/** What one side sends. */
export class StreamDissector implements StreamSink, MessageSink {
  hasStart = false;
  private framer: Framer | undefined = undefined;
  private session: Session | undefined = undefined;
  private addressing: Addressing = {};
  /** The first few bytes, while they are too few to tell the protocol. */
  private undecided: { bytes: Buffer; moment: Moment; frames: Frames } | undefined = undefined;

  constructor(
    private readonly connection: SharedConnection,
    private readonly side: Side,
  ) {}

  get held(): number {
    return this.framer?.held ?? this.undecided?.bytes.length ?? 0;
  }

  get isInMessage(): boolean {
    return this.framer?.isInMessage ?? false;
  }

  data(bytes: Buffer, moment: Moment, ownFrames?: Frames): void {
    if (this.framer !== undefined) {
      this.feed(bytes, moment, ownFrames);
      return;
    }
    if (this.connection.isWanted === false) return;
    const head = this.undecided === undefined ? bytes : Buffer.concat([this.undecided.bytes, bytes]);
    const frames = ownFrames && [...(this.undecided?.frames ?? []), ...ownFrames];
    const protocol = this.connection.protocol ?? this.protocolOf(head);
    this.undecided = protocol === 'unsure' ? { bytes: Buffer.from(head), moment, frames } : undefined;
    // With no SYN the telling bytes may still come; the connection is then picked up anew.
    if (protocol === undefined) this.connection.isWanted = false;
    else if (protocol !== 'unsure' && this.start(protocol)) this.feed(head, moment, frames);
  }

  gap(length: number, cause: GapCause, moment: Moment): void {
    if (this.connection.isUnreadable) return;
    this.decide();
    this.start(this.connection.expected)?.gap(length, cause, moment);
    this.hasStart = false;
  }

  late(bytes: Buffer, moment: Moment): void {
    const { protocol, isUnreadable } = this.connection;
    if (protocol === undefined || isUnreadable) return;
    this.session = this.connection.begin(protocol);
    const message = `${counted(bytes.length, 'byte')} came too late to be put in order; the messages in them follow`;
    this.notice([findingOf(captureRules['stream-resync'], message)], moment, {});
    const framer = new Framer(protocol, this);
    framer.data(bytes, moment, moment.trace?.frames);
    framer.flush(moment);
  }

  flush(moment: Moment): void {
    this.decide();
    if (!this.connection.isUnreadable) this.framer?.flush(moment);
  }

  message(bytes: Buffer, moment: Moment): void {
    this.session?.message(this.side, bytes, this.addressing, moment);
  }

  notice(findings: Finding[], moment: Moment, details: NoticeDetails, cut?: Buffer): void {
    const remnant = cut && this.session?.remnant(this.side, cut);
    this.connection.outlet.notice(findings, moment, this.addressing, { ...remnant, ...details });
  }

  private feed(bytes: Buffer, moment: Moment, frames: Frames): void {
    const { connection } = this;
    connection.isUnreadable ||= this.session?.startsUnreadable?.(bytes, this.addressing, moment) === true;
    if (!connection.isUnreadable) this.framer?.data(bytes, moment, frames);
  }

  private protocolOf(head: Buffer): StreamProtocol | 'unsure' | undefined {
    const { expected } = this.connection;
    if (expected) return protocolAt(head) ?? expected;
    const protocol = recognize(head);
    if (!this.hasStart || protocol === undefined) return protocol;
    // Where the first byte is known, a header further in is only something that the connection carries.
    if (protocol !== 'unsure') return protocol.lengthAt(head, 0) > 0 ? protocol : undefined;
    return (lastGuess(head)?.find(head, 0) ?? 0) > 0 ? undefined : protocol;
  }

  /** No more bytes will come to settle it. */
  private decide(): void {
    const { undecided } = this;
    this.undecided = undefined;
    if (undecided) this.start(lastGuess(undecided.bytes))?.data(undecided.bytes, undecided.moment, undecided.frames);
  }

  private start(protocol: StreamProtocol | undefined): Framer | undefined {
    const { connection } = this;
    connection.protocol ??= protocol;
    if (this.framer === undefined && connection.protocol !== undefined) {
      this.session = connection.begin(connection.protocol);
      this.addressing = connection.addressing(this.side);
      const framing = connection.protocol;
      // A missing header is the sender's fault only if the protocol is certain, and TCP vouches that nothing was lost.
      const isCertain = connection.expected === framing || (this.hasStart && this.addressing.src !== undefined);
      this.framer = new Framer(isCertain ? framing : { ...framing, outOfStep: undefined }, this);
      this.framer.isInStep = this.hasStart;
    }
    return this.framer;
  }
}
