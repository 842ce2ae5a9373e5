import type { Moment } from '../../net/moment.js';
import type { ConnectionListener, Endpoint, Side } from '../../net/tcp-connection.js';
import type { Addressing } from '../../protocols/outlet.js';
import type { Session, StreamProtocol } from '../../protocols/protocol.js';
import type { RecordOutlet } from '../record-outlet.js';
import { protocolOnPorts } from './recognize.js';
import { type SharedConnection, StreamDissector } from './stream-dissector.js';

/** A TCP connection in a capture, or a bare stream with no addresses. */
export class ConnectionDissector implements ConnectionListener, SharedConnection {
  isWanted: boolean | undefined;
  /** It is of a known protocol, but encrypted. */
  isUnreadable = false;
  protocol: StreamProtocol | undefined;
  /** What its ports stand for. */
  readonly expected: StreamProtocol | undefined;
  private stream: number | undefined;
  private readonly sides: [StreamDissector, StreamDissector] = [
    new StreamDissector(this, 0),
    new StreamDissector(this, 1),
  ];

  constructor(
    readonly outlet: RecordOutlet,
    private readonly ends?: [Partial<Endpoint>, Partial<Endpoint>],
    protocol?: StreamProtocol,
    private session?: Session,
  ) {
    this.protocol = protocol;
    this.expected = protocolOnPorts(ends?.[0].port, ends?.[1].port);
  }

  sink(side: Side): StreamDissector {
    return this.sides[side];
  }

  sawStart(side: Side): void {
    this.sides[side].hasStart = true;
  }

  closed(how: string, moment: Moment): void {
    this.session?.closed?.(how, moment);
  }

  /** Called at the first data that is known to be of its protocol. */
  begin(protocol: StreamProtocol): Session {
    this.isWanted = true;
    this.session ??= protocol.open(this.outlet, this.ends !== undefined);
    return this.session;
  }

  addressing(side: Side): Addressing {
    if (this.ends === undefined) return {};
    const [from, to] = [this.ends[side], this.ends[1 - side]];
    this.stream ??= this.outlet.nextStream();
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
