import type { Rule } from '../wire/finding.js';
import { listed } from '../wire/text.js';
import type { TopologyNode } from './node.js';
import { topologyRules } from './rules.js';
import type { Topology } from './topology.js';

export type Problem = [rule: Rule, message: string];

/** What the topology says about one segment. */
export interface Hop {
  /** Undefined for a segment that names a node, or a link that was withdrawn. */
  start?: TopologyNode;
  from?: string;
  to: string;
  /** Where the next label is looked up; empty if that is not known. */
  ends: TopologyNode[];
  /** Every label that would be right, the likeliest first; none if the topology does not tell. */
  labels: number[];
  /** The algorithm that the labels are for, if it is not the default one. */
  algorithm?: number;
  /** The segment's own label may be one that was not decoded, so only verification holds it to `labels`. */
  isFallback?: boolean;
  /** Why it has no label, where the advertisement that would hold one was seen. */
  lack?: string;
  /** What it names was advertised and no longer is, so not even a first hop can use it. `lack` says what. */
  isWithdrawn?: boolean;
  /** It rests on an advertisement that routers would drop. */
  isDoubtful: boolean;
  problems: Problem[];
  linkDepth?: number;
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
