import { addressAt, ipv4At } from '../../wire/address.js';
import { u16At, u32At, uintAt } from '../../wire/octets.js';
import { counted } from '../../wire/text.js';
import { familyOf } from '../bgp/families.js';
import { familyKey } from '../bgp/peering.js';
import { PATH_ID_SIZE } from '../bgp/routes.js';
import { MRT_HEADER_SIZE } from './record.js';

// The records of a table dump (RFC 6396 §4.2 and §4.3, RFC 8050 §4).

export const PEER_INDEX_TABLE = 1;
const [HAS_IPV6_ADDRESS, HAS_WIDE_AS] = [1, 2];
const SEQUENCE_SIZE = 4;
const UNKNOWN_FAMILY = familyOf(familyKey(0, 0));

export interface DumpedPeer {
  address: string;
  as: number;
  routerId?: string;
}

export interface PeerIndex {
  collector: string | undefined;
  name: string | undefined;
  peers: DumpedPeer[];
  isWhole: boolean;
}

/** One route, as one peer gave it. */
export interface DumpedRoute {
  afi: number;
  safi: number;
  nlri: Buffer;
  pathId: Buffer | undefined;
  originated: number;
  attributes: Buffer;
}

interface RibRecord {
  sequence: number;
  entries: (DumpedRoute & { peerIndex: number })[];
  /** Why the record could not be read to its end. */
  fault: string | undefined;
}

function identifierAt(bytes: Buffer, at: number): string | undefined {
  return u32At(bytes, at) === 0 ? undefined : ipv4At(bytes, at);
}

export function readPeerIndex(record: Buffer): PeerIndex {
  const nameAt = MRT_HEADER_SIZE + 6;
  const countAt = nameAt + u16At(record, nameAt - 2);
  if (countAt + 2 > record.length) return { collector: undefined, name: undefined, peers: [], isWhole: false };
  const count = u16At(record, countAt);
  const peers: DumpedPeer[] = [];
  let at = countAt + 2;
  while (peers.length < count) {
    const addressSize = record[at] & HAS_IPV6_ADDRESS ? 16 : 4;
    const asSize = record[at] & HAS_WIDE_AS ? 4 : 2;
    const asAt = at + 5 + addressSize;
    if (asAt + asSize > record.length) break;
    peers.push({
      routerId: identifierAt(record, at + 1),
      address: addressAt(record, at + 5, addressSize),
      as: uintAt(record, asAt, asSize),
    });
    at = asAt + asSize;
  }
  return {
    collector: identifierAt(record, MRT_HEADER_SIZE),
    name: record.toString('utf8', nameAt, countAt) || undefined,
    peers,
    isWhole: peers.length === count && at === record.length,
  };
}

/** Where a record has its path identifiers. */
interface PathIds {
  beforeNlri?: boolean;
  inEntries?: boolean;
}

interface RibSubtype {
  /** Absent where the record names it. */
  family?: [afi: number, safi: number];
  /** The first that fills the record is taken. */
  readings: PathIds[];
}

const PLAIN: PathIds[] = [{}];
const IN_ENTRIES: PathIds[] = [{ inEntries: true }];
const RIB_SUBTYPES: Record<number, RibSubtype> = {
  2: { family: [1, 1], readings: PLAIN },
  3: { family: [1, 2], readings: PLAIN },
  4: { family: [2, 1], readings: PLAIN },
  5: { family: [2, 2], readings: PLAIN },
  6: { readings: PLAIN },
  8: { family: [1, 1], readings: IN_ENTRIES },
  9: { family: [1, 2], readings: IN_ENTRIES },
  10: { family: [2, 1], readings: IN_ENTRIES },
  11: { family: [2, 2], readings: IN_ENTRIES },
  // RFC 8050 §4.2 leaves the identifier with the NLRI; gobgpd puts it in the entries, as in the other subtypes.
  12: { readings: [{ beforeNlri: true }, ...IN_ENTRIES] },
};

export const isRibSubtype = (subtype: number): boolean => subtype in RIB_SUBTYPES;

function readEntries(record: Buffer, start: number, afi: number, safi: number, ids: PathIds): RibRecord {
  const end = record.length;
  const rib: RibRecord = { sequence: u32At(record, MRT_HEADER_SIZE), entries: [], fault: undefined };
  const nlriAt = start + (ids.beforeNlri ? PATH_ID_SIZE : 0);
  const nlriSize = nlriAt < end ? familyOf(familyKey(afi, safi)).measure(record, nlriAt, end) : 0;
  let at = nlriAt + nlriSize + 2;
  if (nlriSize === 0 || at > end) return { ...rib, fault: 'has no valid route' };
  const nlri = record.subarray(nlriAt, nlriAt + nlriSize);
  const count = u16At(record, at - 2);
  while (rib.entries.length < count) {
    const attributesAt = at + 8 + (ids.inEntries ? PATH_ID_SIZE : 0);
    const next = attributesAt + u16At(record, attributesAt - 2);
    if (next > end) return { ...rib, fault: `ends inside entry ${rib.entries.length + 1} of ${count}` };
    const idAt = ids.inEntries ? at + 6 : ids.beforeNlri ? start : undefined;
    rib.entries.push({
      afi,
      safi,
      nlri,
      pathId: idAt === undefined ? undefined : record.subarray(idAt, idAt + PATH_ID_SIZE),
      peerIndex: u16At(record, at),
      originated: u32At(record, at + 2),
      attributes: record.subarray(attributesAt, next),
    });
    at = next;
  }
  if (at < end) rib.fault = `has ${counted(end - at, 'octet')} after its last entry`;
  return rib;
}

/** Gives only the family if its routes have no known length, since the entries then cannot be found. */
export function readRib(record: Buffer, subtype: number): RibRecord | { afi: number; safi: number } {
  const { family, readings } = RIB_SUBTYPES[subtype];
  const start = MRT_HEADER_SIZE + SEQUENCE_SIZE + (family ? 0 : 3);
  if (start > record.length) return { sequence: 0, entries: [], fault: 'is too short for its header' };
  const [afi, safi] = family ?? [u16At(record, start - 3), record[start - 1]];
  if (familyOf(familyKey(afi, safi)) === UNKNOWN_FAMILY) return { afi, safi };
  const ribs = readings.map((ids) => readEntries(record, start, afi, safi, ids));
  return ribs.find(({ fault }) => fault === undefined) ?? ribs[0];
}

/** A record of the first TABLE_DUMP, which is one entry and names its peer. */
interface OldEntry extends DumpedRoute {
  view: number;
  sequence: number;
  peer: DumpedPeer;
}

export function readOldEntry(record: Buffer, afi: 1 | 2): OldEntry | undefined {
  const size = afi === 1 ? 4 : 16;
  const prefixAt = MRT_HEADER_SIZE + 4;
  const peerAt = prefixAt + size + 6;
  const attributesAt = peerAt + size + 4;
  const bits = record[prefixAt + size];
  if (attributesAt + u16At(record, attributesAt - 2) !== record.length || bits > size * 8) return undefined;
  return {
    afi,
    safi: 1,
    nlri: Buffer.concat([Buffer.of(bits), record.subarray(prefixAt, prefixAt + ((bits + 7) >> 3))]),
    pathId: undefined,
    originated: u32At(record, peerAt - 4),
    attributes: record.subarray(attributesAt),
    view: u16At(record, MRT_HEADER_SIZE),
    sequence: u16At(record, MRT_HEADER_SIZE + 2),
    peer: { address: addressAt(record, peerAt, size), as: u16At(record, peerAt + size) },
  };
}
