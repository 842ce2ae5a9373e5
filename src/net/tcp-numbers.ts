import { TCP_FLAGS, type TcpHeader } from './tcp-connection.js';
import type { CapturedFrame } from './trace.js';

const MAX_NUMBERED_CONNECTIONS = 1 << 18;

export interface NumberedConnection {
  number: number;
  /** The sequence number of each end's SYN, seen or implied. */
  bases: [number | undefined, number | undefined];
  /** The frames of the handshake, by step, as far as they have come. */
  opening: CapturedFrame[];
  step: number;
}

const HANDSHAKE = [TCP_FLAGS.syn, TCP_FLAGS.syn | TCP_FLAGS.ack, TCP_FLAGS.ack];
const CONTROL_FLAGS = TCP_FLAGS.syn | TCP_FLAGS.ack | TCP_FLAGS.fin | TCP_FLAGS.rst;

/** Numbers every TCP connection as Wireshark does, whatever it carries, and keeps its handshake. */
export class TcpNumbers {
  private recent = new Map<string, NumberedConnection>();
  /** Forgotten when `recent` is full again, so that only a long silence loses a connection its number. */
  private older = new Map<string, NumberedConnection>();
  private count = 0;

  /** `from` and `to` name the ends, each by address and port. */
  connectionOf(from: string, to: string, header: TcpHeader, frames: readonly CapturedFrame[]): NumberedConnection {
    const { flags, sequence, acknowledgement, length } = header;
    const side = from <= to ? 0 : 1;
    const key = side === 0 ? `${from} ${to}` : `${to} ${from}`;
    let connection = this.recent.get(key) ?? this.older.get(key);
    const step = HANDSHAKE.indexOf(flags & CONTROL_FLAGS);
    if (connection === undefined || (step === 0 && (connection.bases[side] ?? sequence) !== sequence))
      connection = { number: this.count++, bases: [undefined, undefined], opening: [], step: -1 };
    this.remember(key, connection);

    if (flags & TCP_FLAGS.syn) connection.bases[side] = sequence;
    else connection.bases[side] ??= (sequence - 1) | 0;
    if (flags & TCP_FLAGS.ack) connection.bases[1 - side] ??= (acknowledgement - 1) | 0;
    if (step > connection.step) {
      if (flags & TCP_FLAGS.syn || (connection.step === 1 && length === 0)) connection.opening.push(...frames);
      connection.step = step;
    }
    return connection;
  }

  private remember(key: string, connection: NumberedConnection): void {
    this.recent.set(key, connection);
    if (this.recent.size >= MAX_NUMBERED_CONNECTIONS / 2) [this.older, this.recent] = [this.recent, new Map()];
  }
}
