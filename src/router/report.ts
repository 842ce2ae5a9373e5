import { compareText, sortKey } from '../net/addresses.js';
import type { DissectedRecord } from '../pipeline/schema.js';
import type { Finding } from '../wire/finding.js';
import { printable } from '../wire/text.js';
import type { Examiner } from './examiner.js';
import { isBeforePolicy } from './feed.js';
import { judgeLists } from './gates/valid.js';
import type { Contender } from './headend/contenders.js';
import { differencesOf } from './headend/differences.js';
import { type Disagreement, join, validityIn } from './headend/join.js';
import type { ToldPath, Word } from './headend/told-path.js';
import { describePlace, placed, placeOf } from './place.js';
import { isDirect, type PolicyState, type Standing } from './policy.js';
import type { SessionEnd } from './rib.js';
import { routerRules } from './rules.js';
import type { CandidatePath, JudgedList, Place, PlacedFinding, Policy, Report } from './schema.js';
import type { PolicyTable } from './table.js';

export interface PolicyReport {
  row: Policy;
  /** The messages behind its paths. */
  records: DissectedRecord[];
  /** The closed connections that took some of its paths. */
  ends: SessionEnd[];
}

/** How to see the state just before a connection ended. `--at` counts in the last input. */
export function lookBack({ moment: { input, frame, ordinal } }: SessionEnd, inputNames: readonly string[]): string {
  const proviso = input === inputNames.length - 1 ? '' : `, with ${printable(inputNames[input])} as the last input`;
  return `--at ${(frame ?? ordinal ?? 1) - 1} shows the state before${proviso}`;
}

/** What the input leaves open about a path that stands. */
function reservations({ path, state }: Standing): string[] {
  const { feed, stale } = path.held;
  const remarks = stale ? [`stale: ${stale}`] : [];
  if (state === 'invalid') return remarks;
  if (!isDirect(path)) remarks.push(`seen only on its way to ${feed.receiver}, which has to pass it on`);
  if (isBeforePolicy(feed)) {
    const policy = feed.view === 'pre-policy' ? 'the import policy' : "the sender's export policy";
    remarks.push(`seen only before ${policy}, which may change or drop it`);
  }
  return remarks;
}

function remarkOn(standing: Standing, inputNames: readonly string[]): string {
  const { loss, update } = standing.path;
  if (loss === undefined)
    return reservations(standing)
      .map((remark) => `; ${remark}`)
      .join('');
  const { end } = loss;
  if (end === undefined) return '';
  const cameWithTheEnd =
    describePlace(update.record) === describePlace(end.moment) &&
    (update.record.file ?? inputNames[0]) === inputNames[end.moment.input];
  const doubt = end.wentOn
    ? `; but the receiver goes on in ${describePlace(end.wentOn)}, so it may have kept the route`
    : '';
  return `${doubt}; ${cameWithTheEnd ? 'it came in that frame too, so only --history shows it standing' : lookBack(end, inputNames)}`;
}

export function reportOf({ via, active, valid, says, preference, ...place }: Word, isCurrent = true): Report {
  return { via, active, valid, says, preference, outdated: isCurrent ? undefined : true, ...placeOf(place) };
}

/** What a path is made of, whichever protocol shows it. */
interface Content {
  record: Place;
  policy: Pick<CandidatePath, 'candidatePathName' | 'bindingSid' | 'srv6BindingSids' | 'priority'>;
  segmentLists: JudgedList[];
}

const NO_CONTENT: Content = { record: {}, policy: {}, segmentLists: [] };

/** In words, with what the input leaves open. */
function describeContender({ standing, told, reason, word }: Contender, inputNames: readonly string[]): string {
  const doubt = standing && !(word && validityIn(word)) ? remarkOn(standing, inputNames) : '';
  const remark = told?.loss ? standing && !standing.path.loss && told.loss.reason : told?.remark;
  return reason + doubt + (remark ? `; ${remark}` : '');
}

function candidatePath(
  contender: Contender,
  { record, policy, segmentLists }: Content,
  named: (lists: JudgedList[]) => JudgedList[],
  inputNames: readonly string[],
): CandidatePath {
  const { standing, told, rank, state, gate, dropsTraffic, word } = contender;
  const assumed: CandidatePath['assumed'] = [];
  if (!standing && told?.discriminator === undefined) assumed.push('distinguisher');
  if (rank.isPreferenceGuessed) assumed.push('preference');
  const differences = word && differencesOf(contender, segmentLists);
  const other = differences?.reported.segmentLists;
  const why = describeContender(contender, inputNames);
  const path = standing?.path;
  return {
    protocolOrigin: rank.origin,
    distinguisher: rank.distinguisher,
    plspId: told?.plspId,
    originator: rank.originator,
    preference: rank.preference,
    assumed: assumed.length > 0 ? assumed : undefined,
    state,
    reason: differences ? [why, ...differences.remarks].join('; ') : why,
    stoppedAt: gate,
    reported: told?.word && {
      ...reportOf(told.word, word !== undefined),
      ...differences?.reported,
      segmentLists: other && named(other),
    },
    dropsTraffic,
    pathId: path?.held.route.pathId,
    stale: path?.held.stale && !path.loss ? true : undefined,
    view: path?.update.record.view,
    candidatePathName: policy.candidatePathName,
    bindingSid: policy.bindingSid,
    srv6BindingSids: policy.srv6BindingSids,
    priority: policy.priority,
    ...placeOf(record),
    segmentLists: differences?.segmentLists ?? segmentLists,
  };
}

/** What is wrong with the paths that stand, and with the UPDATEs that were rejected. Notes are left to `check`. */
function findingsOf({ path, stop }: Standing, examined: Finding[], table: PolicyTable): PlacedFinding[] {
  const { record } = path.update;
  if (path.loss && !path.loss.end && stop === undefined) return [];
  const dropped = stop?.finding?.id === routerRules['dropped-by-policy'].id ? [stop.finding] : [];
  const isPast = (id: string): boolean =>
    id === routerRules['binding-sid-conflict'].id && !path.loss && table.conflictsOf(path).length === 0;
  return [...record.findings, ...examined, ...dropped]
    .filter(({ severity, id }) => severity !== 'note' && !isPast(id))
    .map((finding) => placed(finding, record));
}

function report(
  policy: PolicyState,
  table: PolicyTable,
  examiner: Examiner,
  inputNames: readonly string[],
): PolicyReport {
  const { headend, color, endpoint } = policy;
  const [standings, told] = [table.select(policy).standings(), table.toldOf(policy)];
  const { contenders, disagreements } = join(standings, told, inputNames);
  const records: DissectedRecord[] = [];
  const ends: SessionEnd[] = [];
  let policyName: string | undefined;
  for (const { path } of standings) {
    const { record } = path.update;
    records.push(record);
    policyName ??= record.srPolicy?.policyName;
    if (path.loss?.end) ends.push(path.loss.end);
  }
  for (const each of told) {
    records.push(each.record);
    policyName ??= each.policyName;
  }
  const findings: PlacedFinding[] = [];
  const examined = (path: ToldPath, lists: JudgedList[]): ReturnType<Examiner['told']> =>
    examiner.told(lists, [headend, ...path.headends], endpoint);
  const contentOf = ({ standing, told: path }: Contender): Content => {
    if (standing) {
      const { update, held } = standing.path;
      const verification = examiner.path(update, [policy], standing.verification);
      const breaches = held.stop ? [] : examiner.breaches(update.answer);
      findings.push(...findingsOf(standing, [...verification.findings, ...breaches], table));
      const { record } = update;
      return { record, policy: record.srPolicy ?? {}, segmentLists: judgeLists(update, verification) };
    }
    if (path === undefined) return NO_CONTENT;
    const { lists, findings: own } = examined(path, path.segmentLists);
    if (!path.loss) for (const finding of own) findings.push(placed(finding, path.record));
    return { record: path.record, policy: path, segmentLists: lists };
  };
  const candidatePaths = contenders.map((each) =>
    candidatePath(each, contentOf(each), (lists) => (each.told ? examined(each.told, lists).lists : lists), inputNames),
  );
  for (const { finding } of disagreements) findings.push(finding);
  return {
    row: { headend, color, endpoint, policyName, candidatePaths, steeredRoutes: undefined, findings },
    records,
    ends,
  };
}

/** Where a headend reports another state than the input implies. */
export function disagreementsIn(table: PolicyTable, inputNames: readonly string[]): Disagreement[] {
  return [...table.allPolicies()].flatMap((policy) => {
    const told = table.toldOf(policy);
    return told.length === 0 ? [] : join(table.select(policy).standings(), told, inputNames).disagreements;
  });
}

function inOrder(policies: Iterable<PolicyState>): PolicyState[] {
  const keys = new Map<string, string>();
  const keyOf = (address: string): string =>
    keys.get(address) ?? keys.set(address, sortKey(address)).get(address) ?? '';
  const compare = (a: string, b: string): number => (a === b ? 0 : compareText(keyOf(a), keyOf(b)));
  return [...policies].sort(
    (a, b) => compare(a.headend, b.headend) || a.color - b.color || compare(a.endpoint, b.endpoint),
  );
}

/** Ordered by headend, color and endpoint. Each is made as it is taken, since all of them are as large as the table. */
export function* reportPolicies(
  table: PolicyTable,
  examiner: Examiner,
  inputNames: readonly string[],
): Generator<PolicyReport> {
  for (const policy of inOrder(table.allPolicies())) {
    const made = report(policy, table, examiner, inputNames);
    for (const nlri of policy.nlris.values()) nlri.assessed = undefined;
    if (made.row.candidatePaths.length > 0) yield made;
  }
}
