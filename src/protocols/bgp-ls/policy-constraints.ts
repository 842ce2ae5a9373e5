import { float32, u8, u16, u32 } from '../../wire/codec.js';
import { defineField, field, opaque, repeated, reserved } from '../../wire/field.js';
import { flag, flags } from '../../wire/flags.js';
import type { Tail } from '../../wire/layout.js';
import { NO_BYTES } from '../../wire/octets.js';
import { type Tlv, tlv } from '../../wire/tlv.js';
import { single } from '../igp/node-tlvs.js';
import { algorithmName } from '../sr-policy/names.js';
import { FRAMING, reportContradiction, subTlvs } from './attribute-framing.js';
import { metricConstraint } from './policy-metrics.js';
import type { Affinity, BidirectionalGroup, DisjointGroup, ReportedConstraints } from './policy-schema.js';

const WORD = 4;
const MASKS = [
  ['excludeAny', 'Exclude any', 'links in any of these groups are avoided'],
  ['includeAny', 'Include any', 'each link is in one of these groups'],
  ['includeAll', 'Include all', 'each link is in all of these groups'],
] as const;

const masks = defineField({
  label: 'Masks',
  help: 'The sizes of three masks in words, a reserved octet, and the masks.',
  size: WORD,
  step: WORD,
  keys: MASKS.map(([key]) => key),
  read(reader, into, reference) {
    const at = reader.pos;
    const sizes = MASKS.map(([, label]) => reader.framing(`${label} size`, 1) * WORD);
    reserved(1).read(reader, into, reference);
    const total = sizes[0] + sizes[1] + sizes[2];
    if (total !== reader.remaining) {
      const message = `the sizes of the affinity masks add up to ${total} octets, but ${reader.remaining} follow`;
      if (!reader.clamped) reader.reportMisfit(FRAMING.rules.length, at, reader.end - at, message, reference);
      return;
    }
    for (const [index, [key, label, meaning]] of MASKS.entries()) {
      if (sizes[index] === 0) continue;
      into[key] = reader.hex(reader.pos, reader.pos + sizes[index]);
      reader.show(label, sizes[index], `0x${into[key]}`, meaning);
    }
  },
  write(from) {
    const values = MASKS.map(([key]) => {
      const mask = from.has(key) ? from.get(key).hex() : NO_BYTES;
      return mask.length % WORD === 0 ? mask : from.get(key).fail('must be hex for a multiple of 4 octets');
    });
    return Buffer.concat([Buffer.from([...values.map(({ length }) => length / WORD), 0]), ...values]);
  },
});

const association = opaque('association', 'PCEP association', 'An ASSOCIATION object of RFC 8697.');
const groupIds: Tail<'id' | 'association'>[] = [
  { name: 'with an ID', fields: [field('id', 'Group ID', u32, 'The paths of a group share it.')] },
  { name: 'with an association', fields: [{ ...association, size: WORD + 1 }] },
];

const disjointFlags = (verb: string) =>
  ['SRLG', 'node', 'link'].map((what, bit) =>
    flag(what[0].toUpperCase(), 0x80 >> bit, `${what} disjointness is ${verb}`, `${what} disjointness is not ${verb}`),
  );

export const bandwidth = (code: number, reference: string, help: string): Tlv => ({
  ...single<{ bandwidth: number }>(code, reference, field('bandwidth', 'Bandwidth (bytes/s)', float32, help)),
  once: true,
});

const entries = [
  tlv<Affinity>({
    code: 1208,
    title: 'Affinity',
    reference: 'RFC 9857 §5.6.1',
    key: 'affinity',
    once: true,
    fields: [masks],
  }),
  {
    ...single<ReportedConstraints>(
      1209,
      'RFC 9857 §5.6.2',
      repeated('srlgs', 'Excluded SRLGs', u32, 'A shared risk to avoid.'),
    ),
    once: true,
  },
  bandwidth(1210, 'RFC 9857 §5.6.3', 'What the path asks for.'),
  tlv<DisjointGroup>({
    code: 1211,
    title: 'Disjoint group',
    reference: 'RFC 9857 §5.6.4',
    key: 'disjointGroup',
    once: true,
    fields: [
      flags(
        1,
        [
          ...disjointFlags('requested'),
          flag('F', 0x10, 'a weaker kind will do', 'a weaker kind will not do'),
          flag('I', 0x08, 'the best path will do', 'it may not fall back to the best path'),
        ],
        { label: 'Request' },
      ),
      flags(
        1,
        [
          ...disjointFlags('achieved'),
          flag('F', 0x10, 'it fell back to a weaker kind', 'it did not fall back to a weaker kind'),
          flag(
            'I',
            0x08,
            'it fell back to the best path, which is not disjoint',
            'it did not fall back to the best path',
          ),
          flag(
            'X',
            0x04,
            'disjointness failed, and that made the path invalid',
            'disjointness did not make the path invalid',
          ),
        ],
        { label: 'Status', key: 'status' },
      ),
      reserved(2),
    ],
    tails: groupIds,
  }),
  tlv<BidirectionalGroup>({
    code: 1214,
    title: 'Bidirectional group',
    reference: 'RFC 9857 §5.6.5',
    key: 'bidirectionalGroup',
    once: true,
    fields: [
      flags(2, [
        flag('R', 0x8000, 'this is the reverse path', 'this is the forward path'),
        flag('C', 0x4000, 'both directions take the same links', 'the two directions may take different links'),
      ]),
      reserved(2),
    ],
    tails: groupIds,
  }),
  metricConstraint,
];

export const constraints = tlv<ReportedConstraints>({
  code: 1204,
  title: 'Constraints',
  reference: 'RFC 9857 §5.6',
  key: 'constraints',
  once: true,
  fields: [
    flags(2, [
      flag('D', 0x8000, 'SRv6, not SR-MPLS', 'SR-MPLS, not SRv6'),
      flag('P', 0x4000, 'prefers protected SIDs', 'no preference for protected SIDs'),
      flag('U', 0x2000, 'prefers unprotected SIDs', 'no preference for unprotected SIDs'),
      flag('A', 0x1000, 'only SIDs of the algorithm', 'not limited to SIDs of the algorithm'),
      flag('T', 0x0800, 'only SIDs of the topology', 'not limited to SIDs of the topology'),
      flag('S', 0x0400, 'the choice of protection is strict', 'the choice of protection is only a preference'),
      flag('F', 0x0200, 'fixed once it is computed', 'it may be computed again'),
      flag('H', 0x0100, 'hop by hop, with Adjacency SIDs only', 'not limited to Adjacency SIDs'),
    ]),
    reserved(2),
    field('mtId', 'Topology', u16, 'Preferred, or with T required.', { fallback: 0 }),
    field('algorithm', 'Algorithm', u8, 'Preferred, or with A required.', { fallback: 0, meaning: algorithmName }),
    reserved(1),
    subTlvs(entries, 'Further constraints.'),
  ],
  check({ flags: set, metrics = [] }, reader, at) {
    if (set.includes('P') && set.includes('U'))
      reportContradiction(reader, at, '5.6', 'P and U are both set; a path prefers protected SIDs or unprotected ones');
    if (metrics.filter((metric) => metric.flags.includes('O')).length > 1)
      reportContradiction(reader, at, '5.6.6', 'O is set on several metrics; a path is optimized for one');
  },
});
