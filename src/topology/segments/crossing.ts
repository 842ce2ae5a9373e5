import type { TopologyLink } from '../description.js';
import { distinct } from '../lists.js';
import type { TopologyNode } from '../node.js';
import type { Crossing } from '../paths/leg.js';
import type { Topology } from '../topology.js';
import type { Hop } from './hop.js';

/** In OSPF a SID without a neighbor on a LAN leads to the designated router (RFC 8665 §6.1). */
function designatedRouter(topology: Topology, from: TopologyNode, link: TopologyLink): TopologyNode | undefined {
  if (from.domain.protocol === 'isis') return undefined;
  const [router] = link.neighbor.split(':');
  return topology.owners(router).find(({ domain }) => domain.key === from.domain.key);
}

/** Where a SID of a link leads. `neighbor` is the one that the SID itself names. */
export function crossingOf(
  topology: Topology,
  from: TopologyNode,
  link: TopologyLink | undefined,
  neighbor: string | undefined,
): Crossing {
  const id = neighbor ?? link?.neighbor ?? '';
  const to = link?.lan && !neighbor ? designatedRouter(topology, from, link) : topology.neighbor(from, id);
  return { from, to, toName: to ? topology.nameOf(to) : id, link };
}

/** Several crossings are a set of adjacencies or peers, which share the traffic. */
export function hopOver(topology: Topology, crossings: Crossing[]): Hop {
  const [{ from, link }] = crossings;
  return {
    start: from,
    from: topology.nameOf(from),
    to: distinct(crossings.map(({ toName }) => toName)).join(' or '),
    ends: crossings.every(({ to }) => to) ? distinct(crossings.map(({ to }) => to)) : [],
    moves: [{ kind: 'cross', crossings }],
    sids: [],
    linkDepths: link,
    isDoubtful: from.isDoubtful,
    problems: [],
    details: { kind: from.domain.protocol === 'bgp' ? 'peering' : 'adjacency' },
  };
}
