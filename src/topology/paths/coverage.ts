import { isIpv6 } from '../../wire/address.js';
import { ipv6PrefixOf } from '../bits.js';
import { distinct } from '../lists.js';
import { isArea, isIsisCapture, type TopologyNode } from '../node.js';
import { PrefixIndex } from '../node-index.js';
import type { Offer, Topology } from '../topology.js';
import type { Area } from './area.js';
import { Routing } from './routing.js';

/** Outside IS-IS a router's SIDs come apart from its links, so only one of them shows that the input has them. */
const showsSids = ({ domain, bindings, locators }: TopologyNode): boolean =>
  isIsisCapture(domain) || bindings.length + locators.length > 0;

/** Whether the input shows enough to say that a SID does not exist. */
export class Coverage {
  private readonly closed = new Map<ReadonlySet<number>, boolean>();
  private ipv6Routes: PrefixIndex<TopologyNode> | undefined;

  constructor(private readonly topology: Topology) {}

  /** Whether it shows every router of a node's areas, with its SIDs. */
  isWholeAround(node: TopologyNode): boolean {
    const mtIds = distinct(node.links.map(({ mtId = 0 }) => mtId));
    const islands = [...node.memberships.keys()].filter(isArea).flatMap((scope) =>
      mtIds.map((mtId) => {
        const area = this.topology.derived(Routing).area(node.domain, scope, mtId);
        const vertex = area.vertexOf(node);
        return { area, island: vertex === undefined ? new Set([area.unseen]) : area.islandOf(vertex) };
      }),
    );
    return (
      islands.some(({ island }) => island.size > 1) && islands.every(({ area, island }) => this.isClosed(area, island))
    );
  }

  /** Whether an advertisement is flooded to a router. */
  hears(node: TopologyNode, { node: sender, binding: { scope, mtId = 0 } }: Offer): boolean {
    if (!isArea(scope) || !node.memberships.has(scope)) return !isArea(scope);
    const area = this.topology.derived(Routing).area(node.domain, scope, mtId);
    const [own, other] = [area.vertexOf(node), area.vertexOf(sender)];
    return own === undefined || other === undefined || area.islandOf(own).has(other);
  }

  /** Whether an IPv6 prefix of the node's domain holds the address, as the summary of other areas' locators may, or a default route. */
  hasIpv6Route({ domain }: TopologyNode, address: bigint): boolean {
    if (this.ipv6Routes === undefined) {
      this.ipv6Routes = new PrefixIndex((node) =>
        [...node.memberships.values()]
          .flatMap(({ metrics }) =>
            [...metrics.keys(), ...(node.hasUnseenArea ? ['::/0'] : [])].filter(isIpv6).flatMap(ipv6PrefixOf),
          )
          .map((prefix) => [prefix, node]),
      );
      for (const node of this.topology.routers()) this.ipv6Routes.add(node);
    }
    return this.ipv6Routes.longestMatch(address).some((node) => node.domain.key === domain.key);
  }

  private isClosed(area: Area, island: ReadonlySet<number>): boolean {
    const isClosed = this.closed.get(island) ?? (!island.has(area.unseen) && area.nodesOn(island).every(showsSids));
    this.closed.set(island, isClosed);
    return isClosed;
  }
}
