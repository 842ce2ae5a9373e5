import type { LinkAttributes } from '../../protocols/igp/schema.js';
import { FIRST_FLEXIBLE_ALGORITHM } from '../../protocols/sr-policy/names.js';
import { attributesFor, isSameLink } from '../links.js';
import { groupsOf } from '../lists.js';
import type { Move } from '../segments/hop.js';
import type { Device, Topology } from '../topology.js';
import { type Crossing, Routing } from './routing.js';

/** One link of a walk. */
export interface Step {
  crossing: Crossing;
  from: Stop;
  to: Stop;
  /** The index of the segment that has it taken. */
  segment: number;
  attributes: LinkAttributes;
}

/** One visit of the packet to a router. */
export interface Stop {
  name: string;
  /** Undefined for a neighbor of which only the name is known. */
  device: Device | undefined;
  /** How it gets there: over a link, or with none where branches that have come to this router meet. */
  ways: (Step | Stop)[];
}

export const isStep = (way: Step | Stop): way is Step => 'crossing' in way;

/** SR Policy's attributes, and for what they lack those that a Flexible Algorithm was computed with. */
function attributesOf({ link }: Crossing, algorithm: number): LinkAttributes {
  if (link === undefined) return {};
  const own = attributesFor(link, 'S');
  if (algorithm < FIRST_FLEXIBLE_ALGORITHM) return own;
  const { teMetric, delay, minDelay, adminGroup, extendedAdminGroups, srlgs } = attributesFor(link, 'X');
  const hasGroups = (own.adminGroup ?? own.extendedAdminGroups) !== undefined;
  return {
    ...(hasGroups ? own : { adminGroup, extendedAdminGroups }),
    teMetric: own.teMetric ?? teMetric,
    delay: own.delay ?? delay,
    minDelay: own.minDelay ?? minDelay,
    srlgs: own.srlgs ?? srlgs,
  };
}

/** Each level, topology and protocol may describe one link. Those of the first are taken, and differ from each other. */
function distinctLinks(crossings: Crossing[]): Crossing[] {
  const [{ from, link }] = crossings;
  const alike = crossings.filter(
    (each) => each.from === from && each.link?.scope === link?.scope && each.link?.mtId === link?.mtId,
  );
  return alike.filter((each, at) =>
    alike
      .slice(0, at)
      .every(
        (other) =>
          other.toName !== each.toName ||
          (other.link !== each.link && !(other.link && each.link && isSameLink(other.link, each.link))),
      ),
  );
}

/** Every way that a packet may take through a segment list, as far as the input shows. */
export class Walk {
  /** Each comes after all that lead to it. */
  readonly stops: Stop[] = [];
  readonly steps: Step[] = [];
  /** Where the packet is last known to be. */
  ends: Stop[];
  /** Why it is not followed further, and in which segment. */
  end: { why: string; segment: number } | undefined;

  constructor(
    private readonly topology: Topology,
    start: readonly Device[],
    moves: readonly (readonly Move[])[],
  ) {
    this.ends = start.map((device) => this.stopAt(device.name, device));
    for (const [segment, each] of moves.entries()) {
      this.ends = this.take(this.ends, each, segment);
      if (this.end) break;
    }
  }

  /** The largest sum over one branch. Undefined if a link lacks the value. */
  worst(measure: (step: Step) => number | undefined): number | undefined {
    const sum = this.fold(0, (before, step) => before + (measure(step) ?? Number.NaN), Math.max);
    return Number.isNaN(sum) ? undefined : sum;
  }

  /** Carries a number along every branch, and `merge`s it where they meet and at their ends. */
  fold(first: number, over: (before: number, step: Step) => number, merge: (a: number, b: number) => number): number {
    const values = new Map<Stop, number>();
    const valueBy = (way: Step | Stop): number =>
      isStep(way) ? over(values.get(way.from) ?? first, way) : (values.get(way) ?? first);
    const merged = (ways: (Step | Stop)[]): number =>
      ways.length === 0 ? first : ways.map(valueBy).reduce((a, b) => merge(a, b));
    for (const stop of this.stops) values.set(stop, merged(stop.ways));
    return merged(this.ends);
  }

  private stopAt(name: string, device: Device | undefined, ways: Stop['ways'] = []): Stop {
    const stop = { name, device, ways };
    this.stops.push(stop);
    return stop;
  }

  /** On a loss of the track, gives the last stops that are known. */
  private take(from: Stop[], moves: readonly Move[], segment: number): Stop[] {
    let here = from;
    for (const move of moves) {
      if (move.kind === 'lost') this.end ??= { why: move.why, segment };
      else if (move.kind === 'split')
        here = this.meet(move.branches.flatMap((branch) => this.take(here, branch, segment)));
      else here = this.meet(here.flatMap((stop) => this.leave(stop, move, segment)));
      if (this.end) break;
    }
    return here;
  }

  private meet(stops: Stop[]): Stop[] {
    if (stops.length === 1) return stops;
    return groupsOf([...new Set(stops)], ({ device, name }) => device ?? name).map((group) =>
      group.length === 1 ? group[0] : this.stopAt(group[0].name, group[0].device, group),
    );
  }

  private leave(stop: Stop, move: Move & { kind: 'route' | 'cross' }, segment: number): Stop[] {
    const { topology } = this;
    const stay = (why: string): Stop[] => {
      this.end ??= { why, segment };
      return [stop];
    };
    if (stop.device === undefined) return stay(`the input does not show ${stop.name}`);
    if (move.kind === 'cross') {
      const own = move.crossings.filter(({ from }) => topology.deviceOf(from) === stop.device);
      if (own.length === 0) return stay(`the link to ${move.crossings[0].toName} does not start at ${stop.name}`);
      return [...this.cross(stop, distinctLinks(own), segment, 0).values()];
    }
    const way = Routing.of(topology).way(stop.device, move.goal);
    if ('why' in way) return stay(way.why);
    const reached = this.cross(stop, way.crossings, segment, move.goal.algorithm);
    return way.ends.map((node) => reached.get(node) ?? stop);
  }

  /** Gives the new stops by their nodes. A crossing that starts at none of them starts at `start`. */
  private cross(start: Stop, crossings: Crossing[], segment: number, algorithm: number): Map<unknown, Stop> {
    const reached = new Map<unknown, Stop>();
    const left = new Set<Stop>();
    for (const crossing of crossings) {
      const { to: node, toName: name } = crossing;
      const from = reached.get(crossing.from) ?? start;
      if (from !== start) left.add(from);
      const to = reached.get(node ?? name) ?? { name, device: node && this.topology.deviceOf(node), ways: [] };
      reached.set(node ?? name, to);
      const step = { crossing, from, to, segment, attributes: attributesOf(crossing, algorithm) };
      to.ways.push(step);
      this.steps.push(step);
    }
    // A stop is left only after every step to it, so this is their order.
    this.stops.push(...new Set([...left, ...reached.values()]));
    return reached;
  }
}
