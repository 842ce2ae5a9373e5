import FlatQueue from 'flatqueue';
import { elapsed, later, type Moment } from './moment.js';
import type { CapturedFrame } from './trace.js';

/** Data held for one direction while an earlier segment is missing. */
export const MAX_HELD_PER_STREAM = 64 << 20;
/** What a held segment costs beside its bytes. */
const SEGMENT_OVERHEAD = 200;
/** A hole that the peer has acknowledged will not be sent again; only a mirror port's delay could still fill it. */
const ACKNOWLEDGED_HOLE_SECONDS = 1;
const ACKNOWLEDGED_HOLE_BYTES = 4 << 20;
const HOLE_SECONDS = 60;
const MAX_MISSED_RANGES = 64;

export type GapCause = 'lost' | 'snaplen' | 'limit';

export interface StreamSink {
  /** Bytes that the sink holds for an unfinished message. */
  readonly held: number;
  /** `frames` brought the bytes, perhaps long before they were due. */
  data(bytes: Buffer, moment: Moment, frames?: readonly CapturedFrame[]): void;
  gap(length: number, cause: GapCause, moment: Moment): void;
  /** Bytes that turn up after the stream has gone on without them. */
  late(bytes: Buffer, moment: Moment): void;
  /** No more is expected, though more may come. */
  flush(moment: Moment): void;
}

interface HeldSegment {
  position: number;
  bytes: Buffer;
  /** On the wire. */
  length: number;
  moment: Moment;
}

/** One direction of a TCP connection, put in order. Positions count bytes from an arbitrary zero and never wrap. */
export class ByteStream {
  /** The sequence number of position zero. */
  private origin: number | undefined = undefined;
  private next = 0;
  /** False while the stream's first byte is not known. */
  private isAnchored = false;
  private waiting: FlatQueue<HeldSegment> | undefined = undefined;
  private waitingBytes = 0;
  private holeSince: Moment | undefined = undefined;
  private furthest = 0;
  private acknowledged = Number.NEGATIVE_INFINITY;
  private sent = Number.NEGATIVE_INFINITY;
  private missed: [start: number, end: number][] | undefined = undefined;
  /** The SYN had data, and may not have taken a sequence number. */
  private synIsInDoubt = false;
  private finAt: number | undefined = undefined;
  private latest: Moment | undefined = undefined;

  constructor(private readonly sink: StreamSink) {}

  get held(): number {
    return this.waitingBytes + this.sink.held;
  }

  /** Every byte before the FIN has been passed on. */
  get isFinished(): boolean {
    return this.finAt !== undefined && this.next >= this.finAt;
  }

  /** How far `sequence` lies past the next byte that is due. */
  distanceTo(sequence: number): number {
    return this.origin === undefined ? 0 : (sequence - this.origin - this.next) | 0;
  }

  syn(sequence: number, bytes: Buffer, length: number, moment: Moment): void {
    if (!this.isAnchored) {
      this.origin ??= sequence + 1;
      this.next += this.distanceTo(sequence + 1);
      this.isAnchored = true;
      this.synIsInDoubt = length > 0;
    }
    if (length > 0) this.place(this.next + this.distanceTo(sequence + 1), bytes, length, moment);
    this.drain();
  }

  segment(sequence: number, bytes: Buffer, length: number, moment: Moment): void {
    // A keepalive probe repeats the last sequence number with one byte of anything.
    if (this.origin === undefined && length === 1 && bytes[0] === 0) return;
    this.origin ??= sequence;
    if (this.synIsInDoubt && (length > 1 || bytes[0] === 0xff) && this.distanceTo(sequence) >= -1) {
      this.synIsInDoubt = false;
      if (this.distanceTo(sequence) === -1) this.origin--;
    }
    this.place(this.next + this.distanceTo(sequence), bytes, length, moment);
  }

  fin(sequence: number): void {
    this.origin ??= sequence;
    this.finAt = this.next + this.distanceTo(sequence);
  }

  /** The sender has sent all bytes before `sequence`. */
  reached(sequence: number): void {
    const distance = this.distanceTo(sequence);
    if (this.origin !== undefined && distance <= MAX_HELD_PER_STREAM)
      this.sent = Math.max(this.sent, this.next + distance);
  }

  /** The peer has all bytes before `sequence`. */
  acknowledge(sequence: number, moment: Moment): void {
    if (this.origin === undefined) return;
    const distance = this.distanceTo(sequence);
    if (distance <= MAX_HELD_PER_STREAM) this.acknowledged = Math.max(this.acknowledged, this.next + distance);
    if (this.holeSince === undefined) return;
    const isOverdue =
      elapsed(this.holeSince, moment) > ACKNOWLEDGED_HOLE_SECONDS || this.waitingBytes > ACKNOWLEDGED_HOLE_BYTES;
    if (isOverdue) this.skipAcknowledgedHoles();
  }

  /** Data waits for bytes that the peer has, and the capture lacks. */
  get hasAcknowledgedHole(): boolean {
    return (
      this.holeSince !== undefined && (this.waiting?.peek()?.position ?? Number.POSITIVE_INFINITY) <= this.acknowledged
    );
  }

  skipAcknowledgedHoles(): void {
    while (this.hasAcknowledgedHole) this.skipHole('lost');
  }

  /** With no SYN, the first segments wait in case they are out of order. This starts the stream at the earliest. */
  anchor(): void {
    const first = this.waiting?.peek();
    if (this.isAnchored || first === undefined) return;
    this.isAnchored = true;
    this.next = first.position;
    this.missed = [[Number.NEGATIVE_INFINITY, first.position]];
    this.drain();
  }

  get isWaiting(): boolean {
    return this.waitingBytes > 0;
  }

  get isUnanchored(): boolean {
    return !this.isAnchored && this.isWaiting;
  }

  /** Stops waiting for anything. */
  flush(cause: GapCause, moment: Moment): void {
    this.anchor();
    while (this.waitingBytes > 0) this.skipHole(cause);
    // A FIN takes a sequence number, so an acknowledgement may be one too far.
    const furthest = Math.max(this.acknowledged, this.sent);
    const end = this.finAt ?? (furthest - this.next > 1 ? furthest : this.next);
    if (this.isAnchored && end > this.next && end - this.next <= MAX_HELD_PER_STREAM) this.skipTo(end, 'lost', moment);
    this.sink.flush(this.latest ?? moment);
  }

  private place(position: number, bytes: Buffer, length: number, moment: Moment): void {
    if (this.isAnchored && position <= this.next) {
      this.deliver(position, bytes, length, moment);
      if (this.waitingBytes > 0) this.drain();
      return;
    }
    this.waiting ??= new FlatQueue<HeldSegment>();
    this.waiting.push({ position, bytes: Buffer.from(bytes), length, moment }, position);
    this.waitingBytes += bytes.length + SEGMENT_OVERHEAD;
    const movesOn = position > this.furthest;
    this.furthest = Math.max(this.furthest, position);
    if (!this.isAnchored) {
      if (this.waitingBytes > MAX_HELD_PER_STREAM || (movesOn && this.waiting.length > 64)) this.anchor();
      return;
    }
    this.holeSince ??= moment;
    if (movesOn && elapsed(this.holeSince, moment) > HOLE_SECONDS) this.skipHole('lost');
    while (this.waitingBytes > MAX_HELD_PER_STREAM) this.skipHole('limit');
  }

  private deliver(position: number, bytes: Buffer, length: number, moment: Moment): void {
    const seen = this.next - position;
    if (seen > 0 && this.missed && length > 1) this.deliverLate(position, bytes, moment);
    if (seen >= length) return;
    this.latest = this.latest === undefined ? moment : later(this.latest, moment);
    this.next = position + length;
    if (seen < bytes.length)
      this.sink.data(seen === 0 ? bytes : bytes.subarray(seen), this.latest, moment.trace?.frames);
    if (length > bytes.length) this.sink.gap(length - Math.max(seen, bytes.length), 'snaplen', this.latest);
  }

  private deliverLate(position: number, bytes: Buffer, moment: Moment): void {
    const remaining: [number, number][] = [];
    for (const [start, end] of this.missed ?? []) {
      const [from, to] = [Math.max(start, position), Math.min(end, position + bytes.length)];
      if (from >= to) remaining.push([start, end]);
      else {
        this.sink.late(bytes.subarray(from - position, to - position), moment);
        if (start < from) remaining.push([start, from]);
        if (to < end) remaining.push([to, end]);
      }
    }
    this.missed = remaining.slice(-MAX_MISSED_RANGES);
  }

  private drain(): void {
    let first = this.waiting?.peek();
    if (first === undefined || first.position > this.next) return;
    for (; first !== undefined && first.position <= this.next; first = this.waiting?.peek()) {
      this.waiting?.pop();
      this.waitingBytes -= first.bytes.length + SEGMENT_OVERHEAD;
      this.deliver(first.position, first.bytes, first.length, first.moment);
    }
    // Until then the queue keeps what was popped.
    this.waiting?.shrink();
    this.holeSince = first?.moment;
  }

  private skipHole(cause: GapCause): void {
    const first = this.waiting?.peek();
    if (first === undefined) return;
    this.anchor();
    if (first.position > this.next) this.skipTo(first.position, cause, first.moment);
    this.drain();
  }

  private skipTo(position: number, cause: GapCause, moment: Moment): void {
    this.missed = [...(this.missed?.slice(1 - MAX_MISSED_RANGES) ?? []), [this.next, position]];
    this.sink.gap(position - this.next, cause, moment);
    this.next = position;
  }
}
