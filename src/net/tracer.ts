import type { Timestamp } from '../capture/frame.js';
import { formatInterval } from '../capture/timestamp.js';
import { addressAt } from '../wire/address.js';
import type { AddressPair } from './headers.js';
import type { Moment } from './moment.js';
import type { Packet } from './packet.js';
import { Segment } from './tcp-connection.js';
import { TcpNumbers } from './tcp-numbers.js';
import type { CapturedFrame, Trace, Tracing } from './trace.js';

function addressesOf({ bytes, sourceAt, destinationAt, addressSize }: Packet): AddressPair {
  return [addressAt(bytes, sourceAt, addressSize), addressAt(bytes, destinationAt, addressSize)];
}

/** Gives each frame its trace, while its layers are peeled off. */
export class Tracer {
  private readonly connections = new TcpNumbers();
  private readonly segment = new Segment();
  private start: Timestamp | undefined;
  private trace: Trace = { headers: { ip: [], ipv6: [] }, frames: [] };

  constructor(private readonly tracing: Tracing) {}

  /** A frame that was rebuilt from text has no `original`. */
  frame(moment: Moment, original: Pick<CapturedFrame, 'bytes' | 'length' | 'linkType'> | undefined, fcsSize = 0): void {
    const { input, frame: number = 0, time } = moment;
    this.start ??= time;
    const elapsed = time && this.start && formatInterval(this.start, time, 9);
    this.trace = { headers: { length: original && original.length + fcsSize, elapsed, ip: [], ipv6: [] }, frames: [] };
    moment.trace = this.trace;
    if (original === undefined || this.tracing !== 'frames') return;
    const { bytes, length, linkType } = original;
    // A copy, since a view would keep its neighbors alive.
    this.trace.frames.push({ input, number, time, bytes: new Uint8Array(bytes), length, linkType });
  }

  readonly ip = (packet: Packet): void => {
    const { ip, ipv6 } = this.trace.headers;
    (packet.addressSize === 4 ? ip : ipv6).push(addressesOf(packet));
  };

  /** Leaves the packet at its TCP header. */
  tcp(packet: Packet): void {
    const { segment, trace } = this;
    const { at } = packet;
    if (!segment.read(packet)) return;
    packet.at = at;
    const { sourcePort, destinationPort } = segment;
    const [source, destination] = addressesOf(packet);
    const [from, to] = [`${source} ${sourcePort}`, `${destination} ${destinationPort}`];
    const { number, opening } = this.connections.connectionOf(from, to, segment, trace.frames);
    trace.headers.tcp = { ports: [sourcePort, destinationPort], stream: number };
    trace.opening = opening;
  }
}
