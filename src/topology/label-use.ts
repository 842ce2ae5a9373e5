import { labelAt, type Topology } from './topology.js';

/** What the headend's own advertisements show it using a label for, so that it cannot bind it (RFC 9256 §6.2). */
export function labelUse(topology: Topology, headend: string, label: number): string | undefined {
  for (const node of topology.owners(headend)) {
    for (const { neighbor, adjacencySids = [] } of node.links) {
      const sid = adjacencySids.find((each) => !each.ignored && each.label === label);
      const to = sid?.neighbor ?? neighbor;
      if (sid) return `the Adj-SID of ${node.name} → ${topology.node(to)?.name ?? to}`;
    }
    const sid = node.prefixSids.find((each) => (each.label ?? labelAt(node.srgb, each.index ?? 0)) === label);
    if (sid) return `the Prefix-SID of ${sid.prefix}`;
  }
  return undefined;
}
