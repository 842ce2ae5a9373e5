import { u8, u32 } from '../../wire/codec.js';
import { ifFlagged } from '../../wire/conditional.js';
import { field, reserved } from '../../wire/field.js';
import { type Flag, flag, flags } from '../../wire/flags.js';
import { tlv } from '../../wire/tlv.js';
import { namesFrom } from '../sr-policy/names.js';
import type { ReportedMetric } from './policy-schema.js';

const TYPES = namesFrom(0, [
  'IGP metric',
  'minimum delay (µs)',
  'TE metric',
  'hop count',
  'number of SIDs',
  'bandwidth metric',
  'average delay (µs)',
  'delay variation (µs)',
  'loss',
]);
const FIRST_USER_TYPE = 128;
const nameOf = (type: number): string =>
  TYPES[type] ?? `${type >= FIRST_USER_TYPE ? 'user-defined' : 'unassigned'} type ${type}`;

/** The flags on margin and bound, from the bit `first` down. */
const limits = (first: number): Flag[] => [
  flag('M', first, 'a margin is given', 'no margin is given', (from) => from.has('margin')),
  flag(
    'A',
    first >> 1,
    'the margin is absolute, not a percentage',
    'a margin, if given, is a percentage of the minimum',
  ),
  flag('B', first >> 2, 'a bound is given', 'no bound is given', (from) => from.has('bound')),
];

const fieldsWith = (defined: Flag[]) => [
  field('type', 'Metric type', u8, 'What is measured.', { meaning: nameOf }),
  flags(1, defined, { areSummedUp: true }),
  reserved(2),
  ifFlagged('M', field('margin', 'Margin', u32, 'How far from the best path the headend may go.')),
  ifFlagged('B', field('bound', 'Bound', u32, 'A path that is worse than this is invalid.')),
];

const common = {
  title: 'Metric',
  key: 'metrics',
  many: true,
  folded: true,
  summary: ({ type, value }: ReportedMetric) => (value === undefined ? nameOf(type) : `${nameOf(type)} ${value}`),
  meaning: ({ flags: set, margin, bound }: ReportedMetric) =>
    [
      set.includes('O') && 'optimized',
      margin !== undefined && `margin ${margin}${set.includes('A') ? '' : '%'}`,
      bound !== undefined && `bound ${bound}`,
    ]
      .filter(Boolean)
      .join(', '),
};

export const metricConstraint = tlv<ReportedMetric>({
  ...common,
  code: 1215,
  reference: 'RFC 9857 §5.6.6',
  fields: fieldsWith([
    flag('O', 0x80, 'the path is optimized for it', 'the path is not optimized for it'),
    ...limits(0x40),
  ]),
});

export const listMetric = tlv<ReportedMetric>({
  ...common,
  code: 1207,
  reference: 'RFC 9857 §5.7.2',
  fields: [
    ...fieldsWith([
      ...limits(0x80),
      flag('V', 0x10, 'the computed value is given', 'the computed value is not given', (from) => from.has('value')),
    ]),
    ifFlagged('V', field('value', 'Value', u32, 'The metric of the computed path.')),
  ],
});
