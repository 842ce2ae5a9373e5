import { prefixAt } from '../../wire/address.js';
import { u16At, uintAt } from '../../wire/octets.js';
import type { Reader } from '../../wire/reader.js';
import type { Family } from './families.js';
import { familyKey, type Peering } from './peering.js';
import { readRouteDistinguisher } from './route-distinguisher.js';
import { bgpRules } from './rules.js';
import type { Route } from './schema.js';

// Routes with MPLS labels (RFC 8277). Nothing but the OPENs says for sure where the labels end and the prefix starts.

const LABEL_SIZE = 3;
const BOTTOM_OF_STACK = 1;
const LAST_RD_TYPE = 2;
/** What usually stands in place of the label in a withdrawal (RFC 8277 §2.4). */
const WITHDRAWAL_LABELS = [0x80000, 0];

/** In each method, `at` is the route's length octet. */
class Shape {
  constructor(
    readonly addressSize: number,
    readonly rdSize: number,
  ) {}

  prefixBits(bytes: Buffer, at: number, labels: number): number {
    return bytes[at] - 8 * (labels * LABEL_SIZE + this.rdSize);
  }

  fits(bytes: Buffer, at: number, labels: number): boolean {
    const bits = this.prefixBits(bytes, at, labels);
    return bits >= 0 && bits <= this.addressSize * 8;
  }

  /** The labels up to the first bottom-of-stack bit; 0 if none has it, or no prefix can follow. */
  stackDepth(bytes: Buffer, at: number): number {
    for (let labels = 1; this.prefixBits(bytes, at, labels) >= 0; labels++)
      if (bytes[at + labels * LABEL_SIZE] & BOTTOM_OF_STACK) return this.fits(bytes, at, labels) ? labels : 0;
    return 0;
  }

  /** Whether a known type of route distinguisher follows the labels, or else an IPv6 prefix that is in use. */
  isSensible(bytes: Buffer, at: number, labels: number): boolean {
    const next = at + 1 + labels * LABEL_SIZE;
    if (this.rdSize > 0) return u16At(bytes, next) <= LAST_RD_TYPE;
    if (this.prefixBits(bytes, at, labels) === 0) return true;
    return this.addressSize === 4 ? bytes[next] !== 0 : bytes[next] >> 5 === 1 || bytes[next] >> 1 === 0x7e;
  }

  /** One label, as RFC 8277 §2.2 has it, unless only the stack of an RFC 3107 speaker makes sense; 0 if neither fits. */
  likelyDepth(bytes: Buffer, at: number): number {
    const depth = this.stackDepth(bytes, at);
    if (depth === 1 || !this.fits(bytes, at, 1)) return depth;
    return depth > 1 && !this.isSensible(bytes, at, 1) && this.isSensible(bytes, at, depth) ? depth : 1;
  }
}

function readLabels(reader: Reader, route: Route, depth: number, isWithdrawal: boolean): void {
  for (let i = 0; i < depth; i++) {
    const label = uintAt(reader.bytes, reader.pos, LABEL_SIZE) >> 4;
    const isPlaceholder = isWithdrawal && depth === 1 && WITHDRAWAL_LABELS.includes(label);
    if (!isPlaceholder) route.labels = [...(route.labels ?? []), label];
    reader.show('Label', LABEL_SIZE, String(label), isWithdrawal ? 'ignored in a withdrawal' : undefined);
  }
}

function checkStack(reader: Reader, at: number, route: Route, isWithdrawal: boolean, peering: Peering): void {
  const key = familyKey(route.afi, route.safi);
  const depth = route.labels?.length ?? 0;
  const limit = peering.receiver.offer?.labelLimits.get(key) ?? depth;
  const range = [at + 1, depth * LABEL_SIZE] as const;
  if (peering.reencoded) return;
  if (isWithdrawal || peering.hasLabelStacks(key) === false) {
    const why = isWithdrawal ? 'a withdrawal has one label field' : 'the OPENs did not agree on Multiple Labels';
    reader.report(bgpRules['label-stack-not-negotiated'], ...range, `read as a stack of ${depth} labels, but ${why}`);
  } else if (depth > limit)
    reader.report(bgpRules['too-many-labels'], ...range, `there are ${depth} labels; the receiver takes ${limit}`);
}

function reportClearBit(reader: Reader, at: number, shape: Shape, route: Route, peering: Peering): void {
  const depth = shape.stackDepth(reader.bytes, at);
  const isGuess = depth > 1 && peering.hasLabelStacks(familyKey(route.afi, route.safi)) === undefined;
  const doubt = isGuess ? `; taken as the only label, but without the OPENs it could be the first of ${depth}` : '';
  reader.report(bgpRules['label-without-bottom-bit'], at + 1, LABEL_SIZE, `the bottom-of-stack bit is clear${doubt}`);
}

function layout(shape: Shape, depthOf: (bytes: Buffer, at: number) => number): Family {
  return {
    title: 'Prefix',
    folded: true,
    measure(bytes, at, end) {
      const size = 1 + ((bytes[at] + 7) >> 3);
      if (shape.prefixBits(bytes, at, 1) < 0) return 0;
      return at + size > end || depthOf(bytes, at) > 0 ? size : 0;
    },
    read(reader, route, isWithdrawal, peering) {
      const { bytes, pos: at } = reader;
      const depth = depthOf(bytes, at);
      reader.framing('Length in bits', 1);
      readLabels(reader, route, depth, isWithdrawal);
      if (shape.rdSize > 0) route.rd = readRouteDistinguisher(reader);
      route.prefix = prefixAt(bytes, reader.pos, shape.prefixBits(bytes, at, depth), shape.addressSize);
      reader.show('Address', reader.remaining, route.prefix);
      if (depth > 1) checkStack(reader, at, route, isWithdrawal, peering);
      else if (!isWithdrawal && !(bytes[at + LABEL_SIZE] & BOTTOM_OF_STACK))
        reportClearBit(reader, at, shape, route, peering);
    },
    summary: ({ prefix, rd, labels }) =>
      [prefix, rd && `RD ${rd}`, labels && `label ${labels.join(' ')}`].filter(Boolean).join(', '),
  };
}

export function labeled(addressSize: number, rdSize: number): Family {
  const shape = new Shape(addressSize, rdSize);
  return {
    ...layout(shape, (bytes, at) => shape.likelyDepth(bytes, at)),
    stacked: layout(shape, (bytes, at) => shape.stackDepth(bytes, at)),
  };
}
