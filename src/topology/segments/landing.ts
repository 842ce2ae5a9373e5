import { Routing } from '../paths/routing.js';
import type { Device, Topology } from '../topology.js';
import type { Hop } from './hop.js';

/** Where a packet may be. No routers if that is not known. */
export interface Position {
  routers: readonly Device[];
  /** Traffic comes to each of them, and not just to one of them. */
  isExact: boolean;
}

/** Of the owners of an anycast SID, only the nearest get the packet. */
export function landingOf(topology: Topology, from: Position, { ends, moves, mayEndAtAny }: Hop): Position {
  const routers = topology.devicesOf(ends);
  const [move] = moves;
  if (routers.length < 2 || move?.kind !== 'route' || moves.length > 1)
    return { routers, isExact: routers.length < 2 || !mayEndAtAny };
  const ways = from.routers.map((device) => topology.derived(Routing).way(device, move.goal));
  if (ways.length === 0 || !ways.every((way) => 'ends' in way)) return { routers, isExact: false };
  const nearest = topology.devicesOf(ways.flatMap((way) => way.ends));
  return { routers: nearest, isExact: from.isExact || nearest.length === 1 };
}
