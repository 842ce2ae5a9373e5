import { u8, u16 } from '../../wire/codec.js';
import { field, opaque, reserved } from '../../wire/field.js';
import { flag, flags } from '../../wire/flags.js';
import { object } from '../../wire/group.js';
import type { Tail } from '../../wire/layout.js';
import { uintAt } from '../../wire/octets.js';
import { tlv } from '../../wire/tlv.js';
import { shortLabel } from '../services/codecs.js';
import { bareLabel, behavior, sidStructureLayout, srv6Sid, wholeLabelEntry } from '../sr-policy/sid-fields.js';
import type { Binding } from './schema.js';
import { reportPreStandard } from './tlvs.js';

const HELP = 'The Binding SID.';
/** By binding type. */
const VALUES: Tail<keyof Binding>[] = [
  { name: 'a label', fields: [field('label', 'Label', shortLabel, HELP)] },
  { name: 'a label stack entry', fields: [wholeLabelEntry] },
  { name: 'an SRv6 SID', fields: [srv6Sid(HELP)] },
  {
    name: 'an SRv6 SID with its behavior',
    fields: [srv6Sid(HELP), reserved(2), behavior, object('structure', sidStructureLayout, 'How the SID divides.')],
  },
];
const none: Tail<keyof Binding> = { name: 'no value', fields: [] };
const other: Tail<keyof Binding> = { name: 'another value', fields: [opaque('raw', 'Value', HELP)], irregular: true };

const common = {
  key: 'bindings',
  many: true,
  summary: ({ label, sid }: Binding) => (label === undefined ? sid : `label ${label}`),
};

const EMPTY_LENGTH = 4;

export const binding = tlv<Binding>({
  ...common,
  code: 55,
  title: 'Binding SID',
  reference: 'RFC 9604 §4',
  fields: [
    field('bindingType', 'Binding type', u8, 'The form of the value.', { meaning: (type) => VALUES[type]?.name }),
    flags(1, [flag('R', 0x80, 'the value is removed', 'the value is added or kept')]),
    reserved(2),
  ],
  tails: [...VALUES, none, other],
  tailAt: (bytes, at) => (uintAt(bytes, at - 2, 2) === EMPTY_LENGTH ? none : (VALUES[bytes[at]] ?? other)),
  meaning: ({ label, sid, raw }) =>
    (label ?? sid ?? raw) === undefined ? 'asks the receiver to allocate one' : undefined,
});

export const earlyBinding = tlv<Binding>({
  ...common,
  code: 65505,
  title: 'Binding SID, pre-standard',
  reference: 'draft-sivabalan-pce-binding-label-sid',
  folded: true,
  fields: [],
  tails: [
    { name: 'a label', fields: [field('bindingType', 'Binding type', u16, '0 for a label.'), bareLabel(HELP, false)] },
    other,
  ],
  check({ label }, reader, at) {
    if (label !== undefined)
      reportPreStandard(reader, at, 'TLV 65505 is read as the Binding SID of Cisco and FRR; RFC 9604 has TLV 55');
  },
});
