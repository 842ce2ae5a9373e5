import type { Moment } from '../net/moment.js';
import { isPolicyRoute } from '../protocols/bgp/policy-update.js';
import type { Attributes, Route } from '../protocols/bgp/schema.js';
import { serviceRouteKey } from '../protocols/services/route-key.js';
import type { DecodeOptions } from '../wire/reader.js';
import type { Feed, Neighbor } from './feed.js';
import { type Cause, describePlaceAndFile } from './place.js';
import { copyOf } from './plain-data.js';
import { TupleMap } from './tuple-map.js';
import type { Stop, Update } from './update.js';
import { type Keeping, UpdateKeeper } from './update-keeper.js';

export interface SessionEnd {
  cause: string;
  moment: Moment;
  /** Where an UPDATE should have ended it: the receiver's next message, which shows that it did not. */
  wentOn?: Moment;
}

/** Why a route is gone. */
export interface Loss {
  reason: string;
  cause: Cause;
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
  /** Room for what the observer makes of it, which spares the observer a map of all routes. */
  observed: unknown;
}

type NlriKey = [table: string, ...parts: (string | number | undefined)[]];

type Picker = (held: HeldRoute) => boolean;

/** All that changes a table, so that it can be played again. */
export type RibEvent =
  | { kind: 'update'; update: Update }
  | { kind: 'stale'; neighbor: Neighbor; picks: Picker; why: string; moment: Moment }
  | { kind: 'remove'; neighbor: Neighbor; picks: Picker; loss: Loss };

/** How much of a route is wanted: its UPDATE, or only what BGP ranks it by. */
export type Interest = Keeping | 'attributes';

/** Which routes a table holds. */
export interface Retention {
  interestIn(route: Route, update: Update): Interest | undefined;
  /** Of the routes for which `counts` holds. */
  limit: number;
  counts(held: Pick<HeldRoute, 'update'>): boolean;
  /** Whether a `PolicyTable` keeps the paths that are gone. */
  keepsWithdrawn: boolean;
}

export interface RibObserver {
  /** A malformed announcement is told of too, though it does not stand. `replaced` is not told of otherwise. */
  learned(held: HeldRoute, update: Update, replaced: HeldRoute | undefined): void;
  lost(held: HeldRoute, loss: Loss): void;
  staled(held: HeldRoute, moment: Moment): void;
  /** The input does not show its announcement. */
  withdrewUnseen(route: Route, update: Update): void;
  endOfRib(update: Update): void;
}

/** Tells a route's NLRI from the others in any table. */
export function nlriKey(table: string, route: Route): NlriKey {
  return isPolicyRoute(route)
    ? [table, route.color, route.endpoint, route.distinguisher]
    : [table, 'service', serviceRouteKey(route)];
}

/** Every receiver's routes as they were last announced. */
export class Rib {
  /** Routes that were wanted when there was no room. */
  unheld = 0;
  private room: number;
  private readonly byNlri = new TupleMap<NlriKey, HeldRoute[]>();
  private readonly byNeighbor = new Map<Neighbor, Set<HeldRoute>>();
  private readonly keeper: UpdateKeeper;

  constructor(
    private readonly observer: RibObserver,
    private readonly retention: Retention,
    options: DecodeOptions,
  ) {
    this.room = retention.limit;
    this.keeper = new UpdateKeeper(options);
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
        this.observer.staled(held, event.moment);
      }
    }
  }

  private update(update: Update): void {
    const { record, feed } = update;
    for (const route of record.withdrawn ?? []) {
      const held = this.find(route, feed);
      if (held) this.lose(held, { reason: `withdrawn in ${describePlaceAndFile(record)}`, cause: record });
      else this.observer.withdrewUnseen(route, update);
    }
    if (record.endOfRib) this.observer.endOfRib(update);
    for (const route of update.announced) if (!route.malformed && !route.request) this.announce(route, update);
  }

  private announce(route: Route, update: Update): void {
    const { feed, record } = update;
    const interest = this.retention.interestIn(route, update);
    if (interest === undefined) {
      const replaced = this.find(route, feed);
      if (replaced) this.lose(replaced, { reason: `replaced in ${describePlaceAndFile(record)}`, cause: record });
      return;
    }
    const key = nlriKey(feed.table, route);
    const copies = this.byNlri.get(key);
    const kept = interest === 'attributes' ? undefined : update;
    const replaced = copies?.find((each) => isSameRoute(each, route, feed));
    // The rivals of a route that is wanted for itself are held whatever the limit.
    if (
      this.room <= 0 &&
      this.retention.counts({ update: kept }) &&
      !replaced &&
      !copies?.some((each) => each.update)
    ) {
      this.unheld++;
      return;
    }
    const source = interest === 'attributes' ? update : this.keeper.keep(update, interest);
    const held: HeldRoute = {
      route: source === update ? route : copyOf(route),
      feed,
      moment: source.moment,
      stop: update.isEligible(route) ? undefined : update.stopOf(route),
      copies: copies ?? [],
      stale: undefined,
      attributes: source.attributes,
      update: kept && source,
      observed: undefined,
    };
    if (held.stop?.gate !== 'syntax') this.add(held, key);
    if (replaced) this.remove(replaced);
    this.observer.learned(held, update, replaced);
  }

  private add(held: HeldRoute, key: NlriKey): void {
    const { feed } = held;
    if (this.retention.counts(held)) this.room--;
    if (held.copies.length > 0) held.copies.push(held);
    else {
      // An array that is made with its element has no spare room.
      held.copies = [held];
      this.byNlri.set(key, held.copies);
    }
    if (!this.byNeighbor.get(feed.neighbor)?.add(held)) this.byNeighbor.set(feed.neighbor, new Set([held]));
  }

  private find(route: Route, feed: Feed): HeldRoute | undefined {
    return this.byNlri.get(nlriKey(feed.table, route))?.find((each) => isSameRoute(each, route, feed));
  }

  private lose(held: HeldRoute, loss: Loss): void {
    this.remove(held);
    this.observer.lost(held, loss);
  }

  private remove(held: HeldRoute): void {
    const { copies, feed, route } = held;
    if (this.retention.counts(held)) this.room++;
    copies.splice(copies.indexOf(held), 1);
    if (copies.length === 0) this.byNlri.delete(nlriKey(feed.table, route));
    const routes = this.byNeighbor.get(feed.neighbor);
    routes?.delete(held);
    if (routes?.size === 0) this.byNeighbor.delete(feed.neighbor);
  }
}

export function isSameRoute(held: HeldRoute, { pathId }: Route, { neighbor, view }: Feed): boolean {
  return held.feed.neighbor === neighbor && held.feed.view === view && held.route.pathId === pathId;
}

export const stands = (held: HeldRoute): boolean => held.copies.includes(held);
