import { peel } from '../../net/layers.js';
import { FIRST_LAYERS, LINK_TYPES } from '../../net/link.js';
import { ISIS, OSPF, Packet, TCP } from '../../net/packet.js';
import { hasMarker } from '../../protocols/bgp/header.js';
import { declaredLspLength, lspLevel } from '../../protocols/isis/lsp.js';

const GUESSED_LINK_TYPES = [LINK_TYPES.raw, LINK_TYPES.ethernet, LINK_TYPES.sll, LINK_TYPES.sll2, LINK_TYPES.null];
/** The first octet of an IS-IS packet, a header length, and version 1. */
const BARE_ISIS = /^83..010[06]..01/;

/** tcpdump -vv dumps these octets on their own, ahead of the whole frame. */
const ISIS_COMMON_HEADER = 8;

export interface DumpedPacket {
  linkType: number;
  /** By its own headers. */
  length: number;
}

/** A dump does not say which header it starts with, so each is tried. `isDump` admits packets of no interest too. */
export function packetAt(bytes: Buffer, isDump: boolean): DumpedPacket | undefined {
  if (hasMarker(bytes, 0)) return undefined;
  for (const linkType of bytes.length > ISIS_COMMON_HEADER && BARE_ISIS.test(bytes.toString('hex', 0, 6))
    ? [LINK_TYPES.osi]
    : GUESSED_LINK_TYPES) {
    const packet = new Packet().reset(bytes, bytes.length);
    const content = peel(packet, FIRST_LAYERS[linkType]);
    if (content === ISIS)
      return { linkType, length: packet.at + (lspLevel(packet.payload()) ? declaredLspLength(packet.payload()) : 0) };
    const isOther = isDump && (content === 'ARP' || (packet.addressSize > 0 && packet.end <= bytes.length));
    if (content === TCP || content === OSPF || isOther) return { linkType, length: packet.end };
  }
  return undefined;
}
