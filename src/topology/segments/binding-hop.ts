import { topologyRules } from '../rules.js';
import type { Device, Topology } from '../topology.js';
import type { SegmentFault } from './faults.js';
import { type AnySegment, type Hop, lost, type Move, namesOf, notFound, type Sid, type Unnamed } from './hop.js';

// A segment that is the Binding SID of another policy (RFC 9256 §8.3).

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

/** What the readers of one list and of the policies that it leads into have in common. */
export interface ReaderContext {
  topology: Topology;
  /** Without it no Binding SID is followed, and `mayBeStitched` tells whether that mattered. */
  findBinding: BindingFinder | undefined;
  mayBeStitched: boolean;
  followed: number;
}

/** Reads a list of the bound policy. `trail` has the Binding SIDs that have led to it, each with its router. */
type ReadList = (
  list: readonly AnySegment[],
  ends: { start: readonly Device[]; endpoint: string | undefined },
  trail: readonly string[],
) => { position: readonly Device[]; isGuess: boolean; isExact: boolean; moves: Move[][]; faults: SegmentFault[] };

/** Undefined if none of the routers has bound the SID. */
export function bindingHop(
  reading: ReaderContext,
  sid: Sid,
  owners: readonly Device[],
  trail: readonly string[],
  read: ReadList,
): Hop | Unnamed | undefined {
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
  if (trail.includes(step)) {
    const why = `${what}, whose path leads back to it`;
    return { ...hop, moves: [lost(why)], problems: [[topologyRules['binding-sid-loop'], why]] };
  }
  if ('why' in lists) return { ...hop, moves: [lost(`${what}, ${lists.why}`)] };
  reading.followed += lists.reduce((sum, { length }) => sum + length, 0);
  if (reading.followed > MAX_FOLLOWED_SEGMENTS)
    return { ...hop, moves: [lost(`${what}, which leads through too many others to follow`)] };
  const inner = lists.map((list) => read(list, { start: [owner], endpoint }, [...trail, step]));
  const isKnown = inner.every(({ position, isGuess, isExact }) => position.length > 0 && isExact && !isGuess);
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
