import type { DissectedRecord } from '../pipeline/schema.js';
import type { Route } from '../protocols/bgp/schema.js';
import type { DecodeOptions } from '../wire/reader.js';
import type { ActivePathChoice } from './active-path-choice.js';
import { follows, type Neighbor } from './feed.js';
import { lossWithoutLaterCopy } from './gates/import.js';
import type { Verifier } from './gates/valid.js';
import { type Contender, fromBgp } from './headend/contenders.js';
import { join } from './headend/join.js';
import type { ToldPath } from './headend/told-path.js';
import { type Cause, placed, placeOfCause } from './place.js';
import { isDirect, type LearnedPath, type PolicyState } from './policy.js';
import { FOR_A_TABLE } from './retention.js';
import { nlriKey, Rib, type RibEvent } from './rib.js';
import type { Place, PolicyChange } from './schema.js';
import { PolicyTable } from './table.js';
import { familyOf, isCandidatePath, UNVERIFIED, type Update } from './update.js';
import { UpdateKeeper } from './update-keeper.js';

type Event = RibEvent | { kind: 'pcep'; path: ToldPath };

type Change = Omit<PolicyChange, 'headend' | 'color' | 'endpoint' | 'activeChanged' | keyof Place>;

const isOfInterest = (route: Route): boolean => isCandidatePath(route) || route.candidatePath !== undefined;

/** Tells of each change with the active path that it leaves. Events wait here, since a later topology bears on them. */
export class History {
  private readonly events: Event[] = [];
  private readonly activePaths = new Map<PolicyState, Contender | undefined>();
  private readonly table: PolicyTable;
  private readonly rib: Rib;
  private readonly keeper: UpdateKeeper;
  private verify: Verifier = () => UNVERIFIED;
  private passed = new Set<Route>();

  constructor(
    private readonly inputNames: readonly string[],
    options: DecodeOptions,
    private readonly tell: (change: PolicyChange, record: DissectedRecord) => void,
  ) {
    this.table = new PolicyTable(
      FOR_A_TABLE,
      (update, uses) => this.verify(update, uses),
      (...change) => this.sent(...change),
      (...change) => this.told(...change),
    );
    this.rib = new Rib(this.table, FOR_A_TABLE, options);
    this.keeper = new UpdateKeeper(options);
  }

  get isWaiting(): boolean {
    return this.events.length > 0;
  }

  readonly add = (event: Event): void => {
    if (event.kind === 'update') {
      const { announced, record } = event.update;
      if (!announced.some(isOfInterest) && !record.withdrawn?.some(isOfInterest) && !record.endOfRib) return;
      this.keeper.keep(event.update, announced.some(isCandidatePath) ? 'packed' : 'update');
    }
    this.events.push(event);
  };

  /** Tells of the events that have come since the last time. */
  replay(verify: Verifier): void {
    this.verify = verify;
    this.table.reconsider();
    this.passed = this.passedRoutes();
    for (const event of this.events.splice(0))
      if (event.kind === 'pcep') this.table.hear(event.path);
      else this.rib.apply(event);
  }

  /** `all` is empty where BGP alone has a say, since a policy may have very many paths. */
  private select(policy: PolicyState): {
    selection: ActivePathChoice;
    active: Contender | undefined;
    all: Contender[];
  } {
    const [selection, told] = [this.table.select(policy), this.table.toldOf(policy)];
    if (told.length > 0) {
      const all = join(selection.standings(), told, this.inputNames).contenders;
      return { selection, active: all.find(({ state }) => state === 'active'), all };
    }
    const standing = selection.active && selection.standingOf(selection.active);
    return { selection, active: standing && fromBgp(standing), all: [] };
  }

  private sent(policy: PolicyState, changed: LearnedPath | undefined, change: Change['change'], cause: Cause): void {
    const { selection, active, all } = this.select(policy);
    const before = this.activePaths.get(policy);
    const path = changed ?? (active ?? before)?.standing?.path ?? before?.standing?.path;
    if (path === undefined) return;
    if (isSamePath(active, before) && (!changed || this.passed.has(path.held.route))) {
      this.activePaths.set(policy, active);
      return;
    }
    const { route, stale } = path.held;
    const { record } = path.update;
    const own = all.find(({ standing }) => standing?.path === path) ?? selection.standingOf(path);
    const place = placeOfCause(cause, this.inputNames);
    if (!('kind' in cause)) [place.src, place.dst] = [record.src, record.dst];
    this.conclude(policy, active, record, place, {
      protocolOrigin: 'bgp',
      distinguisher: route.distinguisher ?? 0,
      pathId: route.pathId,
      view: record.view,
      change,
      reason: (change === 'stale' && stale) || reasonFor(path, own),
    });
  }

  private told(policy: PolicyState, told: ToldPath, before: ToldPath | undefined): void {
    const { word, loss, record } = told;
    // Only a remark has changed, or the same report came again by another way.
    if (before && !loss && !before.loss && (word === before.word || isRepeated(told, before))) return;
    const { active, all } = this.select(policy);
    const own = all.find((each) => each.told?.key === told.key);
    if (own === undefined) return;
    const isGone = loss !== undefined && own.standing === undefined;
    const outcome = `${own.state}: ${own.reason}`;
    this.conclude(policy, active, record, loss?.place ?? word ?? record, {
      protocolOrigin: own.rank.origin,
      distinguisher: own.rank.distinguisher,
      name: own.rank.name,
      change: isGone ? 'withdrawn' : word || loss ? 'reported' : 'announced',
      reason: loss?.reason ?? (word ? `reported as ${word.says}` : outcome),
    });
  }

  private conclude(
    policy: PolicyState,
    active: Contender | undefined,
    record: DissectedRecord,
    place: Place,
    change: Change,
  ): void {
    const { headend, color, endpoint } = policy;
    const activeChanged = !isSamePath(active, this.activePaths.get(policy));
    this.activePaths.set(policy, active);
    const [activeOrigin, activePathId] = [active?.rank.origin, active?.standing?.path.held.route.pathId];
    this.tell(
      placed(
        {
          headend,
          color,
          endpoint,
          ...change,
          active: active?.rank.distinguisher,
          activeOrigin,
          activeName: active?.rank.name,
          activePathId,
          activeChanged,
        },
        place,
      ),
      record,
    );
  }

  /** The routes that BMP shows again at a later stage, where their story is told. */
  private passedRoutes(): Set<Route> {
    const passed = new Set<Route>();
    const latest = new Map<string, [Route, Update][]>();
    for (const event of this.events) {
      if (event.kind !== 'update') continue;
      const { update } = event;
      for (const route of update.announced.filter(isCandidatePath)) {
        const key = nlriKey(update.feed.table, route).join(' ');
        const others =
          latest.get(key)?.filter(([each, { feed }]) => feed !== update.feed || each.pathId !== route.pathId) ?? [];
        for (const [other, { feed }] of others) if (follows(update.feed, feed)) passed.add(other);
        latest.set(key, [...others, [route, update]]);
      }
    }
    return passed;
  }
}

const isRepeated = (told: ToldPath, before: ToldPath): boolean =>
  told.word?.says === before.word?.says &&
  told.preference === before.preference &&
  JSON.stringify(told.segmentLists) === JSON.stringify(before.segmentLists);

/** A replacement is the same path. So is any copy of a route that has not been seen to reach the headend. */
function isSamePath(a: Contender | undefined, b: Contender | undefined): boolean {
  if (a === undefined || b === undefined) return a === b;
  const [one, other] = [a.standing?.path, b.standing?.path];
  if (a.rank.distinguisher !== b.rank.distinguisher || a.rank.origin !== b.rank.origin) return false;
  if (one === undefined || other === undefined)
    return a.rank.originator.address === b.rank.originator.address && a.told?.name === b.told?.name;
  const senderOf = (path: LearnedPath): Neighbor | undefined => (isDirect(path) ? path.held.feed.neighbor : undefined);
  return one.held.route.pathId === other.held.route.pathId && senderOf(one) === senderOf(other);
}

function reasonFor(path: LearnedPath, own: Pick<Contender, 'state' | 'reason'> | undefined): string {
  const { loss, held } = path;
  if (!loss && !isDirect(path))
    return `${own?.state === 'active' ? 'active, if it gets there: ' : ''}on its way to ${held.feed.receiver}`;
  if (loss || own) return loss?.reason ?? `${own?.state}: ${own?.reason}`;
  return lossWithoutLaterCopy(held.feed, familyOf(held.route))
    ? 'before a routing policy; the later view decides'
    : `on its way to ${held.feed.receiver}`;
}
