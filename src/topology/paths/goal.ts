import { compareText } from '../../net/addresses.js';
import type { AdvertisedPrefix, Domain } from '../description.js';
import { distinct, groupsOf } from '../lists.js';
import { isArea, type TopologyNode } from '../node.js';
import type { Offer } from '../topology.js';
import type { Area } from './area.js';

/** Where a node segment leads: to the nearest router that has a prefix, in one algorithm. */
export interface Goal {
  name: string;
  algorithm: number;
  owners: TopologyNode[];
  /** Who advertises the prefix, and where. Empty if that is not known. */
  offers: Offer<AdvertisedPrefix>[];
  /** Of a Prefix-SID, for which each router on the way needs a label. */
  index?: number;
}

/** A vertex, and the metric that it advertises the prefix with. */
export interface GoalVertex {
  vertex: number;
  metric: number;
}

/** A goal as one level or area has it. */
export interface AreaGoal {
  area: Area;
  targets: GoalVertex[];
  /** The routers that pass the prefix on from elsewhere, where they compete with its owner. */
  borders: GoalVertex[];
  /** An owner whose links the input does not show. */
  unseen: TopologyNode | undefined;
}

/** An owner in one of its areas. A border router has its prefix in one, and passes it on into the others. */
interface Presence {
  owner: TopologyNode;
  scope: string;
  isPassedOn: boolean;
}

/** Where no SID shows the area of a prefix, any area of its router may be the one. */
function presencesOf(owner: TopologyNode, offers: Goal['offers']): Presence[] {
  const own = offers.filter(({ node, binding }) => node === owner && binding.origin !== 'mapped');
  const all = own.map(({ binding }) => ({ owner, scope: binding.scope, isPassedOn: binding.origin === 'relayed' }));
  const any = [...owner.memberships.keys()].map((scope) => ({ owner, scope, isPassedOn: false }));
  return (all.length > 0 ? all : any).filter(({ scope }) => isArea(scope));
}

type AreaOf = (domain: Domain, scope: string, mtId: number) => Area;

function aimAt(presences: Presence[], goal: Goal, areaOf: AreaOf): AreaGoal {
  const [{ owner, scope, isPassedOn }] = presences;
  const owners = distinct(presences.map((each) => each.owner));
  const offers = goal.offers.filter(
    ({ node, binding }) => node.domain.key === owner.domain.key && binding.scope === scope,
  );
  const area = areaOf(owner.domain, scope, offers.find(({ node }) => node === owner)?.binding.mtId ?? 0);
  const prefix = offers[0]?.binding.prefix;
  const targetsAmong = (nodes: readonly TopologyNode[]): GoalVertex[] =>
    nodes.flatMap((node) => {
      const vertex = area.vertexOf(node);
      return vertex === undefined ? [] : { vertex, metric: node.memberships.get(scope)?.metrics.get(prefix) ?? 0 };
    });
  // Within level 1 or an OSPF area, a prefix of its own goes before any that is passed on into it.
  const relays = offers.filter(({ binding }) => binding.origin === 'relayed').map(({ node }) => node);
  const others = scope === 'level 2' || isPassedOn ? distinct([...relays, ...area.advertisersOf(prefix)]) : [];
  return {
    area,
    targets: targetsAmong(owners),
    borders: targetsAmong(others.filter((node) => !owners.includes(node))),
    unseen: owners.find((node) => area.vertexOf(node) === undefined),
  };
}

/** Best first: a prefix in its own area goes before one that is passed on, and in IS-IS level 1 before level 2. */
export function aimsOf(goal: Goal, areaOf: AreaOf): AreaGoal[] {
  const rankOf = ({ owner, scope, isPassedOn }: Presence): string => `${owner.domain.key} ${isPassedOn} ${scope}`;
  const presences = goal.owners.flatMap((owner) => presencesOf(owner, goal.offers));
  presences.sort((a, b) => compareText(rankOf(a), rankOf(b)));
  return groupsOf(presences, rankOf).map((group) => aimAt(group, goal, areaOf));
}
