import { type AddressPair, headersOf } from '../net/headers.js';
import type { FieldInfo, Subject, ValueKind } from './field.js';
import { instantOf } from './time.js';
import type { Vocabulary } from './vocabulary.js';

interface Message {
  kind?: string;
  type?: string;
  length?: number;
}

/** As much of a record as these fields read. */
interface Carried extends Message {
  frame?: number;
  time?: string;
  via?: string;
  src?: string;
  srcPort?: number;
  dst?: string;
  dstPort?: number;
  partial?: Message;
}

type Reader = (record: Carried) => unknown[];
type Entry = [name: string, kind: ValueKind, description: string, read: Reader, traits?: Partial<FieldInfo>];

const NEEDS_HEADERS = { needsHeaders: true };

/** A followed stream names its ends, but has no headers. The ends of a message from BMP, MRT or a log are not a packet's. */
function endsOf({ via, src, srcPort, dst, dstPort }: Carried): { addresses: AddressPair; ports: number[] } | undefined {
  if (via || src === undefined || dst === undefined || srcPort === undefined || dstPort === undefined) return undefined;
  return { addresses: [src, dst], ports: [srcPort, dstPort] };
}

function addressFields(name: 'ip' | 'ipv6', title: string): Entry[] {
  const pairsIn = (record: Carried): AddressPair[] => {
    const addresses = endsOf(record)?.addresses;
    return headersOf(record)?.[name] ?? (addresses?.[0].includes(':') === (name === 'ipv6') ? [addresses] : []);
  };
  const traits = { ...NEEDS_HEADERS, form: name === 'ip' ? 'ipv4' : 'ipv6' } as const;
  return [
    [name, 'boolean', `The frame has an ${title} header`, (record) => pairsIn(record).map(() => true), NEEDS_HEADERS],
    [
      `${name}.src`,
      'address',
      `The source of each ${title} header`,
      (record) => pairsIn(record).map(([source]) => source),
      traits,
    ],
    [
      `${name}.dst`,
      'address',
      `The destination of each ${title} header`,
      (record) => pairsIn(record).map(([, destination]) => destination),
      traits,
    ],
    [`${name}.addr`, 'address', `Both addresses of each ${title} header`, (record) => pairsIn(record).flat(), traits],
  ];
}

const portsIn = (record: Carried): number[] => headersOf(record)?.tcp?.ports ?? endsOf(record)?.ports ?? [];

function epochOf({ time }: Carried): string[] {
  if (time === undefined) return [];
  const digits = String(instantOf(time)).padStart(10, '0');
  return [`${digits.slice(0, -9)}.${digits.slice(-9)}`];
}

const FRAME_FIELDS: Entry[] = [
  ['frame.number', 'number', 'The frame that completed the message', ({ frame }) => [frame]],
  ['frame.time_epoch', 'number', 'Seconds since 1970', epochOf, { form: 'seconds' }],
  [
    'frame.time_relative',
    'number',
    'Seconds since the first frame',
    (record) => [headersOf(record)?.elapsed],
    { ...NEEDS_HEADERS, form: 'seconds' },
  ],
  ['frame.len', 'number', "The frame's size on the wire", (record) => [headersOf(record)?.length], NEEDS_HEADERS],
  ...addressFields('ip', 'IPv4'),
  ...addressFields('ipv6', 'IPv6'),
  [
    'tcp',
    'boolean',
    'The message came over TCP',
    (record) => (portsIn(record).length > 0 ? [true] : []),
    NEEDS_HEADERS,
  ],
  ['tcp.srcport', 'number', 'The source port', (record) => portsIn(record).slice(0, 1), NEEDS_HEADERS],
  ['tcp.dstport', 'number', 'The destination port', (record) => portsIn(record).slice(1), NEEDS_HEADERS],
  ['tcp.port', 'number', 'Both ports', portsIn, NEEDS_HEADERS],
  [
    'tcp.stream',
    'number',
    'Number among all the TCP connections, from 0',
    (record) => [headersOf(record)?.tcp?.stream],
    NEEDS_HEADERS,
  ],
];

/** To tshark, a message that was cut off is a message. */
const messageIn = (record: Carried): Message => record.partial ?? record;

function protocolField(kind: string): Entry {
  const read: Reader = (record) => (messageIn(record).kind === kind || record.via === kind ? [true] : []);
  return [kind, 'boolean', 'The message is of this protocol, or was carried in it', read];
}

function bgpFields({ messageCodes }: Vocabulary): Entry[] {
  const ofBgp =
    (read: (message: Message) => unknown): Reader =>
    (record) =>
      messageIn(record).kind === 'bgp' ? [read(messageIn(record))] : [];
  const codeOf = ({ type }: Message): number | undefined => messageCodes.find(([name]) => name === type)?.[1];
  const codes = messageCodes.flatMap(([name, code]) => [[name, code] as const, [`${name} Message`, code] as const]);
  return [
    ['bgp.type', 'number', messageCodes.map(([name, code]) => `${code} ${name}`).join(', '), ofBgp(codeOf), { codes }],
    ['bgp.length', 'number', 'The length of a BGP message', ofBgp(({ length }) => length)],
  ];
}

/** tshark's everyday names, with its values, in the records that `recordsOf` gives. */
export function tsharkFields(vocabulary: Vocabulary, recordsOf: (subject: Subject) => readonly object[]): FieldInfo[] {
  return [...FRAME_FIELDS, ...vocabulary.protocols.map(protocolField), ...bgpFields(vocabulary)].map(
    ([name, kind, description, read, traits]) => ({
      name,
      kinds: new Set([kind]),
      description,
      isTsharks: true,
      ...traits,
      valuesIn: (subject) =>
        recordsOf(subject)
          .flatMap(read)
          .filter((value) => value !== undefined),
    }),
  );
}
