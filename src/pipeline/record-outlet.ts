import type { Timestamp } from '../capture/frame.js';
import { captureRules } from '../capture/rules.js';
import { TRACE } from '../net/headers.js';
import type { Moment } from '../net/moment.js';
import type { Trace } from '../net/trace.js';
import { describeFragment } from '../protocols/bgp/fragment-kinds.js';
import type { Peering } from '../protocols/bgp/peering.js';
import type { AnyRecord, Decoded } from '../protocols/decoded.js';
import { envelopeOf } from '../protocols/envelope.js';
import { protocolOf } from '../protocols/list.js';
import type { Addressing, DissectOptions, Ending, NoticeDetails, Outlet } from '../protocols/outlet.js';
import type { Envelope } from '../protocols/schema.js';
import { Totals } from '../protocols/totals.js';
import { type Finding, findingOf } from '../wire/finding.js';
import { NO_BYTES } from '../wire/octets.js';
import { asCutOff, type TreeNode } from '../wire/tree.js';
import type { DissectedRecord, NoticeRecord } from './schema.js';
import type { Listener, SourcedRecord } from './sourced-record.js';

function describePartial({ fragment }: AnyRecord & Pick<NonNullable<NoticeRecord['partial']>, 'fragment'>): string {
  const takenFor = fragment && describeFragment(fragment);
  return takenFor ? `${takenFor}, cut off` : 'what the input has of it';
}

/** A connection that opens again and again must not make every excerpt large. */
const MAX_OPENING_FRAMES = 64;

function attach(trace: Trace, record: DissectedRecord): void {
  Object.assign(record, { [TRACE]: trace });
  const { opening, frames } = trace;
  const isOpening = record.kind !== 'notice' && protocolOf(record).isOpening?.(record);
  if (isOpening && opening && opening.length < MAX_OPENING_FRAMES) opening.push(...frames);
}

/** What every part of one run shares: the options, the listener and the counts. */
export class RecordOutlet implements Outlet {
  readonly totals = new Totals();
  /** Set when the listener wants no more. */
  isStopped = false;
  private streams = 0;
  private input = 0;
  private ordinals = 0;
  private readonly states = new Map<object, object>();
  private readonly said = new Set<string>();

  constructor(
    readonly options: DissectOptions,
    private readonly listener: Listener,
    private readonly inputNames: readonly string[],
  ) {}

  beginInput(index: number): void {
    this.input = index;
    this.ordinals = 0;
  }

  numbered(moment: Moment | undefined, time?: Timestamp): Moment {
    if (moment?.frame !== undefined || moment?.ordinal !== undefined) return moment;
    const { line, log } = moment ?? {};
    return { input: this.input, frame: undefined, ordinal: ++this.ordinals, time: time ?? moment?.time, line, log };
  }

  nextStream(): number {
    return this.streams++;
  }

  shared<State extends object>(kind: new () => State): State {
    if (!this.states.has(kind)) this.states.set(kind, new kind());
    return this.states.get(kind) as State;
  }

  isNew(topic: string): boolean {
    return this.said.size < 1000 && this.said.size !== this.said.add(topic).size;
  }

  envelope(moment: Moment, addressing: Addressing): Envelope {
    return envelopeOf(moment, addressing, this.inputNames.length > 1 ? this.inputNames[moment.input] : undefined);
  }

  emit(
    { record: decoded, tree, parts }: Decoded<AnyRecord> & Partial<Pick<SourcedRecord, 'parts'>>,
    bytes: Buffer,
    moment: Moment,
    peering?: Peering,
    addressing?: Addressing,
  ): void {
    if (this.isStopped) return;
    const { totals } = this;
    const record = decoded as DissectedRecord;
    if (record.kind === 'notice') totals.notices++;
    else totals.messages.add(protocolOf(record).countedAs(record));
    totals.firstTime ??= moment.time;
    if (moment.trace) attach(moment.trace, record);
    this.listener.record({ record, bytes, tree, moment, peering, addressing, parts });
    // The listener may have added findings.
    for (const { severity } of record.findings) totals.findings[severity]++;
  }

  frame(moment: Moment): void {
    this.totals.frames++;
    this.totals.firstTime ??= moment.time;
    this.listener.frame?.(moment);
  }

  notice(
    findings: Finding[],
    at: Moment | undefined,
    addressing: Addressing,
    { missing, skipped, bytes = NO_BYTES, partial }: NoticeDetails = {},
  ): void {
    const moment = this.numbered(at);
    const record: NoticeRecord = {
      kind: 'notice',
      ...this.envelope(moment, addressing),
      missing,
      skipped,
      partial: undefined,
      findings,
    };
    // What looks wrong in a cut message is the cut, so its findings are dropped.
    if (partial)
      record.partial = Object.fromEntries(Object.entries(partial.record).filter(([key]) => key !== 'findings'));
    const children = partial?.tree && [{ ...asCutOff(partial.tree), meaning: describePartial(partial.record) }];
    const tree = this.options.tree && {
      label: 'NOTICE',
      offset: 0,
      length: bytes.length,
      findings,
      children: children ?? this.asBytes(bytes),
    };
    this.emit({ record, tree }, bytes, moment);
  }

  passOver(kind: string, addressing: Addressing): void {
    const isFirst = this.isNew(kind);
    this.totals.passedOver.add(this.said.has(kind) ? kind : 'other records');
    if (isFirst)
      this.notice(
        [findingOf(captureRules['unsupported-record'], `${kind} records are not decoded`)],
        undefined,
        addressing,
      );
  }

  endSession(peerings: readonly Peering[], ending: Ending, moment: Moment): void {
    if (!this.isStopped) this.listener.sessionEnded?.(peerings, ending, moment);
  }

  private asBytes(bytes: Buffer): TreeNode[] | undefined {
    return this.options.tree === 'full' && bytes.length > 0
      ? [{ label: 'Bytes', value: bytes.toString('hex'), offset: 0, length: bytes.length }]
      : undefined;
  }
}
