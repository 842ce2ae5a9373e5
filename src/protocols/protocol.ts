import type { z } from 'zod';
import type { Moment } from '../net/moment.js';
import type { Side } from '../net/tcp-connection.js';
import type { Rule } from '../wire/finding.js';
import type { AnyRecord, Remnant } from './decoded.js';
import type { Guide } from './guide.js';
import type { Addressing, Outlet } from './outlet.js';

/** All that the pipeline, the renderers and the totals know of a protocol. `list.ts` has one for each. */
export interface Protocol<Message extends AnyRecord = AnyRecord> {
  kind: Message['kind'];
  /** Its findings, by the heading that the reference gives them. */
  rules: Readonly<Record<string, readonly Rule[]>>;
  /** Only the generator asks, so no command loads zod. */
  schema(): Promise<z.ZodObject>;
  /** The first words of a headline, such as "BMP PEER-UP", and the rest of it. */
  typeOf(record: Message): string;
  describe(record: Message): string;
  /** What the closing line counts it as. */
  countedAs(record: Message): string;
  /** The later messages of its connection are read by the light of this one, so an excerpt keeps it. */
  isOpening?(record: Message): boolean;
  /** For filters: the keys of its records that a short name such as `color` stands for. */
  shortNames?: Readonly<Record<string, readonly string[]>>;
  /** Its pages in `explain`. */
  guides?(): Guide[];
  /** If it runs over TCP. */
  stream?: StreamProtocol;
}

/** How a protocol marks off its messages in a byte stream. */
export interface Framing {
  name: string;
  headerSize: number;
  /** The most bytes that `find` needs to recognize a header. */
  evidenceSize: number;
  /** The size of the message at `at`, or 0 if none starts there. */
  lengthAt(bytes: Buffer, at: number): number;
  /** The next header at or after `from`, or -1. */
  find(bytes: Buffer, from: number): number;
  /** What it means when a header is missing although nothing was lost. */
  outOfStep?: Rule;
  /** What Wireshark searches for, to find a header in the middle of the stream. */
  marker?: Buffer;
}

export interface LengthProof {
  /** The first offset at which a length is seen not to fit. That the bytes stop early does not count. */
  astray: number | undefined;
  /** How many leading bytes are sure to be right, if bytes were lost or added before `astray`. */
  trusted: number;
}

export interface StreamProtocol extends Framing {
  /** A connection on this port is taken for it, unless it starts with another's header. */
  port?: number;
  /** Whether a message may start with this octet. */
  startsWith(octet: number): boolean;
  /** Stricter than `lengthAt`, for bytes that could be anything. */
  isPlausibleHeader(bytes: Buffer, at: number): boolean;
  /** A quick test, which all other traffic has to pass through. By default, `startsWith` of the first octet. */
  mayBeIn?(bytes: Buffer, start: number, end: number): boolean;
  /** For bytes from anywhere in a stream; `unsure` if they are too few. By default, a plausible header starts them. */
  recognizes?(bytes: Buffer): boolean | 'unsure';
  /** For bytes that stayed `unsure` because no more came. */
  isLastGuess?(bytes: Buffer): boolean;
  /** Holds the lengths in a message, or in the start of one, to each other. Pasted text is judged by it. */
  proveLengths?(bytes: Buffer): LengthProof;
  /** A file of it may go on in the next file. */
  spansInputs?: boolean;
  /** Without `isDirected`, nothing says who sent a message, and all come as side 0. */
  open(outlet: Outlet, isDirected: boolean): Session;
}

/** The state of one connection. */
export interface Session {
  message(side: Side, bytes: Buffer, addressing: Addressing, moment: Moment): void;
  remnant(side: Side, bytes: Buffer): Remnant;
  /** Sees each piece of the stream first. After it has said yes, and why, the connection is passed over. */
  startsUnreadable?(bytes: Buffer, addressing: Addressing, moment: Moment): boolean;
  /** `how` is such as "a FIN". */
  closed?(how: string, moment: Moment): void;
}
