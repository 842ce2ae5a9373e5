import { FIRST_FLEXIBLE_ALGORITHM } from '../../protocols/sr-policy/names.js';
import { isIpv6 } from '../../wire/address.js';
import { ipv6PrefixOf } from '../bits.js';
import type { Destination, TopologyLink } from '../description.js';
import { distinct } from '../lists.js';
import { isArea, isIsisCapture, type TopologyNode } from '../node.js';
import { PrefixIndex } from '../node-index.js';
import type { Device, Offer, Topology } from '../topology.js';
import { Area } from './area.js';
import { inOrder } from './graph.js';
import { type Plane, planeOf } from './plane.js';

/** Where a node segment leads: to the nearest router that has a prefix, in one algorithm. */
export interface Goal {
  name: string;
  algorithm: number;
  owners: TopologyNode[];
  /** Who advertises the prefix, and where. Empty if that is not known. */
  offers: Offer<Destination>[];
}

export interface Crossing {
  from: TopologyNode;
  /** Undefined if the far end's own advertisement was not seen. */
  to: TopologyNode | undefined;
  toName: string;
  link: TopologyLink | undefined;
}

/** Every shortest path. A crossing comes after all that lead to its start. */
export interface Way {
  crossings: Crossing[];
  ends: TopologyNode[];
}

export interface NoWay {
  why: string;
  /** The input shows that there is none. */
  isCertain?: boolean;
  /** Another level or area may have one. */
  isUnreached?: boolean;
}

interface Target {
  vertex: number;
  metric: number;
}

/** Finds the IGP's paths, and keeps what it has computed until the topology changes. */
export class Routing {
  private static readonly kept = new WeakMap<Topology, Routing>();
  private readonly areas = new Map<string, Area>();
  private readonly planes = new Map<ReadonlySet<number>, Map<number, Plane | string>>();
  private readonly closed = new Map<ReadonlySet<number>, boolean>();
  private ipv6Routes: PrefixIndex<TopologyNode> | undefined;
  private readonly revision: number;

  static of(topology: Topology): Routing {
    let routing = Routing.kept.get(topology);
    if (routing?.revision !== topology.revision) {
      routing = new Routing(topology);
      Routing.kept.set(topology, routing);
    }
    return routing;
  }

  private constructor(private readonly topology: Topology) {
    this.revision = topology.revision;
  }

  private area({ domain }: TopologyNode, scope: string, mtId = 0): Area {
    const key = `${domain.key} ${scope} ${mtId}`;
    const area = this.areas.get(key) ?? new Area(this.topology, domain, scope, mtId);
    this.areas.set(key, area);
    return area;
  }

  /** Whether the input shows every router of a node's areas, so that a SID which none advertises does not exist there. */
  knowsAllAround(node: TopologyNode): boolean {
    const mtIds = distinct(node.links.map(({ mtId = 0 }) => mtId));
    const scopes = [...node.memberships.keys()].filter(isArea);
    const islands = scopes.flatMap((scope) =>
      mtIds.map((mtId) => {
        const area = this.area(node, scope, mtId);
        const vertex = area.vertexOf(node);
        return { area, island: vertex === undefined ? new Set([area.unseen]) : area.islandOf(vertex) };
      }),
    );
    return (
      islands.some(({ island }) => island.size > 1) && islands.every(({ area, island }) => this.isClosed(area, island))
    );
  }

  /** Whether an IPv6 prefix of the node's domain holds the address, as the summary of other areas' locators may. */
  hasIpv6Route({ domain }: TopologyNode, address: bigint): boolean {
    this.ipv6Routes ??= ipv6RoutesIn(this.topology);
    return this.ipv6Routes.longestMatch(address).some((node) => node.domain.key === domain.key);
  }

  private isClosed(area: Area, island: ReadonlySet<number>): boolean {
    // Outside IS-IS a router's SIDs come apart from its links, so only one of them shows that the input has them.
    const showsSids = ({ domain, bindings, locators }: TopologyNode): boolean =>
      isIsisCapture(domain) || bindings.length + locators.length > 0;
    const isClosed = this.closed.get(island) ?? (!island.has(area.unseen) && area.nodesOn(island).every(showsSids));
    this.closed.set(island, isClosed);
    return isClosed;
  }

  /** By the first protocol that shows the way. */
  way(from: Device, goal: Goal): Way | NoWay {
    const here = goal.owners.find((owner) => from.nodes.includes(owner));
    if (here) return { crossings: [], ends: [here] };
    let failure: NoWay | undefined;
    for (const source of from.nodes) {
      const way = this.wayInDomain(source, goal);
      if (way && 'ends' in way) return way;
      failure ??= way;
    }
    return (
      failure ?? { why: `${goal.name} is not seen in the area of ${from.name}, and no path is followed out of one` }
    );
  }

  private plane(area: Area, start: number, algorithm: number): Plane | string {
    const island = area.islandOf(start);
    const planes = this.planes.get(island) ?? new Map<number, Plane | string>();
    this.planes.set(island, planes);
    // Strict SPF differs from SPF only in what a router may do by its own policy (RFC 8402 §3.1.1).
    const key = algorithm === 1 ? 0 : algorithm;
    const plane = planes.get(key) ?? planeOf(this.topology, area, island, key);
    planes.set(key, plane);
    return plane;
  }

  /** IS-IS prefers level 1. An OSPF prefix is nearly always in one area, so the same order serves. */
  private wayInDomain(source: TopologyNode, goal: Goal): Way | NoWay | undefined {
    let failure: NoWay | undefined;
    for (const scope of [...source.memberships.keys()].sort()) {
      const offers = goal.offers.filter(({ node }) => node.domain.key === source.domain.key);
      const owners = goal.owners.filter((owner) => isAdvertisedIn(scope, owner, source, offers));
      if (owners.length === 0) continue;
      const mtId = offers.find(({ binding }) => binding.origin === 'own')?.binding.mtId;
      const way = this.wayInArea(this.area(source, scope, mtId), source, { ...goal, owners, offers });
      if ('ends' in way || !way.isUnreached) return way;
      failure = failure?.isCertain ? failure : way;
    }
    return failure;
  }

  private wayInArea(area: Area, source: TopologyNode, goal: Goal): Way | NoWay {
    const nameOf = (node: TopologyNode): string => this.topology.nameOf(node);
    const route = (): string => `from ${nameOf(source)} to ${goal.name}`;
    const lacking = [source, ...goal.owners].find((node) => area.vertexOf(node) === undefined);
    if (lacking) return { why: `the input does not show all the links of ${nameOf(lacking)}` };
    const start = area.vertexOf(source) ?? 0;
    const island = area.islandOf(start);
    if (!goal.owners.some((owner) => island.has(area.vertexOf(owner) ?? -1)))
      return { why: `the input shows no links that lead ${route()}`, isUnreached: true };
    const plane = this.plane(area, start, goal.algorithm);
    if (typeof plane === 'string') return { why: plane };

    const distances = plane.graph.distancesFrom(start);
    const costOf = ({ vertex, metric }: Target): number => distances[vertex] + metric;
    const targets = targetsAmong(goal.owners, plane, goal);
    const least = Math.min(...targets.map(costOf));
    if (least === Number.POSITIVE_INFINITY) return this.unreached(area, start, targets, goal, route());
    const [all, nearest] = [targets, targets.filter((target) => costOf(target) === least)].map((some) =>
      some.map(({ vertex }) => vertex),
    );
    const arcs = inOrder(start, plane.graph.arcsTo(start, nearest, all));
    const doubt = arcs?.find((each) => each.doubt)?.doubt;
    if (arcs === undefined) return { why: `links of metric 0 leave the path ${route()} open` };
    if (doubt) return { why: `the path ${route()} depends on ${doubt}, which the input does not show` };

    const isOnTheWay = (vertex: number): boolean => arcs.some(({ arc }) => arc.to === vertex);
    const border = targetsAmong(bordersOf(area, goal), plane, goal).find(
      (target) => costOf(target) <= least || isOnTheWay(target.vertex),
    );
    if (border)
      return {
        why: `the path ${route()} may enter level 1 at ${nameOf(area.nodes[border.vertex])}, and is not followed there`,
      };
    return {
      crossings: arcs.map(({ arc: { from, to, link } }) => ({
        from: area.nodes[from],
        to: area.nodes[to],
        toName: nameOf(area.nodes[to]),
        link,
      })),
      ends: all.filter(isOnTheWay).map((vertex) => area.nodes[vertex]),
    };
  }

  /** Links that are merely missing prove nothing, but a definition that prunes the ones that are there does. */
  private unreached(area: Area, start: number, targets: Target[], goal: Goal, route: string): NoWay {
    const plain = goal.algorithm >= FIRST_FLEXIBLE_ALGORITHM ? this.plane(area, start, 0) : '';
    const isConnected =
      typeof plain !== 'string' &&
      targets.some(({ vertex }) => Number.isFinite(plain.graph.distancesFrom(start)[vertex]));
    return isConnected
      ? { why: `algorithm ${goal.algorithm} has no path ${route}`, isCertain: true, isUnreached: true }
      : { why: `the input shows no usable path ${route}`, isUnreached: true };
  }
}

function ipv6RoutesIn(topology: Topology): PrefixIndex<TopologyNode> {
  const routes = new PrefixIndex<TopologyNode>((node) =>
    [...node.memberships.values()]
      .flatMap(({ metrics }) => [...metrics.keys()].filter(isIpv6).flatMap(ipv6PrefixOf))
      .map((prefix) => [prefix, node]),
  );
  for (const node of topology.routers()) routes.add(node);
  return routes;
}

/** Where no SID shows the area of a prefix, any area of its router may be the one. */
function isAdvertisedIn(scope: string, owner: TopologyNode, source: TopologyNode, offers: Goal['offers']): boolean {
  if (owner.domain.key !== source.domain.key || !owner.memberships.has(scope)) return false;
  const own = offers.filter(({ node, binding }) => node === owner && binding.origin === 'own');
  return own.length === 0 ? isArea(scope) : own.some(({ binding }) => binding.scope === scope);
}

function targetsAmong(nodes: TopologyNode[], { area, usesIgpMetric }: Plane, { offers }: Goal): Target[] {
  const prefix = offers[0]?.binding.prefix;
  return nodes.flatMap((node) => {
    const vertex = area.vertexOf(node);
    const metric = usesIgpMetric ? node.memberships.get(area.scope)?.metrics.get(prefix) : 0;
    return vertex === undefined ? [] : { vertex, metric: metric ?? 0 };
  });
}

/** In level 2, the routers that pass the prefix on from level 1 compete with its owner. */
function bordersOf({ scope }: Area, { offers, owners }: Goal): TopologyNode[] {
  const relayed = offers.filter(({ binding }) => binding.origin === 'relayed' && binding.scope === 'level 2');
  return scope === 'level 2' ? distinct(relayed.map(({ node }) => node)).filter((node) => !owners.includes(node)) : [];
}
