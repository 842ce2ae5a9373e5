import type { Rule } from '../../wire/finding.js';
import { policyRules } from './rules.js';
import type { SegmentList } from './schema.js';
import type { DataPlane } from './segment-type.js';
import { segmentTypes } from './segments.js';

// What makes a list invalid under RFC 9256, as far as its own bytes show.

export interface Fault {
  rule: Rule;
  why: string;
}

export function planeOf({ segments }: { segments: readonly { type: string }[] }): DataPlane | 'mixed' | undefined {
  let plane: DataPlane | undefined;
  let lastType: string | undefined;
  for (const { type } of segments) {
    if (type === lastType) continue;
    lastType = type;
    const own = segmentTypes.get(type)?.plane;
    if (plane !== undefined && own !== undefined && own !== plane) return 'mixed';
    plane ??= own;
  }
  return plane;
}

export function listFaults(list: SegmentList): Fault[] {
  const faults: Fault[] = [];
  if (list.segments.length === 0) faults.push({ rule: policyRules['empty-segment-list'], why: 'it has no segments' });
  if (list.weight === 0) faults.push({ rule: policyRules['weight-zero'], why: 'its weight is 0' });
  if (planeOf(list) === 'mixed')
    faults.push({ rule: policyRules['mixed-data-planes'], why: 'it mixes SR-MPLS and SRv6' });
  return faults;
}
