import { ipv4At, ipv6At } from '../../wire/address.js';
import { type Codec, ipv4, u8, u16, u32, u64 } from '../../wire/codec.js';
import { append, field } from '../../wire/field.js';
import { flag, flags } from '../../wire/flags.js';
import { readGroup } from '../../wire/group.js';
import { Layout } from '../../wire/layout.js';
import { u16At } from '../../wire/octets.js';
import { Reader, type ReadOptions } from '../../wire/reader.js';
import { quoted } from '../../wire/text.js';
import { bgpLengthAt, HEADER_SIZE } from '../bgp/header.js';
import { routeDistinguisherAt } from '../bgp/route-distinguisher.js';
import type { Decoded } from '../decoded.js';
import type { Envelope } from '../schema.js';
import { namesFrom } from '../sr-policy/names.js';
import { BMP_TYPES, hasPeerHeader, PEER_HEADER_SIZE } from './header.js';
import { bmpRules } from './rules.js';
import type { BmpPeer, BmpRecord } from './schema.js';

export const LOC_RIB = 3;
export const DOWN_REASONS = namesFrom(1, [
  'the router sent a NOTIFICATION',
  'the router closed the connection',
  'the peer sent a NOTIFICATION',
  'the peer closed the connection',
  'the peer is no longer monitored',
  'the Loc-RIB is no longer monitored',
]);
export const [ROUTER_NOTIFIED, PEER_NOTIFIED] = [1, 3];
const MESSAGES_LOST = 1;
const INFORMATION = namesFrom(0, [
  'String',
  'System description',
  'System name',
  'VRF or table name',
  'Administrative label',
]);
const STATISTICS = namesFrom(0, [
  'Rejected by policy',
  'Duplicate announcements',
  'Duplicate withdrawals',
  'CLUSTER_LIST loops',
  'AS_PATH loops',
  'ORIGINATOR_ID loops',
  'AS_CONFED loops',
  'Routes in Adj-RIB-In',
  'Routes in Loc-RIB',
  'Routes in Adj-RIB-In of one family',
  'Routes in Loc-RIB of one family',
  'UPDATEs treated as withdrawals',
  'Routes treated as withdrawn',
  'Duplicate UPDATEs',
  'Routes in Adj-RIB-Out before policy',
  'Routes in Adj-RIB-Out after policy',
]);

/** Sixteen octets, of which an IPv4 address takes the last four. */
const paddedAddress: Codec<string> = {
  size: 16,
  read: (bytes, at) =>
    bytes.subarray(at, at + 12).every((octet) => octet === 0) ? ipv4At(bytes, at + 12) : ipv6At(bytes, at),
  write(from) {
    const address = from.address();
    return Buffer.concat([Buffer.alloc(16 - address.length), address]);
  },
};

function peerLayout(peerFlags: ReturnType<typeof flag>[]): Layout {
  return Layout.of<BmpPeer>({
    title: 'Peer',
    reference: 'RFC 7854 §4.2',
    folded: true,
    fields: [
      field('type', 'Peer type', u8, '0 is global, 1 an RD instance, 2 a local instance, 3 the Loc-RIB.'),
      flags(1, peerFlags),
      field(
        'rd',
        'Distinguisher',
        { size: 8, read: routeDistinguisherAt, write: (from) => from.hex() },
        'Tells apart peers of different instances.',
      ),
      field('address', 'Address', paddedAddress, 'The address of the peer.'),
      field('as', 'AS', u32, 'The AS of the peer.'),
      field('routerId', 'BGP Identifier', ipv4, 'The identifier of the peer.'),
      field('seconds', 'Seconds', u32, 'When it happened; zero if the router does not say.'),
      field('microseconds', 'Microseconds', u32, 'The fraction of that time.'),
    ],
    summary: (peer) => `${peer.type === LOC_RIB ? 'Loc-RIB' : peer.address}, AS ${peer.as}, ID ${peer.routerId}`,
    check(peer) {
      if (peer.rd === '0:0') peer.rd = undefined;
    },
  });
}

const locRibPeer = peerLayout([flag('F', 0x80, 'the Loc-RIB is filtered')]);
const ordinaryPeer = peerLayout([
  flag('V', 0x80, 'the peer has an IPv6 address'),
  flag('L', 0x40, 'after policy'),
  flag('A', 0x20, 'AS numbers take 2 octets'),
  flag('O', 0x10, 'routes sent to the peer'),
]);

const connection = Layout.of<BmpRecord>({
  title: 'Connection',
  reference: 'RFC 7854 §4.10',
  fields: [
    field('localAddress', 'Local address', paddedAddress, "The router's end of the connection."),
    field('localPort', 'Local port', u16, "The router's port."),
    field('remotePort', 'Remote port', u16, "The peer's port."),
  ],
});

export interface DecodedBmp extends Decoded<BmpRecord> {
  /** The BGP messages inside, in order. In a Peer Up the router's OPEN comes first, then the peer's. */
  carried: Buffer[];
}

export function decodeBmp(bytes: Buffer, options: ReadOptions, envelope: Envelope): DecodedBmp {
  const reader = new Reader(bytes, options);
  const { findings } = reader;
  reader.framing('Version', 1);
  const length = reader.framing('Length', 4);
  const code = reader.framing('Type', 1, BMP_TYPES);
  const record = { kind: 'bmp', ...envelope, type: BMP_TYPES[code] ?? 'UNKNOWN', length } as BmpRecord;
  const carried: Buffer[] = [];
  if (hasPeerHeader(code) && need(reader, PEER_HEADER_SIZE, 'the peer header')) {
    const peer = {};
    readGroup(bytes[reader.pos] === LOC_RIB ? locRibPeer : ordinaryPeer, reader, peer);
    record.peer = peer as BmpPeer;
  }
  if (findings.every(({ severity }) => severity === 'note')) readBody(reader, record, carried);
  reader.leave(bytes.length);
  record.findings = findings;
  return { record, carried, tree: reader.tree?.finish('BMP', findings) };
}

function need(reader: Reader, size: number, what: string): boolean {
  if (reader.remaining < size)
    reader.report(bmpRules['bmp-malformed'], reader.pos, reader.remaining, `${what} is cut short`);
  return reader.remaining >= size;
}

function takeBgp(reader: Reader, carried: Buffer[]): boolean {
  if (!need(reader, HEADER_SIZE, 'a BGP message')) return false;
  const length = Math.min(bgpLengthAt(reader.bytes, reader.pos) || reader.remaining, reader.remaining);
  carried.push(reader.bytes.subarray(reader.pos, reader.pos + length));
  reader.show('BGP message', length, `${length} octets`, 'shown next');
  return true;
}

/** Calls `read` with the reader bounded to the value of each TLV. */
function eachTlv(reader: Reader, names: Record<number, string>, read: (code: number) => string | undefined): void {
  while (
    reader.remaining > 0 &&
    need(reader, 4, 'a TLV header') &&
    need(reader, 4 + u16At(reader.bytes, reader.pos + 2), 'a TLV')
  ) {
    const code = u16At(reader.bytes, reader.pos);
    reader.tree?.open(names[code] ?? `Type ${code}`, reader.pos, 'folded');
    reader.framing('Type', 2);
    const outerEnd = reader.enter(reader.framing('Length', 2));
    const summary = read(code);
    reader.show('Value', reader.remaining, summary);
    reader.leave(outerEnd);
    reader.tree?.close(reader.pos, summary);
  }
}

function readInformation(
  reader: Reader,
  record: BmpRecord,
  names: Record<number, string>,
  isText = (code: number) => code in names,
): void {
  eachTlv(reader, names, (code) => {
    const value = reader.bytes.toString(isText(code) ? 'utf8' : 'hex', reader.pos, reader.end);
    append(record, 'information', { code, name: names[code], [isText(code) ? 'text' : 'raw']: value });
    return isText(code) ? quoted(value) : value;
  });
}

function readStatistics(reader: Reader, record: BmpRecord): void {
  reader.framing('Number of counters', 4);
  eachTlv(reader, STATISTICS, (code) => {
    const counter = [u32, u64].find(({ size }) => size === reader.remaining);
    const value = counter?.read(reader.bytes, reader.pos);
    const raw = counter ? undefined : reader.hex(reader.pos, reader.end);
    append(record, 'statistics', { code, name: STATISTICS[code], value, raw });
    return String(value ?? raw);
  });
}

function readPeerDown(reader: Reader, record: BmpRecord, carried: Buffer[]): void {
  const reason = reader.bytes[reader.pos];
  Object.assign(record, { reason, reasonName: DOWN_REASONS[reason] });
  reader.show('Reason', 1, String(reason), record.reasonName);
  if (reason === ROUTER_NOTIFIED || reason === PEER_NOTIFIED) takeBgp(reader, carried);
  else if (reason === 6) readInformation(reader, record, INFORMATION);
  else reader.rest('Data');
}

function readBody(reader: Reader, record: BmpRecord, carried: Buffer[]): void {
  switch (record.type) {
    case 'ROUTE-MONITORING':
      while (takeBgp(reader, carried) && reader.remaining > 0);
      break;
    case 'STATISTICS':
      if (need(reader, 4, 'the number of counters')) readStatistics(reader, record);
      break;
    case 'PEER-DOWN':
      if (need(reader, 1, 'the reason')) readPeerDown(reader, record, carried);
      break;
    case 'PEER-UP':
      if (!need(reader, connection.forms[0].size, 'the connection')) break;
      connection.read(reader, record);
      if (takeBgp(reader, carried) && takeBgp(reader, carried)) readInformation(reader, record, INFORMATION);
      break;
    case 'INITIATION':
      readInformation(reader, record, INFORMATION);
      break;
    case 'TERMINATION':
      readInformation(reader, record, ['String', 'Reason'], (code) => code === 0);
      break;
    case 'ROUTE-MIRRORING':
      eachTlv(reader, ['BGP message', 'Information'], (code) => {
        // RFC 9069 §5.5: a Loc-RIB has no messages to mirror.
        const isMessage = code === 0 && record.peer?.type !== LOC_RIB;
        if (isMessage) carried.push(reader.bytes.subarray(reader.pos, reader.end));
        else if (code === 1 && reader.remaining === 2 && u16At(reader.bytes, reader.pos) === MESSAGES_LOST)
          reader.report(bmpRules['bmp-messages-lost'], reader.pos, 2, 'the router could not mirror every message');
        return isMessage ? 'shown next' : reader.hex(reader.pos, reader.end);
      });
  }
}
