import { u16At } from '../../wire/octets.js';
import type { LabelHabits } from './label-history.js';
import { type LabelShape, labelEntryAt } from './label-shape.js';

// A route whose first label lacks the bottom-of-stack bit may parse both as one label (RFC 8277 §2.2) and as a stack
// (RFC 3107 §3). Both readings end on the same bit, so stray bits after the prefix favor neither.

/** How much each oddity counts against a reading. */
const WEIGHTS = {
  unknownRdType: 16,
  againstHabit: 8,
  reservedBits: 6,
  specialLabel: 6,
  networkZero: 6,
  rareAddress: 4,
  rareLength: 3,
  usuallySetsBottomBit: 3,
  offeredStacks: 3,
  defaultRoute: 2,
  nullLabel: 2,
  thirdLabel: 1,
  forbiddenStack: 1,
};
/** A lead that settles the matter. What the two prefixes look like seldom gives as much. */
export const DECISIVE_LEAD = 8;

const LAST_RD_TYPE = 2;
const RESERVED_BITS = 0x0e;
const FIRST_ORDINARY_LABEL = 16;
/** The explicit and implicit nulls (RFC 3032 §2.1). */
const NULL_LABELS = [0, 2, 3];

type Block = readonly [first: number, last: number];

/** By their first 16 bits: private, shared, benchmarking and documentation space. */
const COMMON_IPV4: readonly Block[] = [
  [0x0a00, 0x0aff],
  [0x6440, 0x647f],
  [0xac10, 0xac1f],
  [0xc000, 0xc000],
  [0xc0a8, 0xc0a8],
  [0xc612, 0xc613],
  [0xc633, 0xc633],
  [0xcb00, 0xcb00],
];
/** The registries' blocks, then documentation, SRv6 SID and unique local space. */
const COMMON_IPV6: readonly Block[] = [
  [0x2001, 0x2003],
  [0x2400, 0x241f],
  [0x2600, 0x263f],
  [0x2800, 0x280f],
  [0x2a00, 0x2a1f],
  [0x2c00, 0x2c0f],
  [0x3fff, 0x3fff],
  [0x5f00, 0x5f00],
  [0xfc00, 0xfdff],
];
const COMMON_LONG_IPV6_LENGTHS = [96, 112, 120, 124, 126, 127, 128];

function prefixOddity(bytes: Buffer, start: number, bits: number, addressSize: number): number {
  if (bits === 0) return WEIGHTS.defaultRoute;
  const head = bits > 8 ? u16At(bytes, start) : bytes[start] << 8;
  const isIpv4 = addressSize === 4;
  const isCommon = (isIpv4 ? COMMON_IPV4 : COMMON_IPV6).some(([first, last]) => head >= first && head <= last);
  const hasCommonLength = isIpv4
    ? bits > 8 || (bits === 8 && isCommon)
    : (bits >= 16 && bits <= 64) || COMMON_LONG_IPV6_LENGTHS.includes(bits);
  return (
    (isCommon ? 0 : WEIGHTS.rareAddress) +
    (hasCommonLength ? 0 : WEIGHTS.rareLength) +
    (isIpv4 && bytes[start] === 0 ? WEIGHTS.networkZero : 0)
  );
}

/** Of the labels after the first, which both readings share. */
function stackOddity(bytes: Buffer, at: number, depth: number): number {
  const usualBits = labelEntryAt(bytes, at, 1) & RESERVED_BITS;
  let oddity = (depth - 2) * WEIGHTS.thirdLabel;
  for (let position = 2; position <= depth; position++) {
    const entry = labelEntryAt(bytes, at, position);
    const [label, bits] = [entry >> 4, entry & RESERVED_BITS];
    if (bits !== 0 && bits !== usualBits) oddity += WEIGHTS.reservedBits;
    if (label < FIRST_ORDINARY_LABEL) oddity += NULL_LABELS.includes(label) ? WEIGHTS.nullLabel : WEIGHTS.specialLabel;
  }
  return oddity;
}

function routeOddity(bytes: Buffer, at: number, shape: LabelShape, depth: number): number {
  const start = shape.afterLabels(at, depth);
  return (
    (shape.rdSize > 0 && u16At(bytes, start) > LAST_RD_TYPE ? WEIGHTS.unknownRdType : 0) +
    prefixOddity(bytes, start + shape.rdSize, shape.prefixBits(bytes, at, depth), shape.addressSize)
  );
}

// Each lead is positive for the stack, and negative for one label.

export function leadFromBytes(bytes: Buffer, at: number, shape: LabelShape, depth: number): number {
  return routeOddity(bytes, at, shape, 1) - routeOddity(bytes, at, shape, depth) - stackOddity(bytes, at, depth);
}

export function leadFromOpens(isOffered: boolean, isForbidden: boolean): number {
  return (isOffered ? WEIGHTS.offeredStacks : 0) - (isForbidden ? WEIGHTS.forbiddenStack : 0);
}

export function leadFromHabits({ setsBottomBit, clearsBottomBit, sendsStacks }: LabelHabits): number {
  const lead = (Number(sendsStacks) - Number(clearsBottomBit)) * WEIGHTS.againstHabit;
  return setsBottomBit && !clearsBottomBit ? lead + WEIGHTS.usuallySetsBottomBit : lead;
}
