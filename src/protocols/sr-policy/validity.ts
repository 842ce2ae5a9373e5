import type { Rule } from '../../wire/finding.js';
import { policyRules } from './rules.js';
import type { SegmentList, SrPolicy } from './schema.js';
import type { DataPlane } from './segment-type.js';
import { segmentTypes } from './segments.js';
import { FIRST_ORDINARY_LABEL } from './sid-fields.js';

// What makes a list or a path invalid under RFC 9256, as far as its own bytes show.

export interface Fault {
  rule: Rule;
  why: string;
}

export function planeOf({ segments }: SegmentList): DataPlane | 'mixed' | undefined {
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

export function listsDifferInPlane({ segmentLists = [] }: SrPolicy): boolean {
  if (segmentLists.length < 2) return false;
  const planes = segmentLists.map(planeOf);
  return planes.includes('SR-MPLS') && planes.includes('SRv6');
}

export function listFaults(list: SegmentList): Fault[] {
  const faults: Fault[] = [];
  if (list.segments.length === 0) faults.push({ rule: policyRules['empty-segment-list'], why: 'it has no segments' });
  if (list.weight === 0) faults.push({ rule: policyRules['weight-zero'], why: 'its weight is 0' });
  if (planeOf(list) === 'mixed')
    faults.push({ rule: policyRules['mixed-data-planes'], why: 'it mixes SR-MPLS and SRv6' });
  return faults;
}

function lacksRequiredBindingSid({ bindingSid, srv6BindingSids }: SrPolicy): boolean {
  if (!bindingSid?.flags.includes('S') && !srv6BindingSids?.some(({ flags }) => flags.includes('S'))) return false;
  const hasSid = [bindingSid, ...(srv6BindingSids ?? [])].some((each) => (each?.sid ?? '::') !== '::');
  return !hasSid && (bindingSid?.label ?? 0) < FIRST_ORDINARY_LABEL;
}

export function pathFault(policy: SrPolicy): Fault | undefined {
  if (policy.segmentLists === undefined) return { rule: policyRules['no-segment-list'], why: 'it has no segment list' };
  if (policy.segmentLists.every((list) => listFaults(list).length > 0)) {
    return { rule: policyRules['no-valid-segment-list'], why: 'none of its segment lists is valid' };
  }
  if (lacksRequiredBindingSid(policy)) {
    return {
      rule: policyRules['binding-sid-required'],
      why: 'it is Specified-BSID-only and has no usable Binding SID',
    };
  }
  return undefined;
}
