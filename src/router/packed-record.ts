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
  private readonly routes: Route | Pick<BgpRecord, 'announced' | 'withdrawn'>;
  private readonly verdict: BgpRecord['verdict'];
  private readonly attributes: BgpRecord['attributes'];
  private readonly stoppedAt: BgpRecord['stoppedAt'];
  private readonly findings: BgpRecord['findings'];
  private readonly slab: Buffer;
  private readonly start: number;
  private readonly length: number;
  private whole: Unpacked | undefined = undefined;

  /** Where the UPDATE is rejected, a wrong length may have changed how its bytes were read. */
  static canHold({ verdict, fragment, srPolicy }: BgpRecord, { isCut }: { isCut: boolean }): boolean {
    const isRejected = verdict === 'treat-as-withdraw' || verdict === 'session-reset';
    return !isRejected && !isCut && !fragment && srPolicy !== undefined;
  }

  constructor(
    record: BgpRecord,
    bytes: Buffer,
    store: ByteStore,
    private readonly options: DecodeOptions,
  ) {
    this.file = record.file;
    const { announced, withdrawn } = record;
    this.routes = announced?.length === 1 && withdrawn?.length === 0 ? announced[0] : { announced, withdrawn };
    this.verdict = record.verdict;
    this.attributes = record.attributes;
    this.stoppedAt = record.stoppedAt;
    this.findings = record.findings;
    this.start = store.add(bytes);
    this.slab = store.slab;
    this.length = bytes.length;
  }

  get announced(): BgpRecord['announced'] {
    return 'afi' in this.routes ? [this.routes] : this.routes.announced;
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
    record.announced = this.announced;
    record.withdrawn = 'afi' in this.routes ? [] : this.routes.withdrawn;
    record.attributes = this.attributes;
    record.srPolicy = readTunnels(reader).policy;
    record.verdict = this.verdict;
    record.stoppedAt = this.stoppedAt;
    record.findings = this.findings;
    return { record: moment.trace ? Object.assign(record, { [TRACE]: moment.trace }) : record, bytes, parts };
  }
}
