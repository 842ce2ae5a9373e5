import type { GapCause, StreamSink } from '../net/byte-stream.js';
import type { Moment } from '../net/moment.js';
import type { ConnectionListener, Endpoint, Side } from '../net/tcp-connection.js';
import { BGP_PORT, findBgpHeader } from '../protocols/bgp/header.js';
import { type Finding, findingOf } from '../wire/finding.js';
import { NO_BYTES } from '../wire/octets.js';
import { counted } from '../wire/text.js';
import { BgpSession } from './bgp-session.js';
import { BmpSession } from './bmp-session.js';
import type { Addressing, Emitter, NoticeDetails } from './emitter.js';
import { Framer, type MessageSink } from './framer.js';
import { captureRules } from './rules.js';
import { FRAMINGS, recognize, type StreamProtocol } from './stream-protocol.js';

/** A BGP or BMP connection: a TCP connection in a capture, or a bare stream with no addresses. */
export class Conversation implements ConnectionListener {
  isWanted: boolean | undefined;
  protocol: StreamProtocol | undefined;
  private session: BgpSession | BmpSession | undefined;
  private stream: number | undefined;
  private readonly directions: [Direction, Direction] = [new Direction(this, 0), new Direction(this, 1)];

  constructor(
    readonly emitter: Emitter,
    private readonly ends?: [Endpoint, Endpoint],
    protocol?: StreamProtocol,
  ) {
    this.protocol = ends?.some(({ port }) => port === BGP_PORT) ? 'bgp' : protocol;
  }

  sink(side: Side): Direction {
    return this.directions[side];
  }

  sawStart(side: Side): void {
    this.directions[side].hasStart = true;
  }

  closed(how: string, moment: Moment): void {
    if (this.session instanceof BgpSession) this.session.end(how, moment);
  }

  /** Called at the first data that is known to be BGP or BMP. */
  begin(): BgpSession | BmpSession {
    this.isWanted = true;
    this.session ??=
      this.protocol === 'bmp' ? new BmpSession(this.emitter) : new BgpSession(this.emitter, this.ends !== undefined);
    return this.session;
  }

  addressing(side: Side): Addressing {
    if (this.ends === undefined) return {};
    const [from, to] = [this.ends[side], this.ends[1 - side]];
    this.stream ??= this.emitter.nextStream();
    return {
      src: from.address,
      srcPort: from.port,
      dst: to.address,
      dstPort: to.port,
      stream: this.stream,
      via: undefined,
    };
  }
}

/** What one side sends. */
export class Direction implements StreamSink, MessageSink {
  hasStart = false;
  private framer: Framer | undefined;
  private addressing: Addressing = {};
  /** The first few bytes, while they are too few to tell the protocol. */
  private undecided = NO_BYTES;

  constructor(
    private readonly conversation: Conversation,
    private readonly side: Side,
  ) {}

  get held(): number {
    return this.framer?.held ?? 0;
  }

  get isInMessage(): boolean {
    return this.framer?.isInMessage ?? false;
  }

  data(bytes: Buffer, moment: Moment): void {
    if (this.framer !== undefined) {
      this.framer.data(bytes, moment);
      return;
    }
    const { conversation } = this;
    if (conversation.isWanted === false) return;
    const head = this.undecided.length === 0 ? bytes : Buffer.concat([this.undecided, bytes]);
    const protocol = conversation.protocol ?? recognize(head);
    this.undecided = protocol === 'unsure' ? Buffer.from(head) : NO_BYTES;
    if (protocol === 'unsure') return;
    // After a gap, or with no SYN, the telling bytes may still come; the connection is then picked up anew.
    if (protocol === undefined) conversation.isWanted = false;
    else {
      conversation.protocol = protocol;
      this.start()?.data(head, moment);
    }
  }

  gap(length: number, cause: GapCause, moment: Moment): void {
    this.start()?.gap(length, cause, moment);
    this.hasStart = false;
  }

  late(bytes: Buffer, moment: Moment): void {
    const { protocol } = this.conversation;
    if (protocol === undefined) return;
    const message = `${counted(bytes.length, 'byte')} came too late to be put in order; the messages in them follow`;
    this.notice([findingOf(captureRules['stream-resync'], message)], moment, {});
    const framer = new Framer(FRAMINGS[protocol], this);
    framer.data(bytes, moment);
    framer.flush(moment);
  }

  flush(moment: Moment): void {
    this.framer?.flush(moment);
  }

  message(bytes: Buffer, moment: Moment): void {
    const { conversation, addressing } = this;
    const session = conversation.begin();
    if (session instanceof BgpSession)
      session.message(this.side, bytes, addressing, conversation.emitter.numbered(moment));
    else session.message(bytes, addressing, moment);
  }

  notice(findings: Finding[], moment: Moment, details: NoticeDetails, cut?: Buffer): void {
    const { conversation } = this;
    const session = conversation.begin();
    // A cut BMP message may hold the start of a BGP message.
    const start = cut === undefined || session instanceof BgpSession ? 0 : findBgpHeader(cut, 0);
    const bytes = start > 0 ? cut?.subarray(start) : cut;
    const reader = session instanceof BgpSession ? session : new BgpSession(conversation.emitter);
    const partial = bytes !== undefined && start !== -1 ? reader.partial(this.side, bytes) : undefined;
    conversation.emitter.notice(findings, moment, this.addressing, { bytes, partial, ...details });
  }

  private start(): Framer | undefined {
    const { conversation } = this;
    if (this.framer === undefined && conversation.protocol !== undefined) {
      conversation.begin();
      this.addressing = conversation.addressing(this.side);
      const framing = FRAMINGS[conversation.protocol];
      // Only TCP can vouch that nothing is missing, and so that a missing header is the sender's fault.
      this.framer = new Framer(
        this.addressing.src === undefined ? { ...framing, outOfStep: undefined } : framing,
        this,
      );
      this.framer.isInStep = this.hasStart;
    }
    return this.framer;
  }
}
