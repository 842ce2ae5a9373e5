import { u8, u16 } from '../../wire/codec.js';
import { defineField, field, repeated, reserved, type Values } from '../../wire/field.js';
import { flag, flags } from '../../wire/flags.js';
import { objects } from '../../wire/group.js';
import { tlv } from '../../wire/tlv.js';
import { msdLayout, single } from '../igp/node-tlvs.js';
import { describeError } from './errors.js';
import { ASSOCIATION_TYPES, OBJECTIVE_FUNCTIONS, SETUP_TYPES, SR_MPLS, SRV6 } from './names.js';
import { pcepRules } from './rules.js';
import type { PcepOffer } from './schema.js';
import { databaseVersion, first, reportPreStandard, speakerId, tlvsOf, vendorTlv } from './tlvs.js';

const stateful = tlv<PcepOffer>({
  code: 16,
  title: 'Stateful capability',
  reference: 'RFC 8231 §7.1.1',
  fields: [
    flags(
      4,
      [
        flag('C', 0x800, 'the Color TLV', 'no support for the Color TLV'),
        flag('PD', 0x400, 'periodic scheduling', 'no periodic scheduling'),
        flag('B', 0x200, 'scheduling', 'no scheduling'),
        flag('P', 0x100, 'P2MP initiation', 'no P2MP initiation'),
        flag('M', 0x80, 'P2MP updates', 'no P2MP updates'),
        flag('N', 0x40, 'P2MP reports', 'no P2MP reports'),
        flag(
          'F',
          0x20,
          'the PCE triggers the first synchronization',
          'the first synchronization does not wait for the PCE',
        ),
        flag('D', 0x10, 'incremental synchronization', 'no incremental synchronization'),
        flag('T', 0x08, 'the PCE may trigger a synchronization', 'the PCE may not trigger a synchronization'),
        flag('I', 0x04, 'the PCE may create paths', 'the PCE may not create paths'),
        flag('S', 0x02, 'messages carry the database version', 'messages do not carry the database version'),
        flag('U', 0x01, 'the PCE may update paths', 'the PCE may not update paths'),
      ],
      { key: 'stateful' },
    ),
  ],
});

const [ALGORITHMS, RESOLVES] = ['segments may carry an algorithm', 'it can find the SID of a node or link'];

const srCapability = {
  code: 26,
  title: 'SR capability',
  reference: 'RFC 8664 §4.1.2',
  key: 'sr',
  once: true,
  fields: [
    reserved(2),
    flags(1, [
      flag('S', 0x04, ALGORITHMS, 'no support for SR algorithms'),
      flag('N', 0x02, RESOLVES, 'a PCC cannot resolve an NAI to a SID; from a PCE it is ignored'),
      flag('X', 0x01, 'no limit on the depth', 'the MSD of a PCC limits the depth; from a PCE it is ignored'),
    ]),
    field('msd', 'Maximum SID Depth', u8, 'How many labels the headend can push. It means nothing from a PCE.'),
  ],
};

const srv6Capability = tlv<Values>({
  code: 27,
  title: 'SRv6 capability',
  reference: 'RFC 9603 §4.1.1',
  key: 'srv6',
  once: true,
  fields: [
    reserved(2),
    flags(2, [
      flag('S', 0x04, ALGORITHMS, 'no support for SR algorithms'),
      flag('N', 0x02, RESOLVES, 'a PCC cannot resolve an NAI to a SID; from a PCE it is ignored'),
    ]),
  ],
  tails: [
    { name: 'without depths', fields: [] },
    { name: 'with depths', fields: [objects('msds', msdLayout, 'Pairs of a type and a limit.')] },
  ],
});

const setupType = repeated('setupTypes', 'Setup type', u8, 'A way to set paths up.', {
  meaning: (type) => SETUP_TYPES[type],
});
const setupTypes = defineField({
  ...setupType,
  help: 'A count, then as many types, padded to 4 octets.',
  read(reader, into, reference) {
    const count = reader.framing('Count', 1);
    if (count > reader.remaining && !reader.clamped)
      reader.reportMisfit(
        pcepRules['pcep-malformed'],
        reader.pos - 1,
        1,
        `${count} setup types do not fit the TLV`,
        reference,
      );
    const outerEnd = reader.enter(count);
    setupType.read(reader, into, reference);
    reader.leave(outerEnd);
    reader.skip('Padding', Math.min(-count & 3, reader.remaining));
  },
});

const setupCapability = tlv<PcepOffer>({
  code: 34,
  title: 'Path setup types',
  reference: 'RFC 8408 §3',
  once: true,
  fields: [reserved(3), setupTypes, tlvsOf([tlv<Values>(srCapability), srv6Capability], {})],
  check({ setupTypes: types = [], sr, srv6 }, reader, at) {
    const value = types.includes(SR_MPLS) && !sr ? 12 : types.includes(SRV6) && !srv6 ? 34 : undefined;
    if (value && reader.astray === undefined && !reader.clamped)
      reader.report(
        pcepRules['pcep-capability-invalid'],
        at,
        reader.pos - at,
        `a setup type lacks its sub-TLV, which calls for ${describeError({ type: 10, value })}`,
      );
  },
});

const tlvs = tlvsOf([
  single<PcepOffer>(
    4,
    'RFC 5541 §2.1',
    repeated('objectiveFunctions', 'Objective functions', u16, 'What it can optimize.', {
      meaning: (code) => OBJECTIVE_FUNCTIONS[code],
    }),
  ),
  vendorTlv,
  first(stateful),
  databaseVersion,
  speakerId,
  tlv<Values>({
    ...srCapability,
    check: (_, reader, at) =>
      reportPreStandard(reader, at, 'the SR capability stands outside TLV 34, as in drafts of RFC 8664'),
  }),
  setupCapability,
  tlv<PcepOffer>({
    code: 35,
    title: 'Association types',
    reference: 'RFC 8697 §4.1',
    fields: [
      repeated('associationTypes', 'Type', u16, 'An association that it supports.', {
        least: 0,
        meaning: (type) => ASSOCIATION_TYPES[type],
      }),
    ],
  }),
  tlv<Values>({
    code: 60,
    title: 'Multipath capability',
    reference: 'draft-ietf-pce-multipath',
    key: 'multipath',
    fields: [
      field('maxPaths', 'Most segment lists', u16, 'For one path; 0 is no limit.'),
      flags(2, [
        flag('C', 0x10, 'composite paths', 'no composite paths'),
        flag('F', 0x08, 'forwarding classes', 'no forwarding classes'),
        flag('O', 0x04, 'opposite paths', 'no opposite paths'),
        flag('B', 0x02, 'backup paths', 'no backup paths'),
        flag('W', 0x01, 'weights', 'no weights'),
      ]),
    ],
  }),
  tlv<PcepOffer>({
    code: 71,
    title: 'SR Policy capability',
    reference: 'RFC 9862 §5.1',
    once: true,
    fields: [
      flags(
        4,
        [
          flag('L', 0x10, 'requests and replies', 'no requests and replies for SR Policies'),
          flag('I', 0x04, 'Drop-upon-invalid', 'no support for Drop-upon-invalid'),
          flag('E', 0x02, 'Explicit NULL Label Policy', 'no support for the Explicit NULL Label Policy'),
          flag('P', 0x01, 'computation priority', 'no support for a computation priority'),
        ],
        { key: 'srPolicy' },
      ),
    ],
  }),
]);

export const open = tlv<PcepOffer>({
  code: 1,
  title: 'OPEN',
  reference: 'RFC 5440 §7.3',
  key: 'open',
  fields: [
    field('version', 'Version', { ...u8, read: (bytes, at) => bytes[at] >> 5 }, 'In the top 3 bits; always 1.', {
      detail: true,
    }),
    field('keepalive', 'Keepalive', u8, 'The most seconds between two of its messages.'),
    field('deadTimer', 'Dead timer', u8, 'After so many silent seconds, the receiver may close.'),
    field('sessionId', 'Session ID', u8, 'It grows with each new session.'),
    tlvs,
  ],
});
