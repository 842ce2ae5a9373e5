import { u8, u16, u32 } from '../../wire/codec.js';
import { defineField, field } from '../../wire/field.js';
import type { Finding } from '../../wire/finding.js';
import { Layout } from '../../wire/layout.js';
import { u16At } from '../../wire/octets.js';
import { type DecodeOptions, Reader } from '../../wire/reader.js';
import { hexNumber } from '../../wire/text.js';
import { readTlvs } from '../../wire/tlv-read.js';
import type { Decoded } from '../decoded.js';
import { isSet } from '../igp/bits.js';
import { verifyChecksum } from '../igp/checksum.js';
import { systemId } from '../igp/identifiers.js';
import { dropCascades, dropFindings, isLengthFault, isOverrun } from '../igp/length-faults.js';
import { flattenPrefixes, type WireAdvertisement } from '../igp/prefixes.js';
import { igpRules } from '../igp/rules.js';
import type { Advertisement, IsisRecord } from '../igp/schema.js';
import type { Envelope } from '../schema.js';
import { mergeCapabilities, type PlacedCapability } from './capabilities.js';
import { lspSpace } from './tlvs.js';

export const LSP_HEADER_SIZE = 27;
export const LSP_ID_AT = 12;
export const LSP_CHECKSUM_AT = 24;
/** PDU types by level. */
export const LSP_TYPES: Record<number, number> = { 1: 18, 2: 20 };
const STRAY_CODES = [1, 2];
const OVERLOAD = 0x04;
/** By the default metric; the three bits above it are for metrics that nobody uses. */
const ATTACHED = 0x08;
const PARTITION_REPAIR = 0x80;
const LEVEL_1_AND_2 = 0x03;
const TYPE_BLOCK_HELP = 'The partition, attached and overload bits, and the levels of the router.';

function describeTypeBlock(bits: number): string {
  return [
    bits & OVERLOAD && 'overloaded: not to be used for transit',
    bits & ATTACHED && 'attached to other areas',
    bits & PARTITION_REPAIR && 'repairs partitions',
    ['no level', 'a level 1 router', 'no level', 'a level 2 router'][bits & LEVEL_1_AND_2],
  ]
    .filter(Boolean)
    .join('; ');
}

const checksumAndFlags = defineField({
  label: 'Checksum and flags',
  help: 'A Fletcher checksum from the LSP ID on; then the partition, attached, overload and level bits.',
  size: 3,
  read(reader, into) {
    reader.skip('Checksum', 2);
    const bits = reader.bytes[reader.pos];
    if (bits & OVERLOAD) into.overload = true;
    if (bits & ATTACHED) into.attached = true;
    if (reader.tree?.full || bits & (OVERLOAD | ATTACHED))
      reader.show('Type block', 1, hexNumber(bits, 1), describeTypeBlock(bits), TYPE_BLOCK_HELP);
    else reader.pos++;
  },
  write: (from) =>
    Buffer.of(
      0,
      0,
      LEVEL_1_AND_2 | (isSet(from, 'overload') ? OVERLOAD : 0) | (isSet(from, 'attached') ? ATTACHED : 0),
    ),
});

/** From the lifetime to the first TLV. */
export const lspHeader = Layout.of<Advertisement>({
  title: 'LSP',
  reference: 'RFC 1195 §5.3',
  fields: [
    field('lifetime', 'Remaining lifetime', u16, 'Seconds until the LSP expires; 0 purges it.', {
      fallback: 1200,
      meaning: (seconds) => (seconds === 0 ? 'a purge' : 'seconds'),
    }),
    field('router', 'System ID', systemId, 'The router that made the LSP.'),
    field('pseudonode', 'Pseudonode', u8, 'Not zero if the LSP describes a LAN.', { fallback: 0, detail: true }),
    field('fragment', 'Fragment', u8, "A router's LSP may take up to 256 fragments.", { fallback: 0, detail: true }),
    field('sequence', 'Sequence number', u32, 'The highest number is the newest copy.', { fallback: 1 }),
    checksumAndFlags,
  ],
});

/** The level of the LSP in `pdu`, or undefined for any other IS-IS packet. */
export function lspLevel(pdu: Buffer): number | undefined {
  return [1, 2].find((level) => LSP_TYPES[level] === (pdu[4] & 0x1f));
}

/** Link layers pad short frames; the PDU says where it ends. */
export function declaredLspLength(pdu: Buffer): number {
  return pdu.length < LSP_HEADER_SIZE ? LSP_HEADER_SIZE : Math.max(LSP_HEADER_SIZE, u16At(pdu, 8));
}

export function decodeLsp(pdu: Buffer, options: DecodeOptions, envelope: Envelope): Decoded<IsisRecord> {
  const reader = new Reader(pdu, options);
  const advertisements = readLsp(reader);
  reader.leave(pdu.length);
  const { findings } = reader;
  const record: IsisRecord = {
    kind: 'isis',
    ...envelope,
    type: 'LSP',
    level: lspLevel(pdu) ?? 0,
    length: pdu.length,
    advertisements,
    findings,
  };
  return { record, tree: reader.tree?.finish('IS-IS', findings) };
}

/** Where the TLV that holds `offset` ends, provided that the TLVs add up to the LSP. */
function boundaryAfter(pdu: Buffer, offset: number): number {
  let boundary = pdu.length;
  let at = LSP_HEADER_SIZE;
  for (; at + 1 < pdu.length; at += 2 + pdu[at + 1]) if (at <= offset) boundary = at + 2 + pdu[at + 1];
  return at === pdu.length ? boundary : pdu.length;
}

/** After a wrong length, stray octets most easily pass for TLVs with the lowest codes. */
function dropStrayFaults(reader: Reader): void {
  const { bytes, findings } = reader;
  const first = findings.findIndex(isLengthFault);
  if (first === -1) return;
  for (let at = LSP_HEADER_SIZE; at + 1 < bytes.length; at += 2 + bytes[at + 1]) {
    const isWithin = ({ offset = 0 }: Finding): boolean => offset >= at && offset < at + 2 + bytes[at + 1];
    if (STRAY_CODES.includes(bytes[at])) dropFindings(reader, first + 1, isWithin);
  }
}

function readLsp(reader: Reader): Advertisement[] {
  const idLength = reader.bytes[3];
  if (reader.remaining < LSP_HEADER_SIZE || (idLength !== 0 && idLength !== 6)) {
    reader.report(
      igpRules['igp-overrun'],
      0,
      reader.remaining,
      `this is no ${LSP_HEADER_SIZE}-octet LSP header with 6-octet system IDs`,
    );
    return [];
  }
  for (const label of [
    'Protocol discriminator',
    'Header length',
    'Version',
    'ID length',
    'PDU type',
    'Version',
    'Reserved',
    'Maximum areas',
  ])
    reader.framing(label, 1);
  const length = reader.framing('PDU length', 2);
  reader.clamped = length > reader.end;
  if (length !== reader.end)
    reader.report(igpRules['igp-overrun'], 8, 2, `the PDU length is ${length}, but the LSP has ${reader.end} octets`);
  const wire: WireAdvertisement & { capabilities?: PlacedCapability[] } = { router: '', sequence: 0 };
  lspHeader.read(reader, wire);
  if (length !== reader.end) wire.malformed = true;
  if (wire.lifetime === 0) wire.purged = true;
  else if (!wire.malformed) verifyChecksum(reader, LSP_ID_AT, LSP_CHECKSUM_AT, wire);
  readTlvs(lspSpace, reader, wire);
  const { capabilities = [], ...rest } = wire;
  const lsp = flattenPrefixes(rest, true);
  if (reader.findings.some(isOverrun)) lsp.incomplete = true;
  dropCascades(reader, 0, isLengthFault, (offset) => boundaryAfter(reader.bytes, offset));
  dropStrayFaults(reader);
  mergeCapabilities(lsp, capabilities, lspLevel(reader.bytes) ?? 0, reader);
  return [lsp];
}
