import { compareText, sortKey } from '../net/addresses.js';
import type { BgpRecord } from '../protocols/bgp/schema.js';
import { printable } from '../wire/text.js';
import { isBeforePolicy } from './feed.js';
import { judgeLists } from './gates/valid.js';
import { describePlace, placed, placeOf } from './place.js';
import { isDirect, type PolicyState, type Standing } from './policy.js';
import type { SessionEnd } from './rib.js';
import { routerRules } from './rules.js';
import type { CandidatePath, PlacedFinding, Policy } from './schema.js';
import type { PolicyTable } from './table.js';

export interface PolicyReport {
  row: Policy;
  /** The UPDATEs behind its paths. */
  records: BgpRecord[];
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

function candidatePath(standing: Standing, inputNames: readonly string[]): CandidatePath {
  const { path, rank, verification, state, reason, stop, dropsTraffic } = standing;
  const { record } = path.update;
  const { candidatePathName, bindingSid, srv6BindingSids, priority } = record.srPolicy ?? {};
  return {
    distinguisher: rank.distinguisher,
    pathId: path.held.route.pathId,
    originator: rank.originator,
    preference: rank.preference,
    state,
    reason: reason + remarkOn(standing, inputNames),
    stoppedAt: stop?.gate,
    stale: path.held.stale && !path.loss ? true : undefined,
    view: record.view,
    dropsTraffic,
    candidatePathName,
    bindingSid,
    srv6BindingSids,
    priority,
    ...placeOf(record),
    segmentLists: judgeLists(path.update, verification),
  };
}

/** What is wrong with the paths that stand, and with the UPDATEs that were rejected. Notes are left to `check`. */
function findingsOf({ path, verification, stop }: Standing, table: PolicyTable): PlacedFinding[] {
  const { record } = path.update;
  if (path.loss && !path.loss.end && stop === undefined) return [];
  const dropped = stop?.finding?.id === routerRules['dropped-by-policy'].id ? [stop.finding] : [];
  const isPast = (id: string): boolean =>
    id === routerRules['binding-sid-conflict'].id && !path.loss && table.conflictsOf(path).length === 0;
  return [...record.findings, ...verification.findings, ...dropped]
    .filter(({ severity, id }) => severity !== 'note' && !isPast(id))
    .map((finding) => placed(finding, record));
}

function report(policy: PolicyState, table: PolicyTable, inputNames: readonly string[]): PolicyReport {
  const { headend, color, endpoint } = policy;
  const standings = table.select(policy).standings();
  const paths = standings.map(({ path }) => path);
  const records = paths.map(({ update }) => update.record);
  const policyName = records.find(({ srPolicy }) => srPolicy?.policyName !== undefined)?.srPolicy?.policyName;
  return {
    row: {
      headend,
      color,
      endpoint,
      policyName,
      candidatePaths: standings.map((standing) => candidatePath(standing, inputNames)),
      steeredRoutes: undefined,
      findings: standings.flatMap((standing) => findingsOf(standing, table)),
    },
    records,
    ends: paths.flatMap(({ loss }) => loss?.end ?? []),
  };
}

/** Ordered by headend, color and endpoint. */
export function reportPolicies(table: PolicyTable, inputNames: readonly string[]): PolicyReport[] {
  const keys = new Map<string, string>();
  const keyOf = (address: string): string =>
    keys.get(address) ?? keys.set(address, sortKey(address)).get(address) ?? '';
  return [...table.policies.values()]
    .map((policy) => ({ policy, headend: keyOf(policy.headend), endpoint: keyOf(policy.endpoint) }))
    .sort(
      (a, b) =>
        compareText(a.headend, b.headend) || a.policy.color - b.policy.color || compareText(a.endpoint, b.endpoint),
    )
    .map(({ policy }) => report(policy, table, inputNames));
}
