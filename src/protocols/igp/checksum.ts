import { u16At } from '../../wire/octets.js';
import type { Reader } from '../../wire/reader.js';
import { hexNumber } from '../../wire/text.js';
import { igpRules } from './rules.js';
import type { Advertisement } from './schema.js';

/** The checksum of ISO 8473 over `bytes`, whose two octets at `checksumAt` count as zero. */
export function fletcher(bytes: Uint8Array, checksumAt: number): number {
  let sum = 0;
  let sumOfSums = 0;
  for (let i = 0; i < bytes.length; i++) {
    if (i !== checksumAt && i !== checksumAt + 1) sum = (sum + bytes[i]) % 255;
    sumOfSums = (sumOfSums + sum) % 255;
  }
  const positive = (value: number): number => ((value % 255) + 255) % 255 || 255;
  const first = positive((bytes.length - checksumAt - 1) * sum - sumOfSums);
  return (first << 8) | positive(-sum - first);
}

/** The sum is never zero, so a sender that computed none fails too (RFC 2328 §12.1.7). */
export function verifyChecksum(reader: Reader, start: number, checksumAt: number, into: Advertisement): void {
  if (reader.clamped) return;
  const sent = u16At(reader.bytes, checksumAt);
  const expected = fletcher(reader.bytes.subarray(start, reader.end), checksumAt - start);
  if (sent === expected) return;
  into.badChecksum = true;
  reader.report(
    igpRules['igp-checksum'],
    checksumAt,
    2,
    `the checksum is ${hexNumber(sent, 2)}; the bytes give ${hexNumber(expected, 2)}`,
  );
}
