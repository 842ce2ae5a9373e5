import { float32, u8, u16, u32 } from '../../wire/codec.js';
import { field, repeated, reserved, type Values } from '../../wire/field.js';
import { flag, flags } from '../../wire/flags.js';
import { hexNumber } from '../../wire/text.js';
import { type Tlv, tlv } from '../../wire/tlv.js';
import { algorithmName, METRIC_TYPES } from '../sr-policy/names.js';
import { OBJECTIVE_FUNCTIONS } from './names.js';
import type { PcepPath } from './schema.js';
import { tlvsOf, vendorTlv } from './tlvs.js';

// The objects that say what a path must be like.

export const bandwidth = (key: 'bandwidth' | 'actualBandwidth', title: string): Tlv =>
  tlv<PcepPath>({
    code: 5,
    title,
    reference: 'RFC 5440 §7.7',
    folded: true,
    fields: [field(key, 'Bandwidth', float32, 'In bytes per second.')],
    summary: (path) => `${path[key]} bytes/s`,
  });

export const metric = tlv<NonNullable<PcepPath['metrics']>[number]>({
  code: 6,
  title: 'METRIC',
  reference: 'RFC 5440 §7.8',
  key: 'metrics',
  many: true,
  folded: true,
  fields: [
    reserved(2),
    flags(
      1,
      [
        flag('C', 0x2, 'the computed value is asked for, or given', 'the computed value is not asked for'),
        flag('B', 0x1, 'the value is a bound', 'the value is not a bound'),
      ],
      {
        areSummedUp: true,
      },
    ),
    field('type', 'Metric type', u8, 'What is measured.', { meaning: (type) => METRIC_TYPES[type] }),
    field('value', 'Value', float32, 'A bound, or the metric of the path.'),
  ],
  summary: ({ flags: set, type, value }) =>
    `${METRIC_TYPES[type] ?? `type ${type}`} ${set.includes('B') ? 'at most ' : ''}${value}`,
  meaning: ({ flags: set }) => (set.includes('C') ? 'computed' : undefined),
});

const mask = (key: string, label: string, help: string) =>
  field(key, label, u32, help, { format: (bits) => hexNumber(bits, 4) });

export const pathAttributes = tlv<Values>({
  code: 9,
  title: 'LSPA',
  reference: 'RFC 5440 §7.11',
  key: 'pathAttributes',
  fields: [
    mask('excludeAny', 'Exclude any', 'Links in any of these groups are avoided.'),
    mask('includeAny', 'Include any', 'Each link is in one of these groups.'),
    mask('includeAll', 'Include all', 'Each link is in all of these groups.'),
    field('setupPriority', 'Setup priority', u8, 'From RSVP-TE; 0 is the highest.', { detail: true }),
    field('holdingPriority', 'Holding priority', u8, 'From RSVP-TE; 0 is the highest.', { detail: true }),
    flags(1, [
      flag('E', 0x2, 'the choice of protection is strict', 'the choice of protection is only a preference'),
      flag('L', 0x1, 'local protection is desired', 'local protection is not desired'),
    ]),
    reserved(1),
    tlvsOf([
      vendorTlv,
      tlv<Values>({
        code: 66,
        title: 'SR Algorithm',
        reference: 'RFC 9933 §4.4',
        once: true,
        fields: [
          reserved(2),
          flags(
            1,
            [flag('S', 0x1, 'no other algorithm will do', 'another algorithm will do if this one has no path')],
            { key: 'algorithmFlags' },
          ),
          field('algorithm', 'Algorithm', u8, 'The one to compute the path with.', { meaning: algorithmName }),
        ],
      }),
    ]),
  ],
});

export const objectiveFunction = tlv<PcepPath>({
  code: 21,
  title: 'OF',
  reference: 'RFC 5541 §3.1',
  fields: [
    field('objectiveFunction', 'Objective function', u16, 'What to optimize.', {
      meaning: (code) => OBJECTIVE_FUNCTIONS[code],
    }),
    reserved(2),
    tlvsOf([]),
  ],
});

export const synchronization = tlv<Values>({
  code: 11,
  title: 'SVEC',
  reference: 'RFC 5440 §7.13.2',
  key: 'synchronizations',
  many: true,
  fields: [
    reserved(1),
    flags(3, [
      flag('S', 0x4, 'no shared SRLG', 'SRLGs may be shared'),
      flag('N', 0x2, 'no shared node', 'nodes may be shared'),
      flag('L', 0x1, 'no shared link', 'links may be shared, unless another flag rules that out'),
    ]),
    repeated('requestIds', 'Request-ID', u32, 'A request to compute together with the others.', { least: 0 }),
  ],
});
