import type { Reader } from '../../wire/reader.js';
import type { Peering } from './peering.js';
import { bgpRules } from './rules.js';
import type { AsPath } from './schema.js';

/** By code, less one. */
export const AS_SEGMENT_TYPES = ['set', 'sequence', 'confed-sequence', 'confed-set'] as const;
const BRACKETS = { set: '{}', sequence: '', 'confed-sequence': '()', 'confed-set': '[]' };

export function parsesAsPath({ bytes, pos, end }: Reader, asSize: number): boolean {
  let at = pos;
  while (at + 2 <= end && bytes[at] >= 1 && bytes[at] <= AS_SEGMENT_TYPES.length && bytes[at + 1] > 0)
    at += 2 + bytes[at + 1] * asSize;
  return at === end;
}

export function decideAsSize(reader: Reader, peering: Peering): 2 | 4 {
  if (reader.remaining === 0) return 4;
  const { asSize } = peering;
  if (asSize !== undefined && (!peering.reencoded || parsesAsPath(reader, asSize))) return asSize;
  const [asTwo, asFour] = [parsesAsPath(reader, 2), parsesAsPath(reader, 4)];
  if (asTwo !== asFour) {
    peering.guessedAsSize = asTwo ? 2 : 4;
    return peering.guessedAsSize;
  }
  const guess = peering.guessedAsSize ?? 4;
  if (asTwo)
    reader.report(
      bgpRules['as-size-guessed'],
      reader.pos,
      reader.remaining,
      `the AS_PATH reads both ways, and no OPEN settles it; taken as ${guess}-octet numbers`,
    );
  return guess;
}

/** The bytes must pass `parsesAsPath`. */
export function readAsPath(reader: Reader, asSize: number): AsPath {
  const path: AsPath = [];
  while (reader.remaining > 0) {
    const type = AS_SEGMENT_TYPES[reader.framing('Segment type', 1, (code) => AS_SEGMENT_TYPES[code - 1]) - 1];
    const asns: number[] = [];
    for (let count = reader.framing('Number of ASes', 1); count > 0; count--) asns.push(reader.framing('AS', asSize));
    path.push({ type, asns });
  }
  return path;
}

export const isConfederation = (segment: AsPath[number] | undefined): boolean =>
  segment?.type.startsWith('confed') ?? false;

export function describeAsPath(path: AsPath): string {
  if (path.length === 0) return 'empty';
  return path
    .map(({ type, asns }) => `${BRACKETS[type][0] ?? ''}${asns.join(' ')}${BRACKETS[type][1] ?? ''}`)
    .join(' ');
}
