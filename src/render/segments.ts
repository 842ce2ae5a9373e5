import { describeSegment } from '../protocols/sr-policy/describe.js';
import type { JudgedList } from '../router/schema.js';
import type { Resolved } from '../topology/schema.js';
import { describeSid, sidOf } from '../topology/segments/faults.js';
import { namesItsTarget } from '../topology/segments/resolve.js';
import { describeResolved, describeWalk } from '../topology/words.js';
import { printable } from '../wire/text.js';
import type { Palette } from './palette.js';

type JudgedSegment = JudgedList['segments'][number];

function remarkOn({ label, sid, noSid, withdrawn }: Resolved, given: number | string | undefined): string {
  const advertised = label ?? sid;
  if (withdrawn) return ' (withdrawn)';
  if (advertised === undefined) return noSid ? ' (no SID advertised)' : ' (SID not seen)';
  return advertised === given ? '' : ` (advertised: ${advertised})`;
}

/** "[M] core2 → core3, algorithm 128, label 24001", or "16003: core3" */
function describeHop(segment: JudgedSegment, hasTopology: boolean): string {
  const { resolved, algorithm, type } = segment;
  if (resolved === undefined)
    return describeSegment(segment) + (hasTopology && namesItsTarget(segment) ? ' (not seen)' : '');
  if (!namesItsTarget(segment)) return `${describeSegment(segment)} = ${describeResolved(resolved)}`;
  const sid = sidOf(segment) ?? resolved.label ?? resolved.sid;
  const given = sid === undefined ? '' : `, ${describeSid(sid)}`;
  return `[${type}] ${describeResolved(resolved, algorithm)}${given}${remarkOn(resolved, sid)}`;
}

/** Bare SIDs share a line; a segment with a name has a line of its own. */
export function describeSegments(segments: readonly JudgedSegment[], hasTopology = false): string[] {
  if (segments.length === 0) return ['no segments'];
  const hops = segments.map((segment) => describeHop(segment, hasTopology));
  return hops.some((hop) => hop.includes(' ')) ? hops : [hops.join(' → ')];
}

/** Where a list leads, or how far that is known. Nothing without a topology. */
export function describeWay({ walk, partialWalk }: JudgedList, palette: Palette): string[] {
  if (walk) return [`path: ${palette.value(describeWalk(walk))}`];
  if (partialWalk === undefined) return [];
  const { links, route = '', reason } = partialWalk;
  return [
    palette.faint(
      links.length > 0 ? `path: ${printable(route)}, then not known: ${reason}` : `path not known: ${reason}`,
    ),
  ];
}
