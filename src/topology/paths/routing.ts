import { FIRST_FLEXIBLE_ALGORITHM } from '../../protocols/sr-policy/names.js';
import type { Domain } from '../description.js';
import type { TopologyNode } from '../node.js';
import type { Device, Topology } from '../topology.js';
import { Area } from './area.js';
import { type AreaGoal, aimsOf, type Goal, type GoalVertex } from './goal.js';
import { type Leg, legOf } from './leg.js';
import { type Plane, planeOf, type WeighedArc } from './plane.js';

/** Every shortest path. A leg comes after all that lead to its start. */
interface Way {
  legs: Leg[];
  ends: TopologyNode[];
}

interface NoWay {
  why: string;
  /** The input shows that there is none. */
  isCertain?: boolean;
  /** Another level or area may have one. */
  isUnreached?: boolean;
}

/** The area in which a source reaches a goal. */
interface Course {
  aim: AreaGoal;
  plane: Plane;
  start: number;
  /** The aims that a router would prefer, if it reached them. */
  better: AreaGoal[];
}

function leadsTo({ area, targets }: AreaGoal, node: TopologyNode): boolean {
  const start = area.vertexOf(node);
  return start !== undefined && targets.some(({ vertex }) => area.islandOf(start).has(vertex));
}

/** Finds the IGP's paths. Get it by `Topology.derived`, which keeps it until the topology changes. */
export class Routing {
  private readonly areas = new Map<string, Area>();
  private readonly planes = new Map<ReadonlySet<number>, Map<number, Plane | string>>();
  private readonly aims = new WeakMap<Goal, AreaGoal[]>();

  constructor(private readonly topology: Topology) {}

  readonly area = (domain: Domain, scope: string, mtId: number): Area => {
    const key = `${domain.key} ${scope} ${mtId}`;
    const area = this.areas.get(key) ?? new Area(this.topology, domain, scope, mtId);
    this.areas.set(key, area);
    return area;
  };

  /** By the first protocol that shows the way. */
  way(from: Device, goal: Goal): Way | NoWay {
    const here = goal.owners.find((owner) => from.nodes.includes(owner));
    if (here) return { legs: [], ends: [here] };
    let failure: NoWay | undefined;
    for (const source of from.nodes) {
      const course = this.courseOf(source, goal);
      const way = course && ('why' in course ? course : this.follow(course, goal, from));
      if (way && 'ends' in way) return way;
      failure ??= way;
    }
    if (failure) return failure;
    return goal.owners.length === 0
      ? { why: `the input does not show whose address ${goal.name} is` }
      : { why: `the way from ${from.name} to ${goal.name} leaves the level or area, and is not followed out of it` };
  }

  /** Why there is no way, if the input proves that. It is cheaper than finding the way. */
  whyCutOff(from: Device, goal: Goal): string | undefined {
    if (goal.owners.some((owner) => from.nodes.includes(owner))) return undefined;
    const courses = from.nodes.map((source) => this.courseOf(source, goal)).filter((course) => course !== undefined);
    const failures = courses.filter((course) => 'why' in course);
    return failures.length === courses.length && failures[0]?.isCertain ? failures[0].why : undefined;
  }

  private plane(area: Area, start: number, algorithm: number): Plane | string {
    const island = area.islandOf(start);
    const planes = this.planes.get(island) ?? new Map<number, Plane | string>();
    // Strict SPF differs from SPF only in what a router may do by its own policy (RFC 8402 §3.1.1).
    const key = algorithm === 1 ? 0 : algorithm;
    let plane = planes.get(key);
    if (plane === undefined) {
      plane = planeOf(this.topology, area, island, key);
      this.planes.set(island, planes.set(key, plane));
    }
    return plane;
  }

  /** Undefined if the source shares no area with the goal. */
  private courseOf(source: TopologyNode, goal: Goal): Course | NoWay | undefined {
    let aims = this.aims.get(goal);
    if (aims === undefined) {
      aims = aimsOf(goal, this.area);
      this.aims.set(goal, aims);
    }
    let failure: NoWay | undefined;
    for (const [rank, aim] of aims.entries()) {
      if (aim.area.domain.key !== source.domain.key || !source.memberships.has(aim.area.scope)) continue;
      const course = this.courseIn(aim, aims.slice(0, rank), source, goal);
      if (!('why' in course) || !course.isUnreached) return course;
      failure = failure?.isCertain ? failure : course;
    }
    return failure;
  }

  private courseIn(aim: AreaGoal, better: AreaGoal[], source: TopologyNode, { name, algorithm }: Goal): Course | NoWay {
    const { area, targets, unseen } = aim;
    const start = area.vertexOf(source);
    if (start === undefined || unseen)
      return {
        why: `the input does not show all the links of ${this.topology.nameOf(start === undefined ? source : (unseen ?? source))}`,
      };
    const reaches = (plane: Plane | string): boolean =>
      typeof plane !== 'string' && targets.some(({ vertex }) => plane.graph.reaches(start, vertex));
    const plane = leadsTo(aim, source) ? this.plane(area, start, algorithm) : undefined;
    if (typeof plane === 'string') return { why: plane };
    if (plane && reaches(plane)) return { aim, plane, start, better };
    const route = `from ${this.topology.nameOf(source)} to ${name}`;
    if (plane === undefined)
      return { why: `the input shows no links of ${area.scope} that lead ${route}`, isUnreached: true };
    // Links that are merely missing prove nothing, but a definition that prunes the ones that are there does.
    return algorithm >= FIRST_FLEXIBLE_ALGORITHM && reaches(this.plane(area, start, 0))
      ? { why: `algorithm ${algorithm} has no path ${route}`, isCertain: true, isUnreached: true }
      : { why: `the input shows no usable path ${route}`, isUnreached: true };
  }

  private follow(
    { aim: { area, targets, borders }, plane, start, better }: Course,
    goal: Goal,
    from: Device,
  ): Way | NoWay {
    const distances = plane.graph.distancesFrom(start);
    const costOf = ({ vertex, metric }: GoalVertex): number => distances[vertex] + (plane.usesIgpMetric ? metric : 0);
    const least = Math.min(...targets.map(costOf));
    const all = targets.map(({ vertex }) => vertex);
    const arcs = plane.graph.edgesTo(
      start,
      all.filter((_, at) => costOf(targets[at]) === least),
      all,
    );
    const route = (): string => `the path from ${from.name} to ${goal.name}`;
    if (arcs === undefined) return { why: `links of metric 0 leave ${route()} open` };
    const doubt = arcs.find((arc) => arc.doubt)?.doubt;
    if (doubt) return { why: `${route()} depends on ${doubt}, which the input does not show` };
    const isOnTheWay = (vertex: number): boolean => arcs.some(({ to }) => to === vertex);
    const border = borders.find((target) => costOf(target) <= least || isOnTheWay(target.vertex));
    // Each router on the way makes its own choice, and one that is in a better area takes that.
    const turn =
      border?.vertex ??
      arcs.find(({ to }) => !all.includes(to) && better.some((aim) => leadsTo(aim, area.nodes[to])))?.to;
    if (turn !== undefined)
      return {
        why: `${route()} may change its level or area at ${this.topology.nameOf(area.nodes[turn])}, and is not followed there`,
      };
    const legs = arcs.map((arc) => arc.leg ?? this.legOf(arc, area, goal.algorithm));
    // RFC 8660 §2.10.1: the router before then drops the packet, or finds another way.
    const unlabeled = legs.find(({ labels }, at) => labels <= (goal.index ?? -1) && !all.includes(arcs[at].to));
    if (unlabeled)
      return { why: `${route()} leads through ${unlabeled.toName}, which has no label for index ${goal.index}` };
    return { legs, ends: all.filter(isOnTheWay).map((vertex) => area.nodes[vertex]) };
  }

  private legOf(arc: WeighedArc, { nodes }: Area, algorithm: number): Leg {
    const [from, to] = [nodes[arc.from], nodes[arc.to]];
    arc.leg = legOf(this.topology, { from, to, toName: this.topology.nameOf(to), link: arc.link }, algorithm);
    return arc.leg;
  }
}
