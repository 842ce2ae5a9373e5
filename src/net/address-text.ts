import ipaddr from 'ipaddr.js';

// The page's script reads this too, so it knows no Buffer.

/** Strict, unlike ipaddr.js alone, which takes 010.1 for an address. */
export function readAddress(text: string): number[] | undefined {
  if (!text.includes(':')) return ipaddr.IPv4.isValidFourPartDecimal(text) ? text.split('.').map(Number) : undefined;
  const embedded = text.includes('.') ? readAddress(text.slice(text.lastIndexOf(':') + 1)) : null;
  if (embedded === undefined || text.includes('%')) return undefined;
  // ipaddr.js turns ::1.2.3.4 into ::ffff:1.2.3.4, so the dotted part is spelled in hex first.
  const inHex = embedded
    ? text.replace(/[^:]*$/, [0, 2].map((at) => ((embedded[at] << 8) | embedded[at + 1]).toString(16)).join(':'))
    : text;
  try {
    return ipaddr.IPv6.parse(inHex).toByteArray();
  } catch {
    return undefined;
  }
}

/** A bare address counts as a prefix of full length. */
export function readPrefix(text: string): { address: number[]; bits: number } | undefined {
  const [, host, length] = /^([^/]+)(?:\/(\d{1,3}))?$/.exec(text) ?? [];
  const address = host === undefined ? undefined : readAddress(host);
  if (address === undefined) return undefined;
  const bits = length === undefined ? address.length * 8 : Number(length);
  return bits <= address.length * 8 ? { address, bits } : undefined;
}

/** Orders by the first `bits` bits. Both must be of one family. */
export function compareBits(a: ArrayLike<number>, b: ArrayLike<number>, bits: number): number {
  const whole = bits >> 3;
  for (let at = 0; at < whole; at++) if (a[at] !== b[at]) return a[at] - b[at];
  const mask = 0xff00 >> (bits & 7);
  return bits & 7 ? (a[whole] & mask) - (b[whole] & mask) : 0;
}
