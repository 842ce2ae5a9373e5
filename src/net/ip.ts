import { u16At, u32At } from '../wire/octets.js';
import { CUT_SHORT, FRAGMENT, type Layer, OSPF, type Packet, TCP } from './packet.js';

export const IP_PROTOCOLS = { tcp: 6, ospf: 89 };

export function layerOfProtocol(protocol: number): string {
  switch (protocol) {
    case IP_PROTOCOLS.tcp:
      return TCP;
    case IP_PROTOCOLS.ospf:
      return OSPF;
    case 17:
      return 'udp';
    case 4:
    case 41:
      return 'ip';
    case 47:
      return 'gre';
    case 97:
      return 'etherIp';
    case 137:
      return 'mpls';
    case 143:
      return 'ethernet';
    case 0:
    case 60:
    case 135:
      return 'ipv6Options';
    case 43:
      return 'ipv6Routing';
    case 44:
      return 'ipv6Fragment';
    case 51:
      return 'authentication';
    case 50:
      return 'encrypted (ESP)';
    case 1:
    case 58:
      return 'ICMP';
    default:
      return 'other IP';
  }
}

function next(packet: Packet, headerSize: number, protocol: number, isFragment = false): string {
  packet.protocol = protocol;
  return packet.skip(headerSize, isFragment ? FRAGMENT : layerOfProtocol(protocol));
}

function setAddresses(packet: Packet, at: number, size: number): void {
  packet.addressSize = size;
  packet.sourceAt = at;
  packet.destinationAt = at + size;
  packet.onIp?.(packet);
}

// With segmentation offload the card fills in the length later, so a length of zero means "the whole frame".

function ipv4(packet: Packet): string {
  const { bytes, at } = packet;
  const headerSize = (bytes[at] & 15) * 4;
  if (headerSize < 20 || !packet.has(20)) return CUT_SHORT;
  const length = u16At(bytes, at + 2);
  if (length !== 0) packet.end = at + length;
  setAddresses(packet, at + 12, 4);
  const fragmentBits = u16At(bytes, at + 6) & 0x3fff;
  if (fragmentBits !== 0) {
    packet.fragmentId = u16At(bytes, at + 4);
    packet.fragmentOffset = (fragmentBits & 0x1fff) * 8;
    packet.hasMoreFragments = fragmentBits >= 0x2000;
  }
  return next(packet, headerSize, bytes[at + 9], fragmentBits !== 0);
}

function ipv6(packet: Packet): string {
  const { bytes, at } = packet;
  if (!packet.has(40)) return CUT_SHORT;
  const length = u16At(bytes, at + 4);
  if (length !== 0) packet.end = at + 40 + length;
  setAddresses(packet, at + 8, 16);
  return next(packet, 40, bytes[at + 6]);
}

function ipv6Options(packet: Packet): string {
  return packet.has(2) ? next(packet, 8 + packet.bytes[packet.at + 1] * 8, packet.bytes[packet.at]) : CUT_SHORT;
}

const SEGMENT_ROUTING_HEADER = 4;

/** While segments are left, the destination of the connection is in this header, not in the IPv6 header. */
function ipv6Routing(packet: Packet): string {
  const { bytes, at } = packet;
  const size = 8 + bytes[at + 1] * 8;
  const [type, segmentsLeft] = [bytes[at + 2], bytes[at + 3]];
  if (segmentsLeft > 0 && size >= 24 && packet.addressSize === 16 && type !== 3) {
    packet.destinationAt = type === SEGMENT_ROUTING_HEADER ? at + 8 : at + size - 16;
  }
  return ipv6Options(packet);
}

function ipv6Fragment(packet: Packet): string {
  const { bytes, at } = packet;
  packet.fragmentId = u32At(bytes, at + 4);
  packet.fragmentOffset = u16At(bytes, at + 2) & 0xfff8;
  packet.hasMoreFragments = (bytes[at + 3] & 1) === 1;
  return next(packet, 8, bytes[at], packet.fragmentOffset !== 0 || packet.hasMoreFragments);
}

export const ipLayers: Record<string, Layer> = {
  ip(packet) {
    const version = packet.bytes[packet.at] >> 4;
    return version === 4 ? ipv4(packet) : version === 6 ? ipv6(packet) : packet.has(1) ? 'not IP' : CUT_SHORT;
  },
  ipv6Options,
  ipv6Routing,
  ipv6Fragment,
  authentication: (packet) =>
    packet.has(2) ? next(packet, 8 + packet.bytes[packet.at + 1] * 4, packet.bytes[packet.at]) : CUT_SHORT,
};
