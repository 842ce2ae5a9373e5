import { addressAt } from '../wire/address.js';
import { u16At, u32At } from '../wire/octets.js';
import { ByteStream, type GapCause, MAX_HELD_PER_STREAM, type StreamSink } from './byte-stream.js';
import { FrameOrder, OrderedSink } from './frame-order.js';
import { elapsed, type Moment } from './moment.js';
import type { Packet } from './packet.js';

export const TCP_FLAGS = { fin: 0x01, syn: 0x02, rst: 0x04, psh: 0x08, ack: 0x10 };
/** No window is larger (RFC 7323 §2.3). */
const LARGEST_WINDOW = 1 << 30;
const RESET_WINDOW = 1 << 18;
/** After this much silence, data on a closed connection is no retransmission. */
const LINGER_SECONDS = 60;

/** 0 is the end that sent the first packet in the capture. */
export type Side = 0 | 1;

export interface Endpoint {
  address: string;
  port: number;
}

export interface ConnectionListener {
  /** Undefined until its data tells. An unwanted connection is forgotten. */
  readonly isWanted: boolean | undefined;
  sink(side: Side): StreamSink;
  /** The stream's first byte is in the capture. */
  sawStart(side: Side): void;
  closed(how: string, moment: Moment): void;
}

/** The fields of a TCP header. One object serves all segments. */
export class TcpHeader {
  sourcePort = 0;
  destinationPort = 0;
  sequence = 0;
  acknowledgement = 0;
  flags = 0;
  /** Of the data on the wire. */
  length = 0;

  /** Moves the packet on to the data. The capture may have cut off the options. */
  read(packet: Packet): boolean {
    const { bytes, at } = packet;
    const headerSize = (bytes[at + 12] >> 4) * 4;
    if (!packet.has(14) || headerSize < 20 || at + headerSize > packet.end) return false;
    this.sourcePort = u16At(bytes, at);
    this.destinationPort = u16At(bytes, at + 2);
    this.sequence = u32At(bytes, at + 4) | 0;
    this.acknowledgement = u32At(bytes, at + 8) | 0;
    this.flags = bytes[at + 13];
    packet.at += headerSize;
    this.length = packet.end - packet.at;
    return true;
  }
}

function matches(addresses: Buffer, side: Side, bytes: Buffer, at: number): boolean {
  const size = addresses.length >> 1;
  for (let i = size - 1; i >= 0; i--) if (addresses[side * size + i] !== bytes[at + i]) return false;
  return true;
}

export class TcpConnection {
  /** The next connection with the same hash. */
  chained: TcpConnection | undefined = undefined;
  readonly streams: [ByteStream, ByteStream];
  readonly listener: ConnectionListener;
  readonly ends: [Endpoint, Endpoint];
  isClosed = false;
  latest: Moment;
  private readonly order = new FrameOrder();
  private readonly addresses: Buffer;
  private readonly first: Moment;
  private readonly synSequences: [number | undefined, number | undefined] = [undefined, undefined];
  private readonly firstSequences: [number | undefined, number | undefined] = [undefined, undefined];
  private readonly inputs: [number, number];

  constructor(
    readonly hash: number,
    packet: Packet,
    segment: TcpHeader,
    moment: Moment,
    listen: (ends: [Endpoint, Endpoint]) => ConnectionListener,
  ) {
    const { bytes, sourceAt, destinationAt, addressSize } = packet;
    this.addresses = Buffer.allocUnsafe(2 * addressSize);
    bytes.copy(this.addresses, 0, sourceAt, sourceAt + addressSize);
    bytes.copy(this.addresses, addressSize, destinationAt, destinationAt + addressSize);
    this.ends = [
      { address: addressAt(bytes, sourceAt, addressSize), port: segment.sourcePort },
      { address: addressAt(bytes, destinationAt, addressSize), port: segment.destinationPort },
    ];
    this.listener = listen(this.ends);
    this.streams = [this.streamOf(0), this.streamOf(1)];
    this.first = moment;
    this.latest = moment;
    this.inputs = [moment.input, moment.input];
  }

  get held(): number {
    return this.streams[0].held + this.streams[1].held + this.order.held;
  }

  /** Which end sent the segment, if it belongs here. */
  sideOf(
    { bytes, sourceAt, destinationAt, addressSize }: Packet,
    { sourcePort, destinationPort }: TcpHeader,
  ): Side | undefined {
    const { ends, addresses } = this;
    if (addresses.length !== 2 * addressSize) return undefined;
    if (
      ends[0].port === sourcePort &&
      ends[1].port === destinationPort &&
      matches(addresses, 0, bytes, sourceAt) &&
      matches(addresses, 1, bytes, destinationAt)
    )
      return 0;
    if (
      ends[1].port === sourcePort &&
      ends[0].port === destinationPort &&
      matches(addresses, 1, bytes, sourceAt) &&
      matches(addresses, 0, bytes, destinationAt)
    )
      return 1;
    return undefined;
  }

  /** Whether the segment belongs to another connection with the same addresses and ports. */
  isSupersededBy(side: Side, { flags, sequence, length }: TcpHeader, moment: Moment): boolean {
    const stream = this.streams[side];
    const isNewInput = moment.input !== this.inputs[side];
    if (flags & TCP_FLAGS.syn) {
      const hadData = this.firstSequences[side] !== undefined;
      if (this.synSequences[side] === undefined)
        return this.isClosed || (hadData && (isNewInput || Math.abs(stream.distanceTo(sequence)) > 65535));
      return (
        this.isClosed ||
        sequence !== this.synSequences[side] ||
        (hadData && (isNewInput || elapsed(this.first, moment) > 1))
      );
    }
    if (length === 0 || flags & TCP_FLAGS.rst) return false;
    if (this.isClosed && elapsed(this.latest, moment) > LINGER_SECONDS) return true;
    const distance = stream.distanceTo(sequence);
    if (
      distance > LARGEST_WINDOW ||
      distance < -2 * MAX_HELD_PER_STREAM ||
      (this.isClosed && Math.abs(distance) > MAX_HELD_PER_STREAM)
    )
      return true;
    // A rotated file goes on in time. One that goes back, or to the first byte, starts over.
    return isNewInput && distance < 0 && (elapsed(this.latest, moment) < 0 || sequence === this.firstSequences[side]);
  }

  receive(side: Side, packet: Packet, { flags, sequence, acknowledgement, length }: TcpHeader, moment: Moment): void {
    const stream = this.streams[side];
    this.latest = moment;
    if (flags & TCP_FLAGS.rst) {
      // RFC 9293 §3.10.7.4: a reset outside the window is ignored.
      if (sequence !== 0 && Math.abs(stream.distanceTo(sequence)) > stream.held + RESET_WINDOW) return;
      stream.reached(sequence);
      this.close('a TCP reset', moment);
      return;
    }
    if (flags & TCP_FLAGS.ack) this.streams[1 - side].acknowledge(acknowledgement, moment);
    if (this.hasAcknowledgedHole) this.order.hold();
    if (length > 0 || flags & TCP_FLAGS.syn) this.inputs[side] = moment.input;
    if (length > 0) this.firstSequences[side] ??= sequence;
    if (flags & TCP_FLAGS.syn) {
      this.synSequences[side] = sequence;
      this.listener.sawStart(side);
      stream.syn(sequence, packet.payload(), length, moment);
    } else if (length > 0) stream.segment(sequence, packet.payload(), length, moment);
    else stream.reached(sequence);
    if (flags & TCP_FLAGS.fin) {
      stream.anchor();
      stream.fin(sequence + length);
    }
    if (this.hasAcknowledgedHole) this.order.hold();
    else this.order.release();
    // BGP does not use a half-closed connection.
    if (stream.isFinished) this.close('a TCP FIN', moment, side);
  }

  flush(cause: GapCause, moment: Moment): void {
    if (this.streams.every(({ isWaiting }) => isWaiting)) this.order.hold();
    for (const stream of this.streams) stream.flush(cause, moment);
    this.order.release();
  }

  /** After a FIN from one side, the other side's last message may still be on its way. */
  close(how: string, moment: Moment, onlySide?: Side): void {
    if (onlySide === undefined) this.flush('lost', moment);
    else {
      this.streams[1 - onlySide].skipAcknowledgedHoles();
      this.streams[onlySide].flush('lost', moment);
      this.order.release();
    }
    if (!this.isClosed) this.listener.closed(how, moment);
    this.isClosed = true;
  }

  private get hasAcknowledgedHole(): boolean {
    return this.streams[0].hasAcknowledgedHole || this.streams[1].hasAcknowledgedHole;
  }

  private streamOf(side: Side): ByteStream {
    return new ByteStream(new OrderedSink(this.listener.sink(side), this.order));
  }
}
