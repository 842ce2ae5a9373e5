import { compareText } from '../net/addresses.js';
import { bitsOf, type Ipv6Prefix } from './bits.js';
import { groupsOf } from './lists.js';
import type { TopologyNode } from './node.js';

/** Items under keys, each filed by one node and removed with it. */
export class NodeIndex<Item> {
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
    if (byNode === undefined) return [];
    if (byNode.size === 1) for (const items of byNode.values()) return items;
    return [...byNode].sort(([a], [b]) => compareText(a, b)).flatMap(([, items]) => items);
  }

  /** Whether any item of a key fits. It takes no order, and so is quick however many there are. */
  some(key: string, fits: (item: Item) => boolean): boolean {
    for (const items of this.entries.get(key)?.values() ?? []) if (items.some(fits)) return true;
    return false;
  }

  /** One item for each key. */
  samples(): Item[] {
    return [...this.entries]
      .sort(([a], [b]) => compareText(a, b))
      .flatMap(([, byNode]) => byNode.values().next().value?.[0] ?? []);
  }
}

/** Items under IPv6 prefixes, to be found by the addresses in them. */
export class PrefixIndex<Item> extends NodeIndex<Item> {
  /** Every length that has been filed, longest first. */
  private readonly lengths: number[];

  constructor(entriesOf: (node: TopologyNode) => [prefix: Ipv6Prefix, item: Item][]) {
    const lengths: number[] = [];
    super((node) =>
      entriesOf(node).map(([{ value, length }, item]) => {
        if (!lengths.includes(length)) lengths.splice(lengths.filter((each) => each > length).length, 0, length);
        return [keyOf(value, length), item];
      }),
    );
    this.lengths = lengths;
  }

  /** Those of the longest prefix that holds the address. */
  longestMatch(address: bigint): Item[] {
    for (const length of this.lengths) {
      const items = this.get(keyOf(address, length));
      if (items.length > 0) return items;
    }
    return [];
  }
}

const keyOf = (address: bigint, length: number): string => `${bitsOf(address, 0, length).toString(16)}/${length}`;

/** Nodes by key, with the indexes that follow them. */
export class NodeTable {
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
