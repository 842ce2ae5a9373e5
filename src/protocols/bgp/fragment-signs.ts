import { u16At, u32At } from '../../wire/octets.js';
import { Reader } from '../../wire/reader.js';
import { layoutRules } from '../../wire/rules.js';
import { OTHER_TUNNEL_SUB_TLVS } from '../sr-policy/names.js';
import { policyNlriBits, REQUEST_DISTINGUISHER } from '../sr-policy/nlri.js';
import { segmentList } from '../sr-policy/segment-list.js';
import { SR_POLICY_TUNNEL } from '../sr-policy/tunnel.js';
import { ATTRIBUTE_CODES, OPTIONAL_TRANSITIVE, WELL_KNOWN } from './attribute-header.js';
import { isPlausibleHeader } from './attribute-list.js';
import { AFI_NAMES, SAFI_NAMES } from './families.js';
import { bodyStart, LENGTH_AND_TYPE, markerSizeOf, messageEnd } from './fragment-header.js';
import type { FragmentKind, PartKind } from './fragment-kinds.js';
import { attributeBounds, type Element, elementsOf, FRAMINGS, type FragmentOptions } from './fragment-outline.js';
import { readPart } from './fragment-parts.js';
import { hasLocalNode } from './fragment-routes.js';
import { LEAST_LENGTHS, MARKER_SIZE, MESSAGE_CODES, STANDARD_MAX_LENGTH } from './header.js';
import { CODES } from './notification-codes.js';
import { Peering } from './peering.js';

// Whether bytes show enough of a kind to be taken for it unasked. Each sign is one that noise gives at most a few
// times in a million; a length that happens to end with the bytes is worth only one in 256.

type Sign = (bytes: Buffer, options: FragmentOptions) => boolean;
type ValueSign = (bytes: Buffer, element: Element) => boolean;

const { asPath, as4Path, communities, extendedCommunities, reach, unreach, tunnel, linkState, prefixSid } =
  ATTRIBUTE_CODES;
const LARGE_COMMUNITIES = 32;
/** No other field is half a marker of 0xff; an Ethernet broadcast has six. */
const TELLING_MARKER = 8;
const PARTIAL = 0x20;
const BGP_VERSION = 4;

const isWhole = (bytes: Buffer, { end }: Element): boolean => end <= bytes.length;
const listOf =
  (size: number, mayStartWith: (octet: number) => boolean = () => true): ValueSign =>
  (bytes, { valueAt, end }) =>
    (end - valueAt) % size === 0 && mayStartWith(bytes[valueAt]);
const startsPath: ValueSign = (bytes, { valueAt }) => bytes[valueAt] >= 1 && bytes[valueAt] <= 4;
const startsFamily: ValueSign = (bytes, { valueAt }) =>
  u16At(bytes, valueAt) in AFI_NAMES && bytes[valueAt + 2] in SAFI_NAMES;

/** For the attributes that can be long enough to be cut. */
const VALUE_SIGNS: Record<number, ValueSign | undefined> = {
  [asPath]: startsPath,
  [as4Path]: startsPath,
  [communities]: listOf(4),
  [extendedCommunities]: listOf(8, (type) => (type & 0x3f) < 16 && type < 0xc0),
  [LARGE_COMMUNITIES]: listOf(12, (topOfAs) => topOfAs === 0 || topOfAs >= 0xfa),
  [reach]: startsFamily,
  [unreach]: startsFamily,
  [tunnel]: (bytes, { valueAt }) => FRAMINGS.tunnel(bytes, valueAt, {}).header === 'sound',
  // Its TLVs have the codes from 256 to about 1300.
  [linkState]: (bytes, { valueAt }) => bytes[valueAt] >= 1 && bytes[valueAt] <= 5,
  [prefixSid]: (bytes, { valueAt }) => bytes[valueAt] >= 1 && bytes[valueAt] <= 6 && bytes[valueAt + 1] === 0,
};

const startsLongValue: ValueSign = (bytes, attribute) =>
  attribute.header === 'sound' &&
  !(bytes[attribute.start] & PARTIAL) &&
  attribute.valueAt < bytes.length &&
  attribute.end <= STANDARD_MAX_LENGTH &&
  (VALUE_SIGNS[bytes[attribute.start + 1]]?.(bytes, attribute) ?? false);

/** A wrong category is a common fault, but no speaker has none, or makes partial what is not passed on. */
const isKnownAttribute: ValueSign = (bytes, { start, header }) =>
  header !== 'unknown' && bytes[start] >= (bytes[start] & PARTIAL ? OPTIONAL_TRANSITIVE : WELL_KNOWN);

const showsAttributes: Sign = (bytes, options) => {
  const first = FRAMINGS.attributes(bytes, 0, options);
  if (first.header === 'unknown' && !isPlausibleHeader(bytes, 0)) return false;
  if (!isWhole(bytes, first)) return startsLongValue(bytes, first);
  if (first.end === bytes.length) return isKnownAttribute(bytes, first);
  const attributes = elementsOf(bytes, 'attributes', options);
  const sound = attributes.filter(({ header }) => header === 'sound').length;
  const last = attributes[attributes.length - 1];
  if (sound >= 3 || (sound >= 1 && last.end === bytes.length && isKnownAttribute(bytes, first))) return true;
  // Too low a length leaves a few octets over.
  if (attributes.length === 2 && last.valueAt > bytes.length && startsLongValue(bytes, first)) return true;
  if (isWhole(bytes, last)) return sound >= 1 && attributes.every(({ start }) => isPlausibleHeader(bytes, start));
  return (
    sound >= 2 ||
    (attributes.length === 2 &&
      startsLongValue(bytes, first) &&
      last.end <= STANDARD_MAX_LENGTH &&
      isPlausibleHeader(bytes, last.start))
  );
};

const showsTunnel: Sign = (bytes, options) => {
  const { header, valueAt, end } = FRAMINGS.tunnel(bytes, 0, options);
  if (header !== 'sound' || valueAt > bytes.length) return false;
  if (u16At(bytes, 0) === SR_POLICY_TUNNEL)
    return (
      end === bytes.length ||
      (end <= STANDARD_MAX_LENGTH && FRAMINGS['sub-tlvs'](bytes, valueAt, options).header === 'sound')
    );
  // A BGP-LS route has the same header, but then a protocol and a zero.
  const hasSubTlv = bytes[valueAt] in OTHER_TUNNEL_SUB_TLVS && bytes[valueAt + 1] > 0;
  return (
    hasSubTlv && elementsOf(bytes, 'tunnel', options).every((each) => each.header === 'sound' && isWhole(bytes, each))
  );
};

const SLOPPY = [layoutRules['reserved-bits-set'].id, layoutRules['unknown-flag'].id];

function isTidy(bytes: Buffer, kind: PartKind, { codepoints }: FragmentOptions): boolean {
  const reader = new Reader(bytes, { codepoints });
  readPart(reader, kind, new Peering());
  return reader.astray === undefined && !reader.findings.some(({ id }) => SLOPPY.includes(id));
}

function startsList(bytes: Buffer, { start, valueAt, end }: Element, options: FragmentOptions): boolean {
  if (bytes[start] !== segmentList.code || bytes[valueAt] !== 0 || end > STANDARD_MAX_LENGTH) return false;
  return end === bytes.length || FRAMINGS.segments(bytes, valueAt + 1, options).header === 'sound';
}

/** Read as segments, a list's header passes for two short ones, and its content for the rest. */
function holdsList(bytes: Buffer, options: FragmentOptions): boolean {
  if (!bytes.includes(segmentList.code)) return false;
  const subTlvs = elementsOf(bytes, 'sub-tlvs', options);
  const list = subTlvs.findIndex((each) => isWhole(bytes, each) && startsList(bytes, each, options));
  // A walk through other bytes falls into step with a list sooner or later.
  return list !== -1 && subTlvs.slice(0, list).filter(({ header }) => header === 'unknown').length < 2;
}

const showsSubTlvs =
  (kind: 'sub-tlvs' | 'segments'): Sign =>
  (bytes, options) => {
    if (holdsList(bytes, options)) return kind === 'sub-tlvs';
    const first = FRAMINGS[kind](bytes, 0, options);
    if (first.header === 'unknown') return false;
    if (kind === 'sub-tlvs' && startsList(bytes, first, options)) return true;
    const subTlvs = elementsOf(bytes, kind, options);
    const last = subTlvs[subTlvs.length - 1];
    const sound = subTlvs.filter((each) => each.header === 'sound' && isWhole(bytes, each));
    if (sound.length >= 2) return true;
    if (sound.length === 0 || (!isWhole(bytes, last) && last.header !== 'sound')) return false;
    // Some types take any length and any value, so only where they end could tell.
    if (subTlvs.length > 1 && bytes[sound[0].valueAt] !== 0 && bytes[sound[0].valueAt + 1] !== 0) return false;
    // A type and a length are too little. Their reserved bits must be clear too.
    return (
      subTlvs.filter(({ header }) => header === 'unknown').length < 2 &&
      isTidy(bytes.subarray(sound[0].start, sound[0].end), kind, options)
    );
  };

/** A length octet is too little: the distinguisher or the color must be a number that a person or a counter gave. */
function isLikelyPolicy(bytes: Buffer, at: number): boolean {
  const [distinguisherAt, colorAt, endpointAt] = [at + 1, at + 5, at + 9];
  const top = bytes[endpointAt];
  const isUnicast = bytes[at] === policyNlriBits(1) ? top < 224 : top === 0 || top >> 5 === 1 || top >> 1 === 0x7e;
  const isRequest = u32At(bytes, distinguisherAt) === REQUEST_DISTINGUISHER;
  return isUnicast && (bytes[distinguisherAt] === 0 || isRequest || bytes[colorAt] === 0);
}

const showsRoutes: Sign = (bytes, options) => {
  const first = FRAMINGS.nlri(bytes, 0, options);
  if (first.header !== 'sound') return false;
  // A path identifier could be anything, so a guess at one needs it to be small.
  if (first.valueAt > 0 && !options.addPath && u16At(bytes, 0) !== 0) return false;
  if (bytes[first.valueAt] === 0) return first.end <= STANDARD_MAX_LENGTH && hasLocalNode(bytes, first.valueAt);
  // 0xc0 is the length of an IPv6 policy and the flags of most attributes, whose own length proves more.
  if (showsAttributes(bytes, options)) return false;
  const routes = elementsOf(bytes, 'nlri', options);
  const isAlike = ({ valueAt }: Element): boolean => bytes[valueAt] === bytes[first.valueAt];
  if (!isWhole(bytes, first) || !routes.every(({ header }) => header === 'sound')) return false;
  return isLikelyPolicy(bytes, first.valueAt) || (routes.length > 2 && routes.every(isAlike));
};

function showsBody(bytes: Buffer, bodyAt: number, options: FragmentOptions): boolean {
  const [start, end] = attributeBounds(bytes, bodyAt);
  if (start > bytes.length) return false;
  if (start === end) {
    // Zeros read as any number of default routes.
    const withdrawn = bytes.subarray(bodyAt + 2, start - 2);
    return end === bytes.length && (withdrawn.length <= 1 || withdrawn.some((octet) => octet !== 0));
  }
  const { header } = FRAMINGS.attributes(bytes, start, options);
  if (end > bytes.length) return header === 'sound' && (end <= STANDARD_MAX_LENGTH || u16At(bytes, bodyAt) === 0);
  const attributes = elementsOf(bytes, 'attributes', options, start, end);
  return (
    header === 'sound' || (attributes.at(-1)?.end === end && attributes.some((each) => isKnownAttribute(bytes, each)))
  );
}

function showsMessage(bytes: Buffer, options: FragmentOptions): boolean {
  const markerSize = markerSizeOf(bytes);
  const bodyAt = markerSize + LENGTH_AND_TYPE;
  const [code, end] = [bytes[bodyAt - 1], messageEnd(bytes)];
  const length = end + MARKER_SIZE - markerSize;
  if (!(length >= LEAST_LENGTHS[code]) || end < bytes.length) return false;
  if (code === MESSAGE_CODES.KEEPALIVE) return end === bodyAt;
  if (markerSize >= TELLING_MARKER) return true;
  if (code === MESSAGE_CODES.UPDATE) return showsBody(bytes, bodyAt, options);
  if (end > bytes.length) return false;
  if (code === MESSAGE_CODES.OPEN) return bytes[bodyAt] === BGP_VERSION;
  return code === MESSAGE_CODES.NOTIFICATION
    ? bytes[bodyAt] in CODES && bytes[bodyAt + 1] < 16
    : u16At(bytes, bodyAt) in AFI_NAMES;
}

const isUpdateHeader = (bytes: Buffer): boolean => bytes[markerSizeOf(bytes) + 2] === MESSAGE_CODES.UPDATE;

export const SIGNS: Record<FragmentKind | 'message', Sign> = {
  update: (bytes, options) =>
    bodyStart(bytes) === 0 ? showsBody(bytes, 0, options) : isUpdateHeader(bytes) && showsMessage(bytes, options),
  attributes: showsAttributes,
  tunnel: showsTunnel,
  'sub-tlvs': showsSubTlvs('sub-tlvs'),
  segments: showsSubTlvs('segments'),
  nlri: showsRoutes,
  message: (bytes, options) => !isUpdateHeader(bytes) && showsMessage(bytes, options),
};
