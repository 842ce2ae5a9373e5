import { ipv4, u8, u16, u32 } from '../../wire/codec.js';
import { type Field, field, shown } from '../../wire/field.js';
import type { Finding } from '../../wire/finding.js';
import { Layout } from '../../wire/layout.js';
import { u16At } from '../../wire/octets.js';
import { type DecodeOptions, Reader } from '../../wire/reader.js';
import { counted, hexNumber } from '../../wire/text.js';
import type { Decoded } from '../decoded.js';
import { verifyChecksum } from '../igp/checksum.js';
import {
  checkNothingLeft,
  dropCascades,
  dropFindings,
  isContentFault,
  isLengthFault,
  isOverrun,
  reportMisfit,
} from '../igp/length-faults.js';
import { flattenPrefixes, type WireAdvertisement } from '../igp/prefixes.js';
import { igpRules } from '../igp/rules.js';
import type { Advertisement, OspfRecord } from '../igp/schema.js';
import type { Envelope } from '../schema.js';
import { ospfv2Body } from './v2.js';
import { ospfv3Body } from './v3.js';

export const LS_UPDATE = 4;
const LSA_HEADER_SIZE = 20;
export const LSA_CHECKSUM_AT = 16;
export const MAX_AGE = 3600;
export const DO_NOT_AGE = 0x8000;
/** By version. */
export const OSPF_HEADER_SIZES: Record<number, number> = { 2: 24, 3: 16 };

function lsaHeader(type: Field<'lsType'>[]): Layout {
  return Layout.of<Advertisement>({
    title: 'LSA',
    reference: 'RFC 2328 §A.4.1',
    fields: [
      field('age', 'Age', u16, 'Seconds since it was made; 3600 flushes it.', { fallback: 1, detail: true }),
      ...type,
      field('linkStateId', 'Link state ID', ipv4, "Tells apart one router's LSAs of a type.", { detail: true }),
      field('router', 'Advertising router', ipv4, 'The router that made the LSA.', { detail: true }),
      field('sequence', 'Sequence number', u32, 'Signed; the highest is the newest copy.', {
        fallback: 0x80000001,
        detail: true,
        format: (value) => hexNumber(value, 4),
      }),
    ],
  });
}

/** Up to the checksum, by version. */
export const lsaHeaders: Record<number, Layout> = {
  2: lsaHeader([
    shown('Options', u8, 'Optional abilities of the router.', {
      detail: true,
      fallback: 0x42,
      format: (bits) => hexNumber(bits, 1),
    }),
    field('lsType', 'LS type', u8, 'The kind of LSA; 9 to 11 are opaque.', { detail: true }),
  ]),
  3: lsaHeader([
    field('lsType', 'LS type', u16, 'Flooding scope and function code.', {
      detail: true,
      format: (value) => hexNumber(value, 2),
    }),
  ]),
};

export function isLsUpdate(packet: Buffer): boolean {
  return packet[0] in OSPF_HEADER_SIZES && packet[1] === LS_UPDATE;
}

/** An authentication trailer may follow the packet. */
export function declaredOspfLength(packet: Buffer): number {
  return Math.max(OSPF_HEADER_SIZES[packet[0]] + 4, packet.length < 4 ? 0 : u16At(packet, 2));
}

export function decodeLsUpdate(packet: Buffer, options: DecodeOptions, envelope: Envelope): Decoded<OspfRecord> {
  const reader = new Reader(packet, options);
  const { findings } = reader;
  const record: OspfRecord = {
    kind: 'ospf',
    ...envelope,
    type: 'LS-UPDATE',
    version: packet[0],
    length: packet.length,
    routerId: undefined,
    area: undefined,
    instance: undefined,
    advertisements: [],
    findings,
  };
  if (packet.length >= OSPF_HEADER_SIZES[record.version] + 4) readLsUpdate(reader, record);
  else
    reader.report(igpRules['igp-overrun'], 0, packet.length, 'the packet is too short for the header of an LS Update');
  reader.leave(packet.length);
  return { record, tree: reader.tree?.finish(`OSPFv${record.version}`, findings) };
}

function readLsUpdate(reader: Reader, record: OspfRecord): void {
  reader.framing('Version', 1);
  reader.framing('Packet type', 1, { [LS_UPDATE]: 'LS Update' });
  const length = reader.framing('Packet length', 2);
  reader.clamped = length > reader.end;
  if (length !== reader.end)
    reader.report(
      igpRules['igp-overrun'],
      2,
      2,
      `the packet length is ${length}, but the packet has ${reader.end} octets`,
    );
  record.routerId = ipv4.read(reader.bytes, reader.pos);
  reader.show('Router ID', 4, record.routerId);
  record.area = ipv4.read(reader.bytes, reader.pos);
  reader.show('Area', 4, record.area);
  reader.skip('Checksum', 2);
  if (record.version === 2) {
    reader.framing('Authentication type', 2);
    reader.skip('Authentication', 8);
  } else {
    record.instance = reader.framing('Instance', 1);
    reader.skip('Reserved', 1);
  }
  const countAt = reader.pos;
  const count = reader.framing('Number of LSAs', 4);
  while (record.advertisements.length < count && reader.remaining >= LSA_HEADER_SIZE)
    record.advertisements.push(readLsa(reader, record));
  if (record.advertisements.length < count && !reader.clamped) {
    reader.report(
      igpRules['igp-overrun'],
      countAt,
      4,
      `the packet announces ${counted(count, 'LSA')}, but holds ${record.advertisements.length}`,
    );
  }
  // One LSA of the wrong length shifts all that follow it.
  if (reader.clamped || record.advertisements.length < count) dropCascades(reader, 0, isLengthFault);
}

/** RFC 8665 §9, RFC 8666 §10: a wrong length in a TLV that they define costs the whole LSA. */
function isSegmentRoutingLength({ id, reference }: Finding): boolean {
  return id === igpRules['igp-tlv-length'].id && /^RFC 866[56] /.test(reference);
}

function readBody(body: Layout, reader: Reader, lsa: WireAdvertisement): void {
  if (body.tryRead(reader, lsa)) {
    checkNothingLeft(reader, `the content of the ${body.title}`, body.reference);
    return;
  }
  // Nobody reads the body of an LSA that is being flushed.
  const message = `the body of the ${body.title} has ${counted(reader.remaining, 'octet')}; it takes at least ${body.forms[0].size}`;
  if (!lsa.purged) reportMisfit(reader, message, body.reference);
  reader.rest('Body');
}

function readLsa(reader: Reader, { version, instance = 0, advertisements }: OspfRecord): Advertisement {
  const { bytes, pos: at, tree } = reader;
  const body = version === 2 ? ospfv2Body(bytes[at + 3], bytes[at + 4]) : ospfv3Body(u16At(bytes, at + 2), instance);
  const length = u16At(bytes, at + LSA_HEADER_SIZE - 2);
  const findingsBefore = reader.findings.length;
  const fits = length >= LSA_HEADER_SIZE && length <= reader.remaining;
  if (!fits && !reader.clamped) {
    reader.report(
      igpRules['igp-overrun'],
      at,
      reader.remaining,
      `the LSA has length ${length}; it must be from ${LSA_HEADER_SIZE} to the ${reader.remaining} octets that are left`,
    );
  }
  const { clamped } = reader;
  reader.clamped = !fits;
  const outerEnd = reader.enter(fits ? length : reader.remaining);
  tree?.open(typeof body === 'string' ? body : body.title, at);
  const lsa: WireAdvertisement = { router: '', sequence: 0 };
  lsaHeaders[version].read(reader, lsa);
  lsa.checksum = u16At(bytes, reader.pos);
  reader.skip('Checksum', 2);
  reader.framing('Length', 2);
  verifyChecksum(reader, at + 2, at + LSA_CHECKSUM_AT, lsa);
  if (((lsa.age ?? 0) & ~DO_NOT_AGE) >= MAX_AGE) lsa.purged = true;
  if (typeof body === 'string') reader.rest('Body');
  else readBody(body, reader, lsa);
  // After a wrong length, this may be no LSA at all.
  if (lsa.badChecksum && advertisements.at(-1)?.malformed) dropFindings(reader, findingsBefore, isContentFault);
  const wrongLengths = reader.findings.slice(findingsBefore).filter(isSegmentRoutingLength);
  for (const finding of wrongLengths) {
    finding.message += ', so routers ignore the whole LSA';
    finding.reference = `${finding.reference.split(';')[0]}; ${version === 2 ? 'RFC 8665 §9' : 'RFC 8666 §10'}`;
  }
  if (!fits || wrongLengths.length > 0 || reader.findings.slice(findingsBefore).some(isOverrun)) lsa.malformed = true;
  dropCascades(reader, findingsBefore, isLengthFault);
  reader.leave(outerEnd);
  reader.clamped = clamped || !fits;
  tree?.close(
    reader.pos,
    `${lsa.linkStateId} from ${lsa.router}`,
    `sequence ${hexNumber(lsa.sequence, 4)}, ${lsa.purged ? 'flushed' : `age ${lsa.age} s`}`,
  );
  return flattenPrefixes(lsa);
}
