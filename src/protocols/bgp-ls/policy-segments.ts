import { type Codec, ipv4, ipv6, u8, u16, u32 } from '../../wire/codec.js';
import { ifFlagged } from '../../wire/conditional.js';
import { defineField, type Field, field, opaque, reserved } from '../../wire/field.js';
import { flag, flags } from '../../wire/flags.js';
import type { Tail } from '../../wire/layout.js';
import { counted } from '../../wire/text.js';
import { tlv } from '../../wire/tlv.js';
import { single } from '../igp/node-tlvs.js';
import {
  addressPair,
  localInterfaceId,
  localNode,
  node,
  remoteInterfaceId,
  remoteNode,
} from '../sr-policy/address-fields.js';
import { describeSegment } from '../sr-policy/describe.js';
import { algorithmName } from '../sr-policy/names.js';
import { bareLabel, srv6Sid } from '../sr-policy/sid-fields.js';
import { aboutSrv6Sid, subTlvs } from './attribute-framing.js';
import { bandwidth } from './policy-constraints.js';
import { listMetric } from './policy-metrics.js';
import type { ReportedList, ReportedSegment } from './policy-schema.js';
import { listFault, segmentFault } from './policy-state.js';

type Key = keyof ReportedSegment;

const label = ifFlagged('S', bareLabel('The label that the headend pushes.', true));
const sid = ifFlagged('S', srv6Sid('The SID that the headend uses.'));
const algorithm = ifFlagged('A', field('algorithm', 'Algorithm', u8, 'That of the SID.', { meaning: algorithmName }));
const interfaces = [localNode(ipv6), localInterfaceId, remoteNode(ipv6), remoteInterfaceId];

/** RFC 9857 §5.7.1.1 numbers them from 1, and orders their fields otherwise than RFC 9831 does. */
const LAYOUTS: Record<string, Field<Key>[]> = {
  A: [label, algorithm],
  B: [sid, algorithm],
  C: [label, algorithm, node(ipv4)],
  D: [label, algorithm, node(ipv6)],
  E: [label, node(ipv4), localInterfaceId],
  F: [label, ...addressPair(ipv4)],
  G: [label, ...interfaces],
  H: [label, ...addressPair(ipv6)],
  I: [sid, algorithm, node(ipv6)],
  J: [sid, ...interfaces],
  K: [sid, ...addressPair(ipv6)],
};
const LETTERS = Object.keys(LAYOUTS);

const tails = LETTERS.map(
  (letter): Tail<Key> => ({
    name: `type ${letter}`,
    fields: [...LAYOUTS[letter], aboutSrv6Sid],
    accepts: (from) => from.get('type').text() === letter,
  }),
);
const unknownType: Tail<Key> = {
  name: 'of an unassigned type',
  fields: [opaque('raw', 'Value', 'The SID and the descriptor.')],
  accepts: (from) => !LETTERS.includes(from.get('type').text()),
};

const type = defineField({
  label: 'Segment type',
  help: '1 to 11 stand for the types A to K.',
  size: 1,
  keys: ['type' as const],
  read(reader, into) {
    const code = reader.framing('Segment type', 1, (each) => LETTERS[each - 1]);
    into.type = LETTERS[code - 1] ?? 'unknown';
    if (into.type === 'unknown') into.segmentType = code;
  },
  write(from) {
    const code = LETTERS.indexOf(from.get('type').oneOf([...LETTERS, 'unknown'])) + 1;
    return u8.write(code === 0 ? from.get('segmentType') : from.replaced(code));
  },
});

const segment = tlv<ReportedSegment>({
  code: 1206,
  title: 'Segment',
  reference: 'RFC 9857 §5.7.1',
  key: 'segments',
  many: true,
  folded: true,
  fields: [
    type,
    reserved(1),
    flags(
      2,
      [
        flag(
          'S',
          0x8000,
          'the SID has a value',
          'the SID has no value',
          (from) => from.has('label') || from.has('sid'),
        ),
        flag(
          'E',
          0x4000,
          'the SID was given, not looked up',
          'the headend looked the SID up',
          (from) => from.has('label') || from.has('sid'),
        ),
        flag('V', 0x2000, 'verified, or it needs no verification', 'verification failed', () => true),
        flag('R', 0x1000, 'resolved, or it needs no resolution', 'resolution failed', () => true),
        flag('A', 0x0800, 'the algorithm is known', 'the headend cannot tell the algorithm', (from) =>
          from.has('algorithm'),
        ),
      ],
      { areSummedUp: true },
    ),
  ],
  tails: [...tails, unknownType],
  tailAt: (bytes, at) => tails[bytes[at] - 1] ?? unknownType,
  summary: (each) => (each.type === 'unknown' ? `unassigned type ${each.segmentType}` : describeSegment(each)),
  meaning: (each) =>
    segmentFault(each) ??
    (each.flags?.includes('S') && !each.flags.includes('E') ? 'the headend found the SID' : undefined),
});

const flagged = <Name extends string>(letter: string, key: Name, title: string, codec: Codec<number>): Field<Name> =>
  ifFlagged(letter, field(key, title, codec, `With ${letter}, that of every SID in the list.`));

export const segmentList = tlv<ReportedList>({
  code: 1205,
  title: 'Segment list',
  reference: 'RFC 9857 §5.7',
  key: 'segmentLists',
  many: true,
  create: () => ({ flags: undefined, weight: undefined, segments: [] }),
  fields: [
    flags(2, [
      flag('D', 0x8000, 'SRv6, not SR-MPLS', 'SR-MPLS, not SRv6', (from) =>
        from
          .get('segments')
          .items()
          .some((each) => each.has('sid')),
      ),
      flag('E', 0x4000, 'explicit, not dynamic', 'dynamic, not explicit', () => true),
      flag('C', 0x2000, 'computed, or explicit', 'dynamic, and not computed', () => true),
      flag('V', 0x1000, 'verified, or it needs no verification', 'verification failed', () => true),
      flag('R', 0x0800, 'the first SID is resolved', 'the first SID failed to resolve', () => true),
      flag('F', 0x0400, 'the computation failed', 'the computation succeeded, or none was needed'),
      flag('A', 0x0200, 'all SIDs are of the algorithm', 'not all SIDs are of the algorithm', (from) =>
        from.has('algorithm'),
      ),
      flag('T', 0x0100, 'all SIDs are of the topology', 'not all SIDs are of the topology', (from) => from.has('mtId')),
      flag('M', 0x0080, 'monitoring, such as BFD, took it out of use', 'monitoring found no fault, or there is none'),
    ]),
    reserved(2),
    flagged('T', 'mtId', 'Topology', u16),
    flagged('A', 'algorithm', 'Algorithm', u8),
    reserved(1),
    field('weight', 'Weight', u32, "The list's share of the traffic, relative to the others.", { fallback: 1 }),
    subTlvs(
      [
        segment,
        listMetric,
        bandwidth(1216, 'RFC 9857 §5.7.3', 'What is allocated to the list.'),
        {
          ...single<ReportedList>(
            1217,
            'RFC 9857 §5.7.4',
            field('id', 'List ID', u32, 'Unique in the path; 0 is none.'),
          ),
          once: true,
        },
      ],
      'The segments in order, and facts about the list.',
    ),
  ],
  meaning: (list) => [counted(list.segments.length, 'segment'), listFault(list)].filter(Boolean).join(', '),
});
