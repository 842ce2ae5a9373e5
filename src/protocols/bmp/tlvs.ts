import { append } from '../../wire/field.js';
import { u16At } from '../../wire/octets.js';
import type { Reader } from '../../wire/reader.js';
import { quoted } from '../../wire/text.js';
import { namesFrom } from '../sr-policy/names.js';
import { bmpRules } from './rules.js';
import type { BmpRecord } from './schema.js';

// BMP's TLVs are no `TlvSpace`: an index may stand outside the length, and in version 4 the code does not tell the type.

const ENTERPRISE_BIT = 0x8000;
export const INDEXED_HEADER_SIZE = 6;
const INFORMATION = namesFrom(0, [
  'String',
  'System description',
  'System name',
  'VRF or table name',
  'Administrative label',
]);

export interface TlvHeader {
  code: number;
  /** In Route Monitoring, the routes that it is about. */
  index?: number;
  /** Whose code it is, if not IANA's. */
  enterprise?: number;
}

/** How to read one TLV. `read` gives its summary, and what it leaves of the value is shown as that. */
interface TlvReading {
  title: string | undefined;
  read(): string | undefined;
}

export function need(reader: Reader, size: number, what: string): boolean {
  if (reader.remaining < size)
    reader.report(bmpRules['bmp-malformed'], reader.pos, reader.remaining, `${what} is cut short`);
  return reader.remaining >= size;
}

/** `choose` gets the value; when its reading runs, the reader is bounded to that. */
export function eachTlv(
  reader: Reader,
  { version }: BmpRecord,
  choose: (header: TlvHeader, value: Buffer) => TlvReading,
  hasIndex = false,
): void {
  const { bytes, tree } = reader;
  const headerSize = hasIndex ? INDEXED_HEADER_SIZE : 4;
  while (reader.remaining > 0 && need(reader, headerSize, 'a TLV header')) {
    const { pos } = reader;
    const [type, length] = [u16At(bytes, pos), u16At(bytes, pos + 2)];
    if (!need(reader, headerSize + length, 'a TLV')) return;
    const isPrivate = (version > 3 || hasIndex) && type >= ENTERPRISE_BIT && length >= 4;
    const header: TlvHeader = {
      code: isPrivate ? type - ENTERPRISE_BIT : type,
      index: hasIndex ? u16At(bytes, pos + 4) : undefined,
      enterprise: isPrivate ? bytes.readUInt32BE(pos + headerSize) : undefined,
    };
    const value = bytes.subarray(pos + headerSize + (isPrivate ? 4 : 0), pos + headerSize + length);
    const { title, read } = choose(header, value);
    tree?.open(title ?? `Type ${header.code}${isPrivate ? ` of enterprise ${header.enterprise}` : ''}`, pos, 'folded');
    reader.framing('Type', 2);
    reader.framing('Length', 2);
    if (hasIndex) reader.framing('Index', 2);
    const outerEnd = reader.enter(length);
    if (isPrivate) reader.framing('Enterprise', 4);
    const summary = read();
    if (reader.remaining > 0) reader.show('Value', reader.remaining, summary);
    reader.leave(outerEnd);
    tree?.close(reader.pos, summary);
  }
}

/** Keeps a TLV in `information`, as text or as bytes. */
export function asInformation(
  record: BmpRecord,
  { code, index, enterprise }: TlvHeader,
  value: Buffer,
  name?: string,
  isText = false,
): TlvReading {
  return {
    title: name,
    read() {
      const content = value.toString(isText ? 'utf8' : 'hex');
      append(record, 'information', { code, name, index, enterprise, [isText ? 'text' : 'raw']: content });
      return isText ? quoted(content) : content;
    },
  };
}

export function readInformation(reader: Reader, record: BmpRecord): void {
  eachTlv(reader, record, (header, value) => {
    const name = header.enterprise === undefined ? INFORMATION[header.code] : undefined;
    return asInformation(record, header, value, name, name !== undefined);
  });
}
