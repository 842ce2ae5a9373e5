import { captureRules } from '../pipeline/rules.js';
import { bgpRules } from '../protocols/bgp/rules.js';
import { linkStateRules } from '../protocols/bgp-ls/rules.js';
import { bmpRules } from '../protocols/bmp/rules.js';
import { igpRules } from '../protocols/igp/rules.js';
import { requestRules } from '../protocols/sr-policy/request-rules.js';
import { policyRules } from '../protocols/sr-policy/rules.js';
import { topologyRules } from '../topology/rules.js';
import type { Action, Rule } from '../wire/finding.js';
import { layoutRules } from '../wire/rules.js';
import { routerRules } from './rules.js';

/** Every finding that srdissect can report, by area. */
export const ruleGroups: Readonly<Record<string, readonly Rule[]>> = {
  'SR Policy': Object.values(policyRules),
  Requests: Object.values(requestRules),
  'In the router': Object.values(routerRules),
  'Against the topology': Object.values(topologyRules),
  BGP: [...Object.values(bgpRules), ...Object.values(linkStateRules)],
  'IS-IS and OSPF': Object.values(igpRules),
  'Any layout': Object.values(layoutRules),
  'The capture': [...Object.values(captureRules), ...Object.values(bmpRules)],
};

export const rules: ReadonlyMap<string, Rule> = new Map(
  Object.values(ruleGroups)
    .flat()
    .map((rule) => [rule.id, rule]),
);

export const ACTION_EFFECTS: Record<Action, string> = {
  'not-usable': 'not usable: the route is well-formed, but this receiver does not use it',
  'attribute-discard': 'attribute discard: the receiver drops the attribute and keeps the routes',
  'treat-as-withdraw': 'treat-as-withdraw: the receiver acts as if the routes had been withdrawn',
  'session-reset': 'session reset: the receiver sends a NOTIFICATION and closes the connection',
};

/** Of a rule or a finding. A finding that was demoted to a note does not have its rule's effect. */
export function effectOf({ id, severity, action }: Pick<Rule, 'id' | 'severity' | 'action'>): string | undefined {
  const rule = rules.get(id);
  if (action) return (action === rule?.action ? rule.effect : undefined) ?? ACTION_EFFECTS[action];
  return severity === 'note' && rule?.severity !== 'note' ? undefined : rule?.effect;
}
