import { listed } from '../wire/text.js';
import { follows } from './feed.js';
import { compareRanks, type Rank, rankOf, whyLoses, whyWins } from './gates/active.js';
import { bestRouteGate, chooseAmong } from './gates/best-route.js';
import { type BindingSid, bindingSidsOf, describePolicy } from './gates/binding-sids.js';
import { laterCopy } from './gates/import.js';
import { dropsUponInvalid, UNVERIFIED, type Verification, type Verifier, validityStop } from './gates/valid.js';
import { describePlace } from './place.js';
import { isDirect, type LearnedPath, type PolicyState } from './policy.js';
import type { HeldRoute } from './rib.js';
import type { CandidatePath } from './schema.js';
import type { Stop } from './update.js';

/** Where one path stands among those of its policy. */
export interface Standing {
  path: LearnedPath;
  rank: Rank;
  verification: Verification;
  /** The gate that it did not pass. */
  stop: Stop | undefined;
  state: CandidatePath['state'];
  reason: string;
  /** It is active although it is invalid, in order to drop the traffic. */
  dropsTraffic?: true;
}

/** Gives the other policy that holds a Binding SID. Undefined for a policy that shares none. */
export type RivalFinder = ((sid: BindingSid) => PolicyState | undefined) | undefined;

const STATES = ['active', 'standby', 'invalid', 'withdrawn'];

function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Item[][] {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return [...groups.values()];
}

/** Where the headend's own copy of a route was seen, copies on their way to it say nothing more. */
function nearestToHeadend(copies: LearnedPath[]): LearnedPath[] {
  if (copies.length === 1) return copies;
  const senders = new Set(copies.map(({ update }) => update.record.src));
  const nearest = copies.filter(
    (path) =>
      isDirect(path) && (path.held.feed.receiver === path.policy.headend || !senders.has(path.update.record.dst)),
  );
  return nearest.length > 0 ? nearest : copies;
}

/** Of a route that BMP shows at several stages, the latest that stands; if none does, the latest. */
function speaksForItself(path: LearnedPath, copies: readonly LearnedPath[]): boolean {
  const { held, loss } = path;
  if (!loss) {
    const later = laterCopy(held);
    return later === undefined || !copies.some((other) => other.held === later);
  }
  return !copies.some(
    (other) =>
      (follows(other.held.feed, held.feed) && held.stop?.gate !== 'syntax') ||
      (follows(held.feed, other.held.feed) && (!other.loss || other.held.stop?.gate === 'syntax')),
  );
}

/** Why a route that names this headend gives way to one that does not. */
function whyDisplaced({ held, policy }: LearnedPath, stop: Stop | undefined, best: HeldRoute | undefined): Stop {
  const later = laterCopy(held);
  const named = listed((later ?? best)?.update?.headends ?? [], 'and');
  if (later || !stop)
    return later?.feed.view === 'loc-rib'
      ? {
          gate: 'best-route',
          why: `the router's Loc-RIB has a route for ${named} instead, in ${describePlace(later.moment)}`,
        }
      : { gate: 'import', why: `after the routing policy it names ${named}, not ${policy.headend}` };
  const chooser = held.feed.receiver === policy.headend ? '' : `at ${held.feed.receiver}, `;
  return { gate: stop.gate, why: `${chooser}${stop.why}; that route has the same distinguisher, and is for ${named}` };
}

/** Session to Best route, for the routes of one NLRI: RFC 9256 §2.5 lets one through, at most. */
function passThroughBgp(copies: readonly LearnedPath[]): Map<LearnedPath, Stop | undefined> {
  const stops = new Map<LearnedPath, Stop | undefined>();
  const winners = new Map<HeldRoute, LearnedPath>();
  for (const paths of groupBy(copies, ({ held }) => held.copies)) {
    const choice = bestRouteGate(paths[0].held.copies);
    const winner = paths.find(({ held }) => held === choice.best);
    if (winner) winners.set(winner.held, winner);
    for (const path of paths) {
      const stop = choice.stops.get(path.held);
      const isExplained =
        path === winner || (stop !== undefined && (winner !== undefined || stop.gate !== 'best-route'));
      stops.set(path, isExplained ? stop : whyDisplaced(path, stop, choice.best));
    }
  }
  // Each reflector passes its own choice on, and the headend chooses again.
  if (winners.size > 1) {
    const choice = chooseAmong([...winners.keys()]);
    for (const [held, path] of winners) stops.set(path, choice.stops.get(held));
  }
  return stops;
}

function takenSids({ update }: LearnedPath, rivalFor: RivalFinder): [sid: BindingSid, words: string][] {
  if (rivalFor === undefined) return [];
  return bindingSidsOf(update.record.srPolicy).flatMap((sid): [BindingSid, string][] => {
    const rival = rivalFor(sid);
    return rival ? [[sid, `${describePolicy(rival)} holds Binding SID ${sid.value}`]] : [];
  });
}

/** Usable and Valid. A path that has passed them is `standby` until Active has spoken. */
function assess(path: LearnedPath, bgpStop: Stop | undefined, verify: Verifier, rivalFor: RivalFinder): Standing {
  const { update, held, policy, loss } = path;
  const verification = held.stop ? UNVERIFIED : verify(update, [policy.headend]);
  const standing = (state: Standing['state'], stop: Stop | undefined, reason = stop?.why ?? ''): Standing => ({
    path,
    rank: rankOf(held),
    verification,
    stop,
    state,
    reason,
  });
  if (loss) return standing('withdrawn', held.stop?.gate === 'syntax' ? held.stop : undefined, loss.reason);
  if (bgpStop && bgpStop.gate !== 'best-route') return standing('invalid', bgpStop);
  const taken = takenSids(path, rivalFor).find(([sid]) => sid.isRequired);
  const fault: Stop | undefined = update.obstacle
    ? { ...update.obstacle, why: `not usable: ${update.obstacle.why}` }
    : (validityStop(update, verification) ??
      (taken && { gate: 'valid', why: `it is Specified-BSID-only, and ${taken[1]}` }));
  if (fault) return standing('invalid', bgpStop ?? fault, fault.why);
  return standing('standby', bgpStop);
}

/** `standings` are best first. */
function activate(standings: readonly Standing[], rivalFor: RivalFinder): void {
  const [winner, ...others] = standings.filter(({ state, stop }) => state === 'standby' && stop === undefined);
  for (const other of others) {
    other.reason = whyLoses(other.rank, winner.rank);
    other.stop = { gate: 'active', why: other.reason };
  }
  if (winner) {
    const remarks = takenSids(winner.path, rivalFor).map(
      ([, words]) => `; ${words}, so this policy gets another or none`,
    );
    Object.assign(winner, { state: 'active', reason: whyWins(winner.rank, others[0]?.rank) + remarks.join('') });
    return;
  }
  // RFC 9830 §2.4.2
  const dropper = standings.find(
    ({ path, stop }) => stop?.gate === 'valid' && dropsUponInvalid(path.update.record.srPolicy),
  );
  if (dropper === undefined) return;
  const reason = `no path is valid and this one is Drop-upon-invalid, so traffic is dropped (${dropper.reason})`;
  Object.assign(dropper, { state: 'active', dropsTraffic: true, reason });
}

/** All the paths of a policy: the active one, then standby, invalid and withdrawn ones, each best first. */
export function select(policy: PolicyState, verify: Verifier, rivalFor: RivalFinder): Standing[] {
  const standings: Standing[] = [];
  for (const all of groupBy(policy.paths.values(), ({ held }) => held.route.distinguisher)) {
    const nearest = nearestToHeadend(all);
    const hasViews = nearest.some(({ held }) => held.feed.view !== undefined);
    const copies = hasViews ? nearest.filter((path) => speaksForItself(path, nearest)) : nearest;
    const stops = passThroughBgp(copies.filter(({ loss }) => !loss));
    for (const path of copies) standings.push(assess(path, stops.get(path), verify, rivalFor));
  }
  standings.sort((a, b) => compareRanks(a.rank, b.rank));
  activate(standings, rivalFor);
  return standings.sort((a, b) => STATES.indexOf(a.state) - STATES.indexOf(b.state));
}
