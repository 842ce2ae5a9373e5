import { u16At } from '../wire/octets.js';
import { CUT_SHORT, ISIS, type Layer, type Packet } from './packet.js';

/** `osi` is ours, for an IS-IS packet that was dumped without a link header. */
export const LINK_TYPES = { osi: -1, null: 0, ethernet: 1, raw: 101, sll: 113, sll2: 276 };

/** The first layer, by the link types of tcpdump.org. */
export const FIRST_LAYERS: Readonly<Record<number, string>> = {
  [LINK_TYPES.osi]: 'osi',
  [LINK_TYPES.null]: 'loopback',
  [LINK_TYPES.ethernet]: 'ethernet',
  9: 'ppp',
  12: 'ip',
  14: 'ip',
  50: 'ppp',
  51: 'pppoe',
  [LINK_TYPES.raw]: 'ip',
  104: 'ciscoHdlc',
  107: 'frameRelay',
  108: 'loopback',
  112: 'ciscoHdlc',
  [LINK_TYPES.sll]: 'sll',
  178: 'juniper',
  219: 'mpls',
  228: 'ip',
  229: 'ip',
  [LINK_TYPES.sll2]: 'sll2',
};

const LARGEST_802_3_LENGTH = 1500;
const ISIS_NLPID = 0x83;

export function layerOfEtherType(type: number): string {
  switch (type) {
    case 0x0800:
    case 0x86dd:
      return 'ip';
    case 0x8100:
    case 0x88a8:
    case 0x9100:
    case 0x9200:
      return 'vlan';
    case 0x8847:
    case 0x8848:
      return 'mpls';
    case 0x8864:
      return 'pppoe';
    case 0x880b:
      return 'ppp';
    case 0x6558:
      return 'ethernet';
    case 0x8870:
      return 'llc';
    case 0xfefe:
      return 'osi';
    case 0x0806:
      return 'ARP';
    case 0x88cc:
      return 'LLDP';
    default:
      return type <= LARGEST_802_3_LENGTH ? 'llc' : 'not IP';
  }
}

/** A header of fixed size with an EtherType in it. */
function typed(size: number, typeAt: number): Layer {
  return (packet) =>
    packet.has(size) ? packet.skip(size, layerOfEtherType(u16At(packet.bytes, packet.at + typeAt))) : CUT_SHORT;
}

const PPP_PROTOCOLS: Record<number, string> = { 33: 'ip', 87: 'ip', 35: 'osi', 641: 'mpls', 643: 'mpls' };

function ppp(packet: Packet): string {
  const { bytes } = packet;
  if (bytes[packet.at] === 0x0f || bytes[packet.at] === 0x8f) return 'ciscoHdlc';
  if (u16At(bytes, packet.at) === 0xff03) packet.at += 2;
  // RFC 1661 §6.5: an odd first octet is a compressed protocol field.
  const isCompressed = (bytes[packet.at] & 1) === 1;
  return packet.skip(
    isCompressed ? 1 : 2,
    PPP_PROTOCOLS[isCompressed ? bytes[packet.at] : u16At(bytes, packet.at)] ?? 'PPP control',
  );
}

function llc(packet: Packet): string {
  const saps = u16At(packet.bytes, packet.at);
  if (saps === 0xaaaa) return packet.skip(8, layerOfEtherType(u16At(packet.bytes, packet.at + 6)));
  return saps === 0xfefe ? packet.skip(3, 'osi') : 'not IP';
}

function osi(packet: Packet): string {
  // Cisco HDLC puts an octet of padding first.
  const second = packet.bytes[packet.at + 1];
  if (second >= 0x81 && second <= ISIS_NLPID) packet.at++;
  return packet.has(8) && packet.bytes[packet.at] === ISIS_NLPID ? ISIS : 'not IP';
}

/** RFC 2427, or Cisco's form with an EtherType after the address. */
function frameRelay(packet: Packet): string {
  const { bytes } = packet;
  const addressEnd = [1, 2, 3].find((index) => bytes[packet.at + index] & 1) ?? 1;
  packet.at += addressEnd + 1;
  if (bytes[packet.at] !== 0x03) return packet.skip(2, layerOfEtherType(u16At(bytes, packet.at)));
  packet.at += bytes[packet.at + 1] === 0 ? 2 : 1;
  const nlpid = bytes[packet.at];
  if (nlpid === 0xcc || nlpid === 0x8e) return packet.skip(1, 'ip');
  return nlpid === 0x80 ? packet.skip(6, layerOfEtherType(u16At(bytes, packet.at + 4))) : 'osi';
}

function juniper(packet: Packet): string {
  const { bytes, at } = packet;
  if (bytes.toString('latin1', at, at + 3) !== 'MGC') return CUT_SHORT;
  const [hasExtensions, lacksLinkHeader] = [bytes[at + 3] & 0x80, bytes[at + 3] & 0x02];
  const size = hasExtensions ? 6 + u16At(bytes, at + 4) : 4;
  return lacksLinkHeader ? packet.skip(size + 4, 'ip') : packet.skip(size, 'ethernet');
}

/** Nothing says what a label stack carries; the first four bits after it are the only clue (RFC 4928). */
function mpls(packet: Packet): string {
  do {
    if (!packet.has(5)) return CUT_SHORT;
    packet.at += 4;
  } while (!(packet.bytes[packet.at - 2] & 1));
  const version = packet.bytes[packet.at] >> 4;
  if (version === 4 || version === 6) return 'ip';
  const afterControlWord = version === 0 ? layerOfEtherType(u16At(packet.bytes, packet.at + 16)) : undefined;
  const withoutIt = layerOfEtherType(u16At(packet.bytes, packet.at + 12));
  const hasControlWord = afterControlWord === 'ip' || (version === 0 && withoutIt !== 'ip' && withoutIt !== 'vlan');
  return packet.skip(hasControlWord ? 4 : 0, 'ethernet');
}

export const linkLayers: Record<string, Layer> = {
  ethernet: typed(14, 12),
  vlan: typed(4, 2),
  sll: typed(16, 14),
  sll2: typed(20, 0),
  ciscoHdlc: typed(4, 2),
  loopback: (packet) => packet.skip(4, 'ip'),
  pppoe: (packet) => packet.skip(6, 'ppp'),
  ppp,
  llc,
  osi,
  frameRelay,
  juniper,
  mpls,
};
