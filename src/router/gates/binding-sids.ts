import { ATTRIBUTE_CODES } from '../../protocols/bgp/attribute-header.js';
import { locateSubTlv } from '../../protocols/bgp/locate.js';
import type { Route } from '../../protocols/bgp/schema.js';
import type { SrPolicy } from '../../protocols/sr-policy/schema.js';
import { FIRST_ORDINARY_LABEL } from '../../protocols/sr-policy/sid-fields.js';
import { type Finding, findingOf, type Rule } from '../../wire/finding.js';
import type { Update } from '../update.js';

// The Binding SIDs of a path, as the Valid gate sees them (RFC 9256 §6).

const [BINDING_SID, SRV6_BINDING_SID] = [13, 20];

export interface SidClaim {
  value: number | string;
  /** Specified-BSID-only: without it the path is invalid. */
  isRequired: boolean;
  code: number;
}

/** Those that a headend could bind. */
export function bindingSidsOf({ bindingSid, srv6BindingSids }: SrPolicy = {}): SidClaim[] {
  const sids: SidClaim[] = [];
  const add = (value: number | string | undefined, flags: string[], code: number): void => {
    if (value !== undefined && (typeof value === 'string' ? value !== '::' : value >= FIRST_ORDINARY_LABEL))
      sids.push({ value, isRequired: flags.includes('S'), code });
  };
  if (bindingSid) add(bindingSid.label ?? bindingSid.sid, bindingSid.flags, BINDING_SID);
  if (srv6BindingSids) for (const { sid, flags } of srv6BindingSids) add(sid, flags, SRV6_BINDING_SID);
  // A copy has no spare room, and a table keeps one for each path.
  return sids.slice();
}

export function hasBindingFlag({ bindingSid, srv6BindingSids }: SrPolicy = {}, letter: 'S' | 'I'): boolean {
  return (bindingSid?.flags.includes(letter) || srv6BindingSids?.some(({ flags }) => flags.includes(letter))) ?? false;
}

export const describePolicy = ({ color, endpoint }: Pick<Route, 'color' | 'endpoint'>): string =>
  `color ${color} to ${endpoint}`;

/** It is an error where it makes the path invalid. */
export function findingOn({ code }: SidClaim, update: Update, rule: Rule, message: string, isFatal: boolean): Finding {
  const range = locateSubTlv(update.bytes, update.parts.rangeOf(ATTRIBUTE_CODES.tunnel), code);
  const finding = findingOf(
    rule,
    isFatal ? `${message}; this path is Specified-BSID-only, so it is invalid` : message,
    ...range,
  );
  if (isFatal) finding.severity = 'error';
  return finding;
}
