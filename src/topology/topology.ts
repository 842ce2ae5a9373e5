import { compareText, parseAddress } from '../net/addresses.js';
import { hostAddressOf } from '../protocols/igp/prefixes.js';
import type { Binding, Domain } from './description.js';
import type { Block } from './labels.js';
import { distinct, groupsOf } from './lists.js';
import { bindingAt, bindingOfHost } from './mappings.js';
import { nodeKey, type TopologyNode } from './node.js';

/** A binding and the router that advertises it. */
export interface Offer {
  node: TopologyNode;
  binding: Binding;
}

/** Items under keys, each filed by one node and removed with it. */
class NodeIndex<Item> {
  private readonly entries = new Map<string, Map<string, Item[]>>();

  constructor(private readonly entriesOf: (node: TopologyNode) => [key: string, item: Item][]) {}

  add(node: TopologyNode): void {
    for (const group of groupsOf(this.entriesOf(node), ([key]) => key)) {
      const [[key]] = group;
      const byNode = this.entries.get(key) ?? new Map<string, Item[]>();
      this.entries.set(
        key,
        byNode.set(
          node.key,
          group.map(([, item]) => item),
        ),
      );
    }
  }

  remove(node: TopologyNode): void {
    for (const [key] of this.entriesOf(node)) {
      const byNode = this.entries.get(key);
      byNode?.delete(node.key);
      if (byNode?.size === 0) this.entries.delete(key);
    }
  }

  /** In an order that does not depend on which node came first. */
  get(key: string): Item[] {
    const byNode = this.entries.get(key);
    return byNode ? [...byNode].sort(([a], [b]) => compareText(a, b)).flatMap(([, items]) => items) : [];
  }

  /** One item for each key. */
  samples(): Item[] {
    return [...this.entries]
      .sort(([a], [b]) => compareText(a, b))
      .flatMap(([, byNode]) => byNode.values().next().value?.[0] ?? []);
  }
}

function offersBy(keyOf: (binding: Binding, domain: Domain) => string | undefined): NodeIndex<Offer> {
  return new NodeIndex((node) =>
    node.bindings.flatMap((binding): [string, Offer][] => {
      const key = keyOf(binding, node.domain);
      return key === undefined ? [] : [[key, { node, binding }]];
    }),
  );
}

const ALL = '';

const nodesBy = (keysOf: (node: TopologyNode) => Iterable<string>): NodeIndex<TopologyNode> =>
  new NodeIndex((node) => [...keysOf(node)].map((key) => [key, node]));

/** Nodes by key, with the indexes that follow them. */
class NodeTable {
  readonly byKey = new Map<string, TopologyNode>();

  constructor(private readonly indexes: Pick<NodeIndex<unknown>, 'add' | 'remove'>[]) {}

  replace(key: string, node: TopologyNode | undefined): void {
    const old = this.byKey.get(key);
    for (const index of this.indexes) {
      if (old) index.remove(old);
      if (node) index.add(node);
    }
    if (node) this.byKey.set(key, node);
    else this.byKey.delete(key);
  }
}

/** What it takes to find a link. */
export type Directory = Pick<Topology, 'owners' | 'neighbor' | 'nameOf'>;

/** The network as the inputs have described it so far. Every lookup goes through an index. */
export class Topology {
  private readonly byAddress = nodesBy(({ addresses }) => addresses);
  private readonly byAdvertisedHost = nodesBy(({ advertisedHosts }) => advertisedHosts);
  private readonly byHost = offersBy(({ prefix, size }) => (size === 1 ? hostAddressOf(prefix) : undefined));
  private readonly byIndex = offersBy(({ index, size }, { key }) => (size === 1 ? `${key} ${index}` : undefined));
  private readonly ranges = offersBy(({ size }) => (size > 1 ? ALL : undefined));
  private readonly blocks = new NodeIndex((node) => node.blocks.map((block) => [JSON.stringify(block), { block }]));
  private readonly nodes = new NodeTable([
    this.byAddress,
    this.byAdvertisedHost,
    this.byHost,
    this.byIndex,
    this.ranges,
    this.blocks,
  ]);
  private readonly remnantsByAddress = nodesBy(({ addresses }) => addresses);
  private readonly remnantsByHost = nodesBy(({ hosts }) => hosts);
  private readonly remnants = new NodeTable([this.remnantsByAddress, this.remnantsByHost]);
  private distinctBlocks: Block[] | undefined;

  /** The nodes, and beside them what each has withdrawn. */
  readonly withRemnants: Directory = {
    owners: (address) =>
      address === undefined ? [] : [...this.owners(address), ...this.remnantsByAddress.get(address)],
    neighbor: (from, id) => this.remnants.byKey.get(nodeKey(from.domain, id)) ?? this.neighbor(from, id),
    nameOf: (node) => this.nameOf(node),
  };

  get isEmpty(): boolean {
    return this.nodes.byKey.size === 0 && this.remnants.byKey.size === 0;
  }

  /** The distinct SR Global Blocks. */
  get globalBlocks(): Block[] {
    this.distinctBlocks ??= this.blocks.samples().map(({ block }) => block);
    return this.distinctBlocks;
  }

  has(key: string): boolean {
    return this.nodes.byKey.has(key) || this.remnants.byKey.has(key);
  }

  replace(key: string, node: TopologyNode | undefined, remnant: TopologyNode | undefined): void {
    const old = this.nodes.byKey.get(key);
    if (JSON.stringify(old?.blocks) !== JSON.stringify(node?.blocks)) this.distinctBlocks = undefined;
    this.nodes.replace(key, node);
    this.remnants.replace(key, remnant);
  }

  /** The router of a remnant, as it is now. */
  survivorOf({ key }: TopologyNode): TopologyNode | undefined {
    return this.nodes.byKey.get(key);
  }

  isRemnant(node: TopologyNode): boolean {
    return this.remnants.byKey.get(node.key) === node;
  }

  /** Of the routers that have withdrawn a host address. */
  remnantsWithHost(address: string): TopologyNode[] {
    return this.remnantsByHost.get(address);
  }

  /** Whether any router advertises the host prefix, as its own or not. */
  isAdvertised(address: string): boolean {
    return this.byAdvertisedHost.get(address).length > 0;
  }

  /** More than one where a router is in several domains, or the address is anycast. */
  owners(address: string | undefined): TopologyNode[] {
    return address === undefined ? [] : this.byAddress.get(address);
  }

  /** The router that `from` calls `id`. BGP-LS may tell of one that the captured IGP does not, and the reverse. */
  neighbor({ domain }: TopologyNode, id: string): TopologyNode | undefined {
    const mayBeSame = ({ domain: other }: TopologyNode): boolean =>
      domain.protocol === 'bgp' || (other.protocol === domain.protocol && other.isFromIgp !== domain.isFromIgp);
    return this.nodes.byKey.get(nodeKey(domain, id)) ?? this.owners(id).find(mayBeSame);
  }

  /** A BGP speaker has no name of its own, but the IGP may give one to the router with its Identifier. */
  nameOf({ hostname, domain, id }: TopologyNode): string {
    const namesakes = domain.protocol === 'bgp' ? this.owners(id) : [];
    return hostname ?? distinct(namesakes.map((each) => each.hostname))[0] ?? id;
  }

  /** Every Prefix-SID for a host address, whoever advertises it. */
  offersFor(address: string): Offer[] {
    const ranges = this.ranges.get(ALL);
    const host = ranges.length > 0 ? parseAddress(address) : undefined;
    const mapped = ranges.flatMap(({ node, binding: range }) => {
      const binding = host && bindingOfHost(range, host);
      return binding ? [{ node, binding }] : [];
    });
    return [...this.byHost.get(address), ...mapped];
  }

  /** The Prefix-SIDs that have an index in a domain. */
  bindingsAt({ key }: Domain, index: number): Binding[] {
    const mapped = this.ranges
      .get(ALL)
      .flatMap(({ node, binding }) =>
        node.domain.key === key && binding.index !== undefined ? (bindingAt(binding, index - binding.index) ?? []) : [],
      );
    return [...this.byIndex.get(`${key} ${index}`).map(({ binding }) => binding), ...mapped];
  }
}
