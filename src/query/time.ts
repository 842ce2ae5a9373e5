const SECOND = 1_000_000_000n;
const [MINUTE, HOUR, DAY] = [60n * SECOND, 3600n * SECOND, 86400n * SECOND];

const ZONE = String.raw`(?: ?(?:Z|UTC|(?<sign>[+-])(?<zoneHours>[01]\d|2[0-3])(?::?(?<zoneMinutes>[0-5]\d))?))?`;
const FRACTION = String.raw`(?:\.(?<fraction>\d{1,9}))?`;
const CLOCK = String.raw`(?<hour>[01]?\d|2[0-3])(?::(?<minute>[0-5]\d)(?::(?<second>[0-5]\d)${FRACTION})?)?`;
const FORMS = [
  String.raw`(?<year>\d{4})(?:-(?<month>\d\d))?`,
  String.raw`(?<year>\d{4})-(?<month>\d\d)-(?<day>\d\d)(?:[T ]${CLOCK})?${ZONE}`,
  String.raw`(?=\d\d?:)${CLOCK}${ZONE}`,
  String.raw`(?<epoch>\d{9,11})${FRACTION}`,
].map((form) => new RegExp(`^${form}$`, 'i'));

type Parts = Partial<Record<string, string>>;

/** A time stands for the whole of its last unit. In nanoseconds since 1970, on whose first day a time of day lies. */
interface TimeSpan {
  start: bigint;
  length: bigint;
  /** For a time of day, when the day of its zone begins. */
  midnight: bigint | undefined;
}

const fractionOf = (digits = ''): bigint => BigInt(digits.padEnd(9, '0'));
const nanosecondsOf = (milliseconds: number): bigint => BigInt(milliseconds) * 1_000_000n;

/** Undefined for a date that no calendar has. */
function dateOf({ year, month, day }: Parts): Pick<TimeSpan, 'start' | 'length'> | undefined {
  const text = `${year}-${month ?? '01'}-${day ?? '01'}`;
  const first = new Date(text);
  if (!first.toJSON()?.startsWith(text)) return undefined;
  const months = new Date(first).setUTCMonth(first.getUTCMonth() + (month ? 1 : 12)) - first.getTime();
  return { start: nanosecondsOf(first.getTime()), length: day ? DAY : nanosecondsOf(months) };
}

function lastUnitOf({ fraction, second, epoch, minute, hour }: Parts): bigint | undefined {
  if (fraction) return 10n ** BigInt(9 - fraction.length);
  if (second ?? epoch) return SECOND;
  if (minute) return MINUTE;
  return hour ? HOUR : undefined;
}

/** Without an offset, a time is in UTC, as all the output is. */
export function parseTime(text: string): TimeSpan | undefined {
  const parts: Parts | undefined = FORMS.map((form) => form.exec(text)?.groups).find(Boolean);
  if (parts === undefined) return undefined;
  const date = parts.year ? dateOf(parts) : { start: 0n, length: DAY };
  if (date === undefined) return undefined;
  const { hour = 0, minute = 0, second = 0, epoch, fraction, sign, zoneHours = 0, zoneMinutes = 0 } = parts;
  const clock = BigInt(hour) * HOUR + BigInt(minute) * MINUTE + BigInt(epoch ?? second) * SECOND + fractionOf(fraction);
  const zone = BigInt(zoneHours) * HOUR + BigInt(zoneMinutes) * MINUTE;
  const midnight = date.start + (sign === '-' ? zone : -zone);
  const isTimeOfDay = parts.year === undefined && epoch === undefined;
  return {
    start: midnight + clock,
    length: lastUnitOf(parts) ?? date.length,
    midnight: isTimeOfDay ? midnight : undefined,
  };
}

/** Of a time as the records have it. */
export function instantOf(time: string): bigint {
  return nanosecondsOf(Date.parse(`${time.slice(0, 19)}Z`)) + fractionOf(time.slice(20, -1));
}

/** Below 0 if the instant is before the span, 0 within it, above 0 after it. */
export function compareToSpan(instant: bigint, { start, length, midnight }: TimeSpan): number {
  const since = (midnight === undefined ? instant : midnight + ((instant - midnight + DAY) % DAY)) - start;
  return since < 0n ? -1 : Number(since >= length);
}
