import type { Moment } from '../net/moment.js';
import type { BgpRecord, Route } from '../protocols/bgp/schema.js';
import { ActivePathChoice, type RivalFinder } from './active-path-choice.js';
import { assessNlri } from './assessment.js';
import { Bindings } from './bindings.js';
import { BoundedMap } from './bounded-map.js';
import { isAfterImport } from './feed.js';
import { bindingSidsOf, type SidClaim } from './gates/binding-sids.js';
import type { Verifier } from './gates/valid.js';
import { LinkStateReports } from './headend/link-state-reports.js';
import { hasPolicy, type ToldPath, ToldPaths } from './headend/told-path.js';
import { type Cause, describePlaceAndFile, isBefore, placeOf } from './place.js';
import { isCandidate, isDirect, type LearnedPath, type Nlri, type PolicyState, type Standing } from './policy.js';
import { PolicyIndex } from './policy-index.js';
import {
  type HeldRoute,
  isSameRoute,
  type Loss,
  type Retention,
  type RibObserver,
  type SessionEnd,
  stands,
} from './rib.js';
import type { Place, PolicyChange } from './schema.js';
import { isCandidatePath, type Update } from './update.js';

/** A path of another policy that has the same Binding SID, and came first or holds it. */
export interface Conflict {
  sid: SidClaim;
  rival: LearnedPath;
  isHeld: boolean;
}

export type ChangeObserver = (
  policy: PolicyState,
  /** Undefined if something outside the policy may have changed its active path. */
  path: LearnedPath | undefined,
  change: PolicyChange['change'],
  cause: Cause,
) => void;

const NO_PATHS: readonly LearnedPath[] = [];

const keyOf = (headend: string, { color, endpoint }: Pick<Route, 'color' | 'endpoint'>): string =>
  `${headend} ${color} ${endpoint}`;

/** The routes of a `Rib`, by the headend and policy that they are for. */
export class PolicyTable implements RibObserver {
  readonly policies = new PolicyIndex();
  readonly coloredRoutes = new Set<HeldRoute>();
  /** What headends report, and PCEs order. */
  readonly told = new ToldPaths();
  /** The last closed connection that took colored routes with it. */
  lastEndOfRoutes: SessionEnd | undefined;
  readonly bindings = new Bindings((policy) => this.select(policy).active);
  private readonly reports = new LinkStateReports((path) => this.hear(path));
  /** Of the paths that were sent before the input begins, and that a report may still show. */
  private readonly withdrawals = new BoundedMap<Place>();
  private epoch = 0;

  constructor(
    private readonly retention: Retention,
    private verify: Verifier,
    private readonly onChange?: ChangeObserver,
    private readonly onTold?: (policy: PolicyState, told: ToldPath, before: ToldPath | undefined) => void,
  ) {}

  /** Something has become known that bears on paths which have not changed. */
  reconsider(): void {
    this.epoch++;
  }

  /** Gives the policies as they are at the end of the input, with its whole topology. */
  conclude(verify: Verifier): void {
    this.verify = verify;
    this.reconsider();
    this.bindings.settleAll();
  }

  hear(path: ToldPath): void {
    const before = this.told.get(path.key);
    const told = this.told.put(path);
    if (told && hasPolicy(told)) this.onTold?.(this.policyOfTold(told), told, before);
  }

  /** With those that BGP has sent nothing for. */
  allPolicies(): Iterable<PolicyState> {
    for (const told of this.told.all()) if (hasPolicy(told)) this.policyOfTold(told);
    return this.policies;
  }

  policyOfTold(told: ToldPath): PolicyState {
    return this.policies.findOrAdd(this.headendOf(told), told);
  }

  toldOf(policy: PolicyState): ToldPath[] {
    return this.told.size === 0
      ? []
      : [...this.told.toward(policy)]
          .filter((each) => this.headendOf(each) === policy.headend)
          .map((each) => this.unlessWithdrawn(each, policy));
  }

  /** Of a headend's addresses, the one that BGP has sent this policy to. */
  headendOf(told: ToldPath): string {
    const names = this.told.namesOf(told);
    return names.find((each) => this.policies.find(each, told)?.nlris.size) ?? names[0] ?? 'unknown';
  }

  select(policy: PolicyState): ActivePathChoice {
    const assessed: Standing[] = [];
    for (const nlri of policy.nlris.values()) for (const each of this.assess(nlri)) assessed.push(each);
    return new ActivePathChoice(assessed, this.rivalFinder(policy));
  }

  /** A standing route has a path for each headend that it names. */
  pathsOf(held: HeldRoute): readonly LearnedPath[] {
    return (held.observed as LearnedPath[] | undefined) ?? NO_PATHS;
  }

  conflictsOf(path: LearnedPath): Conflict[] {
    const { policy, sids, held } = path;
    const holderOf = this.bindings.rivalFinder(policy);
    const nlri = policy.nlris.get(held.route.distinguisher);
    if (!holderOf || !nlri || !this.assess(nlri).some((each) => each.path === path && isCandidate(each))) return [];
    return sids.flatMap((sid) => {
      for (const other of this.bindings.ahead(policy, sid)) {
        const rival = this.claimantIn(other, sid);
        if (rival) return { sid, rival, isHeld: holderOf(sid) === other };
      }
      return [];
    });
  }

  learned(held: HeldRoute, _update: Update, replaced: HeldRoute | undefined): void {
    if (held.update && isCandidatePath(held.route)) this.announce(held, held.update, replaced);
    else if (held.route.candidatePath) this.reports.learned(held, replaced);
    else {
      if (replaced) this.coloredRoutes.delete(replaced);
      if (held.update && stands(held)) this.coloredRoutes.add(held);
    }
  }

  lost(held: HeldRoute, loss: Loss): void {
    if (held.route.candidatePath) this.reports.lost(held, loss);
    if (this.coloredRoutes.delete(held) && loss.end) this.lastEndOfRoutes = loss.end;
    if (!isCandidatePath(held.route)) return;
    for (const path of this.takePaths(held)) this.withdraw(path, loss);
    this.reviseRivals(held, loss.cause);
  }

  withdrewUnseen(route: Route, { feed, record }: Update): void {
    if (!isCandidatePath(route) || !this.retention.keepsWithdrawn) return;
    this.withdrawals.put(`${keyOf(feed.receiver, route)} ${route.distinguisher}`, placeOf(record));
    for (const told of this.told.toward(route)) {
      const policy = this.policies.findOrAdd(this.headendOf(told), route);
      const now = this.unlessWithdrawn(told, policy);
      if (now !== told && told.discriminator === route.distinguisher) this.onTold?.(policy, now, told);
    }
  }

  endOfRib(update: Update): void {
    this.reports.endOfRib(update);
  }

  staled(held: HeldRoute, moment: Moment): void {
    for (const path of this.pathsOf(held)) this.onChange?.(path.policy, path, 'stale', moment);
  }

  private unlessWithdrawn(told: ToldPath, policy: PolicyState): ToldPath {
    if (told.origin !== 'bgp' || told.loss || policy.nlris.has(told.discriminator)) return told;
    const place = this.told
      .namesOf(told)
      .map((name) => this.withdrawals.get(`${keyOf(name, policy)} ${told.discriminator}`))
      .find((each) => isBefore(told.word, each));
    return place ? { ...told, loss: { reason: `withdrawn in ${describePlaceAndFile(place)}`, place } } : told;
  }

  /** The Binding SIDs that the headend says it has given to paths from elsewhere are taken too (RFC 9256 §6.2). */
  private rivalFinder(policy: PolicyState): RivalFinder {
    const amongSent = this.bindings.rivalFinder(policy);
    if (!this.told.hasBindings) return amongSent;
    const isRival = (told: ToldPath): boolean =>
      this.headendOf(told) === policy.headend && keyOf('', told) !== keyOf('', policy);
    return (sid) => this.told.bound(sid.value).find(isRival) ?? amongSent?.(sid);
  }

  private assess(nlri: Nlri): Standing[] {
    if (nlri.assessed === undefined || nlri.epoch !== this.epoch) {
      nlri.assessed = assessNlri(nlri.paths, this.verify);
      nlri.epoch = this.epoch;
    }
    return nlri.assessed;
  }

  private claimantIn(policy: PolicyState, { value }: SidClaim): LearnedPath | undefined {
    for (const nlri of policy.nlris.values()) {
      const found = this.assess(nlri).find(
        (each) => isCandidate(each) && each.path.sids.some((sid) => sid.value === value),
      );
      if (found) return found.path;
    }
    return undefined;
  }

  private announce(held: HeldRoute, update: Update, replaced: HeldRoute | undefined): void {
    const { record } = update;
    const previous = replaced ? this.takePaths(replaced) : NO_PATHS;
    const loss = rejectionOf(held, record);
    // A rejected UPDATE stands in for the route that it takes away, under the headends that had that route.
    const headends = loss && previous.length > 0 ? previous.map(({ policy }) => policy.headend) : update.headends;
    for (const path of previous) {
      if (headends.includes(path.policy.headend)) continue;
      const reason = `its replacement in ${describePlaceAndFile(record)} no longer names this headend`;
      // The whole record would outweigh the path.
      this.withdraw(path, { reason, cause: { kind: record.kind, ...placeOf(record) } });
    }
    const sids = bindingSidsOf(record.srPolicy);
    const paths = headends.map((headend) =>
      this.add({ policy: this.policies.findOrAdd(headend, held.route), held, update, sids, loss }),
    );
    if (!loss) held.observed = paths;
    this.reviseRivals(held, record, headends);
  }

  private add(path: LearnedPath): LearnedPath {
    const { policy, held, loss } = path;
    const nlri = policy.nlris.get(held.route.distinguisher);
    const slot =
      nlri?.paths.findIndex(
        (each) => each.held.feed.table === held.feed.table && isSameRoute(each.held, held.route, held.feed),
      ) ?? -1;
    const before = nlri?.paths[slot];
    const twin = nlri?.paths.find((each) => isRepeat(path, each));
    if (twin) path.repeats = twin.repeats ?? placeOf(twin.update.record);
    if (nlri === undefined)
      policy.nlris.set(held.route.distinguisher, { paths: [path], assessed: undefined, epoch: 0 });
    else {
      nlri.paths[before ? slot : nlri.paths.length] = path;
      nlri.assessed = undefined;
    }
    // In this order, so that a path that is sent again keeps its place among the claims.
    if (!loss) this.bindings.claim(path);
    if (before && !before.loss) this.bindings.release(before);
    this.tell(policy, path, loss ? 'withdrawn' : before && !before.loss ? 'replaced' : 'announced', path.update.record);
    if (loss) this.forget(path);
    return path;
  }

  private takePaths(held: HeldRoute): readonly LearnedPath[] {
    const paths = this.pathsOf(held);
    held.observed = undefined;
    return paths;
  }

  private withdraw(path: LearnedPath, loss: Loss): void {
    path.loss = loss;
    this.bindings.release(path);
    this.touch(path);
    this.tell(path.policy, path, 'withdrawn', loss.cause);
    this.forget(path);
  }

  private touch({ policy, held }: LearnedPath): void {
    const nlri = policy.nlris.get(held.route.distinguisher);
    if (nlri) nlri.assessed = undefined;
  }

  private forget(path: LearnedPath): void {
    const { policy, held } = path;
    const nlri = policy.nlris.get(held.route.distinguisher);
    if (this.retention.keepsWithdrawn || nlri === undefined) return;
    nlri.paths = nlri.paths.filter((each) => each !== path);
    nlri.assessed = undefined;
    if (nlri.paths.length === 0) policy.nlris.delete(held.route.distinguisher);
    if (policy.nlris.size > 0) return;
    this.policies.delete(policy);
    this.bindings.forget(policy);
  }

  /** A route for one headend can beat, or give way to, the route for another. */
  private reviseRivals(held: HeldRoute, cause: Cause, told = held.update?.headends ?? []): void {
    for (const rival of held.copies) {
      for (const path of rival === held ? NO_PATHS : this.pathsOf(rival)) {
        if (told.includes(path.policy.headend)) continue;
        this.touch(path);
        this.tell(path.policy, undefined, 'revised', cause);
      }
    }
  }

  private tell(...[policy, path, change, cause]: Parameters<ChangeObserver>): void {
    const others = this.bindings.settle(policy);
    this.onChange?.(policy, path, change, cause);
    for (const other of others) this.onChange?.(other, undefined, 'revised', cause);
  }
}

/** A headend has nothing new to report of a path that comes again, or by a second way. */
const isRepeat = (path: LearnedPath, earlier: LearnedPath): boolean =>
  !earlier.loss && earlier.update.policyDigest === path.update.policyDigest && isDirect(earlier) === isDirect(path);

function rejectionOf({ stop, feed }: HeldRoute, record: BgpRecord): Loss | undefined {
  if (stop?.gate !== 'syntax') return undefined;
  const contrary = isAfterImport(feed) ? `; yet the router's ${feed.view} view has the route` : '';
  return { reason: `${record.verdict} in ${describePlaceAndFile(record)}: ${stop.why}${contrary}`, cause: record };
}
