import type { Moment } from '../net/moment.js';
import { rejection } from '../protocols/bgp/acceptance.js';
import { familyName } from '../protocols/bgp/families.js';
import type { Peering } from '../protocols/bgp/peering.js';
import { isPolicyRoute } from '../protocols/bgp/policy-receiver.js';
import type { BgpRecord, Route } from '../protocols/bgp/schema.js';
import { isCandidatePath, type ReplayEvent, type SessionEnd, type Update } from './events.js';
import { describePlace } from './place.js';
import type { PolicyChange } from './schema.js';

/** One BGP route of one policy, as it was last announced. */
export interface LearnedPath {
  policy: PolicyState;
  route: Route;
  update: Update;
  /** Why it is gone. */
  withdrawal: string | undefined;
  /** Set if the end of its connection took it. */
  end: SessionEnd | undefined;
}

export interface PolicyState {
  headend: string;
  color: number;
  endpoint: string;
  /** By who sent the route to whom, its distinguisher and its path identifier. */
  paths: Map<string, LearnedPath>;
}

export interface ServiceRoute {
  route: Route;
  update: Update;
}

export type ChangeObserver = (path: LearnedPath, change: PolicyChange['change'], cause: BgpRecord | Moment) => void;

const policyRouteKey = ({ pathId, distinguisher, color, endpoint }: Route): string =>
  `${pathId} ${distinguisher} ${color} ${endpoint}`;
const serviceRouteKey = ({ afi, safi, pathId, rd, prefix, raw }: Route): string =>
  `${afi} ${safi} ${pathId} ${rd} ${prefix ?? raw}`;

function entryOf<Key, Value>(map: Map<Key, Map<string, Value>>, key: Key): Map<string, Value> {
  const entry = map.get(key) ?? new Map<string, Value>();
  map.set(key, entry);
  return entry;
}

/** What the headends have learnt, after a replay of announcements, withdrawals and closed connections. */
export class PolicyTable {
  readonly policies = new Map<string, PolicyState>();
  /** The last closed connection that took colored routes with it. */
  lastEndOfRoutes: SessionEnd | undefined;
  /** Each connection's standing routes. A policy route has a path for each headend that it names. */
  private readonly policyRoutes = new Map<Peering, Map<string, LearnedPath[]>>();
  private readonly serviceRoutes = new Map<Peering, Map<string, ServiceRoute>>();

  constructor(private readonly onChange?: ChangeObserver) {}

  apply(event: ReplayEvent): void {
    if (event.kind === 'end') this.end(event);
    else this.update(event);
  }

  coloredRoutes(): ServiceRoute[] {
    return [...this.serviceRoutes.values()].flatMap((routes) => [...routes.values()]);
  }

  private end(event: SessionEnd): void {
    const reason = `the connection ended in ${describePlace(event.moment)} with ${event.cause}`;
    for (const peering of event.peerings) {
      for (const paths of this.policyRoutes.get(peering)?.values() ?? []) {
        for (const path of paths.filter(({ withdrawal }) => withdrawal === undefined)) {
          path.end = event;
          this.withdraw(path, reason, event.moment);
        }
      }
      this.policyRoutes.delete(peering);
      if (this.serviceRoutes.get(peering)?.size) this.lastEndOfRoutes = event;
      this.serviceRoutes.delete(peering);
    }
  }

  private update(update: Update): void {
    const { record, peering } = update;
    for (const route of record.withdrawn ?? []) {
      if (!isCandidatePath(route)) this.serviceRoutes.get(peering)?.delete(serviceRouteKey(route));
      else
        for (const path of this.takePaths(peering, route))
          this.withdraw(path, `withdrawn in ${describePlace(record)}`, record);
    }
    if (record.disables) this.disable(record.disables, update);
    const fault = rejection(record);
    for (const route of record.announced ?? []) {
      if (isCandidatePath(route))
        this.announce(route, update, fault && `${record.verdict} in ${describePlace(record)}: ${fault.message}`);
      else if (record.attributes?.colors && !fault && !isPolicyRoute(route))
        entryOf(this.serviceRoutes, peering).set(serviceRouteKey(route), { route, update });
      else this.serviceRoutes.get(peering)?.delete(serviceRouteKey(route));
    }
  }

  private disable({ afi, safi }: { afi: number; safi: number }, { record, peering }: Update): void {
    const isOfFamily = ({ route }: { route: Route }): boolean => route.afi === afi && route.safi === safi;
    const reason = `a malformed UPDATE in ${describePlace(record)} turns off ${familyName(afi, safi)} on the connection`;
    for (const path of [...(this.policyRoutes.get(peering)?.values() ?? [])].flat().filter(isOfFamily))
      this.withdraw(path, reason, record);
    const routes = this.serviceRoutes.get(peering);
    for (const [key, service] of routes ?? []) if (isOfFamily(service)) routes?.delete(key);
  }

  private takePaths(peering: Peering, route: Route): LearnedPath[] {
    const routes = this.policyRoutes.get(peering);
    const key = policyRouteKey(route);
    const paths = routes?.get(key) ?? [];
    routes?.delete(key);
    return paths;
  }

  private announce(route: Route, update: Update, fault: string | undefined): void {
    const { record, peering } = update;
    const previous = this.takePaths(peering, route);
    // A rejected UPDATE stands in for the route that it takes away, under the headends that had that route.
    const headends = fault && previous.length > 0 ? previous.map(({ policy }) => policy.headend) : update.headends;
    for (const path of previous.filter(({ policy }) => !headends.includes(policy.headend))) {
      this.withdraw(path, `its replacement in ${describePlace(record)} no longer names this headend`, record);
    }
    const slot = `${record.src} ${update.senderId} ${record.dst} ${route.distinguisher} ${route.pathId}`;
    const paths = headends.map((headend): LearnedPath => {
      const policy = this.policyOf(headend, route);
      const replaced = policy.paths.get(slot);
      const path = { policy, route, update, withdrawal: fault, end: undefined };
      policy.paths.set(slot, path);
      this.onChange?.(
        path,
        fault ? 'withdrawn' : replaced && replaced.withdrawal === undefined ? 'replaced' : 'announced',
        record,
      );
      if (replaced) replaced.withdrawal ??= 'replaced';
      return path;
    });
    if (!fault) entryOf(this.policyRoutes, peering).set(policyRouteKey(route), paths);
  }

  private withdraw(path: LearnedPath, reason: string, cause: BgpRecord | Moment): void {
    if (path.withdrawal !== undefined) return;
    path.withdrawal = reason;
    this.onChange?.(path, 'withdrawn', cause);
  }

  private policyOf(headend: string, { color = 0, endpoint = '' }: Route): PolicyState {
    const key = `${headend} ${color} ${endpoint}`;
    const policy = this.policies.get(key) ?? { headend, color, endpoint, paths: new Map() };
    this.policies.set(key, policy);
    return policy;
  }
}
