import type { Timestamp } from '../capture/frame.js';
import { parseTime } from '../query/time.js';
import type { Input } from '../wire/input.js';

const SECOND = 1_000_000_000n;
const DAY = 86_400n * SECOND;
/** A pcap has 32 bits of seconds, and later frames need some room. */
const END_OF_TIME = (2n ** 32n - 2n ** 20n) * SECOND;

/** Any time that a filter takes, if it names a day. */
export function timeFrom(input: Input): Timestamp {
  const text = input.text();
  const span = parseTime(text);
  if (span === undefined || span.midnight !== undefined || span.length > DAY)
    input.fail(`must be a date and time such as 2026-01-01T00:00:00Z or 2026-01-01T01:00:00+01:00, not ${text}`);
  const { start, length } = span;
  if (start < 0n || start >= END_OF_TIME) input.fail(`must be from 1970 to 2105, which a pcap can hold, not ${text}`);
  return {
    seconds: Number(start / SECOND),
    nanoseconds: Number(start % SECOND),
    digits: length < SECOND ? Math.round(Math.log10(Number(SECOND / length))) : 0,
  };
}
