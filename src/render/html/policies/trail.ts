import type { JudgedList } from '../../../router/schema.js';
import type { ListedLink, WalkedLink } from '../../../topology/schema.js';
import type { MapEdge, MapGraph, Vertex } from './graph.js';

interface EdgeCrossing {
  edge: MapEdge;
  from: Vertex;
  segment: number;
}

type Segment = JudgedList['segments'][number] | undefined;

function carries({ adjacencySids = [], srv6EndXSids = [] }: ListedLink, segment: Segment): boolean {
  const { label = segment?.label, sid = segment?.sid } = segment?.resolved ?? {};
  return (
    adjacencySids.some((each) => label !== undefined && each.label === label) ||
    srv6EndXSids.some((each) => each.sid === sid)
  );
}

/** The lines that a link of a walk may be, the likeliest first. Only links without addresses leave a choice. */
function edgesFor(from: Vertex, { to, localAddress }: WalkedLink, segment: Segment): MapEdge[] {
  return from.edges
    .flatMap((edge) => {
      const link = edge.sides[edge.ends.indexOf(from)].find(
        (each) => each.to === to && each.localAddress === localAddress,
      );
      return link ? { edge, isNamed: carries(link, segment), metric: link.metric ?? 0 } : [];
    })
    .sort((a, b) => Number(b.isNamed) - Number(a.isNamed) || a.metric - b.metric)
    .map(({ edge }) => edge);
}

/** The lines of the map that a list's walk runs over, in order. */
export function trailOf(graph: MapGraph, { walk, partialWalk, segments }: JudgedList): EdgeCrossing[] {
  const between = (a: Vertex, b: Vertex): MapEdge =>
    a.edges.find(({ ends }) => ends.includes(b)) ?? graph.connect(a, b);
  const repeats = new Map<string, number>();
  const trail: EdgeCrossing[] = [];
  const lastOver = new Map<MapEdge, EdgeCrossing>();
  const cross = (edge: MapEdge, from: Vertex, segment: number, isShared = false): void => {
    const last = lastOver.get(edge);
    // Equal-cost branches over one LAN share a router's attachment to it.
    if (isShared && last?.segment === segment && last.from === from) return;
    trail.push({ edge, from, segment });
    lastOver.set(edge, { edge, from, segment });
  };
  for (const link of (walk ?? partialWalk)?.links ?? []) {
    const [from, to, { segment }] = [graph.router(link.from), graph.router(link.to), link];
    if (from === to) continue;
    const choices = edgesFor(from, link, segments[segment]);
    const repeat = repeats.get(JSON.stringify(link)) ?? 0;
    repeats.set(JSON.stringify(link), repeat + 1);
    const edge = choices.length > 0 ? choices[repeat % choices.length] : between(from, to);
    const lan = edge.ends.find(({ isLan }) => isLan);
    cross(edge, from, segment, lan !== undefined);
    if (lan) cross(between(to, lan), lan, segment, true);
  }
  return trail;
}

/** The routers where a walk that breaks off is last known to be. */
export function lastKnown({ links, route }: NonNullable<JudgedList['partialWalk']>, graph: MapGraph): Vertex[] {
  if (links.length === 0) return route !== undefined && graph.hasRouter(route) ? [graph.router(route)] : [];
  const names = new Set<string>();
  for (const { from, to } of links) {
    names.delete(from);
    names.add(to);
  }
  return [...names].map((name) => graph.router(name));
}
