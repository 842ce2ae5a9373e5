// Big-endian reads without Buffer's argument checks: callers have already checked the length.

export function u16At(bytes: Uint8Array, at: number): number {
  return (bytes[at] << 8) | bytes[at + 1];
}

export function u32At(bytes: Uint8Array, at: number): number {
  return ((bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3]) >>> 0;
}

/** An unsigned integer of one to four octets. */
export function uintAt(bytes: Uint8Array, at: number, size: number): number {
  if (size === 1) return bytes[at];
  if (size === 2) return u16At(bytes, at);
  return size === 4 ? u32At(bytes, at) : (bytes[at] << 16) | u16At(bytes, at + 1);
}

export function uintBytes(value: number, size: number): Buffer {
  const bytes = Buffer.allocUnsafe(size);
  bytes.writeUIntBE(value, 0, size);
  return bytes;
}

export const NO_BYTES: Buffer = Buffer.alloc(0);

/** FNV-1a. It tells contents apart, and is no defense against someone who wants two alike. */
export function digestOf(bytes: Uint8Array, start: number, end: number): number {
  let digest = 0x811c9dc5 | 0;
  for (let at = start; at < end; at++) digest = Math.imul(digest ^ bytes[at], 0x01000193);
  return digest;
}
