import { formatTime } from '../capture/timestamp.js';
import type { Moment } from '../net/moment.js';
import { printable } from '../wire/text.js';
import type { Place } from './schema.js';

type Position = Pick<Place, 'frame' | 'ordinal' | 'line'>;

export function placeOf({ file, frame, ordinal, line, time, src, dst, fragment }: Place): Place {
  return { file, frame, ordinal, line, time, src, dst, fragment };
}

/** A record, or a moment at which no message passed. */
export type Cause = (Place & { kind: string }) | Moment;

export function placeOfCause(cause: Cause, inputNames: readonly string[]): Place {
  if ('kind' in cause) return placeOf(cause);
  const { input, frame, ordinal, line, time } = cause;
  return {
    file: inputNames.length > 1 ? inputNames[input] : undefined,
    frame,
    ordinal,
    line,
    time: time && formatTime(time),
  };
}

/** False where the input does not show the order. Between files, only their clocks do. */
export function isBefore(one: Place | undefined, other: Place | undefined): boolean {
  if (one === undefined || other === undefined) return false;
  if (one.file === other.file) return (one.frame ?? one.ordinal ?? 0) < (other.frame ?? other.ordinal ?? 0);
  return Date.parse(one.time ?? '') < Date.parse(other.time ?? '');
}

/** V8 gives each object that starts with a spread, and then grows, a shape of its own, which takes kilobytes. */
export function placed<Row extends object>(row: Row, place: Place): Place & Row {
  return Object.assign(placeOf(place), row);
}

/** "8", or "3 (line 7)" in text. */
export function describeNumber({ frame, ordinal, line }: Position): string {
  return `${frame ?? ordinal}${line === undefined ? '' : ` (line ${line})`}`;
}

/** "frame 8", or "message 3" in an input that has no frames. */
export function describePlace(place: Position): string {
  return `${place.frame === undefined ? 'message' : 'frame'} ${describeNumber(place)}`;
}

/** With the input too, where there are several. */
export function describePlaceAndFile(place: Position & Pick<Place, 'file'>): string {
  return describePlace(place) + (place.file === undefined ? '' : ` of ${printable(place.file)}`);
}
