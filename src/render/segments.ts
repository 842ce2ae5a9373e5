import { describeSegment } from '../protocols/sr-policy/describe.js';
import type { JudgedList } from '../router/schema.js';
import { isResolvable } from '../topology/resolve.js';
import type { Resolved } from '../topology/schema.js';
import { printable } from '../wire/text.js';

type JudgedSegment = JudgedList['segments'][number];

function remarkOn({ label: advertised, noSid, withdrawn }: Resolved, label: number | undefined): string {
  if (withdrawn) return ' (withdrawn)';
  if (advertised === undefined) return noSid ? ' (no SID advertised)' : ' (SID not seen)';
  return advertised === label ? '' : ` (advertised: ${advertised})`;
}

/** "core2 → core3, algorithm 128, label 24001" */
function describeHop(segment: JudgedSegment, hasTopology: boolean): string {
  const { resolved, algorithm, type } = segment;
  if (resolved === undefined)
    return describeSegment(segment) + (hasTopology && isResolvable(segment) ? ' (not seen)' : '');
  const label = segment.label ?? resolved.label;
  const words = [[resolved.from, resolved.to].filter((name) => name !== undefined).join(' → ')];
  if (algorithm !== undefined) words.push(`algorithm ${algorithm}`);
  if (label !== undefined) words.push(`label ${label}`);
  return printable(`[${type}] ${words.join(', ')}${remarkOn(resolved, label)}`);
}

/** Bare SIDs share a line; a segment that names a node or link has a line of its own. */
export function describeSegments(segments: readonly JudgedSegment[], hasTopology = false): string[] {
  if (segments.length === 0) return ['no segments'];
  const hops = segments.map((segment) => describeHop(segment, hasTopology));
  return hops.some((hop) => hop.includes(' ')) ? hops : [hops.join(' → ')];
}
