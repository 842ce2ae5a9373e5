import type { Finding } from '../../wire/finding.js';
import { linkStateRules } from '../bgp-ls/rules.js';
import { policyRules } from '../sr-policy/rules.js';
import type { BgpRecord } from './schema.js';

/** A malformed NLRI that can be skipped costs only itself (RFC 9830 §5, RFC 9552 §8.2.2). */
const COST_ONE_ROUTE = [policyRules['policy-nlri-length'].id, linkStateRules['link-state-nlri'].id];

/** The finding for which a receiver takes none of the routes that an UPDATE announces. */
export function rejection({ verdict, findings }: BgpRecord): Finding | undefined {
  if (verdict !== 'treat-as-withdraw' && verdict !== 'session-reset') return undefined;
  return findings.find(({ action, id }) => action === verdict && !COST_ONE_ROUTE.includes(id));
}

const OTHER_HEADEND = [policyRules['other-headend'].id, policyRules['policy-dead-end'].id];

export function isForAnotherHeadend({ findings }: BgpRecord): boolean {
  return findings.some(({ id }) => OTHER_HEADEND.includes(id));
}

/** The finding for which even the intended headend does not use a valid route. */
export function obstacle({ findings }: BgpRecord): Finding | undefined {
  return findings.find(({ action, id }) => action === 'not-usable' && id !== policyRules['other-headend'].id);
}
