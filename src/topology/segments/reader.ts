import { FIRST_FLEXIBLE_ALGORITHM, SPECIAL_LABELS } from '../../protocols/sr-policy/names.js';
import type { Segment } from '../../protocols/sr-policy/schema.js';
import { segmentTypes } from '../../protocols/sr-policy/segments.js';
import { FIRST_ORDINARY_LABEL } from '../../protocols/sr-policy/sid-fields.js';
import { listed } from '../../wire/text.js';
import { Routing } from '../paths/routing.js';
import { topologyRules } from '../rules.js';
import type { OwnedSid } from '../srv6.js';
import type { Device, Topology } from '../topology.js';
import { adjacencyHop } from './adjacency-hop.js';
import { endHop } from './end-hop.js';
import { hasEndpoint } from './endpoint.js';
import { asksForVerification, type Fault, mayStartAt, resolutionFault, sidOf, verificationFault } from './faults.js';
import { type Hop, lost, type Move, type Sid, type Unnamed } from './hop.js';
import { describeMplsSid, guessedHop, labelHop, type MplsSid, notFound, unknownLabel } from './label-hop.js';
import { prefixHop } from './prefix-hop.js';
import { sidHop } from './sid-hop.js';

/** A segment of BGP, PCEP or a headend's report. */
export type AnySegment = Omit<Segment, 'code'> & { index?: number };

/** The policy that a router has bound a SID to. */
export interface BoundPolicy {
  color?: number;
  endpoint?: string;
  /** Those of its active path that carry traffic; or why they are not known; or why the SID leads nowhere. */
  lists: readonly (readonly AnySegment[])[] | { why: string; isVoid?: boolean };
}

/** `undefined` says that the router has no such Binding SID, and `'unknown'` that the input cannot tell. */
export type BindingFinder = (router: Device, sid: Sid) => BoundPolicy | 'unknown' | undefined;

/** Policies may name each other so that the segments to follow double at each step. */
const MAX_FOLLOWED_SEGMENTS = 1_000;
const [IMPLICIT_NULL, ENTROPY_INDICATOR] = [3, 7];
/** They move no packet (RFC 3032 §2.1, RFC 9256 §5.1). */
const NULL_LABELS = [0, 2, IMPLICIT_NULL];

/** What the readers of one list and of the policies that it leads into have in common. */
export interface Reading {
  topology: Topology;
  /** Without it no Binding SID is followed, and `mayBeStitched` tells whether that mattered. */
  findBinding: BindingFinder | undefined;
  mayBeStitched: boolean;
  followed: number;
}

const namesOf = (devices: readonly Device[]): string => listed(devices.map(({ name }) => name));

/** Goes through the segments of one list, each from where the one before has left the packet. */
export class ListReader {
  readonly hops: (Hop | undefined)[] = [];
  /** By segment. */
  readonly moves: Move[][] = [];
  readonly faults: Fault[] = [];
  /** Where the packet is. Empty if that is not known. */
  position: readonly Device[];
  /** Why `position` is not known. */
  private why: string;
  /** The position rests on a guess, so nothing is held against the list because of it. */
  isGuess = false;
  /** It rests on a Binding SID, which the headend does not follow when it validates the list. */
  private isStitched = false;
  private replacing: OwnedSid | undefined;

  constructor(
    private readonly reading: Reading,
    private readonly segments: readonly AnySegment[],
    private readonly ends: { headend?: string; start: readonly Device[]; endpoint: string | undefined },
    /** The Binding SIDs that have led here, each with its router. */
    private readonly trail: readonly string[] = [],
  ) {
    this.position = ends.start;
    this.why = `the topology does not show the headend${ends.headend === 'unknown' ? '' : `, ${ends.headend}`}`;
    for (const [at, segment] of segments.entries()) this.read(segment, at);
  }

  private read(segment: AnySegment, at: number): void {
    const meaning = this.meaningOf(segment, at);
    const hop = meaning && 'to' in meaning ? meaning : undefined;
    const moves: Move[] = this.position.length === 0 || this.isGuess ? [lost(this.why)] : [];
    this.hops.push(hop && this.isGuess && hop.details ? { ...hop, details: { ...hop.details, guessed: true } } : hop);
    this.moves.push(moves);
    if (meaning === undefined) return;
    if ('why' in meaning) {
      if (meaning.problem && !this.isGuess)
        this.faults.push({ rule: meaning.problem[0], message: meaning.problem[1], at });
      moves.push(lost(meaning.why));
      this.loseTrack(meaning.why);
      return;
    }
    for (const fault of this.faultsOf(meaning, segment, at)) {
      this.faults.push({ ...fault, at });
      if (
        fault.rule !== topologyRules['no-adjacency-sid-for-algorithm'] &&
        fault.rule !== topologyRules['node-not-in-algorithm'] &&
        !meaning.problems.some(([rule]) => rule === fault.rule)
      )
        moves.push(lost(fault.message));
    }
    moves.push(...meaning.moves);
    this.advance(meaning);
  }

  private loseTrack(why: string): void {
    if (this.position.length > 0) this.why = why;
    this.position = [];
  }

  private advance({ ends, moves, details, to, isDoubtful }: Hop): void {
    const { topology } = this.reading;
    const last = moves.at(-1);
    let devices = topology.devicesOf(ends);
    if (devices.length > 1 && last?.kind === 'route' && moves.length === 1) {
      // Of the owners of an anycast SID, only the nearest get the packet.
      const ways = this.position.map((from) => topology.derived(Routing).way(from, last.goal));
      if (ways.length > 0 && ways.every((way) => 'ends' in way))
        devices = topology.devicesOf(ways.flatMap((way) => way.ends));
    }
    if (devices.length === 0) {
      this.loseTrack(last?.kind === 'lost' ? last.why : `the input does not show ${to}`);
      return;
    }
    this.position = devices;
    // A segment that names its node or link, or is routed by a locator, does not depend on where it is read.
    if (details === undefined || details.behavior !== undefined) this.isGuess = false;
    if (details?.guessed || isDoubtful) {
      this.isGuess = true;
      this.why = isDoubtful
        ? `what is known of ${to} has a wrong checksum`
        : `the lengths of the SIDs of ${to} are a guess`;
    }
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
      return hop ?? { why: `the input does not show what segment ${at + 1} names` };
    }
    if (segment.sid !== undefined) return this.readSid(segment.sid, at, replacing);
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

  private readSid(sid: string, at: number, replacing: OwnedSid | undefined): Hop | Unnamed {
    const { topology, findBinding } = this.reading;
    let dead: Unnamed | undefined;
    const bound = (value: string, owners: readonly Device[]): Hop | undefined => {
      const meaning = this.follow(value, owners);
      if (meaning && 'why' in meaning) dead ??= meaning;
      return meaning && 'to' in meaning ? meaning : undefined;
    };
    const isEndpoint = (owners: readonly Device[]): boolean =>
      at === this.segments.length - 1 && owners.every((owner) => hasEndpoint(topology, owner, this.ends.endpoint));
    const read = sidHop({ topology, readers: this.position, bound, isEndpoint, replacing }, sid);
    this.replacing = read.replacing;
    if (dead?.problem) return dead;
    const { meaning } = read;
    if (findBinding && !dead) return meaning;
    return 'why' in meaning ? { why: meaning.why } : { ...meaning, problems: [] };
  }

  /** Undefined if none of the routers has bound the SID. */
  private follow(sid: Sid, owners: readonly Device[]): Hop | Unnamed | undefined {
    const { reading } = this;
    reading.mayBeStitched = true;
    const found = owners.map((owner) => reading.findBinding?.(owner, sid));
    if (found.every((each) => each === undefined)) return undefined;
    const [[owner], [policy]] = [owners, found];
    if (owners.length > 1 || typeof policy !== 'object')
      return { why: `${sid} may be a Binding SID of ${namesOf(owners)}` };
    const { color, endpoint, lists } = policy;
    const whose = `the Binding SID of ${color === undefined ? 'a path' : `color ${color}`}${endpoint ? ` to ${endpoint}` : ''}`;
    const what = `${sid} is ${whose} at ${owner.name}`;
    if ('why' in lists && lists.isVoid)
      return notFound(`${sid} leads nowhere at ${owner.name}`, `it is ${whose}, ${lists.why}`);
    this.isStitched = true;
    const [farEnd] = reading.topology.devicesOf(reading.topology.owners(endpoint));
    const hop: Hop = {
      from: owner.name,
      to: farEnd?.name ?? endpoint ?? 'its endpoint',
      ends: [],
      moves: [],
      sids: [],
      isDoubtful: false,
      problems: [],
      details: { kind: 'binding', policy: { color, endpoint } },
    };
    const step = `${owner.nodes[0].key} ${sid}`;
    if (this.trail.includes(step)) {
      const why = `${what}, whose path leads back to it`;
      return { ...hop, moves: [lost(why)], problems: [[topologyRules['binding-sid-loop'], why]] };
    }
    if ('why' in lists) return { ...hop, moves: [lost(`${what}, ${lists.why}`)] };
    reading.followed += lists.reduce((sum, { length }) => sum + length, 0);
    if (reading.followed > MAX_FOLLOWED_SEGMENTS)
      return { ...hop, moves: [lost(`${what}, which leads through too many others to follow`)] };
    const inner = lists.map(
      (list) => new ListReader(reading, list, { start: [owner], endpoint }, [...this.trail, step]),
    );
    const isKnown = inner.every(({ position, isGuess }) => position.length > 0 && !isGuess);
    const ends = isKnown ? [...new Set(inner.flatMap(({ position }) => position))] : [];
    // The other faults of that policy are reported on it.
    const loop = inner.flatMap(({ faults }) => faults).find(({ rule }) => rule === topologyRules['binding-sid-loop']);
    return {
      ...hop,
      to: ends.length > 0 ? namesOf(ends) : hop.to,
      ends: ends.flatMap(({ nodes }) => nodes),
      moves: [{ kind: 'split', branches: inner.map(({ moves }) => moves.flat()) }],
      problems: loop ? [[loop.rule, loop.message]] : [],
    };
  }

  private faultsOf(hop: Hop, segment: AnySegment, at: number): Fault[] {
    const isOwnLink =
      at === 0 && !asksForVerification(segment) && mayStartAt(this.reading.topology, hop, this.ends.headend);
    const problems = hop.problems.map(([rule, message]) => ({ rule, message }));
    const unresolved = isOwnLink ? undefined : resolutionFault(hop, segment);
    const mismatch = sidOf(segment) === undefined ? undefined : verificationFault(hop, segment);
    const misplaced = this.isGuess || hop.isDoubtful || unresolved ? undefined : this.placeFault(hop, at);
    return [...problems, unresolved, mismatch, misplaced].filter((fault) => fault !== undefined);
  }

  /** Whether the segment can be taken from where the packet is. */
  private placeFault({ moves: [first], from, to }: Hop, at: number): Fault | undefined {
    const { topology } = this.reading;
    const { position } = this;
    if (position.length === 0) return undefined;
    if (first?.kind === 'cross') {
      if (first.crossings.some((crossing) => position.includes(topology.deviceOf(crossing.from)))) return undefined;
      const before = at === 0 ? 'the headend is' : 'the segment before ends at';
      return {
        rule: topologyRules['segment-out-of-place'],
        message: `the link ${from} → ${to} starts at ${from}, but ${before} ${namesOf(position)}`,
      };
    }
    if (first?.kind !== 'route' || first.goal.algorithm < FIRST_FLEXIBLE_ALGORITHM) return undefined;
    const reasons = position.map((device) => topology.derived(Routing).whyCutOff(device, first.goal));
    const [why] = reasons;
    if (why === undefined || reasons.includes(undefined)) return undefined;
    return { rule: topologyRules['segment-unreachable'], message: why, failure: at === 0 ? why : undefined };
  }
}
