import { parsePrefix } from '../net/addresses.js';
import { ipv6At } from '../wire/address.js';

// IPv6 addresses as numbers, since the parts of an SRv6 SID need not end on an octet.

export const ADDRESS_BITS = 128;

export interface Ipv6Prefix {
  value: bigint;
  length: number;
}

/** One, or none if the text is no IPv6 prefix or address. */
export function ipv6PrefixOf(text: string): Ipv6Prefix[] {
  const prefix = parsePrefix(text);
  if (prefix?.address.length !== ADDRESS_BITS / 8) return [];
  return [{ value: BigInt(`0x${prefix.address.toString('hex')}`), length: prefix.bits }];
}

export const numberOf = (address: string): bigint => ipv6PrefixOf(address)[0]?.value ?? 0n;

export const addressOf = (value: bigint): string =>
  ipv6At(Buffer.from(value.toString(16).padStart(ADDRESS_BITS / 4, '0'), 'hex'), 0);

/** Counted from the left. `to` is left out. */
export function bitsOf(value: bigint, from: number, to = ADDRESS_BITS): bigint {
  return BigInt.asUintN(Math.max(to - from, 0), value >> BigInt(ADDRESS_BITS - to));
}

/** The first `length` bits, then zeros. */
export const truncated = (value: bigint, length: number): bigint =>
  bitsOf(value, 0, length) << BigInt(ADDRESS_BITS - length);

export const holds = ({ value, length }: Ipv6Prefix, address: bigint): boolean =>
  bitsOf(address, 0, length) === bitsOf(value, 0, length);

export const isInPrefix = (prefix: string, address: bigint): boolean =>
  ipv6PrefixOf(prefix).some((each) => holds(each, address));
