import { u16At, uintAt } from '../../wire/octets.js';
import { type DecodeOptions, NO_CODEPOINTS } from '../../wire/reader.js';
import type { TlvSpace } from '../../wire/tlv.js';
import { candidatePathSpace } from '../sr-policy/candidate-path.js';
import { TUNNEL_TYPES } from '../sr-policy/names.js';
import { segmentListSpace } from '../sr-policy/segment-list.js';
import { TUNNEL_HEADER_SIZE } from '../sr-policy/tunnel.js';
import { attributeHeaderSize, endOfAttribute, UNUSED_FLAGS } from './attribute-header.js';
import { isPlausibleHeader } from './attribute-list.js';
import { OTHER_ATTRIBUTE_NAMES } from './attribute-types.js';
import { typesByCode } from './attributes.js';
import { familyOf } from './families.js';
import { bodyStart, messageEnd } from './fragment-header.js';
import type { FragmentKind, PartKind } from './fragment-kinds.js';
import { loneRouteAt, pathIdSizeOf } from './fragment-routes.js';
import { type Assumptions, familyKey } from './peering.js';
import { PATH_ID_SIZE } from './routes.js';

// The outermost elements of a fragment, found from their headers alone.

export type FragmentOptions = DecodeOptions & Assumptions;

export interface Element {
  start: number;
  valueAt: number;
  /** It may lie past the end of the bytes. */
  end: number;
  /** `faulty`: of a known type, but with flags or a length that the type does not allow. */
  header: 'sound' | 'faulty' | 'unknown';
}

type Framing = (bytes: Buffer, start: number, options: FragmentOptions) => Element;

function attributeAt(bytes: Buffer, start: number): Element {
  const code = bytes[start + 1];
  const isKnown = (typesByCode[code] ?? OTHER_ATTRIBUTE_NAMES[code]) !== undefined && !(bytes[start] & UNUSED_FLAGS);
  return {
    start,
    valueAt: start + attributeHeaderSize(bytes[start]),
    end: endOfAttribute(bytes, start, bytes.length),
    header: isKnown ? (isPlausibleHeader(bytes, start) ? 'sound' : 'faulty') : 'unknown',
  };
}

function tunnelAt(bytes: Buffer, start: number): Element {
  const valueAt = start + TUNNEL_HEADER_SIZE;
  const end = valueAt > bytes.length ? valueAt : valueAt + u16At(bytes, start + 2);
  const isKnown = start + 2 <= bytes.length && u16At(bytes, start) in TUNNEL_TYPES;
  return { start, valueAt, end, header: isKnown ? 'sound' : 'unknown' };
}

const subTlvsOf =
  (space: TlvSpace): Framing =>
  (bytes, start, { codepoints = NO_CODEPOINTS }) => {
    const lengthSize = space.lengthSizeOf(bytes[start]);
    const valueAt = start + 1 + lengthSize;
    const length = valueAt > bytes.length ? undefined : uintAt(bytes, start + 1, lengthSize);
    const layout = space.table(codepoints)[bytes[start]]?.layout;
    const header = layout ? (length === undefined || layout.allows(length) ? 'sound' : 'faulty') : 'unknown';
    return { start, valueAt, end: valueAt + (length ?? 0), header };
  };

function routeAt(bytes: Buffer, start: number, { addPath }: FragmentOptions): Element {
  const valueAt = start + pathIdSizeOf(bytes, addPath);
  const route = loneRouteAt(bytes, valueAt);
  return { start, valueAt, end: route?.end ?? Math.max(valueAt, bytes.length), header: route ? 'sound' : 'unknown' };
}

export const FRAMINGS: Record<PartKind, Framing> = {
  attributes: attributeAt,
  tunnel: tunnelAt,
  'sub-tlvs': subTlvsOf(candidatePathSpace),
  segments: subTlvsOf(segmentListSpace),
  nlri: routeAt,
};

/** Those that start from `start` on and before `end`. */
export function elementsOf(
  bytes: Buffer,
  kind: PartKind,
  options: FragmentOptions,
  start = 0,
  end = bytes.length,
): Element[] {
  const elements: Element[] = [];
  for (let at = start; at < Math.min(end, bytes.length); at = elements[elements.length - 1].end)
    elements.push(FRAMINGS[kind](bytes, at, options));
  return elements;
}

/** Where the attributes of an UPDATE start and end. A length that is cut off counts as zero. */
export function attributeBounds(bytes: Buffer, bodyAt: number): [start: number, end: number] {
  const after = (at: number): number => at + 2 + (at + 2 > bytes.length ? 0 : u16At(bytes, at));
  const lengthAt = after(bodyAt);
  return [lengthAt + 2, after(lengthAt)];
}

/** Where the last IPv4 prefix ends, or Infinity if one is impossible. */
function prefixesEnd(bytes: Buffer, start: number, pathIdSize: number): number {
  const { measure } = familyOf(familyKey(1, 1));
  let at = start;
  while (at < bytes.length) {
    at += pathIdSize;
    at += at < bytes.length ? measure(bytes, at, bytes.length) || Number.POSITIVE_INFINITY : 1;
  }
  return at;
}

/** No length covers the routes at the end of a body, so only a prefix that stops early shows a cut there. */
function bodyEnd(bytes: Buffer, { addPath }: FragmentOptions): number {
  const [, routesAt] = attributeBounds(bytes, 0);
  const plain = prefixesEnd(bytes, routesAt, addPath ? PATH_ID_SIZE : 0);
  const fitsWithIds = addPath === undefined && prefixesEnd(bytes, routesAt, PATH_ID_SIZE) === bytes.length;
  return fitsWithIds || !Number.isFinite(plain) ? bytes.length : plain;
}

/** By how many octets the outermost lengths run past the end of the bytes. */
export function missingFrom(bytes: Buffer, kind: FragmentKind | 'message', options: FragmentOptions): number {
  if (kind === 'update' && bodyStart(bytes) === 0) return bodyEnd(bytes, options) - bytes.length;
  if (kind === 'update' || kind === 'message') return Math.max(0, messageEnd(bytes) - bytes.length);
  return (elementsOf(bytes, kind, options).at(-1)?.end ?? 1) - bytes.length;
}
