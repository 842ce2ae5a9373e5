import { demote, findingOf } from '../../wire/finding.js';
import { u16At, u32At } from '../../wire/octets.js';
import type { Reader } from '../../wire/reader.js';
import { quoted } from '../../wire/text.js';
import { readTlvs } from '../../wire/tlv-read.js';
import { capabilitySpace } from './capabilities.js';
import { familyName } from './families.js';
import { CODES, SUBCODES } from './notification-codes.js';
import type { Peering } from './peering.js';
import { type QuoteFinder, readQuote } from './quote.js';
import { bgpRules } from './rules.js';
import type { BgpRecord } from './schema.js';

const [OPEN_ERROR, UPDATE_ERROR] = [2, 3];
export const CEASE = 6;
const UNSUPPORTED_CAPABILITY = 7;
const [TOO_MANY_PREFIXES, SHUTDOWN, RESET, HARD_RESET] = [1, 2, 4, 9];

export function describeNotification({ code, codeName, subcode, subcodeName, quoted }: BgpRecord): string {
  const detail = subcodeName ?? (subcode ? `subcode ${subcode}` : undefined);
  const error = [codeName ?? `code ${code}`, detail].filter(Boolean).join(': ');
  return quoted?.attribute ? `${error} (${quoted.attribute.name})` : error;
}

export function readNotification(reader: Reader, peering: Peering, record: BgpRecord, findQuote?: QuoteFinder): void {
  const { bytes, pos: at } = reader;
  const [code, subcode] = [bytes[at], bytes[at + 1]];
  reader.show('Error code', 1, String(code), CODES[code]);
  reader.show('Error subcode', 1, String(subcode), SUBCODES[code]?.[subcode]);
  readNotificationData(reader, peering, record, { code, subcode, at }, findQuote);
}

/** `at` is where the codes stand, if they are among the bytes. */
export function readNotificationData(
  reader: Reader,
  peering: Peering,
  record: BgpRecord,
  { code, subcode, at }: { code: number; subcode: number; at?: number },
  findQuote?: QuoteFinder,
): void {
  Object.assign(record, { code, codeName: CODES[code], subcode, subcodeName: SUBCODES[code]?.[subcode] });
  const before = reader.findings.length;
  if (reader.remaining > 0) readData(reader, peering, record, findQuote);
  if (code === CEASE) return;
  const message = `the connection was closed with ${describeNotification(record)}`;
  reader.findings.splice(
    before,
    0,
    findingOf(bgpRules['error-notification'], message, at, at === undefined ? undefined : 2),
  );
}

function readData(reader: Reader, peering: Peering, record: BgpRecord, findQuote?: QuoteFinder): void {
  const { bytes } = reader;
  let { code, subcode = 0 } = record;
  record.data = reader.hex(reader.pos, reader.end);
  if (code === CEASE && subcode === HARD_RESET && reader.remaining >= 2) {
    // RFC 8538 §3.1: the data is the NOTIFICATION that would have been sent.
    const [innerCode, innerSubcode] = [bytes[reader.pos], bytes[reader.pos + 1]];
    reader.show('Wrapped error code', 1, String(innerCode), CODES[innerCode]);
    reader.show('Wrapped error subcode', 1, String(innerSubcode), SUBCODES[innerCode]?.[innerSubcode]);
    [code, subcode] = [innerCode, innerSubcode];
  }
  if (code === UPDATE_ERROR) readQuote(reader, peering, record, subcode, findQuote);
  else if (code === OPEN_ERROR && subcode === UNSUPPORTED_CAPABILITY) {
    const before = reader.findings.length;
    readTlvs(capabilitySpace, reader, record);
    demote(reader.findings.slice(before), 'in the quoted capabilities');
  } else if (code === CEASE) readCease(reader, record, subcode);
  reader.rest('Data');
}

function readCease(reader: Reader, record: BgpRecord, subcode: number): void {
  const { bytes, pos } = reader;
  if ((subcode === SHUTDOWN || subcode === RESET) && bytes[pos] < reader.remaining) {
    // RFC 9003
    const length = reader.framing('Text length', 1);
    record.text = bytes.toString('utf8', pos + 1, pos + 1 + length);
    reader.show('Text', length, quoted(record.text));
  } else if (subcode === TOO_MANY_PREFIXES && reader.remaining === 7) {
    // RFC 4486 §4
    Object.assign(record, { afi: u16At(bytes, pos), safi: bytes[pos + 2], maxPrefixes: u32At(bytes, pos + 3) });
    reader.show('Family', 3, familyName(u16At(bytes, pos), bytes[pos + 2]));
    reader.show('Limit', 4, String(record.maxPrefixes), 'prefixes');
  }
}
