import { ipv4At, prefixAt } from '../../wire/address.js';
import { u32At, uintBytes } from '../../wire/octets.js';
import type { Reader } from '../../wire/reader.js';

// The older TLVs and LSAs give an IPv4 prefix as an address and a mask.

/** Reads a mask and applies it to the address at `addressAt`. A mask with gaps gives no prefix. */
export function readMask(reader: Reader, addressAt: number): string | undefined {
  const { bytes, pos } = reader;
  const hostBits = ~u32At(bytes, pos);
  const hasGaps = (hostBits & (hostBits + 1)) !== 0;
  const prefix = hasGaps ? undefined : prefixAt(bytes, addressAt, Math.clz32(hostBits), 4);
  reader.show('Mask', 4, ipv4At(bytes, pos), prefix ?? 'not contiguous', 'The bits that name the network.');
  return prefix;
}

export const maskBytes = (bits: number): Buffer => uintBytes(2 ** 32 - 2 ** (32 - bits), 4);
