import { type Codec, ipv4, ipv6, u8, u16, u32 } from '../../wire/codec.js';
import { defineField, field, reserved } from '../../wire/field.js';
import { flag, flags } from '../../wire/flags.js';
import { uintAt } from '../../wire/octets.js';
import { type Tlv, tlv } from '../../wire/tlv.js';
import { single } from '../igp/node-tlvs.js';
import { ENLP } from '../sr-policy/names.js';
import { binding, earlyBinding } from './binding.js';
import { typeAt } from './header.js';
import { LSP_ERRORS, operationalState } from './names.js';
import type { PcepPath } from './schema.js';
import { databaseVersion, first, name, setupType, speakerId, tlvsOf, vendorTlv, withinFlags } from './tlvs.js';

// The objects that say which path a message is about.

const identifiers = (code: number, address: Codec<string>): Tlv =>
  tlv<PcepPath>({
    code,
    title: 'Identifiers',
    reference: 'RFC 8231 §7.3.1',
    once: true,
    folded: true,
    fields: [
      field('source', 'Sender', address, 'An address of the headend.'),
      field('lspId', 'LSP ID', u16, 'From RSVP-TE.'),
      field('tunnelId', 'Tunnel ID', u16, 'From RSVP-TE.'),
      field('extendedTunnelId', 'Extended tunnel ID', address, 'From RSVP-TE.'),
      field('destination', 'Endpoint', address, 'Where the path ends.'),
    ],
    summary: ({ source, destination }) => `${source} → ${destination}`,
  });

const lspError = tlv<NonNullable<PcepPath['lspError']>>({
  code: 20,
  title: 'Error',
  reference: 'RFC 8231 §7.3.3',
  key: 'lspError',
  folded: true,
  fields: [field('code', 'Code', u32, 'Why the path is down, or an update failed.')],
  check(error) {
    error.name = LSP_ERRORS[error.code];
  },
  summary: ({ code }) => String(code),
  meaning: (error) => error.name,
});

const octet = (
  code: number,
  key: 'priority' | 'enlp',
  title: string,
  section: string,
  help: string,
  names?: Record<number, string>,
): Tlv =>
  tlv<PcepPath>({
    code,
    title,
    reference: `RFC 9862 §${section}`,
    once: true,
    folded: true,
    fields: [field(key, title, u8, help), reserved(3)],
    summary: (path) => String(path[key]),
    meaning: (path) => names?.[path[key] ?? 0],
  });

const invalidation = tlv<PcepPath>({
  code: 70,
  title: 'Drop-upon-invalid',
  reference: 'RFC 9862 §5.2.3',
  once: true,
  fields: [
    flags(1, [flag('D', 0x01, 'it is dropping traffic now', 'it is not dropping traffic for lack of a valid path')], {
      key: 'dropState',
      label: 'State',
    }),
    flags(
      1,
      [
        flag(
          'D',
          0x01,
          'it drops traffic if the policy has no valid path',
          'it does not drop traffic if the policy has no valid path',
        ),
      ],
      {
        key: 'dropConfig',
        label: 'Configuration',
      },
    ),
    reserved(2),
  ],
});

const PLSP_HELP = "The headend's number for the path. 0 ends the synchronization, or stands for a path yet to be made.";
const plspId = defineField({
  label: 'PLSP-ID',
  help: PLSP_HELP,
  size: 2,
  keys: ['plspId' as const],
  parts: () => [{ label: 'PLSP-ID', bits: 20 }],
  read(reader, into) {
    into.plspId = uintAt(reader.bytes, reader.pos, 3) >> 4;
    if (reader.tree?.shows) reader.tree.add('PLSP-ID', reader.pos, 3, String(into.plspId), undefined, PLSP_HELP);
    reader.pos += 2;
  },
  write: (from) => from.fail('cannot be encoded'),
});

const STATE_BITS = 0x070;

export const lsp = tlv<PcepPath>({
  code: 32,
  title: 'LSP',
  reference: 'RFC 8231 §7.3',
  fields: [
    plspId,
    withinFlags(
      'operational',
      'State',
      2,
      STATE_BITS,
      'Mask 0x070 of the flags: 0 down, 1 up, 2 active, 3 going down, 4 going up.',
      operationalState,
    ),
    flags(
      2,
      [
        flag('P', 0x800, 'the PCE allocates the Binding SID', 'the PCE is not asked to allocate the Binding SID'),
        flag('E', 0x400, 'the route is compressed', 'the route is not compressed'),
        flag('F', 0x200, 'more fragments follow', 'no more fragments follow'),
        flag('N', 0x100, 'point to multipoint', 'point to point'),
        flag('C', 0x080, 'a PCE created it', 'not marked as created by a PCE'),
        flag('A', 0x008, 'administratively up', 'administratively down'),
        flag('R', 0x004, 'removed', 'not removed'),
        flag('S', 0x002, 'part of the first synchronization', 'not part of the first synchronization'),
        flag('D', 0x001, 'delegated to the PCE', 'not delegated to the PCE'),
      ],
      { sharedBits: 4, numberMask: STATE_BITS },
    ),
    tlvsOf([
      vendorTlv,
      name(17, 'name', 'Symbolic name', 'RFC 8231 §7.3.2'),
      identifiers(18, ipv4),
      identifiers(19, ipv6),
      lspError,
      databaseVersion,
      speakerId,
      binding,
      first(single<PcepPath>(67, 'RFC 9863', field('color', 'Color', u32, 'The intent of the path.'))),
      octet(68, 'priority', 'Priority', '5.2.1', 'After a change, paths with a lower number are computed first.'),
      octet(69, 'enlp', 'Explicit NULL Label Policy', '5.2.2', 'Which unlabeled packets get an Explicit NULL.', ENLP),
      invalidation,
      earlyBinding,
    ]),
  ],
  // Only a report has a state (RFC 8231 §7.3).
  check(path, { bytes }) {
    if (typeAt(bytes, 0) !== 'PCRpt' || path.plspId === 0) path.operational = undefined;
  },
  summary: ({ operational }) => operational?.replace('-', ' '),
});

export const srp = tlv<PcepPath>({
  code: 33,
  title: 'SRP',
  reference: 'RFC 8231 §7.2',
  fields: [
    flags(
      4,
      [
        flag('C', 0x2, 'the PCE asks for control of the path', 'the PCE does not ask for control of the path'),
        flag('R', 0x1, 'remove the path', 'do not remove the path'),
      ],
      {
        key: 'srpFlags',
      },
    ),
    field('srpId', 'SRP-ID', u32, 'The answer to an order repeats it.', {
      meaning: (id) => (id === 0 ? 'unsolicited' : undefined),
    }),
    tlvsOf([vendorTlv, setupType]),
  ],
});

const PRIORITY_BITS = 0x7;

export const requestParameters = tlv<PcepPath>({
  code: 2,
  title: 'RP',
  reference: 'RFC 5440 §7.4',
  fields: [
    withinFlags(
      'requestPriority',
      'Priority',
      4,
      PRIORITY_BITS,
      'Mask 0x7 of the flags: 7 is the most urgent, and 0 is not given.',
    ),
    flags(
      4,
      [
        flag('F', 0x2000, 'more fragments follow', 'no more fragments follow'),
        flag('N', 0x1000, 'point to multipoint', 'point to point'),
        flag('E', 0x800, 'the route is compressed', 'the route is not compressed'),
        flag('M', 0x400, 'make before break', 'make before break is not required'),
        flag('D', 0x200, 'report the order of the requests', 'the order of the requests is not asked for'),
        flag('P', 0x100, 'expand a path key', 'no path key is to be expanded'),
        flag('S', 0x80, 'name the objective function in the reply', 'the reply need not name the objective function'),
        flag('V', 0x40, 'a virtual shortest path tree', 'not a virtual shortest path tree'),
        flag('O', 0x20, 'the path may have loose hops', 'strict hops only'),
        flag('B', 0x10, 'bidirectional', 'unidirectional'),
        flag('R', 0x08, 'reoptimize a path', 'a new path, not a reoptimization'),
      ],
      { key: 'requestFlags', numberMask: PRIORITY_BITS },
    ),
    field('requestId', 'Request-ID', u32, 'The reply repeats it.'),
    tlvsOf([vendorTlv, setupType]),
  ],
});

export const endPoints = (address: Codec<string>): Tlv =>
  tlv<PcepPath>({
    code: 4,
    title: 'END-POINTS',
    reference: 'RFC 5440 §7.6',
    folded: true,
    fields: [
      field('source', 'Source', address, 'Where the path starts.'),
      field('destination', 'Destination', address, 'Where the path ends.'),
    ],
    summary: ({ source, destination }) => `${source} → ${destination}`,
  });
