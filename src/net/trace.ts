import type { Timestamp } from '../capture/frame.js';
import { type Headers, TRACE } from './headers.js';

// What lies below a message: the headers and the frames that carried it. A run keeps these only when asked to.

export type Tracing = 'headers' | 'frames';

export interface CapturedFrame {
  input: number;
  number: number;
  time: Timestamp | undefined;
  bytes: Uint8Array;
  /** On the wire. */
  length: number;
  linkType: number;
  /** If it starts inside a message: the earlier frames of that message. */
  continues?: Continuation;
}

export interface Continuation {
  /** None if they lead too far back. */
  frames: readonly CapturedFrame[];
  /** Without them, a reader cannot find the next message. */
  isNeeded: boolean;
  /** How many frames lead back to a frame that starts with a message. */
  depth: number;
}

export interface Trace {
  headers: Headers;
  frames: CapturedFrame[];
  /** The handshake and the opening messages of its connection. All of the connection's traces share the list. */
  opening?: CapturedFrame[];
}

export const traceOf = (record: object): Trace | undefined => (record as { [TRACE]?: Trace })[TRACE];
