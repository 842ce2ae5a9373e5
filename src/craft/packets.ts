import { IP_PROTOCOLS } from '../net/ip.js';
import { u16At, uintBytes } from '../wire/octets.js';

/** Class selector 6, which routing protocols use. */
const NETWORK_CONTROL = 0xc0;
const SHORTEST_FRAME = 60;

/** RFC 1071 */
export function internetChecksum(bytes: Buffer): number {
  let sum = 0;
  for (let at = 0; at < bytes.length; at += 2) sum += at + 1 < bytes.length ? u16At(bytes, at) : bytes[at] << 8;
  return 0xffff - (sum % 0xffff || (sum > 0 ? 0xffff : 0));
}

/** A checksum that covers the addresses too. The two pseudo-headers differ only in order, so they sum alike. */
export function transportChecksum(source: Buffer, destination: Buffer, protocol: number, payload: Buffer): number {
  return internetChecksum(
    Buffer.concat([source, destination, uintBytes(protocol, 2), uintBytes(payload.length, 2), payload]),
  );
}

/** A locally administered MAC address made from the last four bytes of an address or system ID. */
export function macOf(identity: Buffer): Buffer {
  return Buffer.concat([Buffer.of(2, 0), identity.subarray(-4)]);
}

export function ethernetFrame(destination: Buffer, source: Buffer, type: number, payload: Buffer): Buffer {
  return Buffer.concat(
    [destination, source, uintBytes(type, 2), payload],
    Math.max(SHORTEST_FRAME, 14 + payload.length),
  );
}

function multicastMac(group: Buffer): Buffer {
  return Buffer.concat(
    group.length === 4 ? [Buffer.of(1, 0, 0x5e, 0), group.subarray(2)] : [Buffer.of(0x33, 0x33), group.subarray(-4)],
  );
}

export function ipFrame(
  source: Buffer,
  destination: Buffer,
  protocol: number,
  payload: Buffer,
  wrongChecksum?: number,
): Buffer {
  const isOspf = protocol === IP_PROTOCOLS.ospf;
  const hops = isOspf ? 1 : 255;
  const isIpv4 = source.length === 4;
  const header = Buffer.concat(
    isIpv4
      ? [
          Buffer.of(0x45, NETWORK_CONTROL),
          uintBytes(20 + payload.length, 2),
          Buffer.of(0, 0, 0x40, 0, hops, protocol, 0, 0),
          source,
          destination,
        ]
      : [
          Buffer.of(0x60 | (NETWORK_CONTROL >> 4), 0, 0, 0),
          uintBytes(payload.length, 2),
          Buffer.of(protocol, hops),
          source,
          destination,
        ],
  );
  if (isIpv4) header.writeUInt16BE(wrongChecksum ?? internetChecksum(header), 10);
  return ethernetFrame(
    isOspf ? multicastMac(destination) : macOf(destination),
    macOf(source),
    isIpv4 ? 0x0800 : 0x86dd,
    Buffer.concat([header, payload]),
  );
}
