import type { Finding } from '../wire/finding.js';
import { printable } from '../wire/text.js';
import type { Place, PlacedFinding } from './schema.js';

export function placeOf({ file, frame, ordinal, time, src, dst }: Place): Place {
  return { file, frame, ordinal, time, src, dst };
}

export function placed(finding: Finding, place: Place): PlacedFinding {
  return { ...placeOf(place), ...finding };
}

/** "frame 8", or "message 3" in an input that has no frames. */
export function describePlace({ frame, ordinal }: Pick<Place, 'frame' | 'ordinal'>): string {
  return frame === undefined ? `message ${ordinal}` : `frame ${frame}`;
}

/** With the input too, where there are several. */
export function describePlaceAndFile(place: Pick<Place, 'file' | 'frame' | 'ordinal'>): string {
  return describePlace(place) + (place.file === undefined ? '' : ` of ${printable(place.file)}`);
}
