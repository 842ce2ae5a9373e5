import { u8, u32 } from '../../wire/codec.js';
import { field, reserved, type Values } from '../../wire/field.js';
import { flag, flags } from '../../wire/flags.js';
import { tlv } from '../../wire/tlv.js';
import { single } from '../igp/node-tlvs.js';
import { binding } from './binding.js';
import { ERROR_TYPES } from './errors.js';
import { CLOSE_REASONS, NOTIFICATIONS } from './names.js';
import type { PcepError, PcepPath, PcepRecord } from './schema.js';
import { tlvsOf } from './tlvs.js';

// The objects that say why something did not work.

export const NO_PATH_REASONS = [
  flag('S', 0x4, 'unknown source', 'the source is not given as a reason'),
  flag('D', 0x2, 'unknown destination', 'the destination is not given as a reason'),
  flag('U', 0x1, 'the PCE is unavailable', 'the PCE is not said to be unavailable'),
];

export const noPath = tlv<PcepPath>({
  code: 3,
  title: 'NO-PATH',
  reference: 'RFC 5440 §7.5',
  fields: [
    field('noPathNature', 'Nature', u8, 'Why there is no path.', {
      meaning: (code) => ['none meets the constraints', 'the chain of PCEs is broken'][code],
    }),
    flags(2, [flag('C', 0x8000, 'the constraints that follow could not be met', 'no failing constraints are named')], {
      key: 'noPathFlags',
    }),
    reserved(1),
    tlvsOf([
      tlv<PcepPath>({
        code: 1,
        title: 'Reasons',
        reference: 'RFC 5440 §7.5',
        fields: [flags(4, NO_PATH_REASONS, { key: 'noPathReasons' })],
      }),
    ]),
  ],
  check(path) {
    path.noPath = true;
  },
});

const typeAndValue = (noun: string) => [
  reserved(1),
  reserved(1, 'Flags'),
  field('type', `${noun} type`, u8, 'The class.'),
  field('value', `${noun} value`, u8, 'The detail, whose meaning depends on the type.'),
];

export const error = tlv<PcepError>({
  code: 13,
  title: 'PCEP-ERROR',
  reference: 'RFC 5440 §7.15',
  key: 'errors',
  many: true,
  fields: [
    ...typeAndValue('Error'),
    tlvsOf([
      single<Values>(
        3,
        'RFC 5440 §7.15',
        field('missingRequestId', 'Missing request', u32, 'The Request-ID that did not come.'),
      ),
      binding,
    ]),
  ],
  check(value) {
    value.typeName = ERROR_TYPES[value.type]?.name;
    value.valueName = ERROR_TYPES[value.type]?.values[value.value];
  },
  summary: ({ typeName }) => typeName,
  meaning: ({ valueName }) => valueName,
});

export const notification = tlv<NonNullable<PcepRecord['notifications']>[number]>({
  code: 12,
  title: 'NOTIFICATION',
  reference: 'RFC 5440 §7.14',
  key: 'notifications',
  many: true,
  fields: [
    ...typeAndValue('Notification'),
    tlvsOf([
      single<Values>(
        2,
        'RFC 5440 §7.14',
        field('overloadSeconds', 'Overloaded for (s)', u32, 'How long to send no requests.'),
      ),
    ]),
  ],
  check(value) {
    value.name = NOTIFICATIONS[`${value.type}/${value.value}`];
  },
  summary: ({ name }) => name,
});

export const close = tlv<NonNullable<PcepRecord['close']>>({
  code: 15,
  title: 'CLOSE',
  reference: 'RFC 5440 §7.17',
  key: 'close',
  fields: [reserved(2), reserved(1, 'Flags'), field('reason', 'Reason', u8, 'Why the session ends.'), tlvsOf([])],
  check(value) {
    value.name = CLOSE_REASONS[value.reason];
  },
  summary: ({ name }) => name,
});
