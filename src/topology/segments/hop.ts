import type { Segment } from '../../protocols/sr-policy/schema.js';
import type { Rule } from '../../wire/finding.js';
import { listed } from '../../wire/text.js';
import type { AdvertisedPrefix, Depths, PrefixBinding } from '../description.js';
import { distinct } from '../lists.js';
import type { TopologyNode } from '../node.js';
import type { Goal } from '../paths/goal.js';
import type { Crossing } from '../paths/leg.js';
import { topologyRules } from '../rules.js';
import type { Resolved } from '../schema.js';
import type { Device, Offer, Topology } from '../topology.js';

export type Problem = [rule: Rule, message: string];

/** A segment of BGP, PCEP or a headend's report. */
export type AnySegment = Omit<Segment, 'code'> & { index?: number };

/** A label, or an SRv6 SID. */
export type Sid = number | string;

/** What a segment has the network do with a packet. */
export type Move =
  | { kind: 'route'; goal: Goal }
  | { kind: 'cross'; crossings: Crossing[] }
  /** Into another policy, whose lists share the traffic. */
  | { kind: 'split'; branches: Move[][] }
  | { kind: 'lost'; why: string };

export const lost = (why: string): Move => ({ kind: 'lost', why });

/** `offers` may be of any algorithm. */
export function routeTo(
  name: string,
  owners: TopologyNode[],
  all: Offer<AdvertisedPrefix | PrefixBinding>[],
  algorithm: number,
): Move {
  const offers = all.filter(({ binding }) => binding.algorithm === algorithm);
  // A mapping server's SID is there to lead to routers without Segment Routing (RFC 8661).
  const sid = offers.find(({ binding }) => binding.origin !== 'mapped')?.binding;
  return {
    kind: 'route',
    goal: { name, owners, algorithm, offers, index: sid && 'index' in sid ? sid.index : undefined },
  };
}

/** RFC 9256 §4: with no algorithm given, Strict SPF if there is such a SID, else SPF. */
export const DEFAULT_ALGORITHMS = [1, 0];

/** A segment that the topology does not name. */
export interface Unnamed {
  why: string;
  problem?: Problem;
}

export const notFound = (why: string, detail: string): Unnamed => ({
  why,
  problem: [topologyRules['sid-not-found'], `${why}: ${detail}`],
});

/** The routers that advertise a prefix as their own. */
export const ownersAmong = (offers: Offer<AdvertisedPrefix>[]): TopologyNode[] =>
  distinct(offers.filter(({ binding }) => binding.origin === 'own').map(({ node }) => node));

export const namesOf = (devices: readonly Device[]): string => listed(devices.map(({ name }) => name));

/** What the topology says about one segment. */
export interface Hop {
  /** Undefined for a segment that names a node, or a link that was withdrawn. */
  start?: TopologyNode;
  from?: string;
  to: string;
  /** Where the next label is looked up; empty if that is not known. */
  ends: TopologyNode[];
  /** Its `ends` are anycast owners, of which the nearest are not known. */
  mayEndAtAny?: boolean;
  moves: Move[];
  /** Every SID that would be right, the likeliest first; none if the topology does not tell. */
  sids: Sid[];
  /** The algorithm that the SIDs are for. An ordinary Adj-SID has none. */
  algorithm?: number;
  /** The segment's own label may be one that was not decoded, so only verification holds it to `sids`. */
  isFallback?: boolean;
  /** Why it has no label, where the advertisement that would hold one was seen. */
  lack?: string;
  /** What it names was advertised and no longer is, so not even a first hop can use it. `lack` says what. */
  isWithdrawn?: boolean;
  /** It rests on an advertisement that routers would drop. */
  isDoubtful: boolean;
  problems: Problem[];
  linkDepths?: Depths;
  /** What only some kinds of segment have to say. */
  details?: Pick<Resolved, 'kind' | 'behavior' | 'owners' | 'policy' | 'hops' | 'rest' | 'guessed'>;
}

/** A router by its name, and several by the prefix that they share. */
export function destinationOf(
  topology: Topology,
  owners: readonly TopologyNode[],
  prefix: string,
): { to: string; owners?: string[] } {
  const names = distinct(topology.devicesOf(owners).map(({ name }) => name));
  return names.length > 1 ? { to: prefix, owners: names } : { to: names[0] ?? prefix };
}

export function staysOutOf({ algorithms }: TopologyNode, algorithm: number): boolean {
  return algorithms?.includes(algorithm) === false;
}

export function outsiders(topology: Topology, nodes: TopologyNode[], algorithm = 0): Problem[] {
  return nodes
    .filter((node) => algorithm !== 0 && staysOutOf(node, algorithm))
    .map((node) => {
      const others = node.algorithms?.length ? `only in ${listed(node.algorithms, 'and')}` : 'nor in any other';
      const message = `${topology.nameOf(node)} does not take part in algorithm ${algorithm}, ${others}`;
      return [topologyRules['node-not-in-algorithm'], message];
    });
}
