import { ipv4At, ipv6At } from './address.js';
import type { Input } from './input.js';
import { u16At, u32At, uintAt, uintBytes } from './octets.js';

/** A fixed-size value in both directions. */
export interface Codec<Value> {
  size: number;
  read(bytes: Buffer, at: number): Value;
  write(from: Input): Buffer;
}

function unsigned(size: number, read: Codec<number>['read']): Codec<number> {
  return { size, read, write: (from) => uintBytes(from.uint(size * 8), size) };
}

export const u8 = unsigned(1, (bytes, at) => bytes[at]);
export const u16 = unsigned(2, u16At);
export const u24 = unsigned(3, (bytes, at) => uintAt(bytes, at, 3));
export const u32 = unsigned(4, u32At);

/** The low `bits` of a field whose other bits mean nothing. */
export function lowBits(size: number, bits: number): Codec<number> {
  return {
    size,
    read: (bytes, at) => uintAt(bytes, at, size) & ((1 << bits) - 1),
    write: (from) => uintBytes(from.uint(bits), size),
  };
}

/** A number where that is exact, and decimal text above 2^53. */
export const u64: Codec<number | string> = {
  size: 8,
  read(bytes, at) {
    const value = bytes.readBigUInt64BE(at);
    return value <= Number.MAX_SAFE_INTEGER ? Number(value) : String(value);
  },
  write(from) {
    const bytes = Buffer.alloc(8);
    bytes.writeBigUInt64BE(BigInt(from.uint(53)));
    return bytes;
  },
};

export const ipv4: Codec<string> = { size: 4, read: ipv4At, write: (from) => from.address(4) };
export const ipv6: Codec<string> = { size: 16, read: ipv6At, write: (from) => from.address(16) };

/** IEEE 754 single precision. JSON has no NaN or infinities, so those become their names. */
export const float32: Codec<number | string> = {
  size: 4,
  read(bytes, at) {
    const value = bytes.readFloatBE(at);
    return Number.isFinite(value) ? value : String(value);
  },
  write(from) {
    const bytes = Buffer.alloc(4);
    bytes.writeFloatBE(from.float());
    return bytes;
  },
};
