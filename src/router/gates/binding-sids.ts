import { ATTRIBUTE_CODES } from '../../protocols/bgp/attribute-header.js';
import { locateSubTlv } from '../../protocols/bgp/locate.js';
import type { Route } from '../../protocols/bgp/schema.js';
import type { SrPolicy } from '../../protocols/sr-policy/schema.js';
import { FIRST_ORDINARY_LABEL } from '../../protocols/sr-policy/sid-fields.js';
import { findingOf } from '../../wire/finding.js';
import { describePlace } from '../place.js';
import { type HeldRoute, type RibObserver, stands } from '../rib.js';
import { routerRules } from '../rules.js';
import { familyOf, isCandidatePath, type Update } from '../update.js';
import { lossWithoutLaterCopy } from './import.js';

// Part of the Valid gate: paths of different policies may not claim one Binding SID (RFC 9256 §6.1).

export const BINDING_SID_CODES = { mpls: 13, srv6: 20 };

export interface BindingSid {
  value: number | string;
  /** Specified-BSID-only: without it the path is invalid. */
  isRequired: boolean;
  code: number;
}

/** Those that a headend could bind. */
export function bindingSidsOf({ bindingSid, srv6BindingSids }: SrPolicy = {}): BindingSid[] {
  const sids: BindingSid[] = [];
  const add = (value: number | string | undefined, flags: string[], code: number): void => {
    if (value !== undefined && (typeof value === 'string' ? value !== '::' : value >= FIRST_ORDINARY_LABEL))
      sids.push({ value, isRequired: flags.includes('S'), code });
  };
  if (bindingSid) add(bindingSid.label ?? bindingSid.sid, bindingSid.flags, BINDING_SID_CODES.mpls);
  if (srv6BindingSids) for (const { sid, flags } of srv6BindingSids) add(sid, flags, BINDING_SID_CODES.srv6);
  return sids;
}

export const describePolicy = ({ color, endpoint }: Pick<Route, 'color' | 'endpoint'>): string =>
  `color ${color} to ${endpoint}`;

const isSamePolicy = (a: Route, b: Route): boolean => a.color === b.color && a.endpoint === b.endpoint;

/** A copy that a later stage speaks for claims nothing itself. */
const isDecisive = ({ feed, route }: HeldRoute): boolean => lossWithoutLaterCopy(feed, familyOf(route)) === undefined;

/** A standing route's claim to one SID at one headend. It is a link in two lists, which keeps it small. */
interface Claim {
  held: HeldRoute;
  ledger: Ledger;
  value: BindingSid['value'];
  /** The claims to one SID form a ring, in the order in which they came. */
  next: Claim;
  previous: Claim;
  /** Another claim of the same route. */
  sibling: Claim | undefined;
}

/** The first claim to each SID. */
type Ledger = Map<BindingSid['value'], Claim>;

/** Who has claimed which SID. Which policy holds one depends on the active paths: see `Bindings`. */
export class Claims implements RibObserver {
  private readonly byHeadend = new Map<string, Ledger>();
  private readonly byRoute = new Map<HeldRoute, Claim>();

  learned(held: HeldRoute, update: Update, replaced: HeldRoute | undefined): void {
    if (!held.stop && !update.obstacle && isCandidatePath(held.route))
      for (const sid of bindingSidsOf(update.record.srPolicy))
        for (const headend of update.headends) this.claim(held, update, headend, sid);
    // Only now, so that a path that is sent again keeps its place.
    if (replaced) this.lost(replaced);
  }

  lost(held: HeldRoute): void {
    for (let claim = this.byRoute.get(held); claim; claim = claim.sibling) {
      const { ledger, value, next, previous } = claim;
      previous.next = next;
      next.previous = previous;
      if (next === claim) ledger.delete(value);
      else if (ledger.get(value) === claim) ledger.set(value, next);
    }
    this.byRoute.delete(held);
  }

  private claim(held: HeldRoute, update: Update, headend: string, sid: BindingSid): void {
    const { value } = sid;
    let ledger = this.byHeadend.get(headend);
    const head = ledger?.get(value);
    const first = head && firstDecisive(head);
    const isOwn = first !== undefined && isSamePolicy(first.held.route, held.route);
    if (first && !isOwn && isDecisive(held)) reportConflict(update, headend, sid, first.held);
    if (!stands(held)) return;
    if (ledger === undefined) {
      ledger = new Map();
      this.byHeadend.set(headend, ledger);
    }
    const claim = { held, ledger, value, sibling: this.byRoute.get(held) } as Claim;
    const previous = isOwn ? first : head?.previous;
    claim.previous = previous ?? claim;
    claim.next = previous?.next ?? claim;
    claim.previous.next = claim;
    claim.next.previous = claim;
    if (head === undefined) ledger.set(value, claim);
    this.byRoute.set(held, claim);
  }
}

function firstDecisive(head: Claim): Claim | undefined {
  let claim = head;
  do {
    if (isDecisive(claim.held)) return claim;
    claim = claim.next;
  } while (claim !== head);
  return undefined;
}

function reportConflict(
  update: Update,
  headend: string,
  { value, isRequired, code }: BindingSid,
  first: HeldRoute,
): void {
  const rival = describePolicy(first.route);
  const consequence = isRequired
    ? '; this path is Specified-BSID-only, so it is invalid while that policy holds it'
    : '';
  const finding = findingOf(
    routerRules['binding-sid-conflict'],
    `at ${headend}, ${rival} claimed Binding SID ${value} first, in ${describePlace(first.moment)}${consequence}`,
    ...locateSubTlv(update.bytes, update.parts.rangeOf(ATTRIBUTE_CODES.tunnel), code),
  );
  update.record.findings.push(finding);
  if (!isRequired) return;
  finding.severity = 'error';
  update.proviso ??= `${rival} holds its Binding SID`;
}
