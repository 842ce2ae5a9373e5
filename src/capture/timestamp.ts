import { threeDigits } from '../wire/text.js';
import type { Timestamp } from './frame.js';

const NANOSECONDS = 1e9;
const LAST_SECOND_OF_9999 = 253402300799;

/** Undefined for a time that no calendar shows, which only a damaged file has. */
export function timestamp(seconds: number, nanoseconds: number, digits: number): Timestamp | undefined {
  if (nanoseconds >= NANOSECONDS)
    return timestamp(seconds + Math.floor(nanoseconds / NANOSECONDS), nanoseconds % NANOSECONDS, digits);
  return seconds >= 0 && seconds <= LAST_SECOND_OF_9999 ? { seconds, nanoseconds, digits } : undefined;
}

/** The subtraction is exact; only the result is a float. */
export function secondsBetween(earlier: Timestamp, later: Timestamp): number {
  return ((later.seconds - earlier.seconds) * NANOSECONDS + (later.nanoseconds - earlier.nanoseconds)) / NANOSECONDS;
}

/** In seconds, with `digits` decimals, and exact however long it is. */
export function formatInterval(earlier: Timestamp, later: Timestamp, digits: number): string {
  const span =
    BigInt(later.seconds - earlier.seconds) * 1_000_000_000n + BigInt(later.nanoseconds - earlier.nanoseconds);
  const text = String(span < 0n ? -span : span).padStart(10, '0');
  return `${span < 0n ? '-' : ''}${text.slice(0, -9)}${digits > 0 ? '.' : ''}${text.slice(-9).slice(0, digits)}`;
}

/** `toISOString` would load the time zones, which a short run notices. */
function formatSecond(date: Date): string {
  const [month, day, ...clock] = [
    date.getUTCMonth() + 1,
    date.getUTCDate(),
    date.getUTCHours(),
    date.getUTCMinutes(),
    date.getUTCSeconds(),
  ].map((part) => String(part).padStart(2, '0'));
  return `${date.getUTCFullYear()}-${month}-${day}T${clock.join(':')}`;
}

let cachedSecond = -1;
let cachedText = '';

/** ISO 8601 in UTC. */
export function formatTime({ seconds, nanoseconds, digits }: Timestamp): string {
  if (seconds !== cachedSecond) {
    cachedSecond = seconds;
    cachedText = formatSecond(new Date(seconds * 1000));
  }
  if (digits === 0) return `${cachedText}Z`;
  const micro = threeDigits((nanoseconds / 1e6) | 0) + threeDigits(((nanoseconds / 1e3) | 0) % 1000);
  return `${cachedText}.${digits === 6 ? micro : (micro + threeDigits(nanoseconds % 1000)).slice(0, digits)}Z`;
}
