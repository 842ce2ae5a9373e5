import { describeOrigin, isPcepCode, originOf } from '../sr-policy/origin.js';
import type { ReportedList, ReportedPath, ReportedSegment } from './policy-schema.js';
import type { LinkState, LinkStateNlri } from './schema.js';

// What the flags of a report add up to (RFC 9857 §5).

interface ReportedState {
  active: boolean;
  /** Unknown until the headend has evaluated the path. */
  valid: boolean | undefined;
  dropsTraffic: boolean;
  /** Such as "not valid, first SID unresolved". */
  words: string;
}

/** The addresses that name the headend, its BGP Identifier first. */
export function headendOf({ local }: LinkStateNlri): string[] {
  return [...new Set([local?.bgpRouterId ?? [], local?.routerIds ?? []].flat())];
}

export const headendNameOf = ({ local }: LinkStateNlri): string =>
  local?.routerIds?.[0] ?? local?.bgpRouterId ?? 'a headend';

export function stateOf(flags: readonly string[]): ReportedState {
  const [isShut, active, isBackup, isEvaluated, isValid, isDropping] = [...'SABEVU'].map((each) =>
    flags.includes(each),
  );
  const valid = isEvaluated ? isValid : undefined;
  const dropsTraffic = active && isDropping;
  const words = [
    isShut && 'shut down',
    active && (dropsTraffic ? 'dropping its traffic' : 'active'),
    valid === false && 'not valid',
    !active && !isShut && valid !== false && (valid ? 'valid but not active' : 'not active and not evaluated'),
    isBackup && 'the backup',
  ];
  return { active, valid, dropsTraffic, words: words.filter(Boolean).join(', ') };
}

export function segmentFault({ flags }: ReportedSegment): string | undefined {
  if (!flags.includes('R')) return 'unresolved';
  return flags.includes('V') ? undefined : 'failed verification';
}

/** Why a list carries no traffic. Each flag means something only once the steps before it have passed. */
export function listFault({ flags, segments, weight }: ReportedList): string | undefined {
  if (flags.includes('F')) return 'computation failed';
  if (flags.includes('M')) return 'taken out of use by monitoring';
  if (!flags.includes('C') && !flags.includes('E')) return 'not computed';
  if (!flags.includes('R')) return 'first SID unresolved';
  const index = segments.findIndex(segmentFault);
  if (!flags.includes('V'))
    return index === -1 ? 'verification failed' : `segment ${index + 1} ${segmentFault(segments[index])}`;
  return weight === 0 ? 'weight 0' : undefined;
}

function causesIn({ segmentLists = [], constraints, bindingSid, srv6BindingSids = [] }: ReportedPath): string[] {
  const lacksBindingSid = [bindingSid, ...srv6BindingSids].some(
    (each) => each?.flags.includes('U') && !each.flags.includes('B'),
  );
  const causes = [
    ...segmentLists.map(listFault),
    constraints?.disjointGroup?.status.includes('X') && 'not disjoint',
    lacksBindingSid && 'Binding SID unavailable',
  ];
  return [...new Set(causes.filter((each) => typeof each === 'string'))];
}

const CAUSES_NAMED = 3;

/** Undefined if the report has no State TLV. */
export function reportedState(path: ReportedPath): ReportedState | undefined {
  if (path.flags === undefined) return undefined;
  const state = stateOf(path.flags);
  const causes = state.valid === false ? causesIn(path).slice(0, CAUSES_NAMED) : [];
  return { ...state, words: [state.words, ...causes].join(', ') };
}

/** The headline of an UPDATE, if its routes are reports. */
export function describeReport(
  routes: readonly LinkStateNlri[],
  attribute: LinkState = {},
  namesPath = false,
): string | undefined {
  const { candidatePath: id } = routes[0];
  if (id === undefined) return undefined;
  const headend = headendNameOf(routes[0]);
  const preference = attribute.candidatePath?.preference;
  const key =
    originOf(id.protocolOrigin) === 'bgp' ? 'distinguisher' : `${describeOrigin(id.protocolOrigin)}, discriminator`;
  const path = ` (${key} ${id.discriminator}${preference === undefined ? '' : `, preference ${preference}`})`;
  const policy = `color ${id.color} to ${id.endpoint}`;
  const report = isPcepCode(id.protocolOrigin)
    ? `a PCE reports ${policy} at ${headend}`
    : `${headend} reports ${policy}`;
  const more = routes.length > 1 ? ` and ${routes.length - 1} more` : '';
  return `${report}${more}: ${reportedState(attribute.candidatePath ?? {})?.words ?? 'no state'}${namesPath ? path : ''}`;
}
