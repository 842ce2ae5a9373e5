import { u8, u24, u32 } from '../../wire/codec.js';
import { type Field, field, reserved } from '../../wire/field.js';
import { findingOf, type Rule } from '../../wire/finding.js';
import { object, objects } from '../../wire/group.js';
import { Layout } from '../../wire/layout.js';
import { nested } from '../../wire/nested.js';
import type { Reader } from '../../wire/reader.js';
import { type Tlv, TlvSpace, tlv } from '../../wire/tlv.js';
import { readTlvs } from '../../wire/tlv-read.js';
import { describeRange } from '../igp/node-tlvs.js';
import type { SidStructure } from '../sr-policy/schema.js';
import { behavior, sidStructureLayout, srv6Sid } from '../sr-policy/sid-fields.js';
import { bgpRules } from './rules.js';
import type { BgpPrefixSid, Srv6ServiceSid } from './schema.js';

const SERVICE_CODES = { srv6L3Service: 5, srv6L2Service: 6 };
const serviceFault = { ...bgpRules['attribute-malformed'], reference: 'RFC 9252 §7' };
const attributeFault = { ...bgpRules['attribute-discarded'], reference: 'RFC 8669 §6' };

function space(noun: string, overrun: Rule, length: Rule, entries: Tlv[], names?: Record<number, string>): TlvSpace {
  const rules = { overrun, length, repeated: bgpRules['repeated-prefix-sid-tlv'] };
  return new TlvSpace({ noun, typeSize: 1, lengthSize: 2, entries, names, rules, excusesRepeats: true });
}

/** Without the check of an SR Policy's SID: here the sizes are judged with the route, in `service-sid.ts`. */
const sizes = Layout.of<SidStructure>({
  title: sidStructureLayout.title,
  reference: 'RFC 9252 §3.2.1',
  folded: true,
  fields: sidStructureLayout.forms[0].fields as readonly Field<keyof SidStructure>[],
  summary: sidStructureLayout.summary,
});

const structure = tlv<Srv6ServiceSid>({
  code: 1,
  once: true,
  title: 'SID data',
  reference: 'RFC 9252 §3.2.1',
  fields: [
    object('structure', sizes, 'How the SID divides.'),
    field(
      'transpositionLength',
      'Transposition length',
      u8,
      "How many bits of the SID travel in the route's label instead.",
    ),
    field('transpositionOffset', 'Transposition offset', u8, 'Where in the SID those bits belong.'),
  ],
});

const serviceSid = tlv<Srv6ServiceSid>({
  code: 1,
  title: 'SID Information',
  reference: 'RFC 9252 §3.1',
  key: 'sids',
  many: true,
  fields: [
    reserved(1),
    srv6Sid('The SID of the service.'),
    reserved(1, 'Flags'),
    behavior,
    reserved(1),
    nested(space('sub-sub-TLV', serviceFault, bgpRules['service-sid-irregular'], [structure]), 'More about the SID.'),
  ],
});

function service(key: keyof typeof SERVICE_CODES, title: string): Tlv {
  return tlv({
    code: SERVICE_CODES[key],
    key,
    once: true,
    title,
    reference: 'RFC 9252 §2',
    fields: [
      reserved(1),
      nested(space('sub-TLV', serviceFault, serviceFault, [serviceSid]), 'The SIDs of the service.'),
    ],
  });
}

const range = Layout.of<{ base: number; range: number }>({
  title: 'Range',
  reference: 'RFC 8669 §3.2',
  folded: true,
  summary: describeRange,
  fields: [
    field('base', 'First label', u24, 'Where the range starts.'),
    field('range', 'Range size', u24, 'How many labels it holds.'),
  ],
});

export const prefixSidSpace = space(
  'TLV',
  attributeFault,
  attributeFault,
  [
    tlv<BgpPrefixSid>({
      code: 1,
      once: true,
      title: 'Label-Index',
      reference: 'RFC 8669 §3.1',
      folded: true,
      summary: ({ labelIndex }) => String(labelIndex),
      fields: [
        reserved(1),
        reserved(2, 'Flags'),
        field('labelIndex', 'Label index', u32, "An offset into each router's SR Global Block."),
      ],
    }),
    tlv<BgpPrefixSid>({
      code: 3,
      once: true,
      title: 'Originator SRGB',
      reference: 'RFC 8669 §3.2',
      fields: [reserved(2, 'Flags'), objects('srgb', range, "The originator's label ranges.")],
    }),
    service('srv6L3Service', 'SRv6 L3 Service'),
    service('srv6L2Service', 'SRv6 L2 Service'),
  ],
  { 2: 'IPv6 SID (deprecated)', 4: 'SRv6 VPN SID (deprecated)' },
);

export function readPrefixSid(reader: Reader): BgpPrefixSid {
  const { bytes, findings } = reader;
  const before = findings.length;
  const prefixSid: BgpPrefixSid = {};
  readTlvs(prefixSidSpace, reader, prefixSid);
  // A service cannot do without its SID, so a wrong length of its TLV costs the routes, not only the attribute.
  for (let i = before; i < findings.length; i++) {
    const { id, message, offset = 0, length } = findings[i];
    if (id === attributeFault.id && Object.values(SERVICE_CODES).includes(bytes[offset]))
      findings[i] = findingOf(serviceFault, message, offset, length);
  }
  return prefixSid;
}
