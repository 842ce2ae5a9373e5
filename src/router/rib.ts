import type { Moment } from '../net/moment.js';
import { isPolicyRoute } from '../protocols/bgp/policy-update.js';
import type { Attributes, BgpRecord, Route } from '../protocols/bgp/schema.js';
import type { Feed, Neighbor } from './feed.js';
import { describePlace } from './place.js';
import type { Stop, Update } from './update.js';

export interface SessionEnd {
  cause: string;
  moment: Moment;
  /** Where an UPDATE should have ended it: the receiver's next message, which shows that it did not. */
  wentOn?: Moment;
}

/** Why a route is gone. */
export interface Loss {
  reason: string;
  cause: BgpRecord | Moment;
  /** Set if the end of its connection took it. */
  end?: SessionEnd;
}

/** A route in a receiver's table. */
export interface HeldRoute {
  route: Route;
  feed: Feed;
  moment: Moment;
  /** Why it takes no part in the choice of a best route. */
  stop: Stop | undefined;
  /** The standing routes of its NLRI in that table. */
  copies: HeldRoute[];
  /** Why it stands only until it is sent again. */
  stale: string | undefined;
  attributes: Attributes;
  update: Update | undefined;
}

type Picker = (held: HeldRoute) => boolean;

/** All that changes a table, so that it can be played again. */
export type RibEvent =
  | { kind: 'update'; update: Update }
  | { kind: 'stale'; neighbor: Neighbor; picks: Picker; why: string; moment: Moment }
  | { kind: 'remove'; neighbor: Neighbor; picks: Picker; loss: Loss };

/** How much of a route is wanted: all of its UPDATE, or only what ranks it. */
export type Interest = 'update' | 'attributes';

/** Which routes a table holds. */
export interface Retention {
  interestIn(route: Route, update: Update): Interest | undefined;
  /** Of the routes for which `counts` holds. */
  limit: number;
  counts(held: HeldRoute): boolean;
}

export interface RibObserver {
  /** A malformed announcement is told of too, though it does not stand. `replaced` is not told of otherwise. */
  learned(held: HeldRoute, update: Update, replaced: HeldRoute | undefined): void;
  lost(held: HeldRoute, loss: Loss): void;
  staled?(held: HeldRoute, moment: Moment): void;
}

export function nlriKey(route: Route): string {
  return isPolicyRoute(route)
    ? `${route.distinguisher} ${route.color} ${route.endpoint}`
    : `${route.afi} ${route.safi} ${route.rd} ${route.prefix ?? route.raw}`;
}

/** Every receiver's routes as they were last announced. */
export class Rib {
  /** Routes that were wanted when there was no room. */
  unheld = 0;
  private room: number;
  private readonly tables = new Map<string, Map<string, HeldRoute[]>>();
  private readonly byNeighbor = new Map<Neighbor, Set<HeldRoute>>();

  constructor(
    private readonly observers: readonly RibObserver[],
    private readonly retention: Retention,
  ) {
    this.room = retention.limit;
  }

  *routes(): Iterable<HeldRoute> {
    for (const routes of this.byNeighbor.values()) yield* routes;
  }

  apply(event: RibEvent): void {
    if (event.kind === 'update') {
      this.update(event.update);
      return;
    }
    for (const held of this.byNeighbor.get(event.neighbor) ?? []) {
      if (!event.picks(held)) continue;
      if (event.kind === 'remove') this.lose(held, event.loss);
      else {
        held.stale = event.why;
        for (const observer of this.observers) observer.staled?.(held, event.moment);
      }
    }
  }

  private update(update: Update): void {
    const { record, feed } = update;
    for (const route of record.withdrawn ?? []) {
      const held = this.find(route, feed);
      if (held) this.lose(held, { reason: `withdrawn in ${describePlace(record)}`, cause: record });
    }
    for (const route of update.announced) if (!route.malformed && !route.request) this.announce(route, update);
  }

  private announce(route: Route, update: Update): void {
    const { feed, moment, record } = update;
    const interest = this.retention.interestIn(route, update);
    if (interest === undefined) {
      const replaced = this.find(route, feed);
      if (replaced) this.lose(replaced, { reason: `replaced in ${describePlace(record)}`, cause: record });
      return;
    }
    const table = this.tables.get(feed.table) ?? new Map<string, HeldRoute[]>();
    const key = nlriKey(route);
    const copies = table.get(key);
    const replaced = copies?.find((each) => isSameRoute(each, route, feed));
    const held: HeldRoute = {
      route,
      feed,
      moment,
      stop: update.isEligible(route) ? undefined : update.stopOf(route),
      copies: copies ?? [],
      stale: undefined,
      attributes: update.attributes,
      update: interest === 'update' ? update.detach() : undefined,
    };
    const isCounted = this.retention.counts(held);
    const fits = !isCounted || copies !== undefined || this.room > 0;
    if (!fits) this.unheld++;
    else if (held.stop?.gate !== 'syntax') {
      if (isCounted) this.room--;
      // An array that is made with its element has no spare room.
      if (copies) copies.push(held);
      else held.copies = [held];
      if (!copies) this.tables.set(feed.table, table.set(key, held.copies));
      const routes = this.byNeighbor.get(feed.neighbor);
      if (routes) routes.add(held);
      else this.byNeighbor.set(feed.neighbor, new Set([held]));
    }
    if (replaced) this.remove(replaced);
    for (const observer of this.observers) observer.learned(held, update, replaced);
  }

  private find(route: Route, feed: Feed): HeldRoute | undefined {
    return this.tables
      .get(feed.table)
      ?.get(nlriKey(route))
      ?.find((each) => isSameRoute(each, route, feed));
  }

  private lose(held: HeldRoute, loss: Loss): void {
    this.remove(held);
    for (const observer of this.observers) observer.lost(held, loss);
  }

  private remove(held: HeldRoute): void {
    const { copies, feed, route } = held;
    if (this.retention.counts(held)) this.room++;
    copies.splice(copies.indexOf(held), 1);
    const [table, routes] = [this.tables.get(feed.table), this.byNeighbor.get(feed.neighbor)];
    if (copies.length === 0) table?.delete(nlriKey(route));
    if (table?.size === 0) this.tables.delete(feed.table);
    routes?.delete(held);
    if (routes?.size === 0) this.byNeighbor.delete(feed.neighbor);
  }
}

function isSameRoute(held: HeldRoute, { pathId }: Route, { neighbor, view }: Feed): boolean {
  return held.feed.neighbor === neighbor && held.feed.view === view && held.route.pathId === pathId;
}

export const stands = (held: HeldRoute): boolean => held.copies.includes(held);
