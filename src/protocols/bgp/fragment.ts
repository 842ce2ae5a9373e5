import { type DecodeOptions, Reader } from '../../wire/reader.js';
import { asCutOff } from '../../wire/tree.js';
import type { Envelope } from '../schema.js';
import { bodyStart, markerSizeOf } from './fragment-header.js';
import type { Fragment } from './fragment-kinds.js';
import { missingFrom } from './fragment-outline.js';
import { readPart } from './fragment-parts.js';
import { HEADER_SIZE, LEAST_LENGTHS, MESSAGE_CODES } from './header.js';
import { type DecodedBgp, newRecord, readMessage } from './message.js';
import { readNotificationData } from './notification.js';
import type { Peering } from './peering.js';
import type { QuoteFinder } from './quote.js';
import { fillRecord, readUpdate } from './update.js';
import { UpdateState } from './update-state.js';

export { FRAGMENT_KINDS, type Fragment, type FragmentKind } from './fragment-kinds.js';

const LEAST_BODY = LEAST_LENGTHS[MESSAGE_CODES.UPDATE] - HEADER_SIZE;

/** Decodes bytes that have no BGP marker. It adds no bytes and no values, and never throws. */
export function decodeFragment(
  bytes: Buffer,
  fragment: Fragment,
  peering: Peering,
  options: DecodeOptions,
  envelope: Envelope,
  findQuote?: QuoteFinder,
): DecodedBgp {
  const reader = new Reader(bytes, options);
  const { record, parts } = readFragment(reader, fragment, peering, envelope, findQuote);
  const { kind } = fragment;
  const missing = kind === 'notification' ? 0 : missingFrom(bytes, kind, { ...options, ...peering.assumed });
  const tree = reader.tree?.finish(record.type, reader.findings);
  if (missing === 0) return { record, parts, tree };
  record.findings = [];
  record.endOfRib = undefined;
  if (parts) Object.assign(parts, { isPart: true, isCut: true });
  return { record, parts, missing, tree: tree && asCutOff(tree) };
}

/** The tree is left for the caller to finish. */
export function readFragment(
  reader: Reader,
  fragment: Fragment,
  peering: Peering,
  envelope: Envelope,
  findQuote?: QuoteFinder,
): DecodedBgp {
  const { bytes } = reader;
  const { kind } = fragment;
  if (kind === 'message' || (kind === 'update' && bodyStart(bytes) > 0))
    return readMessage(reader, markerSizeOf(bytes), peering, envelope, findQuote);
  const record = newRecord(kind === 'notification' ? 'NOTIFICATION' : 'UPDATE', bytes.length, envelope, kind);
  let parts: UpdateState | undefined;
  if (kind === 'notification') readNotificationData(reader, peering, record, fragment, findQuote);
  else if (kind === 'update' && bytes.length >= LEAST_BODY) parts = readUpdate(reader, peering, record);
  else {
    parts = kind === 'update' ? new UpdateState(peering, 0, 0) : readPart(reader, kind, peering, envelope.src);
    fillRecord(record, parts);
  }
  reader.leave(bytes.length);
  record.findings = reader.findings;
  return { record, parts, tree: undefined };
}
