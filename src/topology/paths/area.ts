import { compareText } from '../../net/addresses.js';
import type { Domain, TopologyLink } from '../description.js';
import { groupsOf } from '../lists.js';
import type { TopologyNode } from '../node.js';
import type { Topology } from '../topology.js';

/** RFC 2328 §A.4.2 */
const VIRTUAL_LINK = 4;

/** One way between two vertices. Across a LAN there is one to each of its other routers. */
export interface Arc {
  from: number;
  to: number;
  /** Undefined out of the unseen part. */
  link: TopologyLink | undefined;
  /** What the input does not show of it. */
  doubt?: string;
}

/**
 * The routers of one level or area in one topology, and the links that pass the two-way check. One more vertex stands
 * for all that the input lacks: a shortest path is known only if none as short leads through there.
 */
export class Area {
  readonly nodes: TopologyNode[];
  /** The routers of the area of which some links may be missing. */
  readonly partial: TopologyNode[];
  readonly arcs: Arc[] = [];
  private readonly vertices: Map<string, number>;
  private readonly islands = new Map<number, Set<number>>();
  private byPrefix: Map<string, TopologyNode[]> | undefined;
  private arcsByVertex: Arc[][] | undefined;

  constructor(
    private readonly topology: Topology,
    readonly domain: Domain,
    readonly scope: string,
    readonly mtId: number,
  ) {
    const members = [...topology.routers()].filter(
      (node) => node.domain.key === domain.key && node.memberships.has(scope),
    );
    const isWhole = (node: TopologyNode): boolean => node.memberships.get(scope)?.isWhole ?? false;
    this.nodes = members.filter(isWhole).sort((a, b) => compareText(a.id, b.id));
    this.partial = members.filter((node) => !isWhole(node));
    this.vertices = new Map(this.nodes.map(({ id }, vertex) => [id, vertex]));
    const links = this.nodes.map((node) => node.links.filter((link) => this.isRouted(link)));
    const listed = links.map((own) => new Set(own.map(({ lan, neighbor }) => lan ?? neighbor)));
    for (const [from, own] of links.entries()) for (const link of own) this.add(from, link, listed);
  }

  get unseen(): number {
    return this.nodes.length;
  }

  vertexOf({ id, domain }: TopologyNode): number | undefined {
    return domain.key === this.domain.key ? this.vertices.get(id) : undefined;
  }

  /** The vertices that are connected to this one. Several areas of level 1 are told apart only by that. */
  islandOf(vertex: number): ReadonlySet<number> {
    const known = this.islands.get(vertex);
    if (known) return known;
    if (this.arcsByVertex === undefined) {
      this.arcsByVertex = this.nodes.map(() => []);
      for (const arc of this.arcs) this.arcsByVertex[arc.from]?.push(arc);
    }
    const island = new Set([vertex]);
    for (const each of island) {
      if (each !== this.unseen) this.islands.set(each, island);
      for (const { to } of this.arcsByVertex[each] ?? []) island.add(to);
    }
    return island;
  }

  advertisersOf(prefix: string): readonly TopologyNode[] {
    if (this.byPrefix === undefined) {
      const pairs = this.nodes.flatMap((node) =>
        [...(node.memberships.get(this.scope)?.metrics.keys() ?? [])].map((each) => ({ each, node })),
      );
      this.byPrefix = new Map(
        groupsOf(pairs, ({ each }) => each).map((group) => [group[0].each, group.map(({ node }) => node)]),
      );
    }
    return this.byPrefix.get(prefix) ?? [];
  }

  nodesOn(island: ReadonlySet<number>): TopologyNode[] {
    return this.nodes.filter((_, vertex) => island.has(vertex));
  }

  private isRouted({ isRouted, scope, mtId = 0 }: TopologyLink): boolean {
    return isRouted === true && scope === this.scope && mtId === this.mtId;
  }

  /** `listed` has, by vertex, the neighbors and LANs that it has a link to. */
  private add(from: number, link: TopologyLink, listed: Set<string>[]): void {
    const { id } = this.nodes[from];
    const members = link.lan === undefined ? [link.neighbor] : this.membersOf(link.lan);
    if (members === undefined) this.addUnseen(from, link, `who is on the LAN ${link.lan?.replace('LAN ', '')}`);
    if (members === undefined || (link.lan !== undefined && !members.includes(id))) return;
    const doubt = link.linkType === VIRTUAL_LINK ? 'where a virtual link runs' : undefined;
    for (const member of members) {
      const to = this.vertices.get(member);
      if (to === undefined && !this.topology.isGone(this.domain, member))
        this.addUnseen(from, link, `the links of ${this.nameOf(from, member)}`);
      else if (to !== undefined && to !== from && listed[to].has(link.lan ?? id))
        this.arcs.push({ from, to, link, doubt });
    }
  }

  private addUnseen(vertex: number, link: TopologyLink, doubt: string): void {
    const { unseen } = this;
    this.arcs.push({ from: vertex, to: unseen, link, doubt }, { from: unseen, to: vertex, link: undefined, doubt });
  }

  private membersOf(name: string): string[] | undefined {
    const lan = this.topology.lan(this.domain, name);
    if (!lan?.memberships.get(this.scope)?.isWhole) return undefined;
    return lan.links.filter(({ scope }) => scope === this.scope).map(({ neighbor }) => neighbor);
  }

  private nameOf(from: number, id: string): string {
    const node = this.topology.neighbor(this.nodes[from], id);
    return node ? this.topology.nameOf(node) : id;
  }
}
