import { timestamp } from '../../capture/timestamp.js';
import { type Moment, restingOn } from '../../net/moment.js';
import type { Side } from '../../net/tcp-connection.js';
import { u32At } from '../../wire/octets.js';
import { findBgpHeader, HEADER_SIZE, MESSAGE_CODES } from '../bgp/header.js';
import { MonitoredPeers } from '../bgp/monitored-peers.js';
import {
  CAPABILITY_CODES,
  ENCODING_CAPABILITY_CODES,
  familyKey,
  type MonitoredRouter,
  type StatedEncoding,
} from '../bgp/peering.js';
import { BgpSession } from '../bgp/session.js';
import type { Remnant } from '../decoded.js';
import type { Addressing, Outlet } from '../outlet.js';
import type { Session } from '../protocol.js';
import type { View } from '../schema.js';
import { BMP_HEADER_SIZE, hasPeerHeader, PEER_HEADER_SIZE } from './header.js';
import { type DecodedBmp, decodeBmp, LOC_RIB, ROUTER_NOTIFIED } from './message.js';
import type { BmpPeer, BmpRecord } from './schema.js';
import { INDEXED_HEADER_SIZE } from './tlvs.js';

const [PEER, ROUTER] = [0, 1] as const;

/** One router's reports to a monitoring station. */
export class BmpSession implements Session {
  private peers: MonitoredPeers;
  private router: MonitoredRouter | undefined;
  private input: number | undefined;
  /** From each peer's Peer Up. */
  private readonly connections = new WeakMap<BgpSession, { record: BmpRecord; moment: Moment }>();

  constructor(private readonly outlet: Outlet) {
    this.peers = new MonitoredPeers(outlet);
  }

  message(_side: Side, bytes: Buffer, addressing: Addressing, arrival: Moment): void {
    const { outlet } = this;
    const moment = outlet.numbered(arrival, reportedTime(bytes));
    const decoded = decodeBmp(bytes, outlet.options, outlet.envelope(moment, addressing));
    const { record, carried } = decoded;
    const router = this.routerOf(record, moment);
    if (!isBareUpdate(decoded, bytes)) outlet.emit(decoded, bytes, moment);
    const { peer } = record;
    if (peer === undefined) return;

    const key = `${peer.type} ${peer.rd} ${peer.type === LOC_RIB ? peer.routerId : peer.address}`;
    const session = this.peers.get(key);
    if (record.type === 'PEER-UP') this.connections.set(session, { record, moment });
    const carriedAt = restingOn(moment, this.connections.get(session)?.moment);
    this.describe(session, peer, router);
    const report = {
      stream: addressing.stream,
      via: 'bmp',
      peer: { type: peer.type, flags: peer.flags, rd: peer.rd },
      tableName: record.tableName,
      pathStatus: record.pathStatus,
    } as const;
    for (const [index, message] of carried.entries()) {
      const side = senderOf(record, peer, index);
      const view = message[HEADER_SIZE - 1] === MESSAGE_CODES.UPDATE ? viewOf(record, peer) : undefined;
      session.peerings[side].stated = statedEncoding(record, peer, side);
      session.message(side, message, { ...this.endsOf(session, peer, side), ...report, view }, carriedAt);
    }
    if (peer.rd === undefined) router.routerId ??= session.peerings[PEER].receiver.routerId;
    if (record.type === 'PEER-DOWN')
      this.peers.end(key, `a BMP Peer Down${record.reasonName ? ` (${record.reasonName})` : ''}`, moment);
  }

  /** A cut message may hold the start of a BGP message. */
  remnant(side: Side, bytes: Buffer): Remnant {
    const start = findBgpHeader(bytes, 0);
    return start === -1 ? { bytes } : new BgpSession(this.outlet).remnant(side, bytes.subarray(start));
  }

  /** A bare stream goes on in the next file, unless that starts like a new one or nothing says who the router was. */
  private routerOf({ type, src }: BmpRecord, { input }: Moment): MonitoredRouter {
    const isNextFile = src === undefined && this.input !== undefined && this.input !== input;
    this.input = input;
    if (isNextFile && (type === 'INITIATION' || type === 'PEER-UP' || this.router?.routerId === undefined)) {
      this.peers = new MonitoredPeers(this.outlet);
      this.router = undefined;
    }
    this.router ??= { name: src ?? `input ${input}`, address: src, routerId: undefined };
    return this.router;
  }

  private describe({ peerings }: BgpSession, peer: BmpPeer, router: MonitoredRouter): void {
    const { sender, receiver } = peerings[PEER];
    // RFC 9069 §5.1: the header of a Loc-RIB describes the router itself.
    for (const speaker of peer.type === LOC_RIB ? [sender, receiver] : [sender]) {
      speaker.as ??= peer.as;
      if (peer.routerId !== '0.0.0.0') speaker.routerId ??= peer.routerId;
    }
    const { addPath, asSize = peer.flags.includes('A') ? 2 : 4 } = this.outlet.options;
    for (const peering of peerings) {
      peering.assumed = { addPath, asSize };
      peering.monitoredRouter = router;
    }
  }

  private endsOf(session: BgpSession, peer: BmpPeer, side: Side): Addressing {
    const { localAddress, localPort, remotePort } = this.connections.get(session)?.record ?? {};
    return side === PEER
      ? { src: peer.address, srcPort: remotePort, dst: localAddress, dstPort: localPort }
      : { src: localAddress, srcPort: localPort, dst: peer.address, dstPort: remotePort };
  }
}

/** Route Monitoring that holds nothing else needs no record beside its UPDATE's. */
function isBareUpdate({ record, carried }: DecodedBmp, bytes: Buffer): boolean {
  if (record.type !== 'ROUTE-MONITORING' || record.findings.some(({ severity }) => severity !== 'note')) return false;
  const framing = BMP_HEADER_SIZE + PEER_HEADER_SIZE + (record.version > 3 ? INDEXED_HEADER_SIZE : 0);
  return carried.reduce((sum, { length }) => sum + length, framing) >= bytes.length;
}

/** The capabilities of stateless parsing are the router's own, so the direction decides what ADD-PATH means. */
function statedEncoding({ capabilities }: BmpRecord, peer: BmpPeer, side: Side): StatedEncoding | undefined {
  if (capabilities === undefined) return undefined;
  const otherWay = peer.type === LOC_RIB ? undefined : side === PEER ? 'send' : 'receive';
  const familiesOf = (wanted: number): number[] =>
    capabilities
      .flatMap(({ code, families = [] }) => (code === wanted ? families : []))
      .filter(({ mode, maxLabels = 2 }) => (mode === undefined ? maxLabels > 1 : mode !== otherWay))
      .map(({ afi, safi }) => familyKey(afi, safi));
  return {
    pathIds: familiesOf(CAPABILITY_CODES.addPath),
    labelStacks: familiesOf(ENCODING_CAPABILITY_CODES.multipleLabels),
  };
}

/** RFC 7854 §4.2, RFC 8671 §4 and RFC 9069 §4.1 */
function viewOf(record: BmpRecord, { type, flags }: BmpPeer): View {
  if (type === LOC_RIB) return 'loc-rib';
  // A mirrored message is the one that was on the wire.
  if (record.type === 'ROUTE-MIRRORING') return flags.includes('O') ? 'out-post-policy' : 'pre-policy';
  const stage = flags.includes('L') ? 'post-policy' : 'pre-policy';
  return flags.includes('O') ? `out-${stage}` : stage;
}

function senderOf({ type, reason }: BmpRecord, peer: BmpPeer, index: number): Side {
  if (type === 'PEER-UP') return index === 0 ? ROUTER : PEER;
  if (type === 'PEER-DOWN') return reason === ROUTER_NOTIFIED ? ROUTER : PEER;
  return peer.flags.includes('O') ? ROUTER : PEER;
}

/** The time in the peer header, for a stream that comes without a capture's. */
function reportedTime(bytes: Buffer): Moment['time'] {
  const end = BMP_HEADER_SIZE + PEER_HEADER_SIZE;
  if (!hasPeerHeader(bytes[BMP_HEADER_SIZE - 1]) || bytes.length < end || u32At(bytes, end - 8) === 0) return undefined;
  return timestamp(u32At(bytes, end - 8), u32At(bytes, end - 4) * 1000, 6);
}
