import type { AdjacencySid } from '../protocols/igp/schema.js';
import type { Domain, TopologyLink } from './description.js';
import { labelsOf } from './labels.js';
import type { TopologyNode } from './node.js';
import type { Topology } from './topology.js';

/** An Adj-SID or a peering SID, and whose it is. */
export interface LinkSid {
  node: TopologyNode;
  link: TopologyLink;
  sid: AdjacencySid;
}

const NONE: readonly LinkSid[] = [];
const byNode = new WeakMap<TopologyNode, Map<number, LinkSid[]>>();

function indexOf(nodes: Iterable<TopologyNode>, keysOf: (use: LinkSid) => number[]): Map<number, LinkSid[]> {
  const index = new Map<number, LinkSid[]>();
  for (const node of nodes)
    for (const link of node.links)
      for (const sid of link.peerSetSids ? [...link.sids, ...link.peerSetSids] : link.sids) {
        const use = { node, link, sid };
        for (const key of keysOf(use)) {
          const uses = index.get(key);
          if (uses) uses.push(use);
          else index.set(key, [use]);
        }
      }
  return index;
}

const labelsOfUse = ({ node, sid }: LinkSid): number[] => labelsOf(sid, node.blocks);

/** The links that a router has a label for. Several are a set, or one link in several levels. */
export function linkSidsAt(node: TopologyNode, label: number): readonly LinkSid[] {
  let index = byNode.get(node);
  if (index === undefined) {
    index = indexOf([node], labelsOfUse);
    byNode.set(node, index);
  }
  return index.get(label) ?? NONE;
}

/** Those of all routers. Get it by `Topology.derived`. */
export class LinkSids {
  private readonly byLabel: Map<number, LinkSid[]>;
  private readonly byIndex: Map<number, LinkSid[]>;

  constructor(topology: Topology) {
    this.byLabel = indexOf(topology.routers(), labelsOfUse);
    this.byIndex = indexOf(topology.routers(), ({ sid }) => (sid.index === undefined ? [] : [sid.index]));
  }

  withLabel(label: number): readonly LinkSid[] {
    return this.byLabel.get(label) ?? NONE;
  }

  /** An Adj-SID that is an index means the same in its whole domain (RFC 8402 §3.4). */
  withIndex({ key }: Domain, index: number): LinkSid[] {
    return (this.byIndex.get(index) ?? NONE).filter(({ node }) => node.domain.key === key);
  }
}
