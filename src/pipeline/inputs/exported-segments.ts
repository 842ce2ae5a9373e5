import { parseAddress } from '../../net/addresses.js';
import { IP_PROTOCOLS } from '../../net/ip.js';
import { peel } from '../../net/layers.js';
import { FIRST_LAYERS, LINK_TYPES } from '../../net/link.js';
import { Packet, TCP } from '../../net/packet.js';
import { TCP_FLAGS, TcpHeader } from '../../net/tcp-connection.js';
import type { ExportedFrame, ExportedSegment } from '../../paste/exports/exported.js';
import { STREAM_PROTOCOLS } from '../../protocols/list.js';
import { addressAt } from '../../wire/address.js';

const TCP_HEADER_SIZE = 20;

/** Whether a message may start here, as far as the bytes go. */
export function mayStartMessage(bytes: Buffer, at: number): boolean {
  if (at === bytes.length) return true;
  return STREAM_PROTOCOLS.some((each) =>
    at + each.evidenceSize > bytes.length
      ? each.startsWith(bytes[at]) && (at + each.headerSize > bytes.length || each.lengthAt(bytes, at) > 0)
      : each.isPlausibleHeader(bytes, at),
  );
}

/** A packet for TCP reassembly to read, if the export has all the facts that this takes. */
export function frameAround(segment: ExportedSegment): ExportedFrame | undefined {
  const { bytes, length, from, to, sequence, acknowledgement, flags = 0 } = segment;
  const [source, destination] = [parseAddress(from.address ?? ''), parseAddress(to.address ?? '')];
  if (!source || source.length !== destination?.length) return undefined;
  if (from.port === undefined || to.port === undefined || sequence === undefined) return undefined;
  // The length is left at zero, which stands for the whole frame.
  const ip =
    source.length === 4
      ? [0x45, 0, 0, 0, 0, 0, 0, 0, 0, IP_PROTOCOLS.tcp, 0, 0]
      : [0x60, 0, 0, 0, 0, 0, IP_PROTOCOLS.tcp, 0];
  const tcp = Buffer.alloc(TCP_HEADER_SIZE);
  tcp.writeUInt16BE(from.port & 0xffff, 0);
  tcp.writeUInt16BE(to.port & 0xffff, 2);
  tcp.writeInt32BE(sequence | 0, 4);
  tcp.writeInt32BE((acknowledgement ?? 0) | 0, 8);
  tcp[12] = (TCP_HEADER_SIZE / 4) << 4;
  tcp[13] = acknowledgement === undefined ? flags & ~TCP_FLAGS.ack : flags;
  const frame = Buffer.concat([Buffer.from(ip), source, destination, tcp, bytes]);
  return { bytes: frame, length: frame.length + length - bytes.length, linkType: LINK_TYPES.raw };
}

export function segmentIn({ bytes, length, linkType }: ExportedFrame): ExportedSegment | undefined {
  const [packet, header] = [new Packet().reset(bytes, length), new TcpHeader()];
  if (peel(packet, FIRST_LAYERS[linkType]) !== TCP || !header.read(packet)) return undefined;
  return {
    ...header,
    bytes: packet.payload(),
    from: { address: addressAt(bytes, packet.sourceAt, packet.addressSize), port: header.sourcePort },
    to: { address: addressAt(bytes, packet.destinationAt, packet.addressSize), port: header.destinationPort },
  };
}

/**
 * A filter such as -Y bgp drops the frames that complete no message. The message that tshark put together brings their
 * bytes back, if there is just one way in which it can end in this segment.
 */
export function withEarlierBytes(segment: ExportedSegment, reassembled: Buffer): ExportedSegment {
  const { bytes, length, sequence } = segment;
  const overlaps: number[] = [];
  for (let size = 1; size <= bytes.length && size < reassembled.length && overlaps.length < 2; size++)
    if (mayStartMessage(bytes, size) && reassembled.subarray(-size).equals(bytes.subarray(0, size)))
      overlaps.push(size);
  if (sequence === undefined || overlaps.length !== 1) return segment;
  const earlier = reassembled.subarray(0, -overlaps[0]);
  return {
    ...segment,
    bytes: Buffer.concat([earlier, bytes]),
    length: earlier.length + length,
    sequence: sequence - earlier.length,
  };
}
