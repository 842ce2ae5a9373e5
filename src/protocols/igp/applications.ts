import { defineField, type Field, reserved, type Values } from '../../wire/field.js';
import type { Rule } from '../../wire/finding.js';
import { flag, flags } from '../../wire/flags.js';
import type { Input } from '../../wire/input.js';
import { nested } from '../../wire/nested.js';
import { NO_BYTES } from '../../wire/octets.js';
import type { Reader } from '../../wire/reader.js';
import { counted } from '../../wire/text.js';
import { type Tlv, TlvSpace, tlv } from '../../wire/tlv.js';
import { isSet } from './bits.js';
import { dropFindingsAfter } from './length-faults.js';
import { LINK_ATTRIBUTE_KEYS } from './link-attributes.js';
import type { TlvFraming } from './node-tlvs.js';
import { igpRules } from './rules.js';
import type { ApplicationAttributes } from './schema.js';

// Link attributes that hold for some applications only: RFC 9479, RFC 9492 and RFC 9294.

const NAMES: Record<string, string> = {
  R: 'RSVP-TE',
  S: 'SR Policy',
  F: 'loop-free alternates',
  X: 'Flexible Algorithm',
};
const standard = flags(
  1,
  Object.entries(NAMES).map(([letter, name], bit) => flag(letter, 0x80 >> bit, `for ${name}`, `not for ${name}`)),
  { key: 'applications', label: 'Applications' },
);
const padding = reserved(2);

const LEGACY = 0x80;
const LONGEST_MASK = 8;

/** IS-IS counts its masks in octets and has the L flag; OSPF and BGP-LS pad theirs to words. */
type MaskUnit = 'octets' | 'words';

const isLegal = (length: number, unit: MaskUnit): boolean =>
  length <= LONGEST_MASK && (unit === 'octets' || length % 4 === 0);

export function reportVoid(reader: Reader, at: number, message: string, reference: string): void {
  reader.report(igpRules['application-attributes-ignored'], at, reader.pos - at, message, reference);
}

function readStandardMask(reader: Reader, into: Values, length: number, reference: string): void {
  if (length === 0) return;
  const outerEnd = reader.enter(length);
  standard.read(reader, into, reference);
  const isZero = reader.bytes.subarray(reader.pos, reader.end).every((octet) => octet === 0);
  if (isZero) reader.skip('Padding', reader.remaining);
  else reader.rest('Unassigned applications');
  reader.leave(outerEnd);
}

function writeMasks(from: Input, unit: MaskUnit): Buffer {
  const user = from.has('userApplications') ? from.get('userApplications').hex() : NO_BYTES;
  const bits = standard.write(from);
  const isForAny = isSet(from, 'anyApplication');
  if (isForAny && (bits[0] !== 0 || user.length > 0))
    from.get('anyApplication').fail('does not go with the names of applications');
  const isEmpty = bits[0] === 0 && (isForAny || user.length > 0 || !from.has('applications'));
  const length = from.get('maskLength').uint(7, isEmpty ? 0 : unit === 'octets' ? 1 : 4);
  return Buffer.concat([
    Buffer.of(length | (unit === 'octets' && isSet(from, 'legacy') ? LEGACY : 0), user.length),
    unit === 'words' ? padding.write(from) : NO_BYTES,
    Buffer.concat([bits], length),
    user,
  ]);
}

export function applicationMasks(unit: MaskUnit, overrun: Rule): Field<'applications'> {
  const lengthBits = unit === 'octets' ? 0x7f : 0xff;
  function readLength(reader: Reader, label: string, meaning?: string): number {
    const length = reader.bytes[reader.pos] & lengthBits;
    if (reader.tree?.full) reader.show(label, 1, String(length), meaning, 'In octets; 0 leaves the mask out.');
    else reader.pos++;
    return length;
  }
  return defineField({
    label: 'Application masks',
    help: 'Two lengths, then a mask of standard applications and one of those that the operator defines.',
    size: unit === 'octets' ? 2 : 4,
    step: 1,
    keys: ['applications'],
    read(reader, into, reference) {
      const at = reader.pos;
      into.applications = [];
      if (reader.bytes[at] & ~lengthBits) into.legacy = true;
      const length = readLength(reader, 'Standard mask length', into.legacy ? 'L is set: legacy' : undefined);
      const userLength = readLength(reader, 'User mask length');
      if (unit === 'words') padding.read(reader, into, reference);
      if (length + userLength === 0) into.anyApplication = true;
      if (length + userLength > reader.remaining) {
        into.ignored = true;
        const message = `the application masks take ${counted(length + userLength, 'octet')}, but only ${reader.remaining} are left`;
        if (!reader.clamped) reader.reportMisfit(overrun, at, 2, message);
        reader.rest('Undecoded bytes');
        return;
      }
      readStandardMask(reader, into, length, reference);
      if (userLength > 0) {
        into.userApplications = reader.hex(reader.pos, reader.pos + userLength);
        reader.show('User applications', userLength, `0x${into.userApplications}`, undefined, 'Bits of local meaning.');
      }
      const illegal = [length, userLength].find((each) => !isLegal(each, unit));
      if (illegal === undefined) return;
      if (!isLegal(length, unit)) into.maskLength = length;
      into.ignored = true;
      const legal = unit === 'octets' ? `at most ${LONGEST_MASK}` : '0, 4 or 8';
      reportVoid(reader, at, `an application mask has length ${illegal}; it must be ${legal}`, reference);
    },
    write: (from) => writeMasks(from, unit),
  });
}

type Masks = Partial<Pick<ApplicationAttributes, 'applications' | 'anyApplication' | 'userApplications' | 'legacy'>>;

export function describeApplications({ applications = [], anyApplication, userApplications, legacy }: Masks): string {
  const names = [...applications.map((letter) => NAMES[letter]), ...(userApplications ? ['user-defined'] : [])];
  return `${anyApplication ? 'any application' : names.join(', ') || 'no application'}${legacy ? ', legacy' : ''}`;
}

function checkIsisAttributes(value: ApplicationAttributes, reader: Reader, at: number): void {
  if (value.legacy && LINK_ATTRIBUTE_KEYS.some((key) => key in value))
    reportVoid(reader, at, "L is set, so the link's own attributes count and these do not", 'RFC 9479 §4.2');
  else if (
    (value.reservableBandwidth ?? value.unreservedBandwidth) !== undefined &&
    /[^R]/.test(value.applications.join(''))
  )
    reportVoid(
      reader,
      at,
      'reservable and unreserved bandwidth count only if RSVP-TE alone is named',
      'RFC 9479 §4.2.2',
    );
}

export function applicationAttributes(
  code: number,
  reference: string,
  unit: MaskUnit,
  framing: TlvFraming,
  entries: Tlv[],
): Tlv {
  return tlv<ApplicationAttributes>({
    code,
    reference,
    title: 'Application-specific link attributes',
    key: 'applications',
    many: true,
    fields: [
      applicationMasks(unit, framing.rules.overrun),
      nested(new TlvSpace({ ...framing, entries }), 'The attributes that these applications use.'),
    ],
    summary: describeApplications,
    meaning: ({ ignored }) => (ignored ? 'ignored' : undefined),
    check(value, reader, at) {
      if (value.ignored) dropFindingsAfter(reader, at);
      else if (reader.clamped) value.ignored = true;
      else if (unit === 'octets') checkIsisAttributes(value, reader, at);
    },
  });
}
