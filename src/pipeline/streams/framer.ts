import { Backlog } from '../../capture/backlog.js';
import { captureRules } from '../../capture/rules.js';
import type { GapCause } from '../../net/byte-stream.js';
import type { Moment } from '../../net/moment.js';
import type { CapturedFrame } from '../../net/trace.js';
import type { NoticeDetails } from '../../protocols/outlet.js';
import type { Framing } from '../../protocols/protocol.js';
import type { Finding, Rule } from '../../wire/finding.js';
import { findingOf } from '../../wire/finding.js';
import { NO_BYTES } from '../../wire/octets.js';
import { counted, grouped } from '../../wire/text.js';
import { FrameLedger } from './frame-ledger.js';

export interface MessageSink {
  message(bytes: Buffer, moment: Moment): void;
  /** `cut` is the start of a message that will not be completed. */
  notice(findings: Finding[], moment: Moment, details: NoticeDetails, cut?: Buffer): void;
}

/** How many of the skipped bytes a notice keeps for showing. */
const SHOWN_BYTES = 4096;

const GAPS: Record<GapCause, [Rule, string]> = {
  lost: [captureRules['stream-gap'], 'missing from the capture'],
  limit: [captureRules['stream-gap'], 'missing, and the limit on data held while waiting for them was reached'],
  snaplen: [captureRules.snaplen, 'missing because the capture cut the packet short'],
};

/** Cuts one direction of a stream into messages, and finds its footing again after a gap. */
export class Framer {
  /** The next byte should start a message. */
  isInStep = false;
  private readonly backlog = new Backlog();
  private needed = 0;
  /** What is still to come of a message that a gap has spoiled. */
  private spoiled = 0;
  private skipped = 0;
  private skippedBytes: Backlog | undefined = undefined;
  private lostStep = false;
  private ledger: FrameLedger | undefined = undefined;

  constructor(
    private readonly framing: Framing,
    private readonly sink: MessageSink,
  ) {}

  get held(): number {
    return this.backlog.length;
  }

  /** The stream has stopped inside a message. */
  get isInMessage(): boolean {
    return this.backlog.length > 0 && this.isInStep;
  }

  data(chunk: Buffer, moment: Moment, frames?: readonly CapturedFrame[]): void {
    if (frames !== undefined) this.enter(chunk, frames);
    const bytes = this.backlog.joined(chunk, this.needed);
    if (bytes === undefined) return;
    const { framing } = this;
    let at = Math.min(this.spoiled, bytes.length);
    this.spoiled -= at;
    while (at < bytes.length) {
      if (!this.isInStep) {
        at = this.hunt(bytes, at, moment);
        this.needed = 0;
        if (!this.isInStep) break;
      }
      this.needed = at + framing.headerSize > bytes.length ? framing.headerSize : framing.lengthAt(bytes, at);
      if (this.needed === 0) {
        this.isInStep = false;
        this.lostStep = true;
        continue;
      }
      if (at + this.needed > bytes.length) break;
      this.sink.message(
        this.needed === bytes.length ? bytes : bytes.subarray(at, at + this.needed),
        this.traced(moment, this.needed, bytes.length - at - this.needed),
      );
      at += this.needed;
    }
    if (at < bytes.length) this.backlog.append(bytes.subarray(at));
  }

  gap(length: number, cause: GapCause, moment: Moment): void {
    const cut = this.takeUnfinished(moment);
    const knowsLength = cut.length >= this.framing.headerSize;
    const left = (knowsLength ? this.needed - cut.length : this.spoiled) - length;
    this.isInStep = left >= 0;
    this.spoiled = Math.max(0, left);
    const [rule, why] = GAPS[cause];
    const damage = knowsLength
      ? `; only the first ${cut.length} of the ${this.needed} bytes of a message can be read`
      : '';
    this.sink.notice(
      [findingOf(rule, `${counted(length, 'byte is', 'bytes are')} ${why}${damage}`)],
      this.traced(moment, cut.length),
      { missing: length },
      cut,
    );
  }

  flush(moment: Moment): void {
    const cut = this.takeUnfinished(moment);
    if (cut.length === 0) return;
    const knowsLength = cut.length >= this.framing.headerSize;
    const missing = knowsLength ? this.needed - cut.length : undefined;
    this.isInStep = false;
    const message = `a ${this.framing.name} message stops after ${knowsLength ? `${grouped(cut.length)} of its ${grouped(this.needed)} bytes` : `${counted(cut.length, 'byte')} of its header`}`;
    this.sink.notice(
      [findingOf(captureRules['incomplete-message'], message)],
      this.traced(moment, cut.length),
      { missing },
      cut,
    );
  }

  private enter(chunk: Buffer, frames: readonly CapturedFrame[]): void {
    const { held } = this;
    const { marker, headerSize } = this.framing;
    // A search for the marker stops too early after a message that ends in 0xff, as a label's TTL often does.
    const canBeEntered = marker !== undefined && held >= headerSize && chunk.indexOf(marker) === this.needed - held;
    this.ledger ??= new FrameLedger();
    this.ledger.keepLast(held + Math.min(this.skipped, SHOWN_BYTES));
    this.ledger.add(chunk.length, frames, this.isInStep ? held : 0, canBeEntered);
  }

  private traced(moment: Moment, size: number, later = 0): Moment {
    return this.ledger?.traced(moment, size, later) ?? moment;
  }

  /** The start of the current message. Bytes that were no message are reported instead. */
  private takeUnfinished(moment: Moment): Buffer {
    if (this.backlog.length === 0 && this.skipped === 0) return NO_BYTES;
    const bytes = this.backlog.take();
    if (this.isInStep) return bytes;
    this.skip(bytes);
    this.reportSkipped('without finding the start of a', this.traced(moment, this.skipped));
    return NO_BYTES;
  }

  /** Returns where the next message starts or, if none does, from where to look again when more has come. */
  private hunt(bytes: Buffer, from: number, moment: Moment): number {
    const { framing } = this;
    let at = framing.find(bytes, from);
    // Data can look like a header. A true one is followed by another, unless the stream itself is damaged.
    while (at !== -1 && (at > from || this.skipped > 0)) {
      const next = at + framing.lengthAt(bytes, at);
      if (next + framing.headerSize > bytes.length || framing.lengthAt(bytes, next) > 0) break;
      at = framing.find(bytes, at + 1);
    }
    const end = at === -1 ? Math.max(from, bytes.length - framing.evidenceSize + 1) : at;
    this.skip(bytes.subarray(from, end));
    if (at === -1) return end;
    this.isInStep = true;
    this.reportSkipped('to reach the start of the next', this.traced(moment, this.skipped, bytes.length - at));
    return at;
  }

  private skip(bytes: Buffer): void {
    if (bytes.length === 0) return;
    this.skippedBytes ??= new Backlog();
    this.skippedBytes.append(bytes.subarray(0, Math.max(0, SHOWN_BYTES - this.skipped)));
    this.skipped += bytes.length;
  }

  private reportSkipped(outcome: string, moment: Moment): void {
    const { skipped, lostStep, framing } = this;
    const bytes = this.skippedBytes?.take();
    this.skipped = 0;
    this.lostStep = false;
    if (skipped === 0) return;
    const findings = [
      findingOf(
        captureRules['stream-resync'],
        `skipped ${counted(skipped, 'byte')} ${outcome} ${framing.name} message`,
      ),
    ];
    if (lostStep && framing.outOfStep)
      findings.unshift(findingOf(framing.outOfStep, 'no data is missing here, yet the next bytes are not a header'));
    this.sink.notice(findings, moment, { skipped, bytes });
  }
}
