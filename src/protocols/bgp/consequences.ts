import { actions, type Finding } from '../../wire/finding.js';
import { linkStateRules } from '../bgp-ls/rules.js';
import { policyRules } from '../sr-policy/rules.js';
import type { UpdateState } from './update-state.js';

// Once a wrong length has put the parse out of step, what a receiver finds next is no fault of its own.

const strengthOf = ({ action }: Finding): number => (action === undefined ? -1 : actions.indexOf(action));

const ROUTE_FAULTS = new Set(
  Object.values({ ...policyRules, ...linkStateRules }).flatMap(({ id, scope }) => (scope === 'route' ? [id] : [])),
);

/** Most faults inside the tunnel attribute count only if the routes turn out to be policies. */
const hangsOnRoutes = (finding: Finding, { tunnelFindings, tunnels }: UpdateState): boolean =>
  finding !== tunnels?.overrun && (tunnelFindings?.includes(finding) ?? false);

/** The strongest action that is sure to hit the whole UPDATE, as an index of `actions`; -1 for none. */
export function strongestOf(findings: readonly Finding[], update: UpdateState): number {
  let strongest = -1;
  for (const finding of findings)
    if (strengthOf(finding) > strongest && !ROUTE_FAULTS.has(finding.id) && !hangsOnRoutes(finding, update))
      strongest = strengthOf(finding);
  return strongest;
}

const SUFFIX = ' (probably after a wrong length)';

/** Of the findings from `since` on, keeps only the one that decides the verdict, if it is stronger than `toBeat`. */
export function keepDecisive(findings: Finding[], since: number, toBeat: number): void {
  let decisive: Finding | undefined;
  for (const finding of findings.splice(since))
    if (strengthOf(finding) > (decisive ? strengthOf(decisive) : toBeat)) decisive = finding;
  if (decisive === undefined) return;
  findings.push(decisive.message.endsWith(SUFFIX) ? decisive : { ...decisive, message: decisive.message + SUFFIX });
}
