import type { Timestamp } from '../../capture/frame.js';
import { timestamp } from '../../capture/timestamp.js';

/** Where a packet stands in the text, and what the text says of it. */
export interface PacketPlace {
  line: number;
  number?: number;
  time?: Timestamp;
  /** A time of day that comes without a date. */
  clock?: string;
}

export interface ExportedFrame {
  bytes: Buffer;
  /** On the wire. */
  length: number;
  linkType: number;
}

export interface End {
  address?: string;
  port?: number;
}

/** TCP data without its frame. An export may leave out any fact about it. */
export interface ExportedSegment {
  bytes: Buffer;
  /** On the wire. */
  length: number;
  from: End;
  to: End;
  /** Tells apart connections whose ends are alike or unknown. */
  connection?: string;
  /** Tells the two ends apart where they have no names. */
  side?: 0 | 1;
  sequence?: number;
  acknowledgement?: number;
  flags?: number;
}

export interface ExportSink {
  /** `reassembled` is the message that the frame completes, as tshark has put it together. */
  frame(frame: ExportedFrame, place: PacketPlace, reassembled?: Buffer): void;
  segment(segment: ExportedSegment, place: PacketPlace, reassembled?: Buffer): void;
  /** A frame whose bytes the export lacks. `loss` says what is lost by that, if it may be of interest. */
  withoutBytes(place: PacketPlace, loss?: string): void;
  /** Why this export may give nothing. */
  refuse(reason: string): void;
}

export interface ExportReader {
  /** Whether the line belongs to an export of this form. */
  takes(text: string, line: number): boolean;
  /** A further piece of a very long line that was taken. */
  more?(text: string): void;
  end(): void;
}

export const EXPORT_WITH_BYTES = 'export it again with tshark -T json -x, or give the capture itself';

/** Undefined unless all of the text is whole bytes. */
export function bytesOfHex(text: string | undefined): Buffer | undefined {
  const digits = text?.replaceAll(':', '');
  if (digits === undefined) return undefined;
  const bytes = Buffer.from(digits, 'hex');
  return bytes.length * 2 === digits.length ? bytes : undefined;
}

/** Seconds since 1970, or ISO 8601 in UTC. tshark pads microseconds to nine digits. */
export function timeOf(text: string | undefined): Timestamp | undefined {
  const [, epoch, date, fraction] = /^(?:(\d+)|([\d-]{10}T[\d:]{8}))\.(\d{1,9})Z?$/.exec(text ?? '') ?? [];
  if (fraction === undefined) return undefined;
  const nanoseconds = Number(fraction.padEnd(9, '0'));
  const digits = Math.min(fraction.length, nanoseconds % 1000 === 0 ? 6 : 9);
  return timestamp(epoch ? Number(epoch) : Date.parse(`${date}Z`) / 1000, nanoseconds, digits);
}
