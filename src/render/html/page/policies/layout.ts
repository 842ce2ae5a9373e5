import { type EdgeLabel, Graph, type GraphLabel, layout, type NodeLabel } from '@dagrejs/dagre';
import type { MapRouter, PageNetwork } from '../../policies/data.js';
import { clipped } from '../wording.js';
import { arcsOf, columnsOf, type DirectedLink } from './columns.js';
import { beside, type Capsule, clearance, cross, curveThrough, distance, middleOf, type Point } from './geometry.js';
import type { MapPart } from './surroundings.js';

const LONGEST_NAME = 22;
/** How far a link should stay from other routers, and its middle from that of another link. */
const CLEARANCE = 22;
/** Between the corners that parallel links are bent through. */
const BOW = 76;
/** A link that rises less may join two routers of one column, which dagre itself never does. */
const FLAT = 0.1;
/** Times the number of links, it bounds the attempts at a tidier picture. */
const EFFORT = 130;
const MOST_ATTEMPTS = 8;
/** A picture that is flatter than this is stretched, up to a point, which gives its links more room. */
const STRETCH = { aspect: 2.4, most: 2 };

export interface MapLayout {
  routers: Map<number, Capsule>;
  /** From the center of a link's first end to that of its second. */
  curves: Map<number, Point[]>;
}

export interface Course {
  /** Routers that have a fixed place between the start, 0, and the end, 1. */
  pinned: Map<number, number>;
  /** Links to keep short and straight. */
  favored: Set<number>;
  isUpright: boolean;
}

interface Placement {
  shapeOf(router: number): Capsule;
  /** The corners by which dagre leads a link around the routers. */
  bends: Map<number, Point[]>;
}

export const labelOf = ({ name }: MapRouter): string => clipped(name, LONGEST_NAME);

function sizeOf(router: MapRouter): Pick<Capsule, 'width' | 'height'> {
  const { length } = labelOf(router);
  return router.isLan ? { width: 56, height: 26 } : { width: length <= 3 ? 46 : 9 * length + 24, height: 46 };
}

/** dagre's picture depends on the order in which it is told things. */
function shuffled<Item>(items: readonly Item[], seed: number): Item[] {
  const keyOf = (at: number): number => (seed === 0 ? at : ((at + 1) * (at + seed) * 7919 * seed) % 101);
  return [...items.keys()].sort((a, b) => keyOf(a) - keyOf(b)).map((at) => items[at]);
}

function place(part: MapPart, network: PageNetwork, arcs: DirectedLink[], course: Course, seed: number): Placement {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>({ multigraph: true });
  const spacing = part.routers.length > 8 ? { nodesep: 46, ranksep: 42 } : { nodesep: 72, ranksep: 48 };
  graph.setGraph({ rankdir: course.isUpright ? 'TB' : 'LR', edgesep: 40, ...spacing });
  for (const router of shuffled(part.routers, seed)) graph.setNode(`r${router}`, sizeOf(network.routers[router]));
  const columnOf = columnsOf(arcs);
  const labels = shuffled(arcs, seed).map(({ link, from, to }): [number, EdgeLabel] => {
    const label = { weight: course.favored.has(link) ? 4 : 1, minlen: columnOf(to) - columnOf(from) };
    graph.setEdge(`r${from}`, `r${to}`, label, `l${link}`);
    return [link, label];
  });
  layout(graph);
  const { width: breadth = 0, height: depth = 1 } = graph.graph();
  const stretch = Math.max(1, Math.min(STRETCH.most, breadth / depth / STRETCH.aspect));
  return {
    shapeOf(router) {
      const { x = 0, y = 0, width, height } = graph.node(`r${router}`);
      return { x, y: y * stretch, width, height };
    },
    bends: new Map(
      labels.map(([link, { points = [] }]) => [link, points.slice(1, -1).map(({ x, y }) => ({ x, y: y * stretch }))]),
    ),
  };
}

/** Draws each link as simply as it can. `flaws` weighs what is still untidy. */
function connect(
  part: MapPart,
  network: PageNetwork,
  arcs: DirectedLink[],
  { shapeOf, bends }: Placement,
): [MapLayout, flaws: number] {
  const routers = new Map(part.routers.map((router) => [router, shapeOf(router)]));
  const curves = new Map<number, Point[]>();
  let flaws = 0;
  for (const { link, from, to } of arcs) {
    const [start, end] = [shapeOf(from), shapeOf(to)];
    const others = [...routers].filter(([router]) => router !== from && router !== to);
    const parallel = arcs.filter((arc) => arc.from === from && arc.to === to).map((arc) => arc.link);
    const bow = (parallel.indexOf(link) - (parallel.length - 1) / 2) * BOW;
    const straight = curveThrough([start, end]);
    const bowed = (gap: number): Point[] => (gap === 0 ? [] : [beside(straight, straight.length >> 1, gap)]);
    const ways = [bowed(bow), bowed(bow + BOW), bowed(bow - BOW), bends.get(link) ?? bowed(bow + 2 * BOW)];
    const rated = ways.map((corners, rank) => {
      const curve = curveThrough([start, ...corners, end]);
      const grazed = others.map(([, shape]) =>
        curve.reduce((least, point) => Math.min(least, clearance(point, shape)), CLEARANCE),
      );
      const crowded = [...curves.values()].filter((other) => distance(middleOf(other), middleOf(curve)) < CLEARANCE);
      const cost = grazed.reduce((sum, gap) => sum + (gap < 6 ? 30 : gap < CLEARANCE ? 3 : 0), 0) + 4 * crowded.length;
      return { curve, cost: cost + Math.min(rank, 1) };
    });
    const { curve, cost } = rated.reduce((best, each) => (each.cost < best.cost ? each : best));
    flaws += cost + 2 * [...curves.values()].filter((other) => cross(other, curve)).length;
    curves.set(link, network.links[link].ends[0] === from ? curve : curve.toReversed());
  }
  return [{ routers, curves }, flaws];
}

/** The tidiest of a few attempts. The same part and course always give the same picture. */
export function layOut(part: MapPart, network: PageNetwork, course: Course): MapLayout {
  const arcs = arcsOf(part, network, course.pinned);
  const steep = arcs.filter(({ rise }) => rise >= FLAT);
  const isHeld = (router: number): boolean => steep.some(({ from, to }) => from === router || to === router);
  const ranked = arcs.filter(
    ({ link, from, to, rise }) => rise >= FLAT || course.favored.has(link) || !isHeld(from) || !isHeld(to),
  );
  const attempt = (count: number): [MapLayout, number] =>
    connect(part, network, arcs, place(part, network, count % 2 === 0 ? ranked : arcs, course, count >> 1));
  const attempts = Math.min(MOST_ATTEMPTS, EFFORT / arcs.length);
  let best = attempt(attempts > 1 ? 0 : 1);
  for (let count = 1; count < attempts && best[1] > 0; count++) {
    const next = attempt(count);
    if (next[1] < best[1]) best = next;
  }
  return best[0];
}
