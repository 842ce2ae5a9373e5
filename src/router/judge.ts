import { isPolicyRoute } from '../protocols/bgp/policy-update.js';
import { importGate } from './gates/import.js';
import { syntaxGate } from './gates/syntax.js';
import { headendsOf, usableGate } from './gates/usable.js';
import { validGate } from './gates/valid.js';
import type { Update } from './update.js';

/** The gates after Session that one UPDATE can answer alone. Best route and Active need its rivals: see `rivals.ts` and `Selection`. */
export function judge(update: Update): void {
  const { announced } = update;
  const policy = announced.find((route) => isPolicyRoute(route) && !route.malformed);
  if (policy) update.headends = headendsOf(update.attributes, update.feed);
  update.stop = syntaxGate(update);
  if (announced.some((route) => update.isEligible(route))) update.stop = importGate(update);
  if (policy === undefined || !update.isEligible(policy)) return;
  const unusable = usableGate(update);
  // What this receiver cannot use may be meant for another, so the path is judged either way.
  if (update.hasPath) update.invalidity = validGate(update);
  update.stop = unusable ?? update.invalidity;
}
