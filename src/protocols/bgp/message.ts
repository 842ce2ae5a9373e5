import type { Finding } from '../../wire/finding.js';
import { u16At } from '../../wire/octets.js';
import { type DecodeOptions, Reader } from '../../wire/reader.js';
import { counted } from '../../wire/text.js';
import type { Decoded } from '../decoded.js';
import type { Envelope } from '../schema.js';
import { excuseLocalRoute, showCarrierNotes } from './carrier-notes.js';
import { familyName } from './families.js';
import { HEADER_SIZE, hasMarker, LEAST_LENGTHS, MARKER_SIZE, MESSAGE_CODES, STANDARD_MAX_LENGTH } from './header.js';
import { readNotification } from './notification.js';
import { readOpen } from './open.js';
import type { Peering } from './peering.js';
import type { QuoteFinder } from './quote.js';
import { bgpRules } from './rules.js';
import type { BgpRecord } from './schema.js';
import { readUpdate } from './update.js';
import { UpdateState } from './update-state.js';

const TYPE_NAMES: BgpRecord['type'][] = ['UNKNOWN', ...(Object.keys(MESSAGE_CODES) as (keyof typeof MESSAGE_CODES)[])];
const NO_FINDINGS: Finding[] = [];
const REFRESH_SUBTYPES = ['a request', 'the start of the refresh', 'the end of the refresh'];

export interface DecodedBgp extends Decoded<BgpRecord> {
  /** Of an UPDATE: where its attributes lie, and what could not be parsed. */
  parts?: UpdateState;
  /** Of a fragment that stops early: how many more octets it would take at least. It then has no findings. */
  missing?: number;
}

/** Decodes one message, or as much of it as `bytes` holds. It never throws. */
export function decodeBgp(
  bytes: Buffer,
  peering: Peering,
  options: DecodeOptions,
  envelope: Envelope,
  findQuote?: QuoteFinder,
): DecodedBgp {
  const reader = new Reader(bytes, options);
  if (reader.tree) showCarrierNotes(reader.tree, envelope);
  const decoded = readMessage(reader, MARKER_SIZE, peering, envelope, findQuote);
  decoded.tree = reader.tree?.finish(decoded.record.type, reader.findings);
  return decoded;
}

/** The caller sets `findings` when it has set the other keys, so that it comes last. */
export function newRecord(
  type: BgpRecord['type'],
  length: number,
  envelope: Envelope,
  fragment: BgpRecord['fragment'],
): BgpRecord {
  if (type !== 'UPDATE') return { kind: 'bgp', ...envelope, type, fragment, length } as BgpRecord;
  const { file, frame, ordinal, line, time, log, src, srcPort, dst, dstPort, stream, via, view, peer } = envelope;
  const { tableName, pathStatus, ribEntry } = envelope;
  // The keys of an UPDATE are laid out in advance, so that the commonest record has one shape.
  return {
    kind: 'bgp',
    file,
    frame,
    ordinal,
    line,
    time,
    log,
    src,
    srcPort,
    dst,
    dstPort,
    stream,
    via,
    view,
    peer,
    tableName,
    pathStatus,
    ribEntry,
    type,
    fragment,
    length,
    announced: undefined,
    withdrawn: undefined,
    endOfRib: undefined,
    attributes: undefined,
    srPolicy: undefined,
    verdict: undefined,
    stoppedAt: undefined,
    findings: NO_FINDINGS,
  };
}

/** Reads a message that has `markerSize` octets of its marker. The tree is left for the caller to finish. */
export function readMessage(
  reader: Reader,
  markerSize: number,
  peering: Peering,
  envelope: Envelope,
  findQuote?: QuoteFinder,
): DecodedBgp {
  const { bytes } = reader;
  const type = TYPE_NAMES[bytes[markerSize + 2]] ?? 'UNKNOWN';
  const length = bytes.length < markerSize + 2 ? bytes.length : u16At(bytes, markerSize);
  const fragment = markerSize === MARKER_SIZE ? undefined : type === 'UPDATE' ? 'update' : 'message';
  const record = newRecord(type, length, envelope, fragment);
  let parts: UpdateState | undefined;
  if (readHeader(reader, markerSize, peering, record)) {
    if (type === 'UPDATE') parts = readUpdate(reader, peering, record);
    else if (type === 'OPEN') readOpen(reader, peering, record);
    else if (type === 'NOTIFICATION') readNotification(reader, peering, record, findQuote);
    else if (type === 'ROUTE-REFRESH') readRouteRefresh(reader, record);
  }
  reader.leave(bytes.length);
  if (type === 'UPDATE') {
    record.announced ??= [];
    record.withdrawn ??= [];
    parts ??= new UpdateState(peering, bytes.length, bytes.length);
  }
  if (envelope.ribEntry?.local) excuseLocalRoute(reader);
  record.findings = reader.findings;
  // V8 turns an object that has grown by many keys into a dictionary, and one of those slows every later line of JSON.
  return { record: type === 'UPDATE' ? record : { ...record }, parts, tree: undefined };
}

/** True if there is enough of the body to read. */
function readHeader(reader: Reader, markerSize: number, peering: Peering, { type, length }: BgpRecord): boolean {
  const { bytes } = reader;
  const size = bytes.length + MARKER_SIZE - markerSize;
  if (size < HEADER_SIZE) {
    reader.report(
      bgpRules['message-length'],
      0,
      bytes.length,
      `${counted(bytes.length, 'octet')} cannot hold a ${HEADER_SIZE}-octet header`,
    );
    return false;
  }
  if (markerSize === MARKER_SIZE && !hasMarker(bytes, 0))
    reader.report(bgpRules['message-marker'], 0, MARKER_SIZE, 'the marker is not all ones');
  reader.skip('Marker', markerSize);
  reader.framing('Length', 2);
  const code = reader.framing('Type', 1, TYPE_NAMES);
  if (type === 'UNKNOWN') {
    reader.report(bgpRules['message-type'], markerSize + 2, 1, `message type ${code} is unknown`);
    return false;
  }
  const complaint = lengthComplaint(type, length, size, peering);
  if (complaint) reader.report(bgpRules['message-length'], markerSize, 2, `the length is ${length}, but ${complaint}`);
  return size >= LEAST_LENGTHS[code];
}

function lengthComplaint(
  type: keyof typeof MESSAGE_CODES,
  length: number,
  available: number,
  peering: Peering,
): string | undefined {
  const least = LEAST_LENGTHS[MESSAGE_CODES[type]];
  if (length < least) return `${type} takes at least ${least} octets`;
  if (length !== available) return `there are ${available} octets`;
  if (type === 'KEEPALIVE' && length !== least) return `KEEPALIVE takes exactly ${least} octets`;
  if (length <= STANDARD_MAX_LENGTH) return undefined;
  if (type === 'OPEN') return `OPEN takes at most ${STANDARD_MAX_LENGTH} octets`;
  return peering.receiver.offer?.extendedMessages === false && !peering.reencoded
    ? 'the receiver did not offer Extended Messages'
    : undefined;
}

function readRouteRefresh(reader: Reader, record: BgpRecord): void {
  const { bytes, pos } = reader;
  const [afi, subtype, safi] = [u16At(bytes, pos), bytes[pos + 2], bytes[pos + 3]];
  Object.assign(record, { afi, safi, subtype });
  reader.show('AFI', 2, String(afi));
  reader.show('Subtype', 1, String(subtype), REFRESH_SUBTYPES[subtype]);
  reader.show('SAFI', 1, String(safi), familyName(afi, safi));
  if (reader.remaining > 0) record.data = reader.rest('Outbound route filters');
}
