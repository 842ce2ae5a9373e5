import { compareText } from '../net/addresses.js';
import type { Moment } from '../net/moment.js';
import type { Route } from '../protocols/bgp/schema.js';
import type { LinkState } from '../protocols/bgp-ls/schema.js';
import type { IsisRecord, OspfRecord } from '../protocols/igp/schema.js';
import {
  type Copy,
  type CopyContent,
  contentOf,
  copyOfLsa,
  copyOfLsp,
  copyOfRoute,
  currentCopy,
  withCopy,
} from './copies.js';
import { describeRoute } from './describe/bgp-ls.js';
import { describeAdvertisement } from './describe/igp.js';
import type { Description } from './description.js';
import { buildNode, nodeKey } from './node.js';
import { buildRemnant } from './remnant.js';
import { Topology } from './topology.js';
import { TraceStore } from './traces.js';

/** A removal is remembered so that an older copy in a later input cannot undo it. */
export const MAX_REMOVALS = 50_000;

/** The distinct things that are said about one router, by signature, and how many advertisements say each. */
type Statements = Map<string, { description: Description; count: number }>;

/** The current copy of every LSP, LSA and BGP-LS route, whatever the order of the inputs. */
export class LinkStateDatabase {
  private readonly copies = new Map<string, readonly Copy[]>();
  /** The keys whose current copy is a removal, oldest first. */
  private readonly removals = new Set<string>();
  private readonly routers = new Map<string, Statements>();
  private readonly past = new TraceStore((key) => this.markChanged(key));
  private readonly changedRouters = new Set<string>();
  private readonly producers = new WeakMap<object, number>();
  private producerCount = 0;
  private changes = 0;
  private readonly view = new Topology();

  /** Grows when the content changes or an old copy shows something new, but not for a refresh or a duplicate. */
  get revision(): number {
    return this.changes;
  }

  get isEmpty(): boolean {
    return this.copies.size === 0;
  }

  addAdvertisements(record: IsisRecord | OspfRecord, moment: Moment): void {
    const copyOf = record.kind === 'isis' ? copyOfLsp : copyOfLsa;
    for (const advertisement of record.advertisements) {
      if (advertisement.malformed) continue;
      const { key, description } = describeAdvertisement(record, advertisement);
      this.put(key, copyOf(advertisement, contentOf(description), moment));
    }
  }

  /** `state` is undefined where the attribute is missing or was discarded. `producer` stands for the BGP neighbor. */
  setRoute(route: Route, state: LinkState | undefined, producer: object, moment: Moment): void {
    const content = route.malformed ? undefined : contentOf(describeRoute(route, state));
    if (content) this.put(this.keyOfRoute(route, producer), copyOfRoute(content, moment));
  }

  removeRoute(route: Route, producer: object, moment: Moment): void {
    if (!route.malformed) this.put(this.keyOfRoute(route, producer), copyOfRoute(undefined, moment));
  }

  /** Always the same object, brought up to date for the routers that changed since the last call. */
  topology(): Topology {
    for (const key of this.changedRouters) {
      const statements = [...(this.routers.get(key) ?? [])].sort(([a], [b]) => compareText(a, b));
      const descriptions = statements.map(([, { description }]) => description);
      const node = buildNode(descriptions);
      const remnant = descriptions[0]?.isOfLan ? undefined : buildRemnant(descriptions, node, this.past.get(key));
      this.view.replace(key, node, remnant);
    }
    this.changedRouters.clear();
    return this.view;
  }

  private keyOfRoute({ safi, pathId, raw }: Route, producer: object): string {
    if (!this.producers.has(producer)) this.producers.set(producer, this.producerCount++);
    return `ls ${this.producers.get(producer)} ${safi} ${pathId} ${raw}`;
  }

  private put(key: string, copy: Copy): void {
    const before = this.copies.get(key);
    const copies = withCopy(before ?? [], copy);
    this.copies.set(key, copies);
    const current = currentCopy(copies);
    // In this order, a refresh never takes the count to zero.
    this.count(current.content, 1);
    const previous = before && currentCopy(before);
    this.count(previous?.content, -1);
    for (const old of [previous?.content, copy.content])
      if (old && !old.description.isOfLan && !this.isSaid(old))
        this.past.keep(old.description, current.content?.description);
    this.removals.delete(key);
    if (current.isRemoval) this.removals.add(key);
    if (this.removals.size > MAX_REMOVALS) this.forgetOldRemovals();
  }

  private isSaid({ description, signature }: CopyContent): boolean {
    return this.routers.get(nodeKey(description.domain, description.router))?.has(signature) ?? false;
  }

  private forgetOldRemovals(): void {
    for (const key of this.removals) {
      if (this.removals.size <= MAX_REMOVALS / 2) return;
      const copies = this.copies.get(key);
      if (copies) this.count(currentCopy(copies).content, -1);
      this.copies.delete(key);
      this.removals.delete(key);
    }
  }

  private count(content: CopyContent | undefined, step: 1 | -1): void {
    if (content === undefined) return;
    const { description, signature } = content;
    const key = nodeKey(description.domain, description.router);
    const statements: Statements = this.routers.get(key) ?? new Map();
    const statement = statements.get(signature) ?? { description, count: 0 };
    const wasSaid = statement.count > 0;
    statement.count += step;
    if (wasSaid && statement.count > 0) return;
    if (wasSaid) statements.delete(signature);
    else statements.set(signature, statement);
    if (statements.size > 0) this.routers.set(key, statements);
    else this.routers.delete(key);
    this.markChanged(key);
  }

  private markChanged(key: string): void {
    // A router that came and was forgotten between two calls leaves nothing behind.
    if (this.routers.has(key) || this.past.get(key) || this.view.has(key)) this.changedRouters.add(key);
    else this.changedRouters.delete(key);
    this.changes++;
  }
}
