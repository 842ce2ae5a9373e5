import { isPolicyRoute } from '../protocols/bgp/policy-update.js';
import { hasRequestSubTlvs } from '../protocols/sr-policy/request.js';
import { importGate } from './gates/import.js';
import { syntaxGate, verdictOf } from './gates/syntax.js';
import { headendsOf, usableGate } from './gates/usable.js';
import { checkPlanes, validGate } from './gates/valid.js';
import { isCandidatePath, type Stop, type Update } from './update.js';

/** The gates after Session that one UPDATE can answer alone. Best route and Active need its rivals: see `rivals.ts` and `ActivePathChoice`. */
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

/** A part of an UPDATE can fail a gate, but never pass one: the rest may hold any fault. */
export function judgePart(update: Update): void {
  const { record, announced, parts } = update;
  update.stop = syntaxGate(update);
  if (update.stop === undefined && !parts.isCut) {
    const hasPolicy = announced.some((route) => isPolicyRoute(route) && update.isEligible(route));
    if (hasPolicy) update.headends = headendsOf(update.attributes, update.feed);
    const refused = announced.some((route) => update.isEligible(route)) ? importGate(update) : undefined;
    const unusable = hasPolicy ? usableGate(update) : undefined;
    const invalid = judgeLonePath(update);
    update.stop = refused ?? unusable ?? invalid;
  }
  const verdict = verdictOf(record.findings);
  if (verdict !== 'ok') record.verdict = verdict;
}

function judgeLonePath(update: Update): Stop | undefined {
  const { record, announced } = update;
  const { srPolicy, fragment } = record;
  if (srPolicy === undefined) return undefined;
  if (announced.length === 0 ? hasRequestSubTlvs(srPolicy) : !announced.some(isCandidatePath)) return undefined;
  // Only a tunnel TLV has a length that shows all the sub-TLVs to be there.
  if (fragment === 'attributes' || fragment === 'tunnel') return validGate(update);
  checkPlanes(update);
  return undefined;
}
