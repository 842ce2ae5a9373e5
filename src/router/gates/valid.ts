import { ATTRIBUTE_CODES } from '../../protocols/bgp/attribute-header.js';
import { type Locator, locator } from '../../protocols/bgp/locate.js';
import type { Segment, SegmentList, SrPolicy } from '../../protocols/sr-policy/schema.js';
import { segmentTypes } from '../../protocols/sr-policy/segments.js';
import { listFaults, planeOf } from '../../protocols/sr-policy/validity.js';
import { labelUse } from '../../topology/label-use.js';
import { distinct, distinctBy } from '../../topology/lists.js';
import { reportWalk } from '../../topology/paths/walk-report.js';
import type { BindingFinder } from '../../topology/segments/binding-hop.js';
import { namesItsTarget, type ResolvedList, resolveList, type Use } from '../../topology/segments/resolve.js';
import type { Topology } from '../../topology/topology.js';
import { type Finding, findingOf, type Rule } from '../../wire/finding.js';
import type { Codepoints } from '../../wire/reader.js';
import { printable } from '../../wire/text.js';
import { routerRules } from '../rules.js';
import type { JudgedList } from '../schema.js';
import { isCandidatePath, type Stop, stopBy, UNVERIFIED, type Update, type Verification } from '../update.js';
import { bindingSidsOf, findingOn, hasBindingFlag } from './binding-sids.js';

// Valid: can the headend install the candidate path (RFC 9256 §5, §6)? Its own bytes are asked first, and the topology
// apart, since that may come later in the input.

const DEFAULT_WEIGHT = 1;

function ownFault(policy: SrPolicy): [rule: Rule, why: string] | undefined {
  const { segmentLists } = policy;
  if (segmentLists === undefined) return [routerRules['no-segment-list'], 'it has no segment list'];
  if (segmentLists.every((list) => listFaults(list).length > 0))
    return [routerRules['no-valid-segment-list'], 'none of its segment lists is valid'];
  if (hasBindingFlag(policy, 'S') && bindingSidsOf(policy).length === 0)
    return [routerRules['binding-sid-required'], 'it is Specified-BSID-only and has no usable Binding SID'];
  return undefined;
}

function listsDifferInPlane({ segmentLists = [] }: SrPolicy): boolean {
  if (segmentLists.length < 2) return false;
  const planes = segmentLists.map(planeOf);
  return planes.includes('SR-MPLS') && planes.includes('SRv6');
}

function describeInvalidity(policy: SrPolicy, why: string): string {
  const drop = hasBindingFlag(policy, 'I')
    ? "; it is Drop-upon-invalid, so the policy's traffic is dropped unless another path is valid"
    : '';
  return `the candidate path is invalid: ${why}${drop}`;
}

export function checkPlanes(update: Update): void {
  const message = 'the path has both SR-MPLS and SRv6 lists';
  if (listsDifferInPlane(update.record.srPolicy ?? {}))
    update.report(routerRules['lists-differ-in-data-plane'], ATTRIBUTE_CODES.tunnel, message);
}

export function validGate(update: Update): Stop | undefined {
  const policy = update.record.srPolicy ?? {};
  const { tunnel } = ATTRIBUTE_CODES;
  const fault = ownFault(policy);
  const finding = fault && update.report(fault[0], tunnel, describeInvalidity(policy, fault[1]));
  checkPlanes(update);
  return fault && { gate: 'valid', why: whyNoValidList(policy, []) ?? fault[1], finding };
}

/** With `findBinding`, Binding SIDs are followed. That never changes whether the path is valid. */
export type Verifier = (update: Update, uses: readonly Use[], findBinding?: BindingFinder) => Verification;

/** One UPDATE may give its lists to many policies. Past this many, the others are judged by `policies` alone. */
const MAX_USES = 64;

export function usesOf({ headends, announced }: Update): Use[] {
  if (headends.length === 1 && announced.length === 1)
    return [{ headend: headends[0], endpoint: announced[0].endpoint }];
  const endpoints = distinct(announced.filter(isCandidatePath).map(({ endpoint }) => endpoint));
  return endpoints.flatMap((endpoint) => headends.map((headend) => ({ headend, endpoint }))).slice(0, MAX_USES);
}

function findingsOn({ faults }: ResolvedList, { segments }: SegmentList, index: number, locate: Locator): Finding[] {
  return faults.map(({ rule, message, at, isError }) => {
    // The locator counts only the segments of known types.
    const position = at === undefined ? at : segments.slice(0, at).filter(({ type }) => segmentTypes.has(type)).length;
    const finding = findingOf(rule, printable(message), ...locate(index, position));
    return isError ? { ...finding, severity: 'error' } : finding;
  });
}

/** The same list as each of its policies has it. It is invalid only if none of them can use it. */
function forAllUses(resolved: ResolvedList[]): ResolvedList {
  if (resolved.length === 1) return resolved[0];
  const faults = distinctBy(
    resolved.flatMap((each) => each.faults),
    ({ at, message }) => `${at} ${message}`,
  );
  const mayBeStitched = resolved.some((each) => each.mayBeStitched);
  return { ...(resolved.find(({ failure }) => failure === undefined) ?? resolved[0]), faults, mayBeStitched };
}

function bindingSidInUse(topology: Topology, update: Update, headend: string): Finding[] {
  return bindingSidsOf(update.record.srPolicy).flatMap((sid) => {
    const use = typeof sid.value === 'number' ? labelUse(topology, headend, sid.value) : undefined;
    const message = use && printable(`at ${headend}, label ${sid.value} is ${use}`);
    return message ? findingOn(sid, update, routerRules['binding-sid-in-use'], message, sid.isRequired) : [];
  });
}

function stopOf(update: Update, resolved: ResolvedList[], unbound: Finding | undefined): Stop | undefined {
  const policy = update.record.srPolicy ?? {};
  const why = whyNoValidList(policy, resolved);
  if (why === undefined) return unbound && stopBy('valid', unbound);
  const message = describeInvalidity(policy, 'against the topology, none of its segment lists is valid');
  const range = update.parts.rangeOf(ATTRIBUTE_CODES.tunnel);
  return { gate: 'valid', why, finding: findingOf(routerRules['no-valid-segment-list'], message, ...range) };
}

export function verifier(topology: Topology, codepoints: Codepoints | undefined): Verifier {
  if (topology.isEmpty) return () => UNVERIFIED;
  return (update, uses, findBinding) => {
    const lists = update.record.srPolicy?.segmentLists ?? [];
    const resolved = lists.map(({ segments }, index) =>
      forAllUses(uses.map((use) => resolveList(topology, segments, index, use, findBinding))),
    );
    const locate = locator(update, codepoints);
    const headends = distinct(uses.map(({ headend }) => headend));
    const inUse = headends.flatMap((headend) => bindingSidInUse(topology, update, headend));
    const findings = [...resolved.flatMap((list, index) => findingsOn(list, lists[index], index, locate)), ...inUse];
    const isUnbound = inUse.length === headends.length && inUse[0]?.severity === 'error';
    const stop = update.invalidity ? undefined : stopOf(update, resolved, isUnbound ? inUse[0] : undefined);
    if (stop?.finding && !findings.includes(stop.finding)) findings.push(stop.finding);
    const mayBeStitched = resolved.some((list) => list.mayBeStitched);
    return { resolved, findings, stop, mayBeStitched, revision: topology.revision };
  };
}

/** Whether the topology gave a SID for every segment that names a node or link, and had nothing to say against the path. */
export function wasConfirmed({ record, verification }: Update): boolean {
  if (verification === undefined || verification.findings.length > 0) return false;
  return (record.srPolicy?.segmentLists ?? []).every(({ segments }, list) =>
    segments.every((segment, at) => {
      const hop = verification.resolved[list].hops[at];
      return !namesItsTarget(segment) || (hop?.label ?? hop?.sid) !== undefined;
    }),
  );
}

/** Whether it was right when it came, and its sender has since taken it back. */
export function isExcused(update: Update): boolean {
  return update.superseded?.routes === update.announced.length && wasConfirmed(update);
}

function whyNoValidList({ segmentLists = [] }: SrPolicy, resolved: readonly ResolvedList[]): string | undefined {
  const reasons = new Set(segmentLists.map((list, index) => whyInvalid(list, resolved[index])));
  return reasons.size === 0 || reasons.has(undefined) ? undefined : `no valid segment list: ${[...reasons].join('; ')}`;
}

function whyInvalid(list: SegmentList, resolved: ResolvedList | undefined): string | undefined {
  const faults = listFaults(list);
  return faults.length > 0 ? faults.map(({ why }) => why).join(', and ') : resolved?.failure;
}

export function withNames<Item extends object>(segments: Item[], resolved: ResolvedList | undefined): Item[] {
  const hops = resolved?.hops;
  return hops ? segments.map((segment, at) => (hops[at] ? { ...segment, resolved: hops[at] } : segment)) : segments;
}

/** The lists of a path, each with its share of the traffic or why it has none. */
export function judgeLists({ record }: Update, { resolved }: Verification): JudgedList[] {
  const lists = (record.srPolicy?.segmentLists ?? []).map((list, index): JudgedList => {
    const { weight, unknown, repeated } = list;
    const segments = withNames(list.segments, resolved[index]);
    const invalid = whyInvalid(list, resolved[index]);
    return { weight, segments, unknown, repeated, share: undefined, invalid, ...reportWalk(resolved[index]?.walk()) };
  });
  return withShares(lists);
}

/** The segments of the lists that carry traffic. */
export function validLists({ record }: Update, { resolved }: Verification): Segment[][] {
  return (record.srPolicy?.segmentLists ?? [])
    .filter((list, index) => !whyInvalid(list, resolved[index]))
    .map(({ segments }) => segments);
}

/** Gives each list that can carry any its part of the traffic (RFC 9256 §2.11). */
export function withShares(lists: JudgedList[]): JudgedList[] {
  const valid = lists.filter(
    ({ invalid, segments, weight }) => invalid === undefined && segments.length > 0 && weight !== 0,
  );
  const total = valid.reduce((sum, { weight = DEFAULT_WEIGHT }) => sum + weight, 0);
  for (const list of valid) list.share = (list.weight ?? DEFAULT_WEIGHT) / total;
  return lists;
}
