import type { ChunkParser } from '../../capture/frame.js';
import { InputError } from '../../capture/input-error.js';
import { RecordSplitter } from '../../capture/record-splitter.js';
import { captureRules } from '../../capture/rules.js';
import { timestamp } from '../../capture/timestamp.js';
import type { MonitoredPeers } from '../../protocols/bgp/monitored-peers.js';
import { AS_TRANS } from '../../protocols/bgp/open.js';
import type { TableDumps } from '../../protocols/mrt/dumps.js';
import {
  type Bgp4mp,
  decodeMrt,
  ESTABLISHED,
  MAX_MRT_LENGTH,
  MRT_HEADER_SIZE,
  mrtLengthAt,
  mrtTypeName,
} from '../../protocols/mrt/record.js';
import { findingOf } from '../../wire/finding.js';
import { u16At } from '../../wire/octets.js';
import { grouped } from '../../wire/text.js';
import type { RecordOutlet } from '../record-outlet.js';

const STATE_CHANGE = 'an MRT state change';

export function mrtParser(outlet: RecordOutlet, peers: MonitoredPeers, dumps: TableDumps): ChunkParser {
  dumps.beginInput();
  const splitter = new RecordSplitter({
    noun: 'an MRT record',
    headerSize: MRT_HEADER_SIZE,
    lengthAt(bytes, at) {
      const length = mrtLengthAt(bytes, at);
      if (length > MAX_MRT_LENGTH)
        throw new InputError(
          `an MRT record claims ${grouped(length)} bytes, above the limit of ${grouped(MAX_MRT_LENGTH)}: the file is corrupt`,
        );
      return length;
    },
    read(bytes) {
      if (dumps.read(bytes)) return;
      const record = decodeMrt(bytes);
      if (record === 'malformed')
        outlet.notice(
          [findingOf(captureRules['malformed-record'], `the ${mrtTypeName(bytes)} record has no valid peer header`)],
          undefined,
          { via: 'mrt' },
          { bytes },
        );
      else if (record === 'unsupported') outlet.passOver(`MRT ${mrtTypeName(bytes)}`, { via: 'mrt' });
      else replay(outlet, peers, dumps, record);
    },
  });
  return {
    write: (chunk) => splitter.write(chunk),
    end() {
      splitter.end();
      dumps.end();
    },
  };
}

function replay(outlet: RecordOutlet, peers: MonitoredPeers, dumps: TableDumps, record: Bgp4mp): void {
  dumps.end();
  const { peerAddress, localAddress, microseconds, content } = record;
  const moment = outlet.numbered(
    undefined,
    timestamp(record.seconds, (microseconds ?? 0) * 1000, microseconds === undefined ? 0 : 6),
  );
  // Some writers leave the local address out of state changes.
  if (record.isStateChange) {
    outlet.totals.passedOver.add('MRT state change');
    if (u16At(content, 0) === ESTABLISHED && u16At(content, 2) !== ESTABLISHED) {
      peers.end(peerAddress, STATE_CHANGE, moment);
      dumps.peerDown(peerAddress, STATE_CHANGE, moment);
    }
    return;
  }
  const session = peers.get(peerAddress);
  const [fromPeer] = session.peerings;
  fromPeer.monitoredRouter ??= dumps.routerOf(peerAddress);
  // RFC 6793 §9: AS_TRANS stands for a number that does not fit the header.
  if (record.peerAs !== AS_TRANS) fromPeer.sender.as ??= record.peerAs;
  if (record.localAs !== AS_TRANS) fromPeer.receiver.as ??= record.localAs;
  const side = record.isLocal ? 1 : 0;
  const { addPath = record.addPath, asSize = record.asSize } = outlet.options;
  session.peerings[side].assumed = { addPath, asSize };
  const [src, dst] = record.isLocal ? [localAddress, peerAddress] : [peerAddress, localAddress];
  session.message(side, content.subarray(0, 0xffff), { src, dst, via: 'mrt' }, moment);
}
