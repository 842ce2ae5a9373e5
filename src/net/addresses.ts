import ipaddr from 'ipaddr.js';

/** Strict, unlike ipaddr.js alone, which takes 010.1 for an address. */
export function parseAddress(text: string): Buffer | undefined {
  if (!text.includes(':'))
    return ipaddr.IPv4.isValidFourPartDecimal(text) ? Buffer.from(text.split('.').map(Number)) : undefined;
  const embedded = text.includes('.') ? parseAddress(text.slice(text.lastIndexOf(':') + 1)) : null;
  if (embedded === undefined || text.includes('%')) return undefined;
  // ipaddr.js turns ::1.2.3.4 into ::ffff:1.2.3.4, so the dotted part is spelled in hex first.
  const inHex = embedded
    ? text.replace(/[^:]*$/, `${embedded.toString('hex', 0, 2)}:${embedded.toString('hex', 2)}`)
    : text;
  try {
    return Buffer.from(ipaddr.IPv6.parse(inHex).toByteArray());
  } catch {
    return undefined;
  }
}

export interface Prefix {
  address: Buffer;
  bits: number;
}

/** A bare address counts as a prefix of full length. */
export function parsePrefix(text: string): Prefix | undefined {
  const [, host, length] = /^([^/]+)(?:\/(\d{1,3}))?$/.exec(text) ?? [];
  const address = host === undefined ? undefined : parseAddress(host);
  if (address === undefined) return undefined;
  const bits = length === undefined ? address.length * 8 : Number(length);
  return bits <= address.length * 8 ? { address, bits } : undefined;
}

/** Orders by the first `bits` bits. Both must be of one family. */
export function compareBits(a: Buffer, b: Buffer, bits: number): number {
  const whole = bits >> 3;
  const mask = 0xff00 >> (bits & 7);
  return a.compare(b, 0, whole, 0, whole) || (bits & 7 ? (a[whole] & mask) - (b[whole] & mask) : 0);
}

/** Text that sorts as the addresses do: IPv4 first, then IPv6, then anything else. */
export function sortKey(text: string): string {
  const address = parseAddress(text);
  return address === undefined ? `z${text}` : `${address.length === 4 ? 4 : 6}${address.toString('hex')}`;
}

export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
