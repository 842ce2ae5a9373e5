import { u16At } from '../../wire/octets.js';
import { Reader, type ReadOptions } from '../../wire/reader.js';
import { counted } from '../../wire/text.js';
import type { Decoded } from '../decoded.js';
import type { Envelope } from '../schema.js';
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
const REFRESH_SUBTYPES = ['a request', 'the start of the refresh', 'the end of the refresh'];

export interface DecodedBgp extends Decoded<BgpRecord> {
  /** Of an UPDATE: where its attributes lie, and what could not be parsed. */
  parts?: UpdateState;
}

/** Decodes one message, or as much of it as `bytes` holds. It never throws. */
export function decodeBgp(
  bytes: Buffer,
  peering: Peering,
  options: ReadOptions,
  envelope: Envelope,
  findQuote?: QuoteFinder,
): DecodedBgp {
  const reader = new Reader(bytes, options);
  const { findings } = reader;
  const { file, frame, ordinal, time, src, srcPort, dst, dstPort, stream, via, view, peer } = envelope;
  const type = TYPE_NAMES[bytes[HEADER_SIZE - 1]] ?? 'UNKNOWN';
  const length = bytes.length < MARKER_SIZE + 2 ? bytes.length : u16At(bytes, MARKER_SIZE);
  // The keys of an UPDATE are laid out in advance, so that the commonest record has one shape. `findings` comes last.
  const record = (
    type === 'UPDATE'
      ? {
          kind: 'bgp',
          file,
          frame,
          ordinal,
          time,
          src,
          srcPort,
          dst,
          dstPort,
          stream,
          via,
          view,
          peer,
          type,
          length,
          announced: undefined,
          withdrawn: undefined,
          endOfRib: undefined,
          attributes: undefined,
          srPolicy: undefined,
          verdict: undefined,
          stoppedAt: undefined,
          findings,
        }
      : { kind: 'bgp', ...envelope, type, length }
  ) as BgpRecord;
  let parts: UpdateState | undefined;
  if (readHeader(reader, peering, record)) {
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
  record.findings = findings;
  return { record, parts, tree: reader.tree?.finish(type, findings) };
}

/** True if there is enough of the body to read. */
function readHeader(reader: Reader, peering: Peering, { type, length }: BgpRecord): boolean {
  const { bytes } = reader;
  if (bytes.length < HEADER_SIZE) {
    reader.report(
      bgpRules['message-length'],
      0,
      bytes.length,
      `${counted(bytes.length, 'octet')} cannot hold a ${HEADER_SIZE}-octet header`,
    );
    return false;
  }
  if (!hasMarker(bytes, 0)) reader.report(bgpRules['message-marker'], 0, MARKER_SIZE, 'the marker is not all ones');
  reader.skip('Marker', MARKER_SIZE);
  reader.framing('Length', 2);
  const code = reader.framing('Type', 1, TYPE_NAMES);
  if (type === 'UNKNOWN') {
    reader.report(bgpRules['message-type'], HEADER_SIZE - 1, 1, `message type ${code} is unknown`);
    return false;
  }
  const complaint = lengthComplaint(type, length, bytes.length, peering);
  if (complaint) reader.report(bgpRules['message-length'], MARKER_SIZE, 2, `the length is ${length}, but ${complaint}`);
  return bytes.length >= LEAST_LENGTHS[code];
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
