import { segmentTypes } from '../../protocols/sr-policy/segments.js';
import { planeOf } from '../../protocols/sr-policy/validity.js';
import { printable } from '../../wire/text.js';
import { distinct } from '../lists.js';
import { Walk } from '../paths/walk.js';
import { topologyRules } from '../rules.js';
import type { Resolved } from '../schema.js';
import type { Device, Topology } from '../topology.js';
import type { BindingFinder } from './binding-hop.js';
import { endpointFault } from './endpoint.js';
import { depthFault, type SegmentFault, sidOf } from './faults.js';
import type { AnySegment, Hop, Move } from './hop.js';
import { ListReader } from './reader.js';

export interface ResolvedList {
  /** By segment; undefined where it was not seen, or names nothing. */
  hops: (Resolved | undefined)[];
  faults: SegmentFault[];
  /** Why the list is invalid, if a segment does not resolve or fails verification. */
  failure?: string;
  /** A segment may be a Binding SID. Following it can add names, links and warnings, but never a `failure`. */
  mayBeStitched: boolean;
  /** Computed when it is asked for. Undefined once the topology has changed. */
  walk(): Walk | undefined;
}

/** Where a list is used. */
export interface Use {
  headend: string;
  endpoint: string | undefined;
}

/** Whether a segment names a node or link, whose SID the headend must find. */
export function namesItsTarget({ type, raw }: Pick<AnySegment, 'type' | 'raw'>): boolean {
  return raw === undefined && (segmentTypes.get(type)?.descriptor.length ?? 0) > 0;
}

function resolvedOf(hop: Hop, segment: AnySegment): Resolved {
  const { from, to, sids, algorithm, lack, isDoubtful, isWithdrawn, details } = hop;
  const sid = sids.find((each) => each === sidOf(segment)) ?? sids.at(0);
  return {
    from,
    to,
    label: typeof sid === 'number' ? sid : undefined,
    sid: typeof sid === 'string' ? sid : undefined,
    algorithm: sid !== undefined || details?.kind ? algorithm : undefined,
    noSid: lack !== undefined && !isDoubtful ? true : undefined,
    withdrawn: isWithdrawn || undefined,
    ...details,
  };
}

/** Apart from its caller, so that a list which is kept keeps no more than this. */
function walker(topology: Topology, start: readonly Device[], moves: readonly Move[][]): ResolvedList['walk'] {
  const { revision } = topology;
  return () => (topology.revision === revision && moves.length > 0 ? new Walk(topology, start, moves) : undefined);
}

/** `index` is the place of the list in its path. */
export function resolveList(
  topology: Topology,
  segments: readonly AnySegment[],
  index: number,
  { headend, endpoint }: Use,
  findBinding?: BindingFinder,
): ResolvedList {
  const reading = { topology, findBinding, mayBeStitched: false, followed: 0 };
  const start = topology.devicesOf(topology.owners(headend));
  const { hops, moves, faults, position, isGuess, isExact } = new ListReader(reading, segments, {
    headend,
    start,
    endpoint,
  });
  const [plane, last] = [planeOf({ segments }), hops.findLast((hop) => hop)];
  const isEndInDoubt =
    isGuess || faults.some(({ rule, at }) => rule === topologyRules['sid-mismatch'] && at === hops.length - 1);
  const ofList = distinct([
    last && endpoint !== undefined && !isEndInDoubt
      ? endpointFault(topology, position, isExact, last, endpoint)
      : undefined,
    plane && plane !== 'mixed' ? depthFault(topology, headend, plane, hops) : undefined,
  ]);
  for (const fault of ofList) faults.push({ ...fault, message: `list ${index + 1} ${fault.message}` });
  const failure = faults.find((fault) => fault.failure)?.failure;
  return {
    hops: hops.map((hop, at) => hop && resolvedOf(hop, segments[at])),
    faults,
    failure: failure && printable(failure),
    mayBeStitched: reading.mayBeStitched,
    walk: walker(topology, start, moves),
  };
}
