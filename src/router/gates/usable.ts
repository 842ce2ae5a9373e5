import { ATTRIBUTE_CODES } from '../../protocols/bgp/attribute-header.js';
import { NO_ADVERTISE } from '../../protocols/bgp/communities.js';
import { namesHeadend, targetedHeadends } from '../../protocols/bgp/policy-update.js';
import type { Attributes } from '../../protocols/bgp/schema.js';
import type { Finding } from '../../wire/finding.js';
import { listed } from '../../wire/text.js';
import type { Feed } from '../feed.js';
import { routerRules } from '../rules.js';
import { type Stop, stopBy, type Update } from '../update.js';

// Usable: is the policy meant for this receiver, and does it understand all of it (RFC 9830 §4.2.2)?

/** Those that the Route Targets name or, if they name none, the receiver. */
export function headendsOf(attributes: Attributes, feed: Feed): string[] {
  const targeted = targetedHeadends(attributes);
  return targeted.length > 0 ? targeted : [feed.receiver];
}

function checkTargets(update: Update): Finding | undefined {
  const { attributes, headends, feed } = update;
  if (attributes.routeTargets === undefined) return undefined;
  const namesNone = !namesHeadend(attributes);
  if (!namesNone && (feed.receiverId === undefined || headends.includes(feed.receiverId))) return undefined;
  const isDeadEnd = attributes.communities?.includes(NO_ADVERTISE) ?? false;
  const message = [
    `the Route Targets name ${namesNone ? 'no headend' : listed(headends, 'and')}`,
    feed.receiverId && `but the receiver is ${feed.receiverId}`,
    isDeadEnd && 'and NO_ADVERTISE stops the policy there',
  ];
  const rule = routerRules[isDeadEnd ? 'policy-dead-end' : 'other-headend'];
  return update.report(rule, ATTRIBUTE_CODES.extendedCommunities, message.filter(Boolean).join(', '));
}

/** The decoder's finding, if it has one, that a well-formed route cannot be used. */
export function unusableByItsBytes({ record }: Update): Finding | undefined {
  return record.findings.find(({ action, id }) => action === 'not-usable' && !(id in routerRules));
}

export function usableGate(update: Update): Stop | undefined {
  const notUnderstood = unusableByItsBytes(update);
  const misdirected = checkTargets(update);
  // A reflector that cannot use the policy still passes it on to the headends that can.
  const obstacle = notUnderstood ?? (misdirected?.id === routerRules['policy-dead-end'].id ? misdirected : undefined);
  update.obstacle = obstacle && stopBy('usable', obstacle);
  return update.obstacle ?? (misdirected && stopBy('usable', misdirected));
}
