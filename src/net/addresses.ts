import { readAddress, readPrefix } from './address-text.js';

export function parseAddress(text: string): Buffer | undefined {
  const octets = readAddress(text);
  return octets && Buffer.from(octets);
}

export interface Prefix {
  address: Buffer;
  bits: number;
}

export function parsePrefix(text: string): Prefix | undefined {
  const prefix = readPrefix(text);
  return prefix && { address: Buffer.from(prefix.address), bits: prefix.bits };
}

/** Text that sorts as the addresses do: IPv4 first, then IPv6, then anything else. */
export function sortKey(text: string): string {
  const address = parseAddress(text);
  return address === undefined ? `z${text}` : `${address.length === 4 ? 4 : 6}${address.toString('hex')}`;
}

export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
