import type { Segment } from '../../protocols/sr-policy/schema.js';
import type { DataPlane } from '../../protocols/sr-policy/segment-type.js';
import type { Rule } from '../../wire/finding.js';
import { counted, listed } from '../../wire/text.js';
import { numberOf } from '../bits.js';
import { distinct } from '../lists.js';
import { topologyRules } from '../rules.js';
import { flavorOf } from '../srv6.js';
import type { Topology } from '../topology.js';
import type { Hop, Sid } from './hop.js';

/** What counts against one segment, or a whole list. */
export interface SegmentFault {
  rule: Rule;
  message: string;
  /** The index of the segment. */
  at?: number;
  /** Why the list is invalid, if it is. */
  failure?: string;
  isError?: boolean;
}

type Given = Pick<Segment, 'label' | 'sid' | 'flags'>;

/** RFC 9831 §2.7: the zero address only makes room for a behavior and a structure. */
export const sidOf = ({ label, sid }: Given): Sid | undefined => label ?? (sid === '::' ? undefined : sid);

export const describeSid = (sid: Sid): string => (typeof sid === 'number' ? `label ${sid}` : `SID ${sid}`);

export const asksForVerification = (segment: Given): boolean =>
  sidOf(segment) !== undefined && !!segment.flags?.includes('V');

/** RFC 9256 §5.1 wants only an interface and a next hop of the first segment, and a link of its own gives both. */
export function mayStartAt(topology: Topology, { start }: Hop, headend: string | undefined): boolean {
  if (start === undefined) return false;
  const owners = topology.owners(headend);
  return owners.includes(start) || !owners.some(({ domain }) => domain.key === start.domain.key);
}

/** RFC 9256 §4: the headend must resolve the segment itself. A SID that comes with it serves only to verify. */
export function resolutionFault({ lack, isDoubtful }: Hop, segment: Given): SegmentFault | undefined {
  if (lack === undefined || isDoubtful) return undefined;
  const sid = sidOf(segment);
  const given = sid === undefined ? '' : `; the segment's own ${describeSid(sid)} serves only for verification`;
  return { rule: topologyRules['segment-unresolved'], message: lack + given, failure: lack };
}

export function verificationFault(hop: Hop, segment: Given): SegmentFault | undefined {
  const sid = sidOf(segment);
  const isVerified = asksForVerification(segment);
  if (sid === undefined || hop.sids.length === 0 || hop.sids.includes(sid)) return undefined;
  if (hop.isFallback && !isVerified) return undefined;
  const name = hop.from === undefined ? hop.to : `${hop.from} → ${hop.to}`;
  const algorithm = (hop.algorithm ?? 0) > 1 ? ` for algorithm ${hop.algorithm}` : '';
  const fails = isVerified && !hop.isDoubtful;
  return {
    rule: topologyRules['sid-mismatch'],
    message: `the segment gives ${describeSid(sid)}, but ${name} has ${listed(hop.sids)}${algorithm}`,
    failure: fails ? `${describeSid(sid)} fails verification` : undefined,
    isError: fails,
  };
}

/** A link's limit goes before its node's (RFC 8491 §4). */
export function depthFault(
  topology: Topology,
  headend: string,
  plane: DataPlane,
  hops: readonly (Hop | undefined)[],
): Omit<SegmentFault, 'at'> | undefined {
  const [[first], depth] = [hops, hops.length];
  const key = plane === 'SRv6' ? 'srv6Msd' : 'msd';
  const owners = topology.owners(headend);
  const ofLink = first?.start && owners.includes(first.start) ? first.linkDepths?.[key] : undefined;
  const depths = ofLink === undefined ? distinct(owners.map((node) => node[key])) : [ofLink];
  const most = Math.max(...depths);
  // RFC 9352 §4.3: one SID needs no header.
  if (depths.length === 0 || depth <= Math.max(most, Number(plane === 'SRv6'))) return undefined;
  const name = topology.nameOf(owners.find((node) => node[key] !== undefined) ?? owners[0]);
  const isCompressible = hops.some(
    (hop) =>
      flavorOf(hop?.details?.behavior ?? 0) ||
      hop?.sids.some((sid) => typeof sid === 'string' && topology.srv6Sids.longestMatch(numberOf(sid))[0]?.flavor),
  );
  const ways = [depth === most + 1 && 'reduces the header', isCompressible && 'compresses the SIDs'].filter(
    (way) => way !== false,
  );
  const reduced = ways.length > 0 ? `; the list fits only if it ${listed(ways)}` : '';
  const limit =
    plane === 'SRv6'
      ? `can put only ${counted(most, 'SID')} in a Segment Routing Header (its MSD)${reduced}`
      : `can push only ${counted(most, 'label')} (its MSD)`;
  return { rule: topologyRules['msd-exceeded'], message: `has ${counted(depth, 'segment')}, but ${name} ${limit}` };
}
