import { FIRST_FLEXIBLE_ALGORITHM, SPECIAL_LABELS } from '../../protocols/sr-policy/names.js';
import { segmentTypes } from '../../protocols/sr-policy/segments.js';
import { FIRST_ORDINARY_LABEL } from '../../protocols/sr-policy/sid-fields.js';
import { numberOf } from '../bits.js';
import { Routing } from '../paths/routing.js';
import { topologyRules } from '../rules.js';
import type { OwnedSid } from '../srv6.js';
import type { Device } from '../topology.js';
import { adjacencyHop } from './adjacency-hop.js';
import { bindingHop, type ReaderContext } from './binding-hop.js';
import { sidHop } from './container-hop.js';
import { endHop } from './end-hop.js';
import { hasEndpoint } from './endpoint.js';
import { asksForVerification, mayStartAt, resolutionFault, type SegmentFault, verificationFault } from './faults.js';
import { type AnySegment, type Hop, lost, type Move, namesOf, type Sid, type Unnamed } from './hop.js';
import { describeMplsSid, guessedHop, labelHop, type MplsSid, unknownLabel } from './label-hop.js';
import { landingOf } from './landing.js';
import { prefixHop } from './prefix-hop.js';

const [IMPLICIT_NULL, ENTROPY_INDICATOR] = [3, 7];
/** They move no packet (RFC 3032 §2.1, RFC 9256 §5.1). */
const NULL_LABELS = [0, 2, IMPLICIT_NULL];

/** Goes through the segments of one list, each from where the one before has left the packet. */
export class ListReader {
  readonly hops: (Hop | undefined)[] = [];
  /** By segment. */
  readonly moves: Move[][] = [];
  readonly faults: SegmentFault[] = [];
  /** Where the packet is. Empty if that is not known. */
  position: readonly Device[];
  /** Traffic comes to each router of `position`, and not just to one of them. */
  isExact: boolean;
  /** Why `position` is not known. */
  private why: string;
  /** The position rests on a guess, so nothing is held against the list because of it. */
  isGuess = false;
  /** It rests on a Binding SID, which the headend does not follow when it validates the list. */
  private isStitched = false;
  private replacing: OwnedSid | undefined;

  constructor(
    private readonly reading: ReaderContext,
    private readonly segments: readonly AnySegment[],
    private readonly ends: { headend?: string; start: readonly Device[]; endpoint: string | undefined },
    /** The Binding SIDs that have led here, each with its router. */
    private readonly trail: readonly string[] = [],
  ) {
    this.position = ends.start;
    this.isExact = ends.start.length === 1;
    this.why = `the topology does not show the headend${ends.headend === 'unknown' ? '' : `, ${ends.headend}`}`;
    for (const [at, segment] of segments.entries()) this.read(segment, at);
  }

  private read(segment: AnySegment, at: number): void {
    const meaning = this.meaningOf(segment, at);
    const hop = meaning && 'to' in meaning ? meaning : undefined;
    const moves: Move[] = this.position.length === 0 || this.isGuess ? [lost(this.why)] : [];
    this.hops.push(
      hop?.details?.kind && this.isGuess && segment.sid === undefined
        ? { ...hop, details: { ...hop.details, guessed: true } }
        : hop,
    );
    this.moves.push(moves);
    if (meaning === undefined) return;
    if ('why' in meaning) {
      if (meaning.problem && !this.isGuess)
        this.faults.push({ rule: meaning.problem[0], message: meaning.problem[1], at });
      moves.push(lost(meaning.why));
      this.loseTrack(meaning.why);
      return;
    }
    for (const [rule, message] of meaning.problems) this.faults.push({ rule, message, at });
    for (const fault of this.obstaclesTo(meaning, segment, at)) {
      this.faults.push({ ...fault, at });
      moves.push(lost(fault.message));
    }
    this.moves[at] = moves.length === 0 ? meaning.moves : [...moves, ...meaning.moves];
    this.advance(meaning);
  }

  private loseTrack(why: string): void {
    if (this.position.length > 0) this.why = why;
    this.position = [];
  }

  private advance(hop: Hop): void {
    const { moves, details, to, isDoubtful } = hop;
    const last = moves.at(-1);
    const { routers: devices, isExact } = landingOf(
      this.reading.topology,
      { routers: this.position, isExact: this.isExact },
      hop,
    );
    if (devices.length === 0) {
      this.loseTrack(last?.kind === 'lost' ? last.why : `the input does not show ${to}`);
      return;
    }
    this.position = devices;
    this.isExact = isExact;
    // A segment that names its node or link, or is routed by a locator, does not depend on where it is read.
    if (details?.kind === undefined || (details.behavior ?? details.hops) !== undefined) this.isGuess = false;
    if (details?.kind === undefined && devices.length === 1) this.isStitched = false;
    if (!isDoubtful) return;
    this.isGuess = true;
    this.why = `what is known of ${to} has a wrong checksum`;
  }

  /** Undefined for a segment that leaves the packet where it is. */
  private meaningOf(segment: AnySegment, at: number): Hop | Unnamed | undefined {
    const { topology } = this.reading;
    const type = segment.raw === undefined ? segmentTypes.get(segment.type) : undefined;
    const { replacing } = this;
    this.replacing = undefined;
    if (type === undefined) return { why: `segment ${at + 1} cannot be read` };
    if (type.descriptor.length > 0) {
      const isSrv6 = type.plane === 'SRv6';
      // Validity must not depend on other policies, which may depend on this one.
      const readers = this.isStitched || this.isGuess ? [] : this.position.flatMap(({ nodes }) => nodes);
      const full = { code: 0, ...segment };
      const namesNode = segment.node !== undefined && segment.localInterfaceId === undefined;
      const hop = !namesNode
        ? adjacencyHop(topology, full, isSrv6)
        : isSrv6
          ? endHop(topology, full)
          : prefixHop(topology, full, at === 0 ? [] : readers);
      // What follows a SID of REPLACE-CSID is packed, however that SID was given.
      const [sid] = hop?.sids ?? [];
      if (typeof sid === 'string')
        this.replacing = topology.srv6Sids.longestMatch(numberOf(sid)).find(({ flavor }) => flavor === 'replace');
      return hop ?? { why: `the input does not show what segment ${at + 1} names` };
    }
    if (segment.sid !== undefined) return this.readSid(segment, segment.sid, at, replacing);
    const { label, index } = segment;
    if (label === undefined)
      return index === undefined ? { why: `segment ${at + 1} has no SID` } : this.readLabel({ index }, at);
    // RFC 6790 §4.2: the indicator and the label after it only spread the load.
    if (
      NULL_LABELS.includes(label) ||
      label === ENTROPY_INDICATOR ||
      this.segments[at - 1]?.label === ENTROPY_INDICATOR
    )
      return undefined;
    if (label < FIRST_ORDINARY_LABEL) return { why: `label ${label} is ${SPECIAL_LABELS[label] ?? 'reserved'}` };
    return this.readLabel({ label }, at);
  }

  private readLabel(sid: MplsSid, at: number): Hop | Unnamed {
    const { topology, findBinding } = this.reading;
    const { position } = this;
    if (position.length === 0) {
      const guess = at === 0 ? guessedHop(topology, sid) : undefined;
      this.isGuess ||= guess !== undefined;
      return guess ?? { why: this.why };
    }
    const meaning = labelHop(topology, sid, position);
    if (meaning) return meaning;
    const bound = sid.label === undefined ? undefined : this.follow(sid.label, position);
    if (bound) return bound;
    const reasons = position.map((reader) => unknownLabel(topology, sid, reader));
    const isSure = reasons.every(({ problem }) => problem) && (findBinding !== undefined || sid.label === undefined);
    return isSure
      ? reasons[0]
      : { why: reasons.find(({ problem }) => !problem)?.why ?? `${describeMplsSid(sid)} may be a Binding SID` };
  }

  private readSid(
    { behavior, structure }: AnySegment,
    sid: string,
    at: number,
    replacing: OwnedSid | undefined,
  ): Hop | Unnamed {
    const { topology, findBinding } = this.reading;
    let dead: Unnamed | undefined;
    const bound = (value: string, owners: readonly Device[]): Hop | undefined => {
      const meaning = this.follow(value, owners);
      if (meaning && 'why' in meaning) dead ??= meaning;
      return meaning && 'to' in meaning ? meaning : undefined;
    };
    const isEndpoint = (owners: readonly Device[]): boolean =>
      at === this.segments.length - 1 && owners.every((owner) => hasEndpoint(topology, owner, this.ends.endpoint));
    const stated = { behavior, structure };
    const read = sidHop({ topology, readers: this.position, bound, isEndpoint, replacing, stated }, sid);
    this.replacing = read.replacing;
    if (dead?.problem) return dead;
    const { meaning } = read;
    if (findBinding && !dead) return meaning;
    return 'why' in meaning ? { why: meaning.why } : { ...meaning, problems: [] };
  }

  private follow(sid: Sid, owners: readonly Device[]): Hop | Unnamed | undefined {
    const { reading, trail } = this;
    const meaning = bindingHop(reading, sid, owners, trail, (...rest) => new ListReader(reading, ...rest));
    this.isStitched ||= meaning !== undefined;
    return meaning;
  }

  /** The faults past which the way of the packet is not known. */
  private obstaclesTo(hop: Hop, segment: AnySegment, at: number): SegmentFault[] {
    const isOwnLink =
      at === 0 && !asksForVerification(segment) && mayStartAt(this.reading.topology, hop, this.ends.headend);
    const unresolved = isOwnLink ? undefined : resolutionFault(hop, segment);
    const mismatch = verificationFault(hop, segment);
    const misplaced = this.isGuess || hop.isDoubtful || unresolved ? undefined : this.placeFault(hop, at);
    return [unresolved, mismatch, misplaced].filter((fault) => fault !== undefined);
  }

  /** Whether the segment can be taken from where the packet is. */
  private placeFault({ moves: [first], from, to }: Hop, at: number): SegmentFault | undefined {
    const { topology } = this.reading;
    const { position } = this;
    if (position.length === 0) return undefined;
    if (first?.kind === 'cross') {
      const others = position.filter(
        (device) => !first.crossings.some((each) => topology.deviceOf(each.from) === device),
      );
      if (others.length < (this.isExact ? 1 : position.length)) return undefined;
      const also = others.length < position.length ? ' too' : '';
      const before = at === 0 ? 'the headend is' : 'the segment before ends at';
      return {
        rule: topologyRules['segment-out-of-place'],
        message: `the link ${from} → ${to} starts at ${from}, but ${before} ${namesOf(others)}${also}`,
      };
    }
    if (first?.kind !== 'route' || first.goal.algorithm < FIRST_FLEXIBLE_ALGORITHM) return undefined;
    const reasons = position.map((device) => topology.derived(Routing).whyCutOff(device, first.goal));
    const [why] = reasons;
    if (why === undefined || reasons.includes(undefined)) return undefined;
    return { rule: topologyRules['segment-unreachable'], message: why, failure: at === 0 ? why : undefined };
  }
}
