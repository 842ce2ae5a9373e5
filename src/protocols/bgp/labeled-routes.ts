import { prefixAt } from '../../wire/address.js';
import type { Reader } from '../../wire/reader.js';
import type { Family } from './family.js';
import { chooseLabelReading, isPlaceholder, type LabelReading } from './label-reading.js';
import { BOTTOM_OF_STACK, LABEL_SIZE, LabelShape, labelEntryAt } from './label-shape.js';
import { familyKey, type Peering } from './peering.js';
import { describeRd, readRouteDistinguisher, routeDistinguisherAt } from './route-distinguisher.js';
import { bgpRules } from './rules.js';
import type { Route } from './schema.js';

// Routes with MPLS labels (RFC 8277).

const summary = (route: Pick<Route, 'prefix' | 'rd' | 'rdType' | 'labels'>): string =>
  [route.prefix, describeRd(route), route.labels && `label ${route.labels.join(' ')}`].filter(Boolean).join(', ');

function describeReading(bytes: Buffer, at: number, shape: LabelShape, depth: number): string {
  const start = shape.afterLabels(at, depth);
  return summary({
    prefix: prefixAt(bytes, start + shape.rdSize, shape.prefixBits(bytes, at, depth), shape.addressSize),
    rd: shape.rdSize > 0 ? routeDistinguisherAt(bytes, start) : undefined,
    labels: Array.from({ length: depth }, (_, index) => labelEntryAt(bytes, at, index + 1) >> 4),
  });
}

function readLabels(reader: Reader, at: number, route: Route, depth: number, isWithdrawal: boolean): void {
  for (let position = 1; position <= depth; position++) {
    const label = labelEntryAt(reader.bytes, at, position) >> 4;
    if (!(isWithdrawal && depth === 1 && isPlaceholder(label))) route.labels = [...(route.labels ?? []), label];
    reader.show('Label', LABEL_SIZE, String(label), isWithdrawal ? 'ignored in a withdrawal' : undefined);
  }
}

function checkLabels(
  reader: Reader,
  at: number,
  shape: LabelShape,
  { depth, rival, isDoubtful }: LabelReading,
  family: number,
  isWithdrawal: boolean,
  peering: Peering,
): void {
  const range = [at + 1, depth * LABEL_SIZE] as const;
  const isSentStack = depth > 1 && !peering.reencoded;
  const taken = depth > 1 ? `read as a stack of ${depth} labels` : 'read with one label';
  const otherwise = (): string =>
    rival === undefined
      ? ''
      : `; ${rival > 1 ? 'as a stack' : 'with one label'} it is ${describeReading(reader.bytes, at, shape, rival)}`;
  if (isSentStack && (isWithdrawal || peering.hasLabelStacks(family) === false)) {
    const why = isWithdrawal ? 'a withdrawal has one label field' : 'the OPENs did not agree on Multiple Labels';
    reader.report(bgpRules['label-stack-not-negotiated'], ...range, `${taken}, but ${why}${otherwise()}`);
    return;
  }
  if (isDoubtful) reader.report(bgpRules['labels-ambiguous'], at, reader.end - at, `${taken}${otherwise()}`);
  const limit = peering.receiver.offer?.labelLimits.get(family) ?? depth;
  if (isSentStack && depth > limit)
    reader.report(bgpRules['too-many-labels'], ...range, `there are ${depth} labels; the receiver takes ${limit}`);
  if (depth === 1 && !isWithdrawal)
    reader.report(bgpRules['label-without-bottom-bit'], ...range, 'the bottom-of-stack bit is clear');
}

function layout(shape: LabelShape, parses: (bytes: Buffer, at: number) => boolean): Family {
  return {
    title: 'Prefix',
    folded: true,
    measure(bytes, at, end) {
      const size = 1 + ((bytes[at] + 7) >> 3);
      if (shape.prefixBits(bytes, at, 1) < 0) return 0;
      return at + size > end || parses(bytes, at) ? size : 0;
    },
    read(reader, route, isWithdrawal, peering) {
      const { bytes, pos: at } = reader;
      const family = familyKey(route.afi, route.safi);
      const reading = chooseLabelReading(reader, shape, family, isWithdrawal, peering);
      reader.framing('Length in bits', 1);
      readLabels(reader, at, route, reading.depth, isWithdrawal);
      if (shape.rdSize > 0) readRouteDistinguisher(reader, route);
      route.prefix = prefixAt(bytes, reader.pos, shape.prefixBits(bytes, at, reading.depth), shape.addressSize);
      reader.show('Address', reader.remaining, route.prefix);
      if (!(bytes[at + LABEL_SIZE] & BOTTOM_OF_STACK))
        checkLabels(reader, at, shape, reading, family, isWithdrawal, peering);
    },
    summary,
  };
}

export function labeled(addressSize: number, rdSize: number): Family {
  const shape = new LabelShape(addressSize, rdSize);
  const isStack = (bytes: Buffer, at: number): boolean => shape.stackDepth(bytes, at) > 0;
  return {
    ...layout(shape, (bytes, at) => shape.fits(bytes, at, 1) || isStack(bytes, at)),
    stacked: layout(shape, isStack),
  };
}
