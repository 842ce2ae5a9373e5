import { type Moment, withoutTrace } from '../net/moment.js';
import { ATTRIBUTE_CODES, attributeHeaderSize } from '../protocols/bgp/attribute-header.js';
import type { Gate } from '../protocols/bgp/gates.js';
import { familyKey } from '../protocols/bgp/peering.js';
import { isPolicyRoute } from '../protocols/bgp/policy-update.js';
import type { Attributes, BgpRecord, Route } from '../protocols/bgp/schema.js';
import type { UpdateState } from '../protocols/bgp/update-state.js';
import type { Addressing } from '../protocols/outlet.js';
import type { ResolvedList } from '../topology/segments/resolve.js';
import { type Finding, findingOf, type Rule } from '../wire/finding.js';
import { digestOf, NO_BYTES } from '../wire/octets.js';
import type { DecodeOptions } from '../wire/reader.js';
import type { ByteStore } from './byte-store.js';
import type { Feed } from './feed.js';
import { PackedRecord } from './packed-record.js';
import { copyOf, isSame } from './plain-data.js';
import type { AnswerIn } from './requests/asked.js';

/** Why a gate does not let a route through. */
export interface Stop {
  gate: Gate;
  why: string;
  finding?: Finding;
}

export const stopBy = (gate: Gate, finding: Finding): Stop => ({ gate, why: finding.message, finding });

export const isCandidatePath = (route: Route): boolean => isPolicyRoute(route) && route.request === false;

export const familyOf = ({ afi, safi }: Pick<Route, 'afi' | 'safi'>): number => familyKey(afi, safi);

/** What the topology says of a candidate path. */
export interface Verification {
  resolved: ResolvedList[];
  findings: Finding[];
  /** Set if its own bytes passed, and the topology does not let it. */
  stop: Stop | undefined;
  /** A segment may be a Binding SID, so there is more to say once those are followed. */
  mayBeStitched?: boolean;
  /** That of the topology. */
  revision?: number;
}

export const UNVERIFIED: Verification = { resolved: [], findings: [], stop: undefined };

type Parts = Pick<UpdateState, 'rangeOf' | 'codes' | 'isCut' | 'isPart' | 'conditions' | 'brokenFamily' | 'shrink'>;

interface Content {
  record: BgpRecord;
  bytes: Buffer;
  parts: Parts;
}

const NO_ROUTES: readonly Route[] = [];
const NO_ADDRESSING: Addressing = {};
const NO_FINDINGS: Finding[] = [];
const NO_PARTS: Parts = {
  rangeOf: () => [0, 0],
  codes: [],
  isCut: false,
  isPart: false,
  conditions: undefined,
  brokenFamily: undefined,
  shrink() {},
};

/** An UPDATE as the gates leave it. */
export class Update {
  /** The BGP Identifiers that its policies are meant for. */
  headends: readonly string[] = [];
  /** By family, for what stops the routes of one family alone. */
  refusals: Map<number, Stop> | undefined = undefined;
  /** For all its other routes, as its receiver sees them. */
  stop: Stop | undefined = undefined;
  /** Why not even the headends that it names can use it. */
  obstacle: Stop | undefined = undefined;
  /** Why its path is invalid by its own bytes. */
  invalidity: Stop | undefined = undefined;
  /** What the topology said of its path when it came. */
  verification: Verification | undefined = undefined;
  /** With a verification: how many of its routes the sender has since replaced or withdrawn. */
  superseded: { routes: number } | undefined = undefined;
  /** Set if a route that already stands is better. That may change, so it stops nothing for good. */
  beaten: Stop | undefined = undefined;
  /** Set if it answers a request. */
  answer: AnswerIn<Update> | undefined = undefined;
  private digest: number | undefined = undefined;
  private ownOutline: Update | undefined = undefined;
  private isDetached = false;
  private content: Content | PackedRecord;

  constructor(
    record: BgpRecord,
    bytes: Buffer,
    parts: Parts,
    readonly moment: Moment,
    readonly addressing: Addressing,
    readonly feed: Feed,
    /** What the receiver keeps of the record's attributes. */
    public attributes: Attributes = record.attributes ?? {},
  ) {
    this.content = { record, bytes, parts };
  }

  private get whole(): Content {
    return this.content instanceof PackedRecord ? this.content.unpack(this) : this.content;
  }

  get record(): BgpRecord {
    return this.whole.record;
  }

  /** A view of the input, until `detach`. */
  get bytes(): Buffer {
    return this.whole.bytes;
  }

  get parts(): Parts {
    return this.whole.parts;
  }

  get announced(): readonly Route[] {
    const { content } = this;
    return (content instanceof PackedRecord ? content : content.record).announced ?? NO_ROUTES;
  }

  /** The same for UPDATEs that give a path the same content. */
  get policyDigest(): number {
    if (this.digest === undefined) {
      const [start, length] = this.parts.rangeOf(ATTRIBUTE_CODES.tunnel);
      this.digest = digestOf(this.bytes, start + attributeHeaderSize(this.bytes[start]), start + length);
    }
    return this.digest;
  }

  refuse(route: Route, stop: Stop): void {
    this.refusals = (this.refusals ?? new Map()).set(familyOf(route), stop);
  }

  stopOf(route: Route): Stop | undefined {
    return this.refusals?.get(familyOf(route)) ?? this.stop;
  }

  /** The earliest gate that stops any of its routes. */
  get firstStop(): Stop | undefined {
    return this.refusals?.values().next().value ?? this.stop ?? this.beaten;
  }

  /** Whether the route takes part in BGP's choice of a best route. */
  isEligible(route: Route): boolean {
    const gate = this.stopOf(route)?.gate;
    return !route.malformed && gate !== 'session' && gate !== 'syntax' && gate !== 'import';
  }

  /** Whether it gives some headend a candidate path to judge. */
  get hasPath(): boolean {
    if (this.parts.isPart) return false;
    for (const route of this.announced) if (isCandidatePath(route) && this.isEligible(route)) return true;
    return false;
  }

  /** Adds a finding on the attribute of this code. */
  report(rule: Rule, code: number, message: string, reference?: string): Finding {
    const finding = findingOf(rule, message, ...this.parts.rangeOf(code), reference);
    this.record.findings.push(finding);
    return finding;
  }

  /** A small copy, with all that a selection among paths reads. */
  outline(): Update {
    if (this.ownOutline) return this.ownOutline;
    const { kind, type, length, file, frame, ordinal, line, fragment, verdict, srPolicy: policy = {} } = this.record;
    const { preference, bindingSid, srv6BindingSids } = policy;
    const srPolicy = { preference, bindingSid: copyOf(bindingSid), srv6BindingSids: copyOf(srv6BindingSids) };
    const record = {
      kind,
      type,
      length,
      file,
      frame,
      ordinal,
      line,
      fragment,
      verdict,
      srPolicy,
      findings: NO_FINDINGS,
    };
    const outline = new Update(
      record,
      NO_BYTES,
      NO_PARTS,
      copyOf(withoutTrace(this.moment)),
      NO_ADDRESSING,
      this.feed,
      copyOf(this.attributes),
    );
    outline.digest = this.policyDigest;
    outline.headends = copyOf(this.headends);
    outline.superseded = this.superseded;
    outline.obstacle = this.obstacle;
    outline.invalidity = this.invalidity;
    outline.verification = this.verification && { ...UNVERIFIED, stop: this.verification.stop };
    this.ownOutline = outline;
    return outline;
  }

  /** Takes from an earlier UPDATE what they have alike, so that only one of them needs room for it. */
  shareWith({ attributes, headends }: Update): void {
    const { record } = this;
    if (isSame(this.headends, headends)) this.headends = headends;
    if (record.attributes !== this.attributes || !isSame(this.attributes, attributes)) return;
    record.attributes = attributes;
    this.attributes = attributes;
  }

  /** Lets it be kept without the buffer that it came in. */
  detach(): this {
    const { content } = this;
    if (this.isDetached || content instanceof PackedRecord) return this;
    content.bytes = content.record.srPolicy ? Buffer.from(content.bytes) : NO_BYTES;
    content.parts.shrink();
    this.isDetached = true;
    return this;
  }

  /** `detach`, for one among very many, once the gates are done with it. Its record reads as before. */
  pack(store: ByteStore, options: DecodeOptions): void {
    const { content } = this;
    if (content instanceof PackedRecord) return;
    // What the topology said of its segments holds on to them.
    if (this.verification || !PackedRecord.canHold(content.record, content.parts)) this.detach();
    else this.content = new PackedRecord(content.record, content.bytes, store, options);
  }
}
