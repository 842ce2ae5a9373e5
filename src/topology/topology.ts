import { compareText, parseAddress } from '../net/addresses.js';
import { hostAddressOf } from '../protocols/igp/prefixes.js';
import { type Ipv6Prefix, ipv6PrefixOf } from './bits.js';
import type { AdvertisedPrefix, Domain, PrefixBinding } from './description.js';
import type { LabelRanges } from './labels.js';
import { bindingAt, bindingOfHost } from './mappings.js';
import { nodeKey, type TopologyNode } from './node.js';
import { NodeIndex, NodeTable, PrefixIndex } from './node-index.js';
import { type OwnedSid, srv6SidsOf } from './srv6.js';

/** A binding, or a locator, and the router that advertises it. */
export interface Offer<What extends AdvertisedPrefix = PrefixBinding> {
  node: TopologyNode;
  binding: What;
}

/** One router, which several protocols may describe. What it says itself comes first among its nodes. */
export interface Device {
  name: string;
  nodes: TopologyNode[];
}

/** Routers of one ID in different ASes are different routers. */
function areOneDevice(node: TopologyNode, other: TopologyNode, id: string): boolean {
  const [a, b] = [node.domain, other.domain];
  if (a.key === b.key || (other.id !== id && !other.routerIds.includes(id))) return false;
  if (a.as !== undefined && b.as !== undefined && a.as !== b.as) return false;
  return parseAddress(id) !== undefined || a.isFromIgp !== b.isFromIgp;
}

const rankOf = ({ domain }: TopologyNode): number => (domain.isFromIgp ? 0 : domain.protocol === 'bgp' ? 2 : 1);

function offersBy(keyOf: (binding: PrefixBinding) => string | undefined): NodeIndex<Offer> {
  return new NodeIndex((node) =>
    node.bindings.flatMap((binding): [string, Offer][] => {
      const key = keyOf(binding);
      return key === undefined ? [] : [[key, { node, binding }]];
    }),
  );
}

const ALL = '';

const nodesBy = (keysOf: (node: TopologyNode) => Iterable<string>): NodeIndex<TopologyNode> =>
  new NodeIndex((node) => [...keysOf(node)].map((key) => [key, node]));

/** What it takes to find a link. */
export type Directory = Pick<Topology, 'owners' | 'neighbor' | 'nameOf'>;

/** The network as the inputs have described it so far. Every lookup goes through an index. */
export class Topology {
  private readonly byAddress = nodesBy(({ addresses }) => addresses);
  private readonly byHostname = nodesBy(({ hostname }) => (hostname ? [hostname] : []));
  private readonly byAdvertisedHost = nodesBy(({ advertisedHosts }) => advertisedHosts);
  private readonly byHost = offersBy(({ prefix, size }) => (size === 1 ? hostAddressOf(prefix) : undefined));
  private readonly byIndex = offersBy(({ index, size }) => (size === 1 ? `${index}` : undefined));
  private readonly ranges = offersBy(({ size }) => (size > 1 ? ALL : undefined));
  private readonly blocks = new NodeIndex((node) => node.blocks.map((block) => [JSON.stringify(block), { block }]));
  readonly locators = new PrefixIndex<Offer<AdvertisedPrefix>>((node) =>
    node.locators.flatMap((binding) =>
      ipv6PrefixOf(binding.prefix).map((prefix): [Ipv6Prefix, Offer<AdvertisedPrefix>] => [prefix, { node, binding }]),
    ),
  );
  readonly srv6Sids = new PrefixIndex<OwnedSid>((node) => srv6SidsOf(node).map((sid) => [sid.prefix, sid]));
  private readonly lans = new Map<string, TopologyNode>();
  private readonly nodes = new NodeTable([
    this.locators,
    this.srv6Sids,
    this.byAddress,
    this.byAdvertisedHost,
    this.byHostname,
    this.byHost,
    this.byIndex,
    this.ranges,
    this.blocks,
  ]);
  private readonly remnantsByAddress = nodesBy(({ addresses }) => addresses);
  private readonly remnantsByHost = nodesBy(({ hosts }) => hosts);
  private readonly remnants = new NodeTable([this.remnantsByAddress, this.remnantsByHost]);
  private distinctBlocks: LabelRanges[] | undefined;
  private readonly devices = new Map<TopologyNode, Device>();
  private readonly derivations = new Map<unknown, unknown>();
  /** Grows at each change, for those who keep what they have worked out. */
  revision = 0;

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
  get globalBlocks(): LabelRanges[] {
    this.distinctBlocks ??= this.blocks.samples().map(({ block }) => block);
    return this.distinctBlocks;
  }

  has(key: string): boolean {
    return this.nodes.byKey.has(key) || this.remnants.byKey.has(key) || this.lans.has(key);
  }

  /** The one instance of a class that keeps what it works out from the topology, until that changes. */
  derived<Kept>(Keeper: new (topology: Topology) => Kept): Kept {
    if (!this.derivations.has(Keeper)) this.derivations.set(Keeper, new Keeper(this));
    return this.derivations.get(Keeper) as Kept;
  }

  routers(): Iterable<TopologyNode> {
    return this.nodes.byKey.values();
  }

  lan(domain: Domain, name: string): TopologyNode | undefined {
    return this.lans.get(nodeKey(domain, name));
  }

  /** It was advertised, and nothing of it is left. */
  isGone(domain: Domain, id: string): boolean {
    const key = nodeKey(domain, id);
    return this.remnants.byKey.has(key) && !this.nodes.byKey.has(key);
  }

  replace(key: string, node: TopologyNode | undefined, remnant: TopologyNode | undefined): void {
    this.revision++;
    this.devices.clear();
    this.derivations.clear();
    this.lans.delete(key);
    if (node?.isLan) {
      this.lans.set(key, node);
      return;
    }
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

  /** The routers that advertise the host prefix, as their own or not. */
  advertisersOf(address: string): TopologyNode[] {
    return this.byAdvertisedHost.get(address);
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

  nameOf(node: TopologyNode): string {
    return this.isRemnant(node) ? (node.hostname ?? this.gather(node).name) : this.deviceOf(node).name;
  }

  /** The same object until the topology changes. */
  deviceOf(node: TopologyNode): Device {
    let device = this.devices.get(node);
    if (device === undefined) {
      device = this.gather(node);
      for (const each of device.nodes) this.devices.set(each, device);
    }
    return device;
  }

  devicesOf(nodes: readonly TopologyNode[]): Device[] {
    const devices = nodes.map((node) => this.deviceOf(node));
    return devices.length > 1 ? [...new Set(devices)] : devices;
  }

  private gather(first: TopologyNode): Device {
    const found = new Set([first]);
    for (const node of found)
      for (const id of [node.id, ...node.routerIds])
        for (const other of this.owners(id)) if (areOneDevice(node, other, id)) found.add(other);
    const nodes = [...found].sort((a, b) => rankOf(a) - rankOf(b) || compareText(a.key, b.key));
    const [{ id }, hostname] = [nodes[0], nodes.find((node) => node.hostname)?.hostname];
    // Routers that were never given a name of their own all have their maker's.
    const isShared =
      hostname &&
      this.byHostname.some(
        hostname,
        (other) => other.id !== id && !found.has(other) && nodes.some(({ domain }) => domain.key === other.domain.key),
      );
    return { name: isShared ? `${hostname} (${id})` : (hostname ?? id), nodes };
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

  /** The Prefix-SIDs that have an index, in any domain. */
  offersAnywhere(index: number): Offer[] {
    const [plain, ranges] = [this.byIndex.get(`${index}`), this.ranges.get(ALL)];
    if (ranges.length === 0) return plain;
    const mapped = ranges.flatMap(({ node, binding: range }) => {
      const binding = range.index !== undefined && bindingAt(range, index - range.index);
      return binding ? [{ node, binding }] : [];
    });
    return [...plain, ...mapped];
  }

  offersAt({ key }: Domain, index: number): Offer[] {
    return this.offersAnywhere(index).filter(({ node }) => node.domain.key === key);
  }
}
