import type { Timestamp } from '../capture/frame.js';
import type { Moment } from '../net/moment.js';
import type { Tracing } from '../net/trace.js';
import type { Finding } from '../wire/finding.js';
import type { DecodeOptions } from '../wire/reader.js';
import type { FragmentKind } from './bgp/fragment-kinds.js';
import type { Assumptions, Peering } from './bgp/peering.js';
import type { UpdateState } from './bgp/update-state.js';
import type { AnyRecord, Decoded, Remnant } from './decoded.js';
import type { Envelope } from './schema.js';
import type { Totals } from './totals.js';

export interface DissectOptions extends DecodeOptions, Assumptions {
  /** What bytes without a BGP marker are. */
  as?: FragmentKind;
  /** How much of what lies below a message its record keeps. */
  tracing?: Tracing;
}

/** Who sent a message to whom, and how it reached us. */
export type Addressing = Omit<Envelope, 'file' | 'frame' | 'ordinal' | 'line' | 'time' | 'log'>;

export interface NoticeDetails extends Partial<Remnant> {
  missing?: number;
  skipped?: number;
}

/** How a BGP connection ended. */
export interface Ending {
  /** Such as "a FIN". */
  cause: string;
  /**
   * `lost`: TCP failed or closed. A `hard-reset` is a NOTIFICATION that forbids graceful restart (RFC 8538). A table dump
   * is `replaced` by the next, while its connections go on.
   */
  kind: 'lost' | 'notification' | 'hard-reset' | 'replaced';
  /** The dump that replaces it. One of the same second may be just another part of the table. */
  successor?: { families: ReadonlySet<number>; isSimultaneous: boolean };
}

/** Where a session puts what it has decoded. */
export interface Outlet {
  readonly options: DissectOptions;
  readonly totals: Totals;
  /** In an input that has no frames, messages are numbered instead. */
  numbered(moment: Moment | undefined, time?: Timestamp): Moment;
  envelope(moment: Moment, addressing: Addressing): Envelope;
  emit(
    decoded: Decoded<AnyRecord> & { parts?: UpdateState },
    bytes: Buffer,
    moment: Moment,
    peering?: Peering,
    addressing?: Addressing,
  ): void;
  notice(findings: Finding[], at: Moment | undefined, addressing: Addressing, details?: NoticeDetails): void;
  /** Counts a record of a kind that is not read, and says so the first time. */
  passOver(kind: string, addressing: Addressing): void;
  endSession(peerings: readonly Peering[], ending: Ending, moment: Moment): void;
  /** True only the first time that it is asked about `topic`. */
  isNew(topic: string): boolean;
  /** The one instance of a class that all the sessions of a run share. */
  shared<State extends object>(kind: new () => State): State;
}
