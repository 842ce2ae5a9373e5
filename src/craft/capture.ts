import type { Timestamp } from '../capture/frame.js';
import { timestamp } from '../capture/timestamp.js';
import { IP_PROTOCOLS } from '../net/ip.js';
import { LINK_TYPES } from '../net/link.js';
import { type Side, TCP_FLAGS } from '../net/tcp-connection.js';
import { HEADER_SIZE, MESSAGE_CODES, STANDARD_MAX_LENGTH } from '../protocols/bgp/header.js';
import { NO_BYTES, uintBytes } from '../wire/octets.js';
import { KEEPALIVE, writeOpen } from './messages.js';
import { ipFrame, transportChecksum } from './packets.js';
import type { BgpStep, Connection, Script } from './script.js';

const SNAP_LENGTH = 262144;
const WINDOW = 65535;
const MILLISECOND = 1e6;
const { syn, ack, psh, fin } = TCP_FLAGS;

/** Both ends of one TCP connection, with their sequence numbers. */
class TcpWriter {
  private readonly next: [number, number];
  private readonly unacknowledged = [0, 0];

  /** Connections that share addresses and ports need different sequence numbers, which `serial` gives them. */
  constructor(
    private readonly connection: Connection,
    serial: number,
    private readonly emit: (frame: Buffer) => void,
  ) {
    this.next = [(1000 + serial * 0x1000000) >>> 0, (5000 + serial * 0x1000000) >>> 0];
  }

  segment(from: Side, flags: number, payload = NO_BYTES, wrong?: BgpStep): void {
    const [own, other] = [this.connection.peers[from], this.connection.peers[1 - from]];
    const segment = Buffer.concat([
      uintBytes(own.port, 2),
      uintBytes(other.port, 2),
      uintBytes(this.next[from], 4),
      uintBytes(flags & ack ? this.next[1 - from] : 0, 4),
      Buffer.of(0x50, flags),
      uintBytes(WINDOW, 2),
      Buffer.alloc(4),
      payload,
    ]);
    segment.writeUInt16BE(
      wrong?.tcpChecksum ?? transportChecksum(own.address, other.address, IP_PROTOCOLS.tcp, segment),
      16,
    );
    this.emit(ipFrame(own.address, other.address, IP_PROTOCOLS.tcp, segment, wrong?.ipChecksum));
    this.next[from] = (this.next[from] + payload.length + (flags & (syn | fin) ? 1 : 0)) >>> 0;
    this.unacknowledged[from] += payload.length;
    this.unacknowledged[1 - from] = 0;
  }

  send(from: Side, message: Buffer, wrong?: BgpStep): void {
    const { segmentSize } = this.connection;
    for (let at = 0; at < message.length; at += segmentSize) {
      if (this.unacknowledged[from] + segmentSize > WINDOW / 2) this.segment(from === 0 ? 1 : 0, ack);
      this.segment(
        from,
        at + segmentSize < message.length ? ack : psh | ack,
        message.subarray(at, at + segmentSize),
        wrong,
      );
    }
  }

  open(needsExtendedMessages: boolean): void {
    const [client, server] = this.connection.peers;
    this.segment(0, syn);
    this.segment(1, syn | ack);
    this.segment(0, ack);
    this.send(0, writeOpen(client, server, needsExtendedMessages));
    this.send(1, writeOpen(server, client, needsExtendedMessages));
    this.send(0, KEEPALIVE);
    this.send(1, KEEPALIVE);
  }

  /** A close would withdraw the policies, so only a NOTIFICATION brings one. */
  finish({ from, bytes }: BgpStep): void {
    const other = from === 0 ? 1 : 0;
    if (bytes[HEADER_SIZE - 1] !== MESSAGE_CODES.NOTIFICATION) this.segment(other, ack);
    else {
      this.segment(from, fin | ack);
      this.segment(other, fin | ack);
      this.segment(from, ack);
    }
  }
}

function littleEndian(...words: number[]): Buffer {
  return Buffer.concat(words.map((word) => uintBytes(word, 4))).swap32();
}

export function writeCapture({ start, steps }: Script): Buffer {
  const isFine = [start, ...steps.map(({ time }) => time)].some((time) => time && time.digits > 6);
  const out = [littleEndian(isFine ? 0xa1b23c4d : 0xa1b2c3d4, 0x00040002, 0, 0, SNAP_LENGTH, LINK_TYPES.ethernet)];
  let clock = start;
  let given: Timestamp | undefined;
  const emit = (frame: Buffer): void => {
    const { seconds, nanoseconds } = given ?? clock;
    out.push(
      littleEndian(seconds, isFine ? nanoseconds : Math.floor(nanoseconds / 1000), frame.length, frame.length),
      frame,
    );
    clock = timestamp(seconds, nanoseconds + MILLISECOND, 6) ?? clock;
  };

  const bgpSteps = steps.filter((step) => step.kind === 'bgp');
  const lastSteps = new Map(bgpSteps.map((step) => [step.connection, step]));
  const withLongMessages = new Set(
    bgpSteps.filter(({ bytes }) => bytes.length > STANDARD_MAX_LENGTH).map(({ connection }) => connection),
  );
  const writers = new Map<Connection, TcpWriter>();
  for (const step of steps) {
    given = step.time;
    if (step.kind === 'frame') {
      emit(step.bytes);
      continue;
    }
    const { connection } = step;
    let writer = writers.get(connection);
    if (writer === undefined) {
      writer = new TcpWriter(connection, writers.size, emit);
      writers.set(connection, writer);
      writer.open(withLongMessages.has(connection));
    }
    writer.send(step.from, step.bytes, step);
    if (lastSteps.get(connection) === step) writer.finish(step);
  }
  return Buffer.concat(out);
}

/** A line for each BGP message that the input lists, and for each whole IGP frame. */
export function writeHex({ steps }: Script): Buffer {
  return Buffer.from(
    steps
      .filter(({ bytes }) => bytes.length > 0)
      .map(({ bytes }) => `${bytes.toString('hex')}\n`)
      .join(''),
  );
}
