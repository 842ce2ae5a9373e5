import { ipv4At, ipv6At } from '../../wire/address.js';
import { type Codec, ipv4, u8, u16, u32 } from '../../wire/codec.js';
import { field } from '../../wire/field.js';
import { flag, flags } from '../../wire/flags.js';
import { readGroup } from '../../wire/group.js';
import { Layout } from '../../wire/layout.js';
import { u16At } from '../../wire/octets.js';
import { type DecodeOptions, Reader } from '../../wire/reader.js';
import { bgpLengthAt, HEADER_SIZE, hasMarker } from '../bgp/header.js';
import { routeDistinguisherAt } from '../bgp/route-distinguisher.js';
import type { Decoded } from '../decoded.js';
import type { Envelope } from '../schema.js';
import { BMP_TYPES, hasPeerHeader, PEER_HEADER_SIZE } from './header.js';
import { readMonitoringTlvs, restIsTlvs } from './monitoring.js';
import { DOWN_REASONS, FSM_EVENTS, TERMINATION_REASONS } from './names.js';
import { bmpRules } from './rules.js';
import type { BmpPeer, BmpRecord } from './schema.js';
import { readStatistics } from './statistics.js';
import { asInformation, eachTlv, need, readInformation } from './tlvs.js';

export const LOC_RIB = 3;
export const [ROUTER_NOTIFIED, PEER_NOTIFIED] = [1, 3];
const [ROUTER_CLOSED, LOC_RIB_GONE] = [2, 6];
const MESSAGES_LOST = 1;
const MIRRORING_CODES = ['the message has an error', 'messages were lost'];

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

const locRibPeer = peerLayout([flag('F', 0x80, 'the Loc-RIB is filtered', 'the Loc-RIB is not filtered')]);
const ordinaryPeer = peerLayout([
  flag('V', 0x80, 'the peer has an IPv6 address', 'the peer has an IPv4 address'),
  flag('L', 0x40, 'after policy', 'any routes are from before policy'),
  flag('A', 0x20, 'AS numbers take 2 octets', 'AS numbers in any routes take 4 octets'),
  flag('O', 0x10, 'routes sent to the peer', 'any routes were received from the peer'),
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

export function decodeBmp(bytes: Buffer, options: DecodeOptions, envelope: Envelope): DecodedBmp {
  const reader = new Reader(bytes, options);
  const { findings } = reader;
  const version = reader.framing('Version', 1);
  const length = reader.framing('Length', 4);
  const code = reader.framing('Type', 1, BMP_TYPES);
  const record = { kind: 'bmp', ...envelope, type: BMP_TYPES[code] ?? 'UNKNOWN', version, length } as BmpRecord;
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

function takeBgp(reader: Reader, carried: Buffer[]): boolean {
  if (!need(reader, HEADER_SIZE, 'a BGP message')) return false;
  const length = Math.min(bgpLengthAt(reader.bytes, reader.pos) || reader.remaining, reader.remaining);
  carried.push(reader.bytes.subarray(reader.pos, reader.pos + length));
  reader.show('BGP message', length, `${length} octets`, 'shown next');
  return true;
}

function readRouteMonitoring(reader: Reader, record: BmpRecord, carried: Buffer[]): void {
  const { pos, remaining, findings } = reader;
  // Until the UPDATE became a TLV, version 4 too had it first.
  if (record.version === 3 || hasMarker(reader.bytes, pos))
    do if (!takeBgp(reader, carried)) return;
    while (reader.remaining > 0 && !restIsTlvs(reader));
  readMonitoringTlvs(reader, record, carried);
  if (carried.length === 0 && !findings.some(({ id }) => id === bmpRules['bmp-malformed'].id))
    reader.report(bmpRules['bmp-malformed'], pos, remaining, 'no TLV holds a BGP message');
}

function readPeerDown(reader: Reader, record: BmpRecord, carried: Buffer[]): void {
  const reason = reader.bytes[reader.pos];
  Object.assign(record, { reason, reasonName: DOWN_REASONS[reason] });
  reader.show('Reason', 1, String(reason), record.reasonName);
  if ((reason === ROUTER_NOTIFIED || reason === PEER_NOTIFIED) && !takeBgp(reader, carried)) return;
  if (reason === ROUTER_CLOSED && reader.remaining >= 2) {
    const event = u16At(reader.bytes, reader.pos);
    Object.assign(record, { event, eventName: FSM_EVENTS[event] });
    reader.show('Event', 2, String(event), event === 0 ? 'none is given' : record.eventName);
  }
  if (reason === LOC_RIB_GONE || (record.version > 3 && reason in DOWN_REASONS)) readInformation(reader, record);
  else reader.rest('Data');
}

function readTermination(reader: Reader, record: BmpRecord): void {
  eachTlv(reader, record, (header, value) => {
    const name = header.enterprise === undefined ? ['String', 'Reason'][header.code] : undefined;
    const kept = asInformation(record, header, value, name, name === 'String');
    if (name !== 'Reason' || value.length !== 2) return kept;
    return {
      title: name,
      read() {
        kept.read();
        record.reason = u16At(value, 0);
        record.reasonName = TERMINATION_REASONS[record.reason];
        return record.reasonName ?? String(record.reason);
      },
    };
  });
}

function readMirroring(reader: Reader, record: BmpRecord, carried: Buffer[]): void {
  eachTlv(reader, record, ({ code, enterprise }, value) => {
    const title = enterprise === undefined ? ['BGP message', 'Information'][code] : undefined;
    return {
      title,
      read() {
        // RFC 9069 §5.5: a Loc-RIB has no messages to mirror.
        if (title === 'BGP message' && record.peer?.type !== LOC_RIB) {
          carried.push(value);
          return 'shown next';
        }
        const information = title === 'Information' && value.length === 2 ? u16At(value, 0) : -1;
        if (information === MESSAGES_LOST)
          reader.report(bmpRules['bmp-messages-lost'], reader.pos, 2, 'the router could not mirror every message');
        return MIRRORING_CODES[information] ?? value.toString('hex');
      },
    };
  });
}

function readBody(reader: Reader, record: BmpRecord, carried: Buffer[]): void {
  switch (record.type) {
    case 'ROUTE-MONITORING':
      readRouteMonitoring(reader, record, carried);
      break;
    case 'STATISTICS':
      readStatistics(reader, record);
      break;
    case 'PEER-DOWN':
      if (need(reader, 1, 'the reason')) readPeerDown(reader, record, carried);
      break;
    case 'PEER-UP':
      if (!need(reader, connection.forms[0].size, 'the connection')) break;
      connection.read(reader, record);
      if (takeBgp(reader, carried) && takeBgp(reader, carried)) readInformation(reader, record);
      break;
    case 'INITIATION':
      readInformation(reader, record);
      break;
    case 'TERMINATION':
      readTermination(reader, record);
      break;
    case 'ROUTE-MIRRORING':
      readMirroring(reader, record, carried);
  }
}
