import type { BgpRecord } from '../../protocols/bgp/schema.js';
import { rejection } from '../acceptance.js';
import { compareText, sortKey } from '../addresses.js';
import { placed, placeOf } from '../place.js';
import type { CandidatePath, PlacedFinding, Policy } from '../schema.js';
import type { Assessor } from './assessment.js';
import type { SessionEnd } from './events.js';
import { isDirect, type Standing, select } from './selection.js';
import type { PolicyState, PolicyTable } from './table.js';

export interface PolicyReport {
  row: Policy;
  /** The UPDATEs behind its paths. */
  records: BgpRecord[];
  /** The closed connections that took some of its paths. */
  ends: SessionEnd[];
}

/** The `--at` that shows the state just before a connection ended. */
export function frameBefore({ moment }: SessionEnd): number {
  return (moment.frame ?? moment.ordinal ?? 1) - 1;
}

function candidatePath({ assessment, state, reason, dropsTraffic }: Standing): CandidatePath {
  const { path, originator, preference, lists } = assessment;
  const { record, receiver } = path.update;
  const { candidatePathName, bindingSid, srv6BindingSids, priority } = record.srPolicy ?? {};
  const remark = path.end
    ? `; --at ${frameBefore(path.end)} shows the state before`
    : isDirect(path)
      ? ''
      : `; seen only on its way to ${receiver}, which has to pass it on`;
  return {
    distinguisher: path.route.distinguisher ?? 0,
    pathId: path.route.pathId,
    originator,
    preference,
    state,
    reason: reason + remark,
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

function report(policy: PolicyState, assess: Assessor): PolicyReport {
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
      candidatePaths: standings.map(candidatePath),
      steeredRoutes: undefined,
      findings: standings.flatMap(findingsOf),
    },
    records,
    ends: paths.flatMap(({ end }) => end ?? []),
  };
}

/** Ordered by headend, color and endpoint. */
export function reportPolicies(table: PolicyTable, assess: Assessor): PolicyReport[] {
  const keys = new Map<string, string>();
  const keyOf = (address: string): string =>
    keys.get(address) ?? keys.set(address, sortKey(address)).get(address) ?? '';
  return [...table.policies.values()]
    .map((policy) => ({ policy, headend: keyOf(policy.headend), endpoint: keyOf(policy.endpoint) }))
    .sort(
      (a, b) =>
        compareText(a.headend, b.headend) || a.policy.color - b.policy.color || compareText(a.endpoint, b.endpoint),
    )
    .map(({ policy }) => report(policy, assess));
}
