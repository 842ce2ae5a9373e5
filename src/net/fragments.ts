import { elapsed, type Moment } from './moment.js';
import type { Packet } from './packet.js';

export const MAX_DATAGRAMS = 1024;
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
  /** The same datagram was completed before; these fragments are copies. */
  isCopy: boolean;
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

/** Puts IP fragments together. */
export class Defragmenter {
  private readonly datagrams = new Map<string, Datagram>();

  /** `onLost` hears of each datagram that is given up. */
  constructor(private readonly onLost: (datagram: Datagram, isOverLimit: boolean) => void) {}

  /** True if the fragment completes a datagram; the packet then holds its addresses and payload. */
  add(packet: Packet, moment: Moment): boolean {
    const { bytes, sourceAt, destinationAt, addressSize, protocol, fragmentOffset: start } = packet;
    const addresses = Buffer.concat([sourceAt, destinationAt].map((at) => bytes.subarray(at, at + addressSize)));
    const key = `${addresses.toString('hex')} ${protocol} ${packet.fragmentId}`;
    const known = this.datagrams.get(key);
    if (known && elapsed(known.since, moment) > LIFETIME_SECONDS) this.giveUp(key, false);
    const datagram = this.datagrams.get(key) ?? this.begin(key, addresses, protocol, moment, false);

    const piece = packet.payload();
    const end = start + piece.length;
    if (end > MAX_DATAGRAM_SIZE) return false;
    if (end > datagram.payload.length)
      datagram.payload = Buffer.concat([datagram.payload], Math.min(2 * end, MAX_DATAGRAM_SIZE));
    piece.copy(datagram.payload, start);
    addStretch(datagram.stretches, start, end);
    if (!packet.hasMoreFragments) datagram.length = start + packet.end - packet.at;
    const [[firstStart, firstEnd]] = datagram.stretches;
    if (datagram.length === undefined || firstStart > 0 || firstEnd < datagram.length) return false;

    this.datagrams.delete(key);
    this.begin(key, addresses, protocol, moment, true);
    const whole = Buffer.concat([addresses, datagram.payload.subarray(0, datagram.length)]);
    Object.assign(packet.reset(whole, whole.length), {
      at: addresses.length,
      addressSize,
      sourceAt: 0,
      destinationAt: addressSize,
    });
    return true;
  }

  finish(): void {
    for (const key of [...this.datagrams.keys()]) this.giveUp(key, false);
  }

  private begin(key: string, addresses: Buffer, protocol: number, since: Moment, isCopy: boolean): Datagram {
    if (this.datagrams.size >= MAX_DATAGRAMS) this.giveUp(this.datagrams.keys().next().value ?? '', true);
    const datagram: Datagram = {
      addresses,
      protocol,
      since,
      stretches: [],
      payload: Buffer.alloc(0),
      length: undefined,
      isCopy,
    };
    this.datagrams.set(key, datagram);
    return datagram;
  }

  private giveUp(key: string, isOverLimit: boolean): void {
    const datagram = this.datagrams.get(key);
    this.datagrams.delete(key);
    if (datagram && !datagram.isCopy) this.onLost(datagram, isOverLimit);
  }
}
