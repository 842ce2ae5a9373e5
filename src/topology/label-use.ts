import { isIpv6 } from '../wire/address.js';
import { printable } from '../wire/text.js';
import type { PrefixBinding } from './description.js';
import { indexOfLabel } from './labels.js';
import { linkSidsAt } from './link-sids.js';
import { isDefaultTopology } from './multi-topology.js';
import type { TopologyNode } from './node.js';
import type { Topology } from './topology.js';

function asAdjacencySid(topology: Topology, node: TopologyNode, label: number): string | undefined {
  const use = linkSidsAt(node, label).at(-1);
  if (use === undefined) return undefined;
  const id = use.sid.neighbor ?? use.link.neighbor;
  const neighbor = topology.neighbor(node, id);
  const kind = node.domain.protocol === 'bgp' ? 'peering SID' : 'Adj-SID';
  return `the ${kind} of ${topology.nameOf(node)} → ${neighbor ? topology.nameOf(neighbor) : id}`;
}

/** Only a link or SID of its own shows that a router is in another topology. */
export function isInTopologyOf(node: TopologyNode, { mtId, prefix }: PrefixBinding): boolean {
  if (isDefaultTopology(mtId, node.domain, isIpv6(prefix))) return true;
  return [...node.links, ...node.bindings.filter(({ origin }) => origin === 'own')].some((each) => each.mtId === mtId);
}

function asPrefixSid(topology: Topology, node: TopologyNode, label: number): string | undefined {
  const installed = node.blocks
    .flatMap((block) => indexOfLabel(block, label) ?? [])
    .flatMap((index) => topology.offersAt(node.domain, index))
    .map(({ binding }) => binding)
    .filter((binding) => isInTopologyOf(node, binding))
    .find(({ algorithm }) => node.algorithms?.includes(algorithm) ?? algorithm === 0);
  const binding = installed ?? node.bindings.find((each) => each.origin === 'own' && each.label === label);
  if (binding === undefined) return undefined;
  return `the Prefix-SID of ${binding.prefix}${binding.algorithm === 0 ? '' : ` in algorithm ${binding.algorithm}`}`;
}

/** What the advertisements show a headend using a label for, so that it cannot bind it (RFC 9256 §6.2). */
export function labelUse(topology: Topology, headend: string, label: number): string | undefined {
  for (const node of topology.owners(headend).filter(({ isDoubtful }) => !isDoubtful)) {
    const use = asAdjacencySid(topology, node, label) ?? asPrefixSid(topology, node, label);
    if (use) return printable(use);
  }
  return undefined;
}
