import { ATTRIBUTE_CODES } from '../protocols/bgp/attribute-header.js';
import { listed } from '../wire/text.js';
import { isBeforePolicy } from './feed.js';
import { bestRouteGate, describeRoute } from './gates/best-route.js';
import { describePolicy, findingOn } from './gates/binding-sids.js';
import { headendsOf } from './gates/usable.js';
import { describePlace } from './place.js';
import type { HeldRoute } from './rib.js';
import { routerRules } from './rules.js';
import type { PolicyTable } from './table.js';
import { isCandidatePath, stopBy, type Update } from './update.js';

/** Choosing again at every UPDATE takes the square of this. `policies` chooses once, among any number. */
const MAX_RIVALS = 100;

/** Holds a policy route that has just come to the routes and policies that already stand. */
export function compareWithRivals(held: HeldRoute, update: Update, table: PolicyTable): void {
  if (held.stop || !isCandidatePath(held.route)) return;
  // A routing policy comes first, and may change or drop the route.
  if (held.copies.length > 1 && held.copies.length <= MAX_RIVALS && !isBeforePolicy(held.feed))
    compareRoutes(held, update);
  compareBindingSids(held, update, table);
}

function compareRoutes(held: HeldRoute, update: Update): void {
  const { best, stops } = bestRouteGate(held.copies);
  const isBeaten = stops.get(held)?.gate === 'best-route';
  if (best === undefined || (held !== best && !isBeaten)) return;
  if (isBeaten) update.beaten ??= { gate: 'best-route', why: `BGP prefers ${describeRoute(best)}` };

  const served = headendsOf(best.attributes, best.feed);
  for (const loser of isBeaten ? [held] : held.copies.filter((each) => stops.get(each)?.gate === 'best-route')) {
    const unserved = headendsOf(loser.attributes, loser.feed).filter((headend) => !served.includes(headend));
    if (unserved.length === 0) continue;
    const message = `${describeRoute(best)}, for ${listed(served, 'and')}, has the same NLRI as ${describeRoute(loser)}, for ${listed(unserved, 'and')}, and BGP prefers it`;
    const finding = update.report(routerRules['distinguisher-shared'], ATTRIBUTE_CODES.reach, message);
    if (update.beaten) update.beaten.finding = finding;
    return;
  }
}

/** RFC 9256 §6.1 forbids the second claim. Whether that costs the path depends on who holds the SID (§6.2.3). */
function compareBindingSids(held: HeldRoute, update: Update, table: PolicyTable): void {
  for (const path of table.pathsOf(held)) {
    for (const { sid, rival, isHeld } of table.conflictsOf(path)) {
      const claim = `${isHeld ? 'holds' : 'also claims'} Binding SID ${sid.value}, from ${describePlace(rival.held.moment)}`;
      const isFatal = isHeld && sid.isRequired && !isBeforePolicy(held.feed);
      const message = `at ${path.policy.headend}, ${describePolicy(rival.policy)} ${claim}`;
      const finding = findingOn(sid, update, routerRules['binding-sid-conflict'], message, isFatal);
      update.record.findings.push(finding);
      if (isFatal) update.stop ??= stopBy('valid', finding);
    }
  }
}
