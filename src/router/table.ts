import type { Moment } from '../net/moment.js';
import type { BgpRecord, Route } from '../protocols/bgp/schema.js';
import { Bindings } from './bindings.js';
import { isAfterImport } from './feed.js';
import type { Verifier } from './gates/valid.js';
import { describePlace } from './place.js';
import type { LearnedPath, PolicyState } from './policy.js';
import { type HeldRoute, type Loss, type RibObserver, type SessionEnd, stands } from './rib.js';
import type { PolicyChange } from './schema.js';
import { type Standing, select } from './selection.js';
import { isCandidatePath, type Update } from './update.js';

export type ChangeObserver = (
  policy: PolicyState,
  /** Undefined if something outside the policy may have changed its active path. */
  path: LearnedPath | undefined,
  change: PolicyChange['change'],
  cause: BgpRecord | Moment,
) => void;

const NO_PATHS: readonly LearnedPath[] = [];

/** The routes of a `Rib`, by the headend and policy that they are for. It also keeps those that are gone. */
export class PolicyTable implements RibObserver {
  readonly policies = new Map<string, PolicyState>();
  readonly coloredRoutes = new Set<HeldRoute>();
  /** The last closed connection that took colored routes with it. */
  lastEndOfRoutes: SessionEnd | undefined;
  /** A standing route has a path for each headend that it names. */
  private readonly pathsByRoute = new Map<HeldRoute, LearnedPath[]>();
  private readonly bindings = new Bindings((policy) => this.select(policy));

  constructor(
    private verify: Verifier,
    private readonly onChange?: ChangeObserver,
  ) {}

  /** For a topology that was not known while the routes came. */
  verifyWith(verify: Verifier): void {
    this.verify = verify;
    this.bindings.settleAll();
  }

  select(policy: PolicyState): Standing[] {
    return select(policy, this.verify, this.bindings.rivalFinder(policy));
  }

  /** Whether another policy still claims a Binding SID of this path. */
  isInConflict(path: LearnedPath): boolean {
    return this.bindings.isInConflict(path);
  }

  learned(held: HeldRoute, update: Update, replaced: HeldRoute | undefined): void {
    if (isCandidatePath(held.route)) this.announce(held, update, replaced);
    else {
      if (replaced) this.coloredRoutes.delete(replaced);
      if (held.update && stands(held)) this.coloredRoutes.add(held);
    }
  }

  lost(held: HeldRoute, loss: Loss): void {
    if (this.coloredRoutes.delete(held) && loss.end) this.lastEndOfRoutes = loss.end;
    if (!isCandidatePath(held.route)) return;
    for (const path of this.takePaths(held)) this.withdraw(path, loss);
    this.reviseRivals(held, loss.cause);
  }

  staled(held: HeldRoute, moment: Moment): void {
    for (const path of this.pathsByRoute.get(held) ?? NO_PATHS) this.onChange?.(path.policy, path, 'stale', moment);
  }

  private announce(held: HeldRoute, update: Update, replaced: HeldRoute | undefined): void {
    const { record, feed } = update;
    const previous = replaced ? this.takePaths(replaced) : NO_PATHS;
    const rejection = held.stop?.gate === 'syntax' ? held.stop : undefined;
    const loss = rejection && {
      reason: `${record.verdict} in ${describePlace(record)}: ${rejection.why}${isAfterImport(feed) ? `; yet the router's ${feed.view} view has the route` : ''}`,
      cause: record,
    };
    // A rejected UPDATE stands in for the route that it takes away, under the headends that had that route.
    const headends = loss && previous.length > 0 ? previous.map(({ policy }) => policy.headend) : update.headends;
    for (const path of previous.filter(({ policy }) => !headends.includes(policy.headend))) {
      const reason = `its replacement in ${describePlace(record)} no longer names this headend`;
      this.withdraw(path, { reason, cause: record });
    }
    const slot = `${feed.neighbor.id} ${feed.view} ${held.route.distinguisher} ${held.route.pathId}`;
    const paths = headends.map((headend): LearnedPath => {
      const policy = this.policyOf(headend, held.route);
      const before = policy.paths.get(slot);
      const path = { policy, held, update, loss };
      policy.paths.set(slot, path);
      if (!loss) this.bindings.claim(path);
      this.tell(policy, path, loss ? 'withdrawn' : before && !before.loss ? 'replaced' : 'announced', record);
      return path;
    });
    if (!loss) this.pathsByRoute.set(held, paths);
    this.reviseRivals(held, record, headends);
  }

  private takePaths(held: HeldRoute): readonly LearnedPath[] {
    const paths = this.pathsByRoute.get(held) ?? NO_PATHS;
    this.pathsByRoute.delete(held);
    return paths;
  }

  private withdraw(path: LearnedPath, loss: Loss): void {
    path.loss = loss;
    this.tell(path.policy, path, 'withdrawn', loss.cause);
  }

  /** A route for one headend can beat, or give way to, the route for another. */
  private reviseRivals(held: HeldRoute, cause: BgpRecord | Moment, told = held.update?.headends ?? []): void {
    for (const rival of held.copies) {
      for (const { policy } of this.pathsByRoute.get(rival) ?? NO_PATHS)
        if (!told.includes(policy.headend)) this.tell(policy, undefined, 'revised', cause);
    }
  }

  private tell(...[policy, path, change, cause]: Parameters<ChangeObserver>): void {
    const others = this.bindings.settle(policy);
    this.onChange?.(policy, path, change, cause);
    for (const other of others) this.onChange?.(other, undefined, 'revised', cause);
  }

  private policyOf(headend: string, { color = 0, endpoint = '' }: Route): PolicyState {
    const key = `${headend} ${color} ${endpoint}`;
    const policy = this.policies.get(key) ?? { headend, color, endpoint, paths: new Map() };
    this.policies.set(key, policy);
    return policy;
  }
}
