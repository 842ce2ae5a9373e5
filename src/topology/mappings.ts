import { parsePrefix } from '../net/addresses.js';
import { addressAt } from '../wire/address.js';
import type { PrefixBinding } from './description.js';

// A mapping server gives consecutive SIDs to consecutive prefixes of one length (RFC 8667 §2.4.2, RFC 8665 §4).

const numberOf = (address: Buffer): bigint => BigInt(`0x${address.toString('hex')}`);

/** What a range binds to the prefix that stands `position` places after its first. */
export function bindingAt(range: PrefixBinding, position: number): PrefixBinding | undefined {
  const first = parsePrefix(range.prefix);
  if (first === undefined || position < 0 || position >= range.size) return undefined;
  const { address, bits } = first;
  const start = numberOf(address) + (BigInt(position) << BigInt(address.length * 8 - bits));
  const bytes = Buffer.from(start.toString(16).padStart(address.length * 2, '0'), 'hex');
  if (bytes.length !== address.length) return undefined;
  const { label, index } = range;
  return {
    ...range,
    prefix: `${addressAt(bytes, 0, bytes.length)}/${bits}`,
    label: label === undefined ? undefined : label + position,
    index: index === undefined ? undefined : index + position,
    size: 1,
  };
}

/** What a range of host prefixes binds to one address. */
export function bindingOfHost(range: PrefixBinding, host: Buffer): PrefixBinding | undefined {
  const first = parsePrefix(range.prefix);
  if (first?.address.length !== host.length || first.bits !== host.length * 8) return undefined;
  return bindingAt(range, Number(numberOf(host) - numberOf(first.address)));
}
