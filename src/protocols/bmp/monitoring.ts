import { isUtf8 } from 'node:buffer';
import { formatTime } from '../../capture/timestamp.js';
import { u64 } from '../../wire/codec.js';
import { append } from '../../wire/field.js';
import { demote } from '../../wire/finding.js';
import { u16At, u32At } from '../../wire/octets.js';
import type { Reader } from '../../wire/reader.js';
import { hexNumber, quoted } from '../../wire/text.js';
import { readTlvs } from '../../wire/tlv-read.js';
import { capabilitySpace } from '../bgp/capabilities.js';
import { HEADER_SIZE, hasMarker } from '../bgp/header.js';
import type { PathStatus } from '../schema.js';
import { describeRouteNumbers, describeStatus, statesOf } from './path-status.js';
import { PATH_REASONS } from './path-status-names.js';
import type { BmpRecord } from './schema.js';
import { asInformation, eachTlv, INDEXED_HEADER_SIZE, type TlvHeader } from './tlvs.js';

// The TLVs of Route Monitoring (draft-ietf-grow-bmp-tlv §5.2). Each revision has moved their codes, and a message does not
// say which it follows. So a TLV is told by its shape, among the codes that some revision has given it.

const GROUP_BIT = 0x8000;
const PATH_STATUS = 5;
const LAST_DRAFT_CODE = 7;
const MAX_NAME_SIZE = 255;
/** Every status repeats its group, so together they may name only so many routes. */
const MAX_MARKED_ROUTES = 65536;

interface Message {
  reader: Reader;
  record: BmpRecord;
  carried: Buffer[];
  groups: Map<number, number[]>;
  markedRoutes: number;
}

type Tlv = Required<Pick<TlvHeader, 'code' | 'index'>> & { value: Buffer };

interface Shape {
  title: string;
  /** Absent where the shape is proof enough. */
  codes?: number[];
  fits(tlv: Tlv, message: Message): boolean;
  /** Returns the summary. */
  read(tlv: Tlv, message: Message): string | undefined;
}

function hasStatusShape({ code, value }: Tlv): boolean {
  if (value.length !== 4 && value.length !== 6) return false;
  if (code === PATH_STATUS) return true;
  const { status, unknownStatus } = statesOf(u32At(value, 0));
  const hasSoundReason = value.length === 4 || u16At(value, 4) in PATH_REASONS;
  return code > LAST_DRAFT_CODE && status.length > 0 && !unknownStatus && hasSoundReason;
}

function routesAt(index: number, { groups }: Message): number[] | undefined {
  if (index === 0) return undefined;
  return index & GROUP_BIT ? (groups.get(index) ?? []) : [index];
}

function readStatus({ code, index, value }: Tlv, message: Message): string {
  const { reader, record } = message;
  const bits = u32At(value, 0);
  const reason = value.length > 4 ? u16At(value, 4) : undefined;
  const status: PathStatus = {
    routes: routesAt(index, message),
    ...statesOf(bits),
    reason,
    reasonName: PATH_REASONS[reason ?? 0],
    probable: code !== PATH_STATUS || undefined,
  };
  message.markedRoutes += status.routes?.length ?? 1;
  append(record, 'pathStatus', status);
  reader.show('Status', 4, hexNumber(bits, 4), describeStatus({ ...status, reason: undefined }));
  if (reason !== undefined) reader.show('Reason', 2, String(reason), status.reasonName);
  return `${status.probable ? 'probably ' : ''}${describeStatus(status)}, for ${describeRouteNumbers(status.routes)}`;
}

const SHAPES: readonly Shape[] = [
  {
    title: 'BGP message',
    fits: ({ value }) => value.length >= HEADER_SIZE && hasMarker(value, 0),
    read({ value }, { carried }) {
      carried.push(value);
      return `${value.length} octets, shown next`;
    },
  },
  {
    title: 'Group',
    codes: [1, 2, 4],
    fits: ({ index, value: { length } }, { groups }) =>
      index >= GROUP_BIT && !groups.has(index) && length > 0 && length % 2 === 0,
    read({ index, value }, { reader, record, groups }) {
      const routes = Array.from({ length: value.length / 2 }, () => reader.framing('Route', 2));
      groups.set(index, routes);
      append(record, 'groups', { group: index - GROUP_BIT, routes });
      return `${index - GROUP_BIT}, of ${describeRouteNumbers(routes)}`;
    },
  },
  {
    title: 'VRF or table name',
    codes: [2, 3, 5],
    // A name for only some of the routes stays in `information`.
    fits: ({ index, value }, { record }) => index === 0 && record.tableName === undefined && isName(value),
    read({ value }, { record }) {
      record.tableName = value.toString();
      return quoted(record.tableName);
    },
  },
  {
    title: 'Stateless parsing',
    codes: [1, 3, 4, 6],
    fits: ({ value }) => value[1] === value.length - 2,
    read(_tlv, { reader, record }) {
      const since = reader.findings.length;
      readTlvs(capabilitySpace, reader, record);
      demote(reader.findings.slice(since), 'in BMP, not in an OPEN');
      return record.capabilities?.at(-1)?.name;
    },
  },
  {
    title: 'Path status',
    fits: (tlv, message) => hasStatusShape(tlv) && !isName(tlv.value) && message.markedRoutes < MAX_MARKED_ROUTES,
    read: readStatus,
  },
  {
    title: 'Sequence number',
    codes: [5],
    fits: ({ value }) => value.length === u64.size && !isName(value),
    read({ value }, { record }) {
      record.sequence = u64.read(value, 0);
      return String(record.sequence);
    },
  },
  {
    title: 'Timestamp',
    codes: [7],
    fits: ({ value }) => value.length === 5 || (value.length === 9 && u32At(value, 5) < 1e6),
    read({ value }, { record }) {
      const isFine = value.length > 5;
      const nanoseconds = isFine ? u32At(value, 5) * 1000 : 0;
      const time = formatTime({ seconds: u32At(value, 1), nanoseconds, digits: isFine ? 6 : 0 });
      append(record, 'timestamps', { type: value[0], time });
      return `${time}, of type ${value[0]}`;
    },
  },
];

function isName(value: Buffer): boolean {
  return value.length > 0 && value.length <= MAX_NAME_SIZE && isUtf8(value) && value.every((octet) => octet >= 0x20);
}

/** Whether such TLVs take exactly the rest. Senders of version 3 put them after the UPDATE. */
export function restIsTlvs({ bytes, pos, end }: Reader): boolean {
  let at = pos;
  while (at + INDEXED_HEADER_SIZE <= end) at += INDEXED_HEADER_SIZE + u16At(bytes, at + 2);
  return at === end && !hasMarker(bytes, pos);
}

export function readMonitoringTlvs(reader: Reader, record: BmpRecord, carried: Buffer[]): void {
  const message: Message = { reader, record, carried, groups: new Map(), markedRoutes: 0 };
  eachTlv(
    reader,
    record,
    (header, value) => {
      const tlv = { code: header.code, index: header.index ?? 0, value };
      if (header.enterprise !== undefined) return asInformation(record, header, value);
      const shape = SHAPES.find(({ codes, fits }) => (codes?.includes(tlv.code) ?? true) && fits(tlv, message));
      if (shape) return { title: shape.title, read: () => shape.read(tlv, message) };
      return asInformation(record, header, value, undefined, isName(value));
    },
    true,
  );
}
