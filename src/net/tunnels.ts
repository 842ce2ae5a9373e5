import { u16At } from '../wire/octets.js';
import { layerOfEtherType } from './link.js';
import type { Layer, Packet } from './packet.js';

const [HAS_CHECKSUM, HAS_KEY, HAS_SEQUENCE] = [0x80, 0x20, 0x10];
const [ERSPAN_1_OR_2, ERSPAN_3, OSI] = [0x88be, 0x22eb, 0x00fe];

function gre(packet: Packet): string {
  const flags = packet.bytes[packet.at];
  const type = u16At(packet.bytes, packet.at + 2);
  const size = 4 + 4 * [HAS_CHECKSUM, HAS_KEY, HAS_SEQUENCE].filter((bit) => flags & bit).length;
  // Type I has no header of its own, and is told from type II by having no sequence number.
  if (type === ERSPAN_1_OR_2) return packet.skip(flags & HAS_SEQUENCE ? size + 8 : size, 'ethernet');
  return packet.skip(size, type === ERSPAN_3 ? 'erspan3' : type === OSI ? 'osi' : layerOfEtherType(type));
}

function erspan3(packet: Packet): string {
  const bits = u16At(packet.bytes, packet.at + 10);
  const [carriesIp, hasSubheader] = [((bits >> 10) & 31) === 2, bits & 1];
  return packet.skip(hasSubheader ? 20 : 12, carriesIp ? 'ip' : 'ethernet');
}

function udp(packet: Packet): string {
  const { bytes, at } = packet;
  switch (u16At(bytes, at + 2)) {
    // VXLAN, on the port of IANA and on that of Linux.
    case 4789:
    case 8472:
      return packet.skip(16, 'ethernet');
    // Geneve
    case 6081:
      return packet.skip(16 + (bytes[at + 8] & 0x3f) * 4, layerOfEtherType(u16At(bytes, at + 10)));
    case 6635:
      return packet.skip(8, 'mpls');
    case 4754:
      return packet.skip(8, 'gre');
    default:
      return 'UDP';
  }
}

export const tunnelLayers: Record<string, Layer> = {
  gre,
  erspan3,
  udp,
  etherIp: (packet) => packet.skip(2, 'ethernet'),
};
