import { TRACE } from '../net/headers.js';
import type { Moment } from '../net/moment.js';
import { ATTRIBUTE_CODES, attributeHeaderSize } from '../protocols/bgp/attribute-header.js';
import { newRecord } from '../protocols/bgp/message.js';
import type { Peering } from '../protocols/bgp/peering.js';
import type { BgpRecord, Route } from '../protocols/bgp/schema.js';
import { UpdateState } from '../protocols/bgp/update-state.js';
import { envelopeOf } from '../protocols/envelope.js';
import type { Addressing } from '../protocols/outlet.js';
import { readTunnels } from '../protocols/sr-policy/tunnel.js';
import { type DecodeOptions, Reader } from '../wire/reader.js';
import type { ByteStore } from './byte-store.js';

// Decoded, an UPDATE with a policy takes twenty times the room of its bytes. A table that holds every policy of an input
// keeps what was decoded in the light of the connection, and makes the rest anew from the bytes when it is asked for.

export interface Unpacked {
  record: BgpRecord;
  bytes: Buffer;
  parts: UpdateState;
}

/** What its holder keeps anyway. */
interface Origin {
  moment: Moment;
  addressing: Addressing;
  feed: { peering: Peering };
}

/** The paths of one policy are read several times in a row. */
const MOST_UNPACKED = 64;
const unpacked: PackedRecord[] = [];

export class PackedRecord {
  private readonly file: BgpRecord['file'];
  /** Most UPDATEs have one route, which then needs no list. */
  private readonly announced: Route | BgpRecord['announced'];
  private readonly attributes: BgpRecord['attributes'];
  private readonly stoppedAt: BgpRecord['stoppedAt'];
  private readonly findings: BgpRecord['findings'];
  private readonly slab: Buffer;
  private readonly start: number;
  private readonly length: number;
  private whole: Unpacked | undefined = undefined;

  /** A fault may have changed how the bytes were read. */
  static canHold({ verdict, fragment, withdrawn, srPolicy }: BgpRecord, { isCut }: { isCut: boolean }): boolean {
    return verdict === 'ok' && !isCut && !fragment && withdrawn?.length === 0 && srPolicy !== undefined;
  }

  constructor(
    record: BgpRecord,
    bytes: Buffer,
    store: ByteStore,
    private readonly options: DecodeOptions,
  ) {
    this.file = record.file;
    this.announced = record.announced?.length === 1 ? record.announced[0] : record.announced;
    this.attributes = record.attributes;
    this.stoppedAt = record.stoppedAt;
    this.findings = record.findings;
    this.start = store.add(bytes);
    this.slab = store.slab;
    this.length = bytes.length;
  }

  /** The record is equal to the first, and has the very same list of findings. */
  unpack(origin: Origin): Unpacked {
    if (this.whole) return this.whole;
    if (unpacked.length === MOST_UNPACKED) for (const each of unpacked.splice(0)) each.whole = undefined;
    unpacked.push(this);
    this.whole = this.decode(origin);
    return this.whole;
  }

  private decode({ moment, addressing, feed }: Origin): Unpacked {
    const bytes = this.slab.subarray(this.start, this.start + this.length);
    const parts = UpdateState.skimmed(bytes, feed.peering);
    const [at, length] = parts.rangeOf(ATTRIBUTE_CODES.tunnel);
    const reader = new Reader(bytes, this.options);
    reader.pos = at + attributeHeaderSize(bytes[at]);
    reader.end = at + length;
    const record = newRecord('UPDATE', bytes.length, envelopeOf(moment, addressing, this.file), undefined);
    record.announced = Array.isArray(this.announced) ? this.announced : this.announced && [this.announced];
    record.withdrawn = [];
    record.attributes = this.attributes;
    record.srPolicy = readTunnels(reader).policy;
    record.verdict = 'ok';
    record.stoppedAt = this.stoppedAt;
    record.findings = this.findings;
    return { record: moment.trace ? Object.assign(record, { [TRACE]: moment.trace }) : record, bytes, parts };
  }
}
