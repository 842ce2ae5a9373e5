import { type Codec, float32, lowBits, u24, u32 } from '../../wire/codec.js';
import { defineField, type Field, field, repeated } from '../../wire/field.js';
import type { LayoutSpec } from '../../wire/layout.js';
import { hexNumber } from '../../wire/text.js';
import { type Tlv, tlv } from '../../wire/tlv.js';
import { isSet, showBit } from './bits.js';
import { onlyField } from './node-tlvs.js';
import type { LinkAttributes } from './schema.js';

// What traffic engineering knows of a link. IS-IS, OSPF and BGP-LS lay it out alike under different codes.

type Key = keyof LinkAttributes;
type Spec = Omit<LayoutSpec<LinkAttributes>, 'reference'>;

const ANOMALOUS = 0x80;
const PRIORITIES = 8;
/** RFC 8570 §4.4. */
const PERCENT_PER_LOSS_UNIT = 0.000003;

const one = (only: Field<Key>): Spec => onlyField<LinkAttributes>(only);
const asMask = { format: (word: number): string => hexNumber(word, 4) };
const teMetric = (codec: Codec<number>) => field('teMetric', 'TE metric', codec, 'The cost for traffic engineering.');
const bandwidth = (key: Key, name: string, help: string): Spec =>
  one(field(key, `${name} bandwidth (bytes/s)`, float32, help));
const microseconds = (key: Key, label: string): Field<Key> => field(key, label, lowBits(4, 24), 'In microseconds.');
const inPercent = (loss: number): string => `${Number((loss * PERCENT_PER_LOSS_UNIT).toFixed(6))}%`;

/** A measurement whose top bit says that it has crossed a threshold. */
function withAnomaly(key: Key, measurement: Field<Key>): Field<Key> {
  return defineField({
    ...measurement,
    read(reader, into, reference) {
      const isAnomalous = reader.bytes[reader.pos] & ANOMALOUS;
      measurement.read(reader, into, reference);
      if (!isAnomalous) return;
      into[key] = true;
      showBit(reader, 'anomalous: past the threshold that the router was given');
    },
    write(from) {
      const bytes = measurement.write(from);
      if (isSet(from, key)) bytes[0] |= ANOMALOUS;
      return bytes;
    },
  });
}

const unreserved = repeated(
  'unreservedBandwidth',
  'Unreserved bandwidth (bytes/s)',
  float32,
  'What is left at one priority.',
);

const ATTRIBUTES = {
  adminGroup: one(field('adminGroup', 'Administrative group', u32, 'A mask of the groups that the link is in.')),
  extendedAdminGroups: one(
    repeated('extendedAdminGroups', 'Extended administrative group', u32, 'A mask of 32 more groups.', {
      ...asMask,
      least: 0,
    }),
  ),
  srlgs: one(repeated('srlgs', 'Shared risk link groups', u32, 'A group of links that fail together.', { least: 0 })),
  teMetric: one(teMetric(u32)),
  shortTeMetric: one(teMetric(u24)),
  anyTeMetric: {
    ...one(teMetric(u32)),
    fields: [],
    tails: [u24, u32].map((codec) => ({ name: `${codec.size} octets`, fields: [teMetric(codec)] })),
  },
  maxBandwidth: bandwidth('maxBandwidth', 'Maximum', 'The speed of the link.'),
  reservableBandwidth: bandwidth('reservableBandwidth', 'Reservable', 'How much may be reserved.'),
  unreservedBandwidth: one(defineField({ ...unreserved, size: PRIORITIES * float32.size, step: 0 })),
  anyUnreservedBandwidth: one(unreserved),
  delay: {
    ...one(withAnomaly('delayAnomalous', microseconds('delay', 'Link delay (µs)'))),
    meaning: ({ delayAnomalous }) => delayAnomalous && 'anomalous',
  },
  delayRange: {
    title: 'Delay range (µs)',
    fields: [
      withAnomaly('delayRangeAnomalous', microseconds('minDelay', 'Minimum')),
      microseconds('maxDelay', 'Maximum'),
    ],
  },
  delayVariation: one(microseconds('delayVariation', 'Delay variation (µs)')),
  loss: {
    ...one(
      withAnomaly(
        'lossAnomalous',
        field('loss', 'Link loss', lowBits(4, 24), 'In steps of 0.000003%.', { meaning: inPercent }),
      ),
    ),
    meaning: ({ loss = 0, lossAnomalous }) => `${inPercent(loss)}${lossAnomalous ? ', anomalous' : ''}`,
  },
  residualBandwidth: bandwidth('residualBandwidth', 'Residual', 'What RSVP-TE has not reserved.'),
  availableBandwidth: bandwidth('availableBandwidth', 'Available', 'The residual bandwidth, less other traffic.'),
  utilizedBandwidth: bandwidth('utilizedBandwidth', 'Utilized', 'The traffic that was measured.'),
} satisfies Record<string, Spec>;

type Name = keyof typeof ATTRIBUTES;
type Codes = Partial<Record<Name, number>>;

/** With `once`, only the first instance of an attribute counts; SRLGs always add up. */
export function attributeTlvs(reference: string, codes: Codes, once = true): Tlv[] {
  return (Object.entries(codes) as [Name, number][]).map(([name, code]) =>
    tlv<LinkAttributes>({ ...ATTRIBUTES[name], code, reference, once: once && name !== 'srlgs' }),
  );
}

/** Every protocol numbers the measurements in this order. */
export const measurementsFrom = (first: number): Codes => ({
  delay: first,
  delayRange: first + 1,
  delayVariation: first + 2,
  loss: first + 3,
  residualBandwidth: first + 4,
  availableBandwidth: first + 5,
  utilizedBandwidth: first + 6,
});

export const LINK_ATTRIBUTE_KEYS: readonly string[] = [
  ...new Set(Object.values<Spec>(ATTRIBUTES).flatMap(({ fields }) => fields.flatMap(({ keys }) => keys))),
];
