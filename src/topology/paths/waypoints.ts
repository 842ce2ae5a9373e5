import { hostAddressOf } from '../../protocols/igp/prefixes.js';
import { LinkSids } from '../link-sids.js';
import { isSameLink } from '../links.js';
import { adjacenciesOf } from '../segments/adjacency.js';
import { sidHop } from '../segments/container-hop.js';
import type { AnySegment } from '../segments/hop.js';
import { labelHop } from '../segments/label-hop.js';
import type { Device, Topology } from '../topology.js';
import type { Crossing } from './leg.js';
import type { Step, Walk } from './walk.js';

/** A node or link that a request wants the path to go through. */
export type Waypoint = Omit<AnySegment, 'type'> & { prefix?: string };

/** Either the routers of which one will do, or the links. */
type WaypointMatch = { devices: Device[]; links?: undefined } | { devices?: undefined; links: Crossing[] };

function placeOfSid(topology: Topology, { label, index, sid }: Waypoint, walk: Walk): WaypointMatch | undefined {
  const readers = walk.stops.slice(0, 1).flatMap(({ device }) => device ?? []);
  if (readers.length === 0) return undefined;
  const context = { topology, readers, bound: () => undefined, isEndpoint: () => true };
  const mpls = label === undefined ? (index === undefined ? undefined : { index }) : { label };
  const hop = sid === undefined ? mpls && labelHop(topology, mpls, readers) : sidHop(context, sid).meaning;
  const last = hop && 'moves' in hop ? hop.moves.at(-1) : undefined;
  if (last?.kind === 'route' && last.goal.owners.length > 0) return { devices: topology.devicesOf(last.goal.owners) };
  if (last?.kind === 'cross' && sid !== undefined) return { links: last.crossings };
  // An Adj-SID does not say whose it is, so the link of any router that has this label will do.
  const uses = label === undefined ? [] : topology.derived(LinkSids).withLabel(label);
  const links = uses.map(({ node, link }) => ({ from: node, to: undefined, toName: '', link }));
  return links.length > 0 ? { links } : undefined;
}

function placeOf(topology: Topology, waypoint: Waypoint, walk: Walk): WaypointMatch | undefined {
  const { node = hostAddressOf(waypoint.prefix), localInterfaceId, localAddress, localNode } = waypoint;
  if (node !== undefined && localInterfaceId === undefined) {
    const devices = topology.devicesOf(topology.owners(node));
    return devices.length > 0 ? { devices } : undefined;
  }
  if ((node ?? localAddress ?? localNode) === undefined) return placeOfSid(topology, waypoint, walk);
  const links = adjacenciesOf(topology, { ...waypoint, type: 'unknown', code: 0 });
  return links.length > 0 ? { links } : undefined;
}

function isOver(topology: Topology, { leg: crossing, from }: Step, wanted: Crossing): boolean {
  if (from.device !== topology.deviceOf(wanted.from) || !crossing.link || !wanted.link) return false;
  if (wanted.to && crossing.to && topology.deviceOf(wanted.to) !== topology.deviceOf(crossing.to)) return false;
  return (
    crossing.link === wanted.link ||
    (isSameLink(crossing.link, wanted.link) ?? crossing.link.neighbor === wanted.link.neighbor)
  );
}

/** How many of the places are passed, in their order, by the branch that `merge` picks. */
function progress(
  topology: Topology,
  walk: Walk,
  places: WaypointMatch[],
  merge: (a: number, b: number) => number,
): number {
  const past = (count: number, device: Device | undefined): number =>
    device && places[count]?.devices?.includes(device) ? past(count + 1, device) : count;
  return walk.fold(
    past(0, walk.stops[0]?.device),
    (count, step) => {
      const isTaken = places[count]?.links?.some((link) => isOver(topology, step, link)) ?? false;
      return past(count + Number(isTaken), step.to.device);
    },
    merge,
  );
}

interface Miss<Item> {
  waypoint: Item;
  how: 'never' | 'on some branches' | 'out of order';
}

/** The first waypoint that a whole walk does not keep. Those that the topology lacks are passed over. */
export function missedWaypoint<Item extends Waypoint>(
  topology: Topology,
  walk: Walk,
  waypoints: readonly Item[],
): Miss<Item> | undefined {
  const known = waypoints.flatMap((waypoint) => {
    const place = placeOf(topology, waypoint, walk);
    return place ? { waypoint, place } : [];
  });
  const missed =
    known[
      progress(
        topology,
        walk,
        known.map(({ place }) => place),
        Math.min,
      )
    ];
  if (missed === undefined) return undefined;
  const { waypoint, place } = missed;
  if (progress(topology, walk, [place], Math.max) === 0) return { waypoint, how: 'never' };
  return { waypoint, how: progress(topology, walk, [place], Math.min) === 0 ? 'on some branches' : 'out of order' };
}
