import type { Timestamp } from '../capture/frame.js';
import { secondsBetween } from '../capture/timestamp.js';
import type { Trace } from './trace.js';

/** A place in the inputs. */
export interface Moment {
  /** Which input, from 0. */
  input: number;
  /** The number of the frame within it; undefined in an input that has no frames. */
  frame: number | undefined;
  /** The number of the message, where there are no frames. */
  ordinal: number | undefined;
  time: Timestamp | undefined;
  /** In text: the line where the bytes start. */
  line?: number;
  /** In text: what the words around the bytes say of them, as written. */
  log?: { time?: string; peer?: string };
  trace?: Trace;
}

export function later(a: Moment, b: Moment): Moment {
  return b.input > a.input || (b.input === a.input && (b.frame ?? 0) > (a.frame ?? 0)) ? b : a;
}

/** For a message that cannot be read without an earlier one. */
export function restingOn(moment: Moment, earlier: Moment | undefined): Moment {
  const { trace } = moment;
  return trace && earlier?.trace
    ? { ...moment, trace: { ...trace, frames: [...earlier.trace.frames, ...trace.frames] } }
    : moment;
}

/** For whoever keeps a moment for long, and has no use for its frames. */
export const withoutTrace = (moment: Moment): Moment => (moment.trace ? { ...moment, trace: undefined } : moment);

export function isBefore(a: Moment, b: Moment): boolean {
  return (a.input - b.input || (a.frame ?? a.ordinal ?? 0) - (b.frame ?? b.ordinal ?? 0)) < 0;
}

/** Zero where either has no time. */
export function elapsed(from: Moment, to: Moment): number {
  return from.time && to.time ? secondsBetween(from.time, to.time) : 0;
}
