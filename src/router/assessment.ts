import { NO_ADVERTISE } from '../protocols/bgp/communities.js';
import { groupsOf } from '../topology/lists.js';
import { listed } from '../wire/text.js';
import { follows } from './feed.js';
import { rankOf } from './gates/active.js';
import { bestRouteGate, chooseAmong } from './gates/best-route.js';
import { laterCopy } from './gates/import.js';
import type { Verifier } from './gates/valid.js';
import { describePlace } from './place.js';
import { isDirect, type LearnedPath, type Standing } from './policy.js';
import type { HeldRoute } from './rib.js';
import { type Stop, UNVERIFIED } from './update.js';

/** Where the headend's own copy of a route was seen, copies on their way to it say nothing more. */
function nearestToHeadend(copies: LearnedPath[]): LearnedPath[] {
  if (copies.length === 1) return copies;
  const senders = new Set(copies.map(({ held }) => held.feed.senderAddress));
  const nearest = copies.filter(
    (path) =>
      isDirect(path) &&
      (path.held.feed.receiver === path.policy.headend || !senders.has(path.held.feed.receiverAddress)),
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

/** Why a route that was seen only on its way does not come to the headend. */
function whyHeldBack(path: LearnedPath): Stop | undefined {
  if (isDirect(path)) return undefined;
  const { feed, attributes } = path.held;
  // RFC 9830 §4.2.3
  if (attributes.communities?.includes(NO_ADVERTISE))
    return { gate: 'usable', why: `not usable: NO_ADVERTISE stops the policy at ${feed.receiver}` };
  if (!feed.speakers.areConnected(feed.receiver, path.policy.headend)) return undefined;
  const why = `${feed.receiver} got it and has not passed it on, although its connection to the headend is in the input`;
  return { gate: 'session', why };
}

/** Session to Best route, for the routes of one NLRI: RFC 9256 §2.5 lets one through, at most. */
function passThroughBgp(copies: readonly LearnedPath[]): Map<LearnedPath, Stop | undefined> {
  const stops = new Map<LearnedPath, Stop | undefined>();
  const winners = new Map<HeldRoute, LearnedPath>();
  for (const paths of groupsOf(copies, ({ held }) => held.copies)) {
    const choice = bestRouteGate(paths[0].held.copies);
    const winner = paths.find(({ held }) => held === choice.best);
    const heldBack = winner && whyHeldBack(winner);
    if (winner && !heldBack) winners.set(winner.held, winner);
    for (const path of paths) {
      const stop = path === winner ? heldBack : choice.stops.get(path.held);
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

function assess(path: LearnedPath, bgpStop: Stop | undefined, verify: Verifier): Standing {
  const { update, held, policy, loss } = path;
  const verification = held.stop ? UNVERIFIED : verify(update, [policy]);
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
  const fault = update.obstacle
    ? { ...update.obstacle, why: `not usable: ${update.obstacle.why}` }
    : (update.invalidity ?? verification.stop);
  return fault ? standing('invalid', bgpStop ?? fault, fault.why) : standing('standby', bgpStop);
}

/** The gates up to Valid, for the routes of one distinguisher. The one that passes them is `standby`, with no stop. */
export function assessNlri(paths: LearnedPath[], verify: Verifier): Standing[] {
  const nearest = nearestToHeadend(paths);
  const hasViews = nearest.some(({ held }) => held.feed.view !== undefined);
  const copies = hasViews ? nearest.filter((path) => speaksForItself(path, nearest)) : nearest;
  const stops = passThroughBgp(copies.filter(({ loss }) => !loss));
  return copies.map((path) => assess(path, stops.get(path), verify));
}
