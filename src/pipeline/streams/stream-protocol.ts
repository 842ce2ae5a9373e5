import {
  bgpLengthAt,
  findBgpHeader,
  HEADER_SIZE,
  hasMarker,
  isPlausibleBgpHeader,
  MARKER_SIZE,
} from '../../protocols/bgp/header.js';
import { bgpRules } from '../../protocols/bgp/rules.js';
import {
  BMP_EVIDENCE_SIZE,
  BMP_HEADER_SIZE,
  bmpLengthAt,
  findBmpHeader,
  isPlausibleBmpHeader,
} from '../../protocols/bmp/header.js';
import type { Framing } from './framer.js';

export type StreamProtocol = 'bgp' | 'bmp';

export const FRAMINGS: Record<StreamProtocol, Framing> = {
  bgp: {
    name: 'BGP',
    headerSize: HEADER_SIZE,
    evidenceSize: HEADER_SIZE,
    lengthAt: bgpLengthAt,
    find: findBgpHeader,
    outOfStep: bgpRules['message-marker'],
  },
  bmp: {
    name: 'BMP',
    headerSize: BMP_HEADER_SIZE,
    evidenceSize: BMP_EVIDENCE_SIZE,
    lengthAt: bmpLengthAt,
    find: findBmpHeader,
  },
};

/** What some bytes from anywhere in a stream belong to; `unsure` if they are too few to rule either out. */
export function recognize(bytes: Buffer, start = 0, end = bytes.length): StreamProtocol | 'unsure' | undefined {
  const first = bytes[start];
  const mayBeBmp = (first === 3 || first === 4) && (end - start < 2 || bytes[start + 1] === 0);
  if (!mayBeBmp && first !== 0xff && findBgpHeader(bytes, start, end) === -1) return undefined;

  const data = bytes.subarray(start, end);
  if (isPlausibleBmpHeader(data, 0)) return 'bmp';
  const header = findBgpHeader(data, 0);
  if (header === -1) {
    const mayBeBgp = data.length < HEADER_SIZE && data.subarray(0, MARKER_SIZE).every((byte) => byte === 0xff);
    return mayBeBgp || (mayBeBmp && data.length < BMP_EVIDENCE_SIZE) ? 'unsure' : undefined;
  }
  const next = header + bgpLengthAt(data, header);
  if (header < BMP_EVIDENCE_SIZE && isPlausibleBgpHeader(data, next)) return 'bgp';
  // BMP carries whole BGP messages, markers included.
  const bmpHeader = findBmpHeader(data, 0);
  if (bmpHeader !== -1 && (bmpHeader < header || bmpHeader >= next)) return 'bmp';
  if (header === 0) return 'bgp';
  // A marker in other traffic is followed by anything. What comes before this one could be the end of a BMP header.
  if (hasMarker(data, next)) return 'bgp';
  if (next + BMP_EVIDENCE_SIZE <= data.length) return undefined;
  return header < BMP_EVIDENCE_SIZE ? 'unsure' : 'bgp';
}

/** What to take bytes for that stayed `unsure` because no more came. */
export function lastGuess(bytes: Buffer): StreamProtocol | undefined {
  return findBgpHeader(bytes, 0) !== -1 || (bytes.length >= MARKER_SIZE / 2 && bytes[0] === 0xff) ? 'bgp' : undefined;
}
