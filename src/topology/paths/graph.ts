import FlatQueue from 'flatqueue';

export interface Edge {
  from: number;
  to: number;
  cost: number;
}

/** At eight octets each. Past this, the trees that were computed first are let go. */
const MAX_KEPT_DISTANCES = 4_000_000;

/** The edges by one of their ends: those of vertex v stand from `first[v]` up to `first[v + 1]`. */
class Adjacent {
  readonly first: Uint32Array;
  readonly others: Uint32Array;
  readonly costs: Float64Array;
  readonly indexes: Uint32Array;

  constructor(size: number, edges: readonly Edge[], end: 'from' | 'to') {
    this.first = new Uint32Array(size + 1);
    for (const edge of edges) this.first[edge[end] + 1]++;
    for (let vertex = 0; vertex < size; vertex++) this.first[vertex + 1] += this.first[vertex];
    this.others = new Uint32Array(edges.length);
    this.costs = new Float64Array(edges.length);
    this.indexes = new Uint32Array(edges.length);
    const next = this.first.slice();
    edges.forEach((edge, index) => {
      const at = next[edge[end]]++;
      this.others[at] = end === 'from' ? edge.to : edge.from;
      this.costs[at] = edge.cost;
      this.indexes[at] = index;
    });
  }
}

/** Shortest paths. The tree of a source is computed once, and kept as the distance to each vertex. */
export class Graph<Item extends Edge> {
  private readonly outgoing: Adjacent;
  private readonly incoming: Adjacent;
  private readonly trees = new Map<number, Float64Array>();
  private readonly queue: FlatQueue;
  /** By vertex, the last call of `edgesTo` that came to it. */
  private readonly lastSearch: Uint32Array;
  private searches = 0;
  /** A vertex that paths may lead through, and those that have a path to it. */
  private hub: { vertex: number; feeders: Set<number> } | undefined;

  /** By vertex, `isTransit` says whether paths may lead through it. */
  constructor(
    private readonly edges: readonly Item[],
    private readonly isTransit: readonly boolean[],
  ) {
    this.outgoing = new Adjacent(isTransit.length, edges, 'from');
    this.incoming = new Adjacent(isTransit.length, edges, 'to');
    this.lastSearch = new Uint32Array(isTransit.length);
    this.queue = new FlatQueue(edges.length + 1, Float64Array, Uint32Array);
  }

  /** Nearly always there is a path by way of the hub, which takes no tree of the source to see. */
  reaches(source: number, target: number): boolean {
    if (this.hub === undefined && this.isTransit[source])
      this.hub = { vertex: source, feeders: this.feedersOf(source) };
    const { hub } = this;
    const isByHub = hub?.feeders.has(source) && Number.isFinite(this.distancesFrom(hub.vertex)[target]);
    return isByHub || Number.isFinite(this.distancesFrom(source)[target]);
  }

  distancesFrom(source: number): Float64Array {
    const { trees, isTransit } = this;
    let distances = trees.get(source);
    if (distances) return distances;
    if (trees.size * isTransit.length > MAX_KEPT_DISTANCES) trees.delete(trees.keys().next().value ?? source);
    distances = this.dijkstra(source);
    trees.set(source, distances);
    return distances;
  }

  /**
   * The edges of every shortest path to any of the targets, each after all that lead to its start. A path ends at the
   * first of `stops` that it comes to. Undefined if edges without a cost form a ring, since no order then exists.
   */
  edgesTo(source: number, targets: readonly number[], stops: readonly number[]): Item[] | undefined {
    const { first, others, costs, indexes } = this.incoming;
    const distances = this.distancesFrom(source);
    const { lastSearch } = this;
    const edges: Item[] = [];
    const vertices = [...targets];
    const search = ++this.searches;
    for (const target of targets) lastSearch[target] = search;
    let isPlain = true;
    for (const vertex of vertices)
      for (let at = first[vertex]; vertex !== source && at < first[vertex + 1]; at++) {
        const from = others[at];
        if (distances[from] + costs[at] !== distances[vertex] || (from !== source && !this.isTransit[from])) continue;
        isPlain &&= costs[at] > 0 && !stops.includes(from);
        if (!stops.includes(from)) edges.push(this.edges[indexes[at]]);
        if (lastSearch[from] !== search) vertices.push(from);
        lastSearch[from] = search;
      }
    if (isPlain && targets.length === 1 && edges.length === vertices.length - 1) return edges.reverse();
    edges.sort((a, b) => distances[a.from] - distances[b.from] || a.from - b.from || a.to - b.to);
    return isPlain ? edges : inOrder(source, edges);
  }

  private feedersOf(hub: number): Set<number> {
    const { first, others } = this.incoming;
    const feeders = new Set([hub]);
    for (const vertex of feeders)
      for (let at = first[vertex]; this.isTransit[vertex] && at < first[vertex + 1]; at++) feeders.add(others[at]);
    return feeders;
  }

  private dijkstra(source: number): Float64Array {
    const { queue, isTransit } = this;
    const { first, others, costs } = this.outgoing;
    const distances = new Float64Array(isTransit.length).fill(Number.POSITIVE_INFINITY);
    distances[source] = 0;
    queue.push(source, 0);
    while (queue.length > 0) {
      const distance = queue.peekValue() ?? 0;
      const vertex = queue.pop() ?? source;
      if (distance > distances[vertex] || (vertex !== source && !isTransit[vertex])) continue;
      for (let at = first[vertex], end = first[vertex + 1]; at < end; at++) {
        const further = distance + costs[at];
        if (further >= distances[others[at]]) continue;
        distances[others[at]] = further;
        queue.push(others[at], further);
      }
    }
    return distances;
  }
}

/** Kahn's algorithm, over the edges that the source comes to. */
function inOrder<Item extends Edge>(source: number, edges: readonly Item[]): Item[] | undefined {
  const outgoing = new Map<number, Item[]>();
  for (const edge of edges) outgoing.set(edge.from, [...(outgoing.get(edge.from) ?? []), edge]);
  const waiting = new Map([[source, 0]]);
  for (const [vertex] of waiting)
    for (const { to } of outgoing.get(vertex) ?? []) waiting.set(to, (waiting.get(to) ?? 0) + 1);
  const ordered: Item[] = [];
  const ready = [source];
  for (const vertex of ready)
    for (const edge of outgoing.get(vertex) ?? []) {
      ordered.push(edge);
      const left = (waiting.get(edge.to) ?? 0) - 1;
      waiting.set(edge.to, left);
      if (left === 0) ready.push(edge.to);
    }
  return ready.length === waiting.size ? ordered : undefined;
}
