import FlatQueue from 'flatqueue';
import type { Arc } from './area.js';

export interface WeighedArc {
  arc: Arc;
  cost: number;
  /** What the input does not show of it. Its cost is then the least that it can be. */
  doubt: string | undefined;
}

/** At eight octets each. Past this, the trees that were computed first are let go. */
const MAX_KEPT_DISTANCES = 4_000_000;

/** Shortest paths. The tree of a source is computed once, and kept as the distance to each vertex. */
export class Graph {
  private readonly incoming: WeighedArc[][];
  /** The arcs out of vertex v are those from `firstArc[v]` up to `firstArc[v + 1]`. */
  private readonly firstArc: Uint32Array;
  private readonly heads: Uint32Array;
  private readonly costs: Float64Array;
  private readonly isTransit: boolean[];
  private readonly trees = new Map<number, Float64Array>();
  private readonly queue = new FlatQueue<number>();

  constructor(
    private readonly size: number,
    arcs: readonly WeighedArc[],
    isTransit: (vertex: number) => boolean,
  ) {
    const sorted = [...arcs].sort((a, b) => a.arc.from - b.arc.from);
    this.heads = Uint32Array.from(sorted, ({ arc }) => arc.to);
    this.costs = Float64Array.from(sorted, ({ cost }) => cost);
    this.isTransit = Array.from({ length: size }, (_, vertex) => isTransit(vertex));
    this.incoming = Array.from({ length: size }, () => []);
    this.firstArc = new Uint32Array(size + 1);
    for (const each of sorted) {
      this.incoming[each.arc.to].push(each);
      this.firstArc[each.arc.from + 1]++;
    }
    for (let vertex = 0; vertex < size; vertex++) this.firstArc[vertex + 1] += this.firstArc[vertex];
  }

  distancesFrom(source: number): Float64Array {
    let distances = this.trees.get(source);
    if (distances) return distances;
    if (this.trees.size * this.size > MAX_KEPT_DISTANCES) this.trees.delete(this.trees.keys().next().value ?? source);
    distances = this.dijkstra(source);
    this.trees.set(source, distances);
    return distances;
  }

  /** Every arc of every shortest path to any of the targets. A path ends at the first of `stops` that it comes to. */
  arcsTo(source: number, targets: readonly number[], stops: readonly number[]): WeighedArc[] {
    const distances = this.distancesFrom(source);
    const arcs: WeighedArc[] = [];
    const vertices = new Set(targets);
    for (const vertex of vertices) {
      if (vertex === source) continue;
      for (const each of this.incoming[vertex]) {
        const { from } = each.arc;
        if (distances[from] + each.cost !== distances[vertex] || (from !== source && !this.isTransit[from])) continue;
        if (!stops.includes(from)) arcs.push(each);
        vertices.add(from);
      }
    }
    return arcs;
  }

  private dijkstra(source: number): Float64Array {
    const { firstArc, heads, costs, queue, isTransit } = this;
    const distances = new Float64Array(this.size).fill(Number.POSITIVE_INFINITY);
    distances[source] = 0;
    queue.push(source, 0);
    while (queue.length > 0) {
      const distance = queue.peekValue() ?? 0;
      const vertex = queue.pop() ?? source;
      if (distance > distances[vertex] || (vertex !== source && !isTransit[vertex])) continue;
      for (let at = firstArc[vertex]; at < firstArc[vertex + 1]; at++) {
        const further = distance + costs[at];
        if (further >= distances[heads[at]]) continue;
        distances[heads[at]] = further;
        queue.push(heads[at], further);
      }
    }
    return distances;
  }
}

/**
 * The arcs that the source comes to, each after all that lead to its start. Undefined if arcs without a cost form a
 * ring, since no order then exists.
 */
export function inOrder(source: number, arcs: readonly WeighedArc[]): WeighedArc[] | undefined {
  const outgoing = new Map<number, WeighedArc[]>();
  for (const each of arcs) outgoing.set(each.arc.from, [each, ...(outgoing.get(each.arc.from) ?? [])]);
  const waiting = new Map([[source, 0]]);
  for (const [vertex] of waiting)
    for (const { arc } of outgoing.get(vertex) ?? []) waiting.set(arc.to, (waiting.get(arc.to) ?? 0) + 1);
  const ordered: WeighedArc[] = [];
  const ready = [source];
  for (const vertex of ready)
    for (const each of (outgoing.get(vertex) ?? []).sort((a, b) => a.arc.to - b.arc.to)) {
      ordered.push(each);
      const left = (waiting.get(each.arc.to) ?? 0) - 1;
      waiting.set(each.arc.to, left);
      if (left === 0) ready.push(each.arc.to);
    }
  return ready.length === waiting.size ? ordered : undefined;
}
