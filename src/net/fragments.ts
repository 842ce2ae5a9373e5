import { NO_BYTES } from '../wire/octets.js';
import { elapsed, type Moment } from './moment.js';
import type { Packet } from './packet.js';

export const MAX_DATAGRAMS = 1024;
const MAX_COMPLETED = 64;
const MAX_DATAGRAM_SIZE = 65535;
/** RFC 8200 §4.5. After this, the same identifier means another datagram. */
const LIFETIME_SECONDS = 60;

export interface Datagram {
  /** Source and destination. */
  addresses: Buffer;
  protocol: number;
  since: Moment;
  /** The stretches that have arrived, sorted and apart. */
  stretches: [start: number, end: number][];
  payload: Buffer;
  length: number | undefined;
  /** How far the capture has all of it, which a short snap length makes less than `length`. */
  captured: number;
}

function addStretch(stretches: Datagram['stretches'], start: number, end: number): void {
  let first = stretches.findIndex(([, otherEnd]) => otherEnd >= start);
  if (first === -1) first = stretches.length;
  let last = first;
  while (last < stretches.length && stretches[last][0] <= end) last++;
  stretches.splice(
    first,
    last - first,
    last === first ? [start, end] : [Math.min(start, stretches[first][0]), Math.max(end, stretches[last - 1][1])],
  );
}

/** All the fragments of a datagram stand behind each of them. */
function shareFrames({ trace: first }: Moment, { trace }: Moment): void {
  if (first === undefined || trace === undefined || first === trace) return;
  first.frames.push(...trace.frames);
  trace.frames = first.frames;
}

function dropOldest<Value>(map: Map<string, Value>): Value {
  const [[key, value]] = map;
  map.delete(key);
  return value;
}

/** Puts IP fragments together. */
export class Defragmenter {
  private readonly waiting = new Map<string, Datagram>();
  /** The payloads of recent datagrams, by which a fragment that is seen twice is told from the start of the next. */
  private readonly completed = new Map<string, Buffer>();

  /** `onLost` hears of each datagram that is given up. */
  constructor(private readonly onLost: (datagram: Datagram, isOverLimit: boolean) => void) {}

  /** True if the fragment completes a datagram; the packet then holds its addresses and payload. */
  add(packet: Packet, moment: Moment): boolean {
    const { bytes, sourceAt, destinationAt, addressSize, protocol, fragmentOffset: start } = packet;
    const addresses = Buffer.concat([sourceAt, destinationAt].map((at) => bytes.subarray(at, at + addressSize)));
    const key = `${addresses.toString('hex')} ${protocol} ${packet.fragmentId}`;
    const piece = packet.payload();
    const end = start + packet.end - packet.at;
    const datagram =
      this.datagramFor(key, moment) ??
      (this.isCopy(key, start, piece) ? undefined : this.begin(key, addresses, protocol, moment));
    if (datagram === undefined || end > MAX_DATAGRAM_SIZE) return false;
    shareFrames(datagram.since, moment);

    if (end > datagram.payload.length)
      datagram.payload = Buffer.concat([datagram.payload], Math.min(2 * end, MAX_DATAGRAM_SIZE));
    piece.copy(datagram.payload, start);
    addStretch(datagram.stretches, start, end);
    if (start + piece.length < end) datagram.captured = Math.min(datagram.captured, start + piece.length);
    if (!packet.hasMoreFragments) datagram.length = end;
    const {
      length,
      captured,
      stretches: [[firstStart, firstEnd]],
    } = datagram;
    if (length === undefined || firstStart > 0 || firstEnd < length) return false;

    this.waiting.delete(key);
    if (this.completed.size >= MAX_COMPLETED) dropOldest(this.completed);
    this.completed.set(key, datagram.payload);
    const whole = Buffer.concat([addresses, datagram.payload.subarray(0, Math.min(length, captured))]);
    Object.assign(packet.reset(whole, addresses.length + length), {
      at: addresses.length,
      addressSize,
      sourceAt: 0,
      destinationAt: addressSize,
    });
    return true;
  }

  /** A later input that repeats a datagram is not a second sighting of it. */
  forgetCompleted(): void {
    this.completed.clear();
  }

  finish(): void {
    for (const datagram of this.waiting.values()) this.onLost(datagram, false);
    this.waiting.clear();
  }

  private datagramFor(key: string, moment: Moment): Datagram | undefined {
    const datagram = this.waiting.get(key);
    if (datagram === undefined || elapsed(datagram.since, moment) <= LIFETIME_SECONDS) return datagram;
    this.waiting.delete(key);
    this.onLost(datagram, false);
    return undefined;
  }

  private isCopy(key: string, start: number, piece: Buffer): boolean {
    return (
      this.completed
        .get(key)
        ?.subarray(start, start + piece.length)
        .equals(piece) ?? false
    );
  }

  private begin(key: string, addresses: Buffer, protocol: number, since: Moment): Datagram {
    if (this.waiting.size >= MAX_DATAGRAMS) this.onLost(dropOldest(this.waiting), true);
    const datagram: Datagram = {
      addresses,
      protocol,
      since,
      stretches: [],
      payload: NO_BYTES,
      length: undefined,
      captured: MAX_DATAGRAM_SIZE,
    };
    this.waiting.set(key, datagram);
    return datagram;
  }
}
