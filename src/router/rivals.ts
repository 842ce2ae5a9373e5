import { ATTRIBUTE_CODES } from '../protocols/bgp/attribute-header.js';
import { listed } from '../wire/text.js';
import { bestRouteGate, describeRoute } from './gates/best-route.js';
import { headendsOf } from './gates/usable.js';
import type { RibObserver } from './rib.js';
import { routerRules } from './rules.js';
import { isCandidatePath } from './update.js';

/** Choosing again at every UPDATE takes the square of this. `policies` chooses once, among any number. */
const MAX_RIVALS = 100;

/** Puts each new policy route through the Best route gate, against the routes that stand when it comes. */
export const rivals: RibObserver = {
  learned(held, update) {
    const { copies, route, feed } = held;
    if (copies.length < 2 || copies.length > MAX_RIVALS || held.stop || !isCandidatePath(route)) return;
    // A routing policy comes first, and may change or drop the route.
    if (feed.view?.endsWith('pre-policy')) return;
    const { best, stops } = bestRouteGate(copies);
    const stop = stops.get(held);
    if (best === undefined || (held !== best && stop?.gate !== 'best-route')) return;
    update.beaten ??= stop && `BGP prefers ${describeRoute(best)}`;

    const losers = stop ? [held] : copies.filter((each) => stops.get(each)?.gate === 'best-route');
    const served = headendsOf(best.attributes, best.feed);
    for (const loser of losers) {
      const unserved = headendsOf(loser.attributes, loser.feed).filter((headend) => !served.includes(headend));
      if (unserved.length === 0) continue;
      const message = `${describeRoute(best)}, for ${listed(served, 'and')}, has the same NLRI as ${describeRoute(loser)}, for ${listed(unserved, 'and')}, and BGP prefers it`;
      update.report(routerRules['distinguisher-shared'], ATTRIBUTE_CODES.reach, message);
      return;
    }
  },
  lost() {},
};
