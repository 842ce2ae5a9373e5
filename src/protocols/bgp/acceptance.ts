import type { Finding } from '../../wire/finding.js';
import { policyRules } from '../sr-policy/rules.js';
import type { BgpRecord } from './schema.js';

/** The finding for which a receiver takes none of the routes that an UPDATE announces. */
export function rejection({ verdict, findings }: BgpRecord): Finding | undefined {
  if (verdict !== 'treat-as-withdraw' && verdict !== 'session-reset') return undefined;
  // An NLRI of the wrong length costs only itself.
  return findings.find(({ action, id }) => action === verdict && id !== policyRules['policy-nlri-length'].id);
}

const OTHER_HEADEND = [policyRules['other-headend'].id, policyRules['policy-dead-end'].id];

export function isForAnotherHeadend({ findings }: BgpRecord): boolean {
  return findings.some(({ id }) => OTHER_HEADEND.includes(id));
}

/** The finding for which even the intended headend does not use a valid route. */
export function obstacle({ findings }: BgpRecord): Finding | undefined {
  return findings.find(({ action, id }) => action === 'not-usable' && id !== policyRules['other-headend'].id);
}
