import { u32At } from '../wire/octets.js';
import type { ByteStream } from './byte-stream.js';
import type { Moment } from './moment.js';
import type { Packet } from './packet.js';
import {
  type ConnectionListener,
  type Endpoint,
  type Side,
  TCP_FLAGS,
  TcpConnection,
  TcpHeader,
} from './tcp-connection.js';

export const MAX_CONNECTIONS = 65536;
export const MAX_HELD_IN_ALL = 128 << 20;
/** Closed connections are remembered, so that a late retransmission is not shown as news. */
const MAX_CLOSED_CONNECTIONS = 4096;

export interface TcpObserver {
  /** Whether data of an unknown connection makes it worth following. */
  isOfInterest(packet: Packet, segment: TcpHeader): boolean;
  listen(ends: [Endpoint, Endpoint]): ConnectionListener;
  /** Open connections were forgotten to stay within a limit. */
  evicted(count: number, limit: 'connections' | 'bytes', moment: Moment): void;
}

/** The same for both directions, and small enough for V8 to keep as an integer. */
function hashOf(
  { bytes, sourceAt, destinationAt, addressSize }: Packet,
  { sourcePort, destinationPort }: TcpHeader,
): number {
  let source = sourcePort;
  let destination = destinationPort;
  for (let i = 0; i < addressSize; i += 4) {
    source = Math.imul(source ^ (source >>> 15), 0x2c1b3c6d) ^ u32At(bytes, sourceAt + i);
    destination = Math.imul(destination ^ (destination >>> 15), 0x2c1b3c6d) ^ u32At(bytes, destinationAt + i);
  }
  return (Math.imul(source, 0x297a2d39) + Math.imul(destination, 0x297a2d39)) >>> 2;
}

/** Follows the connections that are, or may yet turn out to be, of interest. It keeps nothing for the others. */
export class TcpReassembler {
  private readonly byHash = new Map<number, TcpConnection>();
  private readonly open = new Set<TcpConnection>();
  private readonly closed = new Set<TcpConnection>();
  private readonly segment = new TcpHeader();
  private held = 0;
  /** The stream, if any, whose first segments wait for a sign that none came before them. */
  private unanchored: { connection: TcpConnection; stream: ByteStream } | undefined = undefined;

  constructor(private readonly observer: TcpObserver) {}

  /** Undefined if the header is unreadable; else whether the segment belongs to a connection of interest. */
  receive(packet: Packet, moment: Moment): boolean | undefined {
    const { segment } = this;
    if (!segment.read(packet)) return undefined;
    const hash = hashOf(packet, segment);
    let connection = this.byHash.get(hash);
    let side: Side | undefined;
    for (; connection !== undefined; connection = connection.chained) {
      side = connection.sideOf(packet, segment);
      if (side !== undefined) break;
    }
    if (connection !== undefined && side !== undefined && connection.isSupersededBy(side, segment, moment)) {
      this.settle();
      this.forget(connection, 'a new connection with the same ports', moment);
      connection = undefined;
    }
    if (connection === undefined || side === undefined) {
      if (!(segment.flags & TCP_FLAGS.syn) && (segment.length === 0 || !this.observer.isOfInterest(packet, segment)))
        return false;
      connection = this.add(hash, packet, moment);
      side = 0;
    }

    const stream = connection.streams[side];
    const isBareAck = segment.length === 0 && segment.flags === TCP_FLAGS.ack;
    if (this.unanchored !== undefined && this.unanchored.stream !== stream && !isBareAck) this.settle();
    const heldBefore = connection.held;
    connection.receive(side, packet, segment, moment);
    this.held += connection.held - heldBefore;
    if (stream.isUnanchored) this.unanchored = { connection, stream };
    const { isWanted } = connection.listener;
    if (isWanted === false) this.forget(connection, undefined, moment);
    else if (connection.isClosed && this.open.delete(connection)) this.remember(connection, moment);
    if (this.held > MAX_HELD_IN_ALL) this.makeRoom(moment);
    return isWanted !== false;
  }

  /** Lets a stream without a SYN begin. Call it before anything else is shown, and when the input pauses. */
  settle(): void {
    if (this.unanchored === undefined) return;
    const { connection, stream } = this.unanchored;
    this.unanchored = undefined;
    this.accounted(connection, () => stream.anchor());
  }

  finish(): void {
    this.settle();
    for (const connection of [...this.closed, ...this.open]) connection.flush('lost', connection.latest);
  }

  private add(hash: number, packet: Packet, moment: Moment): TcpConnection {
    if (this.open.size >= MAX_CONNECTIONS) this.evictQuietest(moment);
    const connection = new TcpConnection(hash, packet, this.segment, moment, (ends) => this.observer.listen(ends));
    connection.chained = this.byHash.get(hash);
    this.byHash.set(hash, connection);
    this.open.add(connection);
    return connection;
  }

  private remember(connection: TcpConnection, moment: Moment): void {
    this.closed.add(connection);
    if (this.closed.size < 2 * MAX_CLOSED_CONNECTIONS) return;
    for (const oldest of [...this.closed].slice(0, MAX_CLOSED_CONNECTIONS)) this.forget(oldest, undefined, moment);
  }

  private accounted(connection: TcpConnection, change: () => void): void {
    const before = connection.held;
    change();
    this.held += connection.held - before;
  }

  /** With a cause, the connection has ended; without one it is only no longer followed. */
  private forget(connection: TcpConnection, cause: string | undefined, moment: Moment): void {
    this.held -= connection.held;
    if (this.unanchored?.connection === connection) this.unanchored = undefined;
    if (cause === undefined) connection.flush('limit', connection.latest);
    else connection.close(cause, moment);
    this.open.delete(connection);
    this.closed.delete(connection);
    const { hash, chained } = connection;
    let before = this.byHash.get(hash);
    if (before !== connection) {
      while (before !== undefined && before.chained !== connection) before = before.chained;
      if (before !== undefined) before.chained = chained;
    } else if (chained === undefined) this.byHash.delete(hash);
    else this.byHash.set(hash, chained);
  }

  /** A quarter at a time, so that sorting is rare. Those that never showed themselves to be of interest go first. */
  private evictQuietest(moment: Moment): void {
    const rank = ({ listener }: TcpConnection): number => Number(listener.isWanted === true);
    const victims = [...this.open]
      .sort(
        (a, b) => rank(a) - rank(b) || a.latest.input - b.latest.input || (a.latest.frame ?? 0) - (b.latest.frame ?? 0),
      )
      .slice(0, MAX_CONNECTIONS / 4);
    const wanted = victims.filter(rank).length;
    if (wanted > 0) this.observer.evicted(wanted, 'connections', moment);
    for (const connection of victims) this.forget(connection, undefined, moment);
  }

  private makeRoom(moment: Moment): void {
    let flushed = 0;
    for (const connection of [...this.open, ...this.closed].sort((a, b) => b.held - a.held)) {
      if (this.held <= MAX_HELD_IN_ALL / 2) break;
      this.accounted(connection, () => connection.flush('limit', moment));
      if (connection.listener.isWanted) flushed++;
    }
    if (flushed > 0) this.observer.evicted(flushed, 'bytes', moment);
  }
}
