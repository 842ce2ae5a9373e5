import type { Timestamp } from '../capture/frame.js';
import { formatInterval } from '../capture/timestamp.js';
import { addressAt } from '../wire/address.js';
import type { AddressPair } from './headers.js';
import { peel } from './layers.js';
import type { Moment } from './moment.js';
import { Packet, TCP } from './packet.js';
import { TcpHeader } from './tcp-connection.js';
import { type NumberedConnection, TcpNumbers } from './tcp-numbers.js';
import type { CapturedFrame, Trace, Tracing } from './trace.js';

const [ICMP, ICMP_HEADER_SIZE, FIRST_ICMPV6_INFORMATION] = [1, 8, 128];
const ICMP_ERRORS = [3, 4, 5, 11, 12];

function addressesOf({ bytes, sourceAt, destinationAt, addressSize }: Packet): AddressPair {
  return [addressAt(bytes, sourceAt, addressSize), addressAt(bytes, destinationAt, addressSize)];
}

/** Gives each frame its trace, while its layers are peeled off. */
export class Tracer {
  private readonly connections = new TcpNumbers();
  private readonly segment = new TcpHeader();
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
    const connection = this.connectionOf(packet, trace.frames);
    if (connection === undefined) return;
    trace.headers.tcp = { ports: [segment.sourcePort, segment.destinationPort], stream: connection.number };
    trace.opening = connection.opening;
  }

  /** Wireshark also numbers a connection that an error of ICMP quotes. */
  icmp({ bytes, at, end, protocol }: Packet): void {
    const isError = protocol === ICMP ? ICMP_ERRORS.includes(bytes[at]) : bytes[at] < FIRST_ICMPV6_INFORMATION;
    const quoted = Object.assign(new Packet().reset(bytes, end), { at: at + ICMP_HEADER_SIZE });
    if (isError && peel(quoted, 'ip') === TCP) this.connectionOf(quoted, []);
  }

  private connectionOf(packet: Packet, frames: readonly CapturedFrame[]): NumberedConnection | undefined {
    const { segment } = this;
    const { at } = packet;
    if (!segment.read(packet)) return undefined;
    packet.at = at;
    const { sourcePort, destinationPort } = segment;
    const [source, destination] = addressesOf(packet);
    const [from, to] = [`${source} ${sourcePort}`, `${destination} ${destinationPort}`];
    return this.connections.connectionOf(from, to, segment, frames);
  }
}
