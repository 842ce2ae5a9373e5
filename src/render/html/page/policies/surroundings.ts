import type { PageList, PageNetwork, PagePolicy } from '../../policies/data.js';

/** Neighbors are added while the map has fewer routers than this, and links beside the path while it has fewer links. */
const ROOM = { routers: 14, links: 26, leastNeighbors: 4, leastLinks: 8 };

export interface MapPart {
  routers: number[];
  links: number[];
}

/** Chooses what the map of one path shows. */
export class Surroundings {
  private readonly linksAt: number[][];

  constructor(private readonly network: PageNetwork) {
    this.linksAt = network.routers.map(() => []);
    for (const [link, { ends }] of network.links.entries()) for (const end of ends) this.linksAt[end].push(link);
  }

  around(policy: PagePolicy, list: PageList | undefined): MapPart {
    const { routers, links, isWhole } = this.network;
    if (isWhole) return { routers: [...routers.keys()], links: [...links.keys()] };
    const taken = new Set(list?.hops.map(([link]) => link));
    const onPath = new Set([
      ...policy.headendRouters,
      ...[...taken].flatMap((link) => links[link].ends),
      ...(list?.lost?.routers ?? []),
      ...policy.endpointRouters.slice(0, ROOM.routers),
    ]);
    const shown = new Set([...onPath, ...this.neighborsOf(onPath)]);
    const [chords, spokes] = [new Set<number>(), new Map<number, number[]>()];
    for (const link of [...onPath].flatMap((router) => this.linksAt[router])) {
      const { ends } = links[link];
      const outer = ends.find((end) => !onPath.has(end));
      if (outer === undefined && !taken.has(link)) chords.add(link);
      else if (outer !== undefined && shown.has(outer)) spokes.set(outer, [...(spokes.get(outer) ?? []), link]);
    }
    const [first, further] = [
      [...spokes.values()].map(([link]) => link),
      [...spokes.values()].flatMap((all) => all.slice(1)),
    ];
    const room = Math.max(ROOM.leastLinks, ROOM.links - taken.size - first.length);
    return { routers: [...shown], links: [...taken, ...first, ...[...chords, ...further].slice(0, room)] };
  }

  /** First those that offer a way round some of the path, then one for each of its routers in turn. */
  private neighborsOf(onPath: ReadonlySet<number>): number[] {
    const found = new Map<number, { touches: Set<number>; turn: number }>();
    for (const router of onPath) {
      let turn = 0;
      for (const end of this.linksAt[router].flatMap((link) => this.network.links[link].ends)) {
        if (onPath.has(end)) continue;
        if (!found.has(end)) found.set(end, { touches: new Set(), turn: turn++ });
        found.get(end)?.touches.add(router);
      }
    }
    return [...found]
      .sort(([, a], [, b]) => b.touches.size - a.touches.size || a.turn - b.turn)
      .slice(0, Math.max(ROOM.leastNeighbors, ROOM.routers - onPath.size))
      .map(([router]) => router);
  }
}
