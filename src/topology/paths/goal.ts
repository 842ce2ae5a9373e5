import type { Destination, Domain } from '../description.js';
import { distinct } from '../lists.js';
import { isArea, type TopologyNode } from '../node.js';
import type { Offer } from '../topology.js';
import type { Area } from './area.js';

/** Where a node segment leads: to the nearest router that has a prefix, in one algorithm. */
export interface Goal {
  name: string;
  algorithm: number;
  owners: TopologyNode[];
  /** Who advertises the prefix, and where. Empty if that is not known. */
  offers: Offer<Destination>[];
}

/** A vertex, and the metric that it advertises the prefix with. */
export interface Target {
  vertex: number;
  metric: number;
}

/** A goal as one level or area has it. */
export interface Aim {
  area: Area;
  targets: Target[];
  /** In level 2, the routers that pass the prefix on from level 1 compete with its owner. */
  borders: Target[];
  /** An owner whose links the input does not show. */
  unseen: TopologyNode | undefined;
}

/** Where no SID shows the area of a prefix, any area of its router may be the one. */
function scopesOf(owner: TopologyNode, offers: Goal['offers']): string[] {
  const own = offers.filter(({ node, binding }) => node === owner && binding.origin === 'own');
  return (own.length > 0 ? own.map(({ binding }) => binding.scope) : [...owner.memberships.keys()]).filter(isArea);
}

/** Best first: IS-IS prefers level 1. An OSPF prefix is nearly always in one area, so the same order serves. */
export function aimsOf(goal: Goal, areaOf: (domain: Domain, scope: string, mtId: number) => Area): Aim[] {
  const places = goal.owners.flatMap((owner) => scopesOf(owner, goal.offers).map((scope) => ({ owner, scope })));
  const keyOf = ({ owner, scope }: (typeof places)[number]): string => `${owner.domain.key} ${scope}`;
  return distinct(places.map(keyOf))
    .sort()
    .map((key) => {
      const here = places.filter((place) => keyOf(place) === key);
      const [
        {
          owner: { domain },
          scope,
        },
      ] = here;
      const owners = distinct(here.map(({ owner }) => owner));
      const offers = goal.offers.filter(
        ({ node, binding }) => node.domain.key === domain.key && binding.scope === scope,
      );
      const area = areaOf(domain, scope, offers.find(({ binding }) => binding.origin === 'own')?.binding.mtId ?? 0);
      const targetsAmong = (nodes: TopologyNode[]): Target[] =>
        nodes.flatMap((node) => {
          const vertex = area.vertexOf(node);
          const metric = node.memberships.get(scope)?.metrics.get(offers[0]?.binding.prefix) ?? 0;
          return vertex === undefined ? [] : { vertex, metric };
        });
      const relays = offers.filter(({ node, binding }) => binding.origin === 'relayed' && !owners.includes(node));
      return {
        area,
        targets: targetsAmong(owners),
        borders: scope === 'level 2' ? targetsAmong(relays.map(({ node }) => node)) : [],
        unseen: owners.find((owner) => area.vertexOf(owner) === undefined),
      };
    });
}
