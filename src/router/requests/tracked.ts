import type { DissectedRecord } from '../../pipeline/schema.js';
import type { Synchronization } from '../../protocols/sr-policy/schema.js';
import type { Examiner } from '../examiner.js';
import { lossWithoutLaterCopy } from '../gates/import.js';
import { judgeLists } from '../gates/valid.js';
import { describePlace, placed } from '../place.js';
import type { PathRequest } from '../schema.js';
import { familyOf, isCandidatePath, type Update } from '../update.js';
import type { Answer, Asked } from './answer.js';

/** A request of BGP or PCEP, as `requests` lists it. */
export interface TrackedRequest {
  row: PathRequest;
  /** The request, then its answer. */
  records: DissectedRecord[];
  asked: Asked;
  sets: readonly Synchronization[];
  /** The first is the one that the row shows. */
  answers: Answer[];
}

const NO_ANSWER = {
  answerFrame: undefined,
  answerLine: undefined,
  answerDistinguisher: undefined,
  answerSegmentLists: undefined,
  latencySeconds: undefined,
};

/** False if a routing policy dropped it. */
function concludeUpdate(row: PathRequest, update: Update, examiner: Examiner): boolean {
  const route = update.announced.find(isCandidatePath);
  const dropped = route && lossWithoutLaterCopy(update.feed, familyOf(route));
  if (dropped) {
    const reason = `a policy came back in ${describePlace(update.record)}, and was ${dropped}`;
    Object.assign(row, { status: 'unanswered', reason }, NO_ANSWER);
    return false;
  }
  const verification = examiner.path(update);
  for (const finding of verification.findings) row.findings.push(placed(finding, update.record));
  if (update.stop?.gate === 'valid' || verification.stop) row.reason += ' with an invalid path';
  if (verification.resolved.length > 0) row.answerSegmentLists = judgeLists(update, verification);
  return true;
}

/** Adds what only the end of the input tells of each answer: the whole topology, and whether a policy dropped it. */
export function concludeAnswers(requests: readonly TrackedRequest[], examiner: Examiner): void {
  for (const { row, answers } of requests) {
    const [first] = answers;
    if (first === undefined) continue;
    const { update, headends, endpoint } = first;
    if (update && !concludeUpdate(row, update, examiner)) continue;
    if (update === undefined) {
      const { lists, findings } = examiner.told(row.answerSegmentLists ?? [], headends, endpoint);
      row.answerSegmentLists = lists;
      for (const finding of findings) row.findings.push(placed(finding, first.place));
    }
    const now = first.asked.standing.get(first.distinguisher);
    if (update && now !== first)
      row.reason += `, which was ${now ? `replaced in ${describePlace(now.place)}` : 'later withdrawn'}`;
    for (const answer of answers)
      for (const finding of examiner.breaches(answer)) row.findings.push(placed(finding, answer.place));
  }
}

/** Tells each request how the others of its synchronized sets have fared. */
export function linkSynchronized(requests: readonly TrackedRequest[]): void {
  const byId = new Map(requests.map(({ row, asked }) => [`${asked.circle} ${row.requestId}`, row]));
  for (const { row, sets, asked } of requests) {
    const others = new Set(sets.flatMap(({ requestIds }) => requestIds).filter((id) => id !== row.requestId));
    if (others.size > 0)
      row.synchronizedWith = [...others].map((requestId) => ({
        requestId,
        status: byId.get(`${asked.circle} ${requestId}`)?.status,
      }));
  }
}
