import { compareText, sortKey } from '../net/addresses.js';
import { rejection } from '../protocols/bgp/acceptance.js';
import type { BgpRecord } from '../protocols/bgp/schema.js';
import { printable } from '../wire/text.js';
import type { Assessor } from './assessment.js';
import type { SessionEnd } from './events.js';
import { describePlace, placed, placeOf } from './place.js';
import type { CandidatePath, PlacedFinding, Policy } from './schema.js';
import { isDirect, type Standing, select } from './selection.js';
import type { LearnedPath, PolicyState, PolicyTable } from './table.js';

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

function remarkOn(path: LearnedPath, inputNames: readonly string[]): string {
  const { end, update } = path;
  if (end === undefined)
    return isDirect(path) ? '' : `; seen only on its way to ${update.receiver}, which has to pass it on`;
  const cameWithTheEnd =
    describePlace(update.record) === describePlace(end.moment) &&
    (update.record.file ?? inputNames[0]) === inputNames[end.moment.input];
  return `; ${cameWithTheEnd ? 'it came in that frame too, so only --history shows it standing' : lookBack(end, inputNames)}`;
}

function candidatePath(
  { assessment, state, reason, dropsTraffic }: Standing,
  inputNames: readonly string[],
): CandidatePath {
  const { path, originator, preference, lists } = assessment;
  const { record } = path.update;
  const { candidatePathName, bindingSid, srv6BindingSids, priority } = record.srPolicy ?? {};
  return {
    distinguisher: path.route.distinguisher ?? 0,
    pathId: path.route.pathId,
    originator,
    preference,
    state,
    reason: reason + remarkOn(path, inputNames),
    dropsTraffic,
    candidatePathName,
    bindingSid,
    srv6BindingSids,
    priority,
    ...placeOf(record),
    segmentLists: lists,
  };
}

/** What is wrong with the paths that stand, and with the UPDATEs that were rejected. Notes are left to `check`. */
function findingsOf({ assessment: { path, topologyFindings } }: Standing): PlacedFinding[] {
  const { record } = path.update;
  if (path.withdrawal !== undefined && path.end === undefined && !rejection(record)) return [];
  return [...record.findings, ...topologyFindings]
    .filter(({ severity }) => severity !== 'note')
    .map((finding) => placed(finding, record));
}

function report(policy: PolicyState, assess: Assessor, inputNames: readonly string[]): PolicyReport {
  const { headend, color, endpoint } = policy;
  const standings = select(policy, assess);
  const paths = standings.map(({ assessment }) => assessment.path);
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
      findings: standings.flatMap(findingsOf),
    },
    records,
    ends: paths.flatMap(({ end }) => end ?? []),
  };
}

/** Ordered by headend, color and endpoint. */
export function reportPolicies(table: PolicyTable, assess: Assessor, inputNames: readonly string[]): PolicyReport[] {
  const keys = new Map<string, string>();
  const keyOf = (address: string): string =>
    keys.get(address) ?? keys.set(address, sortKey(address)).get(address) ?? '';
  return [...table.policies.values()]
    .map((policy) => ({ policy, headend: keyOf(policy.headend), endpoint: keyOf(policy.endpoint) }))
    .sort(
      (a, b) =>
        compareText(a.headend, b.headend) || a.policy.color - b.policy.color || compareText(a.endpoint, b.endpoint),
    )
    .map(({ policy }) => report(policy, assess, inputNames));
}
