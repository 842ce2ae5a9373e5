import { isSameLink } from '../links.js';
import { groupsOf } from '../lists.js';
import type { Move } from '../segments/hop.js';
import type { Device, Topology } from '../topology.js';
import { type Crossing, type Leg, legOf } from './leg.js';
import { Routing } from './routing.js';

/** One link of a walk. */
export interface Step {
  leg: Leg;
  from: RouterVisit;
  to: RouterVisit;
  /** The index of the segment that has it taken. */
  segment: number;
}

/** One visit of the packet to a router. */
export interface RouterVisit {
  /** Its place among the stops of the walk. */
  index: number;
  name: string;
  /** Undefined for a neighbor of which only the name is known. */
  device: Device | undefined;
  /** How it gets there: over a link, or with none where branches that have come to this router meet. */
  ways: (Step | RouterVisit)[];
}

export const isStep = (way: Step | RouterVisit): way is Step => 'leg' in way;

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
  readonly stops: RouterVisit[] = [];
  readonly steps: Step[] = [];
  /** Where the packet is last known to be. */
  ends: RouterVisit[];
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
    const values: number[] = [];
    const merged = (ways: readonly (Step | RouterVisit)[]): number => {
      let value: number | undefined;
      for (const way of ways) {
        const own = isStep(way) ? over(values[way.from.index], way) : values[way.index];
        value = value === undefined ? own : merge(value, own);
      }
      return value ?? first;
    };
    for (const stop of this.stops) values.push(merged(stop.ways));
    return merged(this.ends);
  }

  private stopAt(name: string, device: Device | undefined, ways: RouterVisit['ways'] = []): RouterVisit {
    const stop = { index: this.stops.length, name, device, ways };
    this.stops.push(stop);
    return stop;
  }

  /** On a loss of the track, gives the last stops that are known. */
  private take(from: RouterVisit[], moves: readonly Move[], segment: number): RouterVisit[] {
    let here = from;
    for (const move of moves) {
      if (move.kind === 'lost') this.end ??= { why: move.why, segment };
      else if (move.kind === 'split')
        here = this.meet(move.branches.flatMap((branch) => this.take(here, branch, segment)));
      else if (here.length === 1) here = this.leave(here[0], move, segment);
      else here = this.meet(here.flatMap((stop) => this.leave(stop, move, segment)));
      if (this.end) break;
    }
    return here;
  }

  private meet(stops: RouterVisit[]): RouterVisit[] {
    if (stops.length === 1) return stops;
    return groupsOf([...new Set(stops)], ({ device, name }) => device ?? name).map((group) =>
      group.length === 1 ? group[0] : this.stopAt(group[0].name, group[0].device, group),
    );
  }

  private leave(stop: RouterVisit, move: Move & { kind: 'route' | 'cross' }, segment: number): RouterVisit[] {
    const { topology } = this;
    const stay = (why: string): RouterVisit[] => {
      this.end ??= { why, segment };
      return [stop];
    };
    if (stop.device === undefined) return stay(`the input does not show ${stop.name}`);
    if (move.kind === 'cross') {
      const own = move.crossings.filter(({ from }) => topology.deviceOf(from) === stop.device);
      if (own.length === 0) return stay(`the link to ${move.crossings[0].toName} does not start at ${stop.name}`);
      return [
        ...this.cross(
          stop,
          distinctLinks(own).map((each) => legOf(topology, each)),
          segment,
        ).values(),
      ];
    }
    const way = topology.derived(Routing).way(stop.device, move.goal);
    if ('why' in way) return stay(way.why);
    const reached = this.cross(stop, way.legs, segment);
    return way.ends.map((node) => reached.get(node) ?? stop);
  }

  /** Gives the new stops by their nodes. A leg that starts at none of them starts at `start`. */
  private cross(start: RouterVisit, legs: readonly Leg[], segment: number): Map<unknown, RouterVisit> {
    const reached = new Map<unknown, RouterVisit>();
    // A stop is left only after every step to it, so that is when it takes its place.
    const place = (stop: RouterVisit): void => {
      if (stop.index < 0) stop.index = this.stops.push(stop) - 1;
    };
    for (const leg of legs) {
      const from = reached.get(leg.from) ?? start;
      place(from);
      const to = reached.get(leg.to ?? leg.toName) ?? { index: -1, name: leg.toName, device: leg.toDevice, ways: [] };
      if (to.ways.length === 0) reached.set(leg.to ?? leg.toName, to);
      const step = { leg, from, to, segment };
      to.ways.push(step);
      this.steps.push(step);
    }
    reached.forEach(place);
    return reached;
  }
}
