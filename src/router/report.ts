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
import type { CandidatePath, JudgedList, PlacedFinding, Policy, Report } from './schema.js';
import type { PolicyTable } from './table.js';
import type { Verification } from './update.js';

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

type Content = Omit<CandidatePath, 'distinguisher' | 'originator' | 'preference' | 'state' | 'reason'>;

function sentContent({ path }: Standing, verification: Verification): Content {
  const { record } = path.update;
  const { candidatePathName, bindingSid, srv6BindingSids, priority } = record.srPolicy ?? {};
  return {
    pathId: path.held.route.pathId,
    stale: path.held.stale && !path.loss ? true : undefined,
    view: record.view,
    candidatePathName,
    bindingSid,
    srv6BindingSids,
    priority,
    ...placeOf(record),
    segmentLists: judgeLists(path.update, verification),
  };
}

function toldContent(
  { candidatePathName, bindingSid, priority, record }: ToldPath,
  segmentLists: JudgedList[],
): Content {
  return { candidatePathName, bindingSid, priority, ...placeOf(record), segmentLists };
}

/** In words, with what the input leaves open. */
function describeContender({ standing, told, reason, word }: Contender, inputNames: readonly string[]): string {
  const doubt = standing && !(word && validityIn(word)) ? remarkOn(standing, inputNames) : '';
  const remark = told?.loss ? standing && !standing.path.loss && told.loss.reason : told?.remark;
  return reason + doubt + (remark ? `; ${remark}` : '');
}

function candidatePath(
  contender: Contender,
  content: Content,
  named: (lists: JudgedList[]) => JudgedList[],
  inputNames: readonly string[],
): CandidatePath {
  const { standing, told, rank, state, gate, dropsTraffic, word } = contender;
  const assumed: CandidatePath['assumed'] = [];
  if (!standing && told?.discriminator === undefined) assumed.push('distinguisher');
  if (rank.isPreferenceGuessed) assumed.push('preference');
  const differences = word && differencesOf(contender, content.segmentLists);
  const other = differences?.reported.segmentLists;
  return {
    protocolOrigin: rank.origin,
    distinguisher: rank.distinguisher,
    plspId: told?.plspId,
    originator: rank.originator,
    preference: rank.preference,
    assumed: assumed.length > 0 ? assumed : undefined,
    state,
    reason: [describeContender(contender, inputNames), ...(differences?.remarks ?? [])].join('; '),
    stoppedAt: gate,
    reported: told?.word && {
      ...reportOf(told.word, word !== undefined),
      ...differences?.reported,
      segmentLists: other && named(other),
    },
    dropsTraffic,
    ...content,
    segmentLists: differences?.segmentLists ?? content.segmentLists,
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
  const paths = standings.map(({ path }) => path);
  const records = paths.map(({ update }) => update.record);
  const policyName = [...records.map(({ srPolicy }) => srPolicy), ...told].find(
    (each) => each?.policyName !== undefined,
  )?.policyName;
  const findings: PlacedFinding[] = [];
  const examined = (path: ToldPath, lists: JudgedList[]): ReturnType<Examiner['told']> =>
    examiner.told(lists, [headend, ...path.headends], endpoint);
  const contentOf = ({ standing, told: path }: Contender): Content => {
    if (standing) {
      const { update, held } = standing.path;
      const verification = examiner.path(update, [policy], standing.verification);
      const breaches = held.stop ? [] : examiner.breaches(update.answer);
      findings.push(...findingsOf(standing, [...verification.findings, ...breaches], table));
      return sentContent(standing, verification);
    }
    if (path === undefined) return { segmentLists: [] };
    const { lists, findings: own } = examined(path, path.segmentLists);
    if (!path.loss) for (const finding of own) findings.push(placed(finding, path.record));
    return toldContent(path, lists);
  };
  const candidatePaths = contenders.map((each) =>
    candidatePath(each, contentOf(each), (lists) => (each.told ? examined(each.told, lists).lists : lists), inputNames),
  );
  return {
    row: {
      headend,
      color,
      endpoint,
      policyName,
      candidatePaths,
      steeredRoutes: undefined,
      findings: [...findings, ...disagreements.map(({ finding }) => finding)],
    },
    records: [...records, ...told.map(({ record }) => record)],
    ends: paths.flatMap(({ loss }) => loss?.end ?? []),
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
  return [...policies]
    .map((policy) => ({ policy, headend: keyOf(policy.headend), endpoint: keyOf(policy.endpoint) }))
    .sort(
      (a, b) =>
        compareText(a.headend, b.headend) || a.policy.color - b.policy.color || compareText(a.endpoint, b.endpoint),
    )
    .map(({ policy }) => policy);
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
