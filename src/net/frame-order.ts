import { NO_BYTES } from '../wire/octets.js';
import type { GapCause, StreamSink } from './byte-stream.js';
import { isBefore, later, type Moment } from './moment.js';
import type { CapturedFrame } from './trace.js';

/** What a held event costs beside its bytes. */
const EVENT_OVERHEAD = 200;

/**
 * Keeps the two directions of a connection in the order of their frames. While one waits at a hole that the other has
 * acknowledged, the other's answers would overtake what they answer, so both are held.
 */
export class FrameOrder {
  held = 0;
  private events: { moment: Moment; pass(): void }[] | undefined = undefined;
  /** By sink. A direction's own order stands, whatever its frames say. */
  private latest: Map<StreamSink, Moment> | undefined = undefined;

  hold(): void {
    this.events ??= [];
  }

  release(): void {
    const { events } = this;
    if (events === undefined) return;
    this.events = undefined;
    this.held = 0;
    this.latest = undefined;
    events.sort((a, b) => Number(isBefore(b.moment, a.moment)) - Number(isBefore(a.moment, b.moment)));
    for (const { pass } of events) pass();
  }

  get isHolding(): boolean {
    return this.events !== undefined;
  }

  defer(sink: StreamSink, at: Moment, size: number, pass: () => void): void {
    this.latest ??= new Map();
    const moment = later(this.latest.get(sink) ?? at, at);
    this.latest.set(sink, moment);
    this.held += size + EVENT_OVERHEAD;
    this.events?.push({ moment, pass });
  }
}

/** One direction's sink, behind the order of its connection. */
export class OrderedSink implements StreamSink {
  constructor(
    private readonly sink: StreamSink,
    private readonly order: FrameOrder,
  ) {}

  get held(): number {
    return this.sink.held;
  }

  data(bytes: Buffer, moment: Moment, frames?: readonly CapturedFrame[]): void {
    if (!this.order.isHolding) this.sink.data(bytes, moment, frames);
    else this.defer(bytes, moment, (copy) => this.sink.data(copy, moment, frames));
  }

  late(bytes: Buffer, moment: Moment): void {
    this.defer(bytes, moment, (copy) => this.sink.late(copy, moment));
  }

  gap(length: number, cause: GapCause, moment: Moment): void {
    this.defer(NO_BYTES, moment, () => this.sink.gap(length, cause, moment));
  }

  flush(moment: Moment): void {
    this.defer(NO_BYTES, moment, () => this.sink.flush(moment));
  }

  private defer(bytes: Buffer, moment: Moment, pass: (bytes: Buffer) => void): void {
    if (!this.order.isHolding) pass(bytes);
    else this.order.defer(this.sink, moment, bytes.length, pass.bind(undefined, Buffer.from(bytes)));
  }
}
