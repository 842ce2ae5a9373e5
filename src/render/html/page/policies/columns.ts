import type { PageHop, PageNetwork } from '../../policies/data.js';
import type { MapPart } from './surroundings.js';

// dagre lays out directed graphs, and a network has no direction. These give it one, from headend to endpoint.

const RELAXATIONS = 200;

export interface DirectedLink {
  link: number;
  from: number;
  to: number;
  /** How much nearer the end it leads, as a share of the whole way. */
  rise: number;
}

/** Each router of a walk at the share of the way at which it is first reached. */
export function pinnedAlong(hops: readonly PageHop[], { links }: PageNetwork): Map<number, number> {
  const [depths, firsts] = [new Map<number, number>(), new Map<number, number>()];
  for (const [link, start] of hops) {
    const [from, to] = [links[link].ends[start], links[link].ends[1 - start]];
    const depth = depths.get(from) ?? 0;
    depths.set(to, depth + 1);
    if (!firsts.has(from)) firsts.set(from, depth);
    if (!firsts.has(to)) firsts.set(to, depth + 1);
  }
  const deepest = Math.max(1, ...firsts.values());
  return new Map([...firsts].map(([router, depth]) => [router, depth / deepest]));
}

/** Each router that is not pinned settles between its neighbors, as voltages do. */
function levelsOf(part: MapPart, { links }: PageNetwork, pinned: ReadonlyMap<number, number>): Map<number, number> {
  const neighbors = new Map(part.routers.map((router) => [router, new Set<number>()]));
  for (const link of part.links) {
    const [a, b] = links[link].ends;
    neighbors.get(a)?.add(b);
    neighbors.get(b)?.add(a);
  }
  const levels = new Map(part.routers.map((router) => [router, pinned.get(router) ?? 0.5]));
  const free = [...neighbors].filter(([router]) => !pinned.has(router));
  for (let round = 0; round < RELAXATIONS; round++)
    for (const [router, others] of free) {
      const sum = [...others].reduce((total, other) => total + (levels.get(other) ?? 0), 0);
      // A slight pull to the middle keeps a stub from sticking out beyond the ends.
      levels.set(router, (sum + 0.005) / (others.size + 0.01));
    }
  return levels;
}

/** Every link runs uphill, and after all that lead to its start. */
export function arcsOf(part: MapPart, network: PageNetwork, pinned: ReadonlyMap<number, number>): DirectedLink[] {
  const levels = levelsOf(part, network, pinned);
  const levelOf = (router: number): number => Math.round((levels.get(router) ?? 0) * 1e6) / 1e6;
  const compare = (a: number, b: number): number => levelOf(a) - levelOf(b) || a - b;
  return part.links
    .map((link) => {
      const [from, to] = network.links[link].ends.toSorted(compare);
      return { link, from, to, rise: levelOf(to) - levelOf(from) };
    })
    .sort((a, b) => compare(a.from, b.from) || compare(a.to, b.to));
}

/** In half steps, so that a router on a short way round stands midway between those of a longer one. */
export function columnsOf(arcs: readonly DirectedLink[]): (router: number) => number {
  const [earliest, latest] = [new Map<number, number>(), new Map<number, number>()];
  const first = (router: number): number => earliest.get(router) ?? 0;
  const last = (router: number): number => latest.get(router) ?? first(router);
  for (const { from, to } of arcs) earliest.set(to, Math.max(first(to), first(from) + 1));
  for (const { from, to } of arcs.toReversed())
    latest.set(from, Math.min(latest.get(from) ?? Number.POSITIVE_INFINITY, last(to) - 1));
  const middle = (router: number): number => first(router) + last(router);
  return (router) => {
    const next = earliest.has(router) ? [] : arcs.filter(({ from }) => from === router).map(({ to }) => middle(to));
    return next.length > 0 ? Math.min(...next) - 2 : middle(router);
  };
}
