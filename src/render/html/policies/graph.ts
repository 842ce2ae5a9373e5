import { groupsOf } from '../../../topology/lists.js';
import type { ListedLink, ListedNode } from '../../../topology/schema.js';

export interface Vertex {
  name: string;
  isLan: boolean;
  /** The routers of this name, since a walk knows no more than that. None for a LAN or a router that was not seen. */
  nodes: ListedNode[];
  edges: MapEdge[];
}

/** A line of the map: both directions of a link, or a router's attachment to a LAN. */
export interface MapEdge {
  ends: [Vertex, Vertex];
  /** What each end lists. On a LAN that is a link to each other router. */
  sides: [ListedLink[], ListedLink[]];
}

/** Each level, topology and protocol may list a link again. Links without identifiers are matched in their order. */
function sidesOf({ links }: ListedNode): ListedLink[][] {
  const counts = new Map<string, number>();
  return groupsOf(links, ({ to, lan, localAddress, localInterfaceId, area, mtId }) => {
    if (lan !== undefined) return `LAN ${lan}`;
    const kind = `${to} ${area} ${mtId}`;
    const identity = localAddress ?? localInterfaceId;
    if (identity === undefined) counts.set(kind, (counts.get(kind) ?? 0) + 1);
    return `to ${to} ${identity ?? `#${counts.get(kind)}`}`;
  });
}

/** How likely two links are the directions of one; negative if they cannot be. */
function affinity(a: ListedLink, b: ListedLink): number {
  const claims = [
    [a.remoteAddress, b.localAddress],
    [b.remoteAddress, a.localAddress],
  ].filter(([remote, local]) => remote && local);
  if (claims.length > 0) return claims.some(([remote, local]) => remote === local) ? Number.POSITIVE_INFINITY : -1;
  // OSPF may give no remote address, but the two ends share a subnet.
  const [one, other] = [a.localAddress ?? '', b.localAddress ?? ''];
  const shared = [...one].findIndex((character, at) => character !== other[at]);
  return (shared < 0 ? one.length : shared) + Number(a.metric === b.metric) / 2;
}

/** The topology as it is drawn. */
export class MapGraph {
  readonly edges: MapEdge[] = [];
  private readonly byKey = new Map<string, Vertex>();

  constructor(nodes: readonly ListedNode[]) {
    for (const node of nodes) this.router(node.name).nodes.push(node);
    for (const node of nodes) for (const side of sidesOf(node)) this.addSide(this.router(node.name), side);
  }

  get vertices(): Vertex[] {
    return [...this.byKey.values()];
  }

  hasRouter(name: string): boolean {
    return this.byKey.has(`false ${name}`);
  }

  router(name: string): Vertex {
    return this.vertex(name, false);
  }

  lan(name: string): Vertex {
    return this.vertex(name, true);
  }

  connect(from: Vertex, to: Vertex, side: ListedLink[] = []): MapEdge {
    const edge: MapEdge = { ends: [from, to], sides: [side, []] };
    for (const edges of [this.edges, from.edges, to.edges]) edges.push(edge);
    return edge;
  }

  private vertex(name: string, isLan: boolean): Vertex {
    const key = `${isLan} ${name}`;
    const vertex = this.byKey.get(key) ?? { name, isLan, nodes: [], edges: [] };
    this.byKey.set(key, vertex);
    return vertex;
  }

  private addSide(from: Vertex, side: ListedLink[]): void {
    const [link] = side;
    const to = link.lan === undefined ? this.router(link.to) : this.lan(link.lan);
    if (to === from) return;
    const [reverse] = from.edges
      .filter(({ ends, sides }) => ends[0] === to && sides[1].length === 0 && affinity(sides[0][0], link) >= 0)
      .sort((a, b) => affinity(b.sides[0][0], link) - affinity(a.sides[0][0], link) || 0);
    if (reverse) reverse.sides[1] = side;
    else this.connect(from, to, side);
  }
}
