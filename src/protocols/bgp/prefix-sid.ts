import { u8, u24, u32 } from '../../wire/codec.js';
import { field, reserved } from '../../wire/field.js';
import type { Rule } from '../../wire/finding.js';
import { object, objects } from '../../wire/group.js';
import { Layout } from '../../wire/layout.js';
import { nested } from '../../wire/nested.js';
import { type Tlv, TlvSpace, tlv } from '../../wire/tlv.js';
import { describeRange } from '../igp/node-tlvs.js';
import { behavior, sidStructureLayout, srv6Sid } from '../sr-policy/sid-fields.js';
import { bgpRules } from './rules.js';
import type { BgpPrefixSid, Srv6ServiceSid } from './schema.js';

function space(noun: string, rule: Rule, entries: Tlv[], names?: Record<number, string>): TlvSpace {
  return new TlvSpace({ noun, typeSize: 1, lengthSize: 2, entries, names, rules: { overrun: rule, length: rule } });
}

const serviceFault = { ...bgpRules['attribute-malformed'], reference: 'RFC 9252 §7' };

const structure = tlv<Srv6ServiceSid>({
  code: 1,
  title: 'SID data',
  reference: 'RFC 9252 §3.2.1',
  fields: [
    object('structure', sidStructureLayout, 'How the SID divides.'),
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
    nested(space('sub-sub-TLV', serviceFault, [structure]), 'More about the SID.'),
  ],
});

function service(code: number, key: keyof BgpPrefixSid, title: string): Tlv {
  return tlv({
    code,
    key,
    title,
    reference: 'RFC 9252 §2',
    fields: [reserved(1), nested(space('sub-TLV', serviceFault, [serviceSid]), 'The SIDs of the service.')],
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
  { ...bgpRules['attribute-discarded'], reference: 'RFC 8669 §6' },
  [
    tlv<BgpPrefixSid>({
      code: 1,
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
      title: 'Originator SRGB',
      reference: 'RFC 8669 §3.2',
      fields: [reserved(2, 'Flags'), objects('srgb', range, "The originator's label ranges.")],
    }),
    service(5, 'srv6L3Service', 'SRv6 L3 Service'),
    service(6, 'srv6L2Service', 'SRv6 L2 Service'),
  ],
  { 2: 'IPv6 SID (deprecated)', 4: 'SRv6 VPN SID (deprecated)' },
);
