import { ATTRIBUTE_CODES } from '../../protocols/bgp/attribute-header.js';
import { locateSubTlv, locator } from '../../protocols/bgp/locate.js';
import type { SegmentList, SrPolicy } from '../../protocols/sr-policy/schema.js';
import { FIRST_ORDINARY_LABEL } from '../../protocols/sr-policy/sid-fields.js';
import { listFaults, planeOf } from '../../protocols/sr-policy/validity.js';
import { labelUse } from '../../topology/label-use.js';
import { type ResolvedList, resolveLists } from '../../topology/resolve.js';
import type { Topology } from '../../topology/topology.js';
import { type Finding, findingOf, type Rule } from '../../wire/finding.js';
import type { Codepoints } from '../../wire/reader.js';
import { printable } from '../../wire/text.js';
import { routerRules } from '../rules.js';
import type { JudgedList } from '../schema.js';
import { type Stop, stopBy, type Update } from '../update.js';
import { BINDING_SID_CODES, bindingSidsOf } from './binding-sids.js';

// Valid: can the headend install the candidate path (RFC 9256 §5, §6)? Its own bytes are asked first, and the topology
// apart, since that may come later in the input.

const DEFAULT_WEIGHT = 1;

function ownFault(policy: SrPolicy): [rule: Rule, why: string] | undefined {
  const { segmentLists, bindingSid, srv6BindingSids } = policy;
  if (segmentLists === undefined) return [routerRules['no-segment-list'], 'it has no segment list'];
  if (segmentLists.every((list) => listFaults(list).length > 0))
    return [routerRules['no-valid-segment-list'], 'none of its segment lists is valid'];
  const isSpecifiedOnly = bindingSid?.flags.includes('S') || srv6BindingSids?.some(({ flags }) => flags.includes('S'));
  if (isSpecifiedOnly && bindingSidsOf(policy).length === 0)
    return [routerRules['binding-sid-required'], 'it is Specified-BSID-only and has no usable Binding SID'];
  return undefined;
}

function listsDifferInPlane({ segmentLists = [] }: SrPolicy): boolean {
  if (segmentLists.length < 2) return false;
  const planes = segmentLists.map(planeOf);
  return planes.includes('SR-MPLS') && planes.includes('SRv6');
}

export function dropsUponInvalid({ bindingSid, srv6BindingSids }: SrPolicy = {}): boolean {
  return (bindingSid?.flags.includes('I') || srv6BindingSids?.some(({ flags }) => flags.includes('I'))) ?? false;
}

function describeInvalidity(policy: SrPolicy, why: string): string {
  const drop = dropsUponInvalid(policy)
    ? "; it is Drop-upon-invalid, so the policy's traffic is dropped unless another path is valid"
    : '';
  return `the candidate path is invalid: ${why}${drop}`;
}

export function validGate(update: Update): Stop | undefined {
  const policy = update.record.srPolicy ?? {};
  const { tunnel } = ATTRIBUTE_CODES;
  const fault = ownFault(policy);
  const finding = fault && update.report(fault[0], tunnel, describeInvalidity(policy, fault[1]));
  if (listsDifferInPlane(policy))
    update.report(routerRules['lists-differ-in-data-plane'], tunnel, 'the path has both SR-MPLS and SRv6 lists');
  return finding && stopBy('valid', finding);
}

/** What the topology says of a candidate path. */
export interface Verification {
  resolved: ResolvedList[];
  findings: Finding[];
  /** Set if its own bytes passed, and the topology does not let it. */
  stop: Stop | undefined;
}

export type Verifier = (update: Update, headends: readonly string[]) => Verification;

export const UNVERIFIED: Verification = { resolved: [], findings: [], stop: undefined };

function bindingSidInUse(topology: Topology, update: Update, headend: string): Finding[] {
  const { label = 0, flags = [] } = update.record.srPolicy?.bindingSid ?? {};
  const use = label < FIRST_ORDINARY_LABEL ? undefined : labelUse(topology, headend, label);
  if (use === undefined) return [];
  const isRequired = flags.includes('S');
  const finding = findingOf(
    routerRules['binding-sid-in-use'],
    printable(`at ${headend}, label ${label} is ${use}${isRequired ? ', and the path is Specified-BSID-only' : ''}`),
    ...locateSubTlv(update.bytes, update.parts.rangeOf(ATTRIBUTE_CODES.tunnel), BINDING_SID_CODES.mpls),
  );
  if (isRequired) finding.severity = 'error';
  return [finding];
}

export function verifier(topology: Topology, codepoints: Codepoints | undefined): Verifier {
  if (topology.isEmpty) return () => UNVERIFIED;
  return (update, headends) => {
    const policy = update.record.srPolicy ?? {};
    const lists = policy.segmentLists ?? [];
    const resolved = resolveLists(topology, lists, headends, locator(update, codepoints));
    const inUse = headends.flatMap((headend) => bindingSidInUse(topology, update, headend));
    const findings = [...resolved.flatMap((list) => list.findings), ...inUse];
    if (ownFault(policy)) return { resolved, findings, stop: undefined };
    if (lists.every((list, index) => whyInvalid(list, resolved[index]) !== undefined)) {
      const message = describeInvalidity(policy, 'against the topology, none of its segment lists is valid');
      const finding = findingOf(
        routerRules['no-valid-segment-list'],
        message,
        ...update.parts.rangeOf(ATTRIBUTE_CODES.tunnel),
      );
      return { resolved, findings: [...findings, finding], stop: stopBy('valid', finding) };
    }
    const isUnbound = inUse.length === headends.length && inUse[0]?.severity === 'error';
    return { resolved, findings, stop: isUnbound ? stopBy('valid', inUse[0]) : undefined };
  };
}

function whyInvalid(list: SegmentList, resolved: ResolvedList | undefined): string | undefined {
  const faults = listFaults(list);
  return faults.length > 0 ? faults.map(({ why }) => why).join(', and ') : resolved?.failure;
}

/** The lists of a path, each with its share of the traffic or why it has none. */
export function judgeLists({ record }: Update, { resolved }: Verification): JudgedList[] {
  const lists = (record.srPolicy?.segmentLists ?? []).map((list, index): JudgedList => {
    const { weight, unknown, repeated } = list;
    const hops = resolved[index]?.hops;
    const segments = hops
      ? list.segments.map((segment, at) => (hops[at] ? { ...segment, resolved: hops[at] } : segment))
      : list.segments;
    return { weight, segments, unknown, repeated, share: undefined, invalid: whyInvalid(list, resolved[index]) };
  });
  const valid = lists.filter(({ invalid }) => invalid === undefined);
  const total = valid.reduce((sum, { weight = DEFAULT_WEIGHT }) => sum + weight, 0);
  for (const list of valid) list.share = (list.weight ?? DEFAULT_WEIGHT) / total;
  return lists;
}

/** Both halves of the gate, in words for a table that shows the lists. */
export function validityStop({ record, stop: ownStop }: Update, { stop, resolved }: Verification): Stop | undefined {
  if (ownStop === undefined && stop === undefined) return undefined;
  const policy = record.srPolicy ?? {};
  const reasons = new Set(policy.segmentLists?.map((list, index) => whyInvalid(list, resolved[index])));
  if (reasons.size > 0 && !reasons.has(undefined))
    return { gate: 'valid', why: `no valid segment list: ${[...reasons].join('; ')}` };
  const fault = ownFault(policy);
  return fault ? { gate: 'valid', why: fault[1] } : stop;
}
