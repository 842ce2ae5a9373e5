import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatTime } from '../../src/capture/timestamp.js';
import { decimal } from '../../src/wire/text.js';
import { seeded } from '../support/seeded.js';

test('a whole number is written as JavaScript writes it', () =>
  fc.assert(
    fc.property(fc.oneof(fc.nat(1_100_000), fc.maxSafeNat()), (whole) => {
      expect(decimal(whole)).toBe(String(whole));
    }),
    seeded(1000),
  ));

test('a time is written as JavaScript writes it', () =>
  fc.assert(
    fc.property(fc.date({ min: new Date(0), max: new Date('9999-12-31'), noInvalidDate: true }), (date) => {
      const time = { seconds: Math.floor(date / 1000), nanoseconds: (date % 1000) * 1e6, digits: 3 };
      expect(formatTime(time)).toBe(date.toISOString());
    }),
    seeded(1000),
  ));
