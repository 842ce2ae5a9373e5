import { GATE_QUESTIONS, GATES } from '../../../protocols/bgp/gates.js';
import type { CandidatePath } from '../../../router/schema.js';
import type { GateOutcome } from './data.js';

/** Steering judges routes, not paths. */
const PATH_GATES = GATES.filter((gate) => gate !== 'steering');

export const PAGE_GATES = PATH_GATES.map((gate) => GATE_QUESTIONS[gate]).map(([name, question]) => ({
  name,
  question,
}));

/** A path that BGP did not bring meets none of BGP's gates, and of one that was taken back nothing is left to judge. */
export function gateOutcomes({ state, stoppedAt }: CandidatePath, isSentByBgp: boolean): GateOutcome[] {
  if (stoppedAt === undefined && state !== 'active') return PATH_GATES.map(() => 'skipped');
  const first = isSentByBgp ? 0 : GATES.indexOf('valid');
  const stop = stoppedAt === undefined ? GATES.length : GATES.indexOf(stoppedAt);
  return PATH_GATES.map((_, at) => {
    if (at === stop) return 'stopped';
    return at > stop ? 'unreached' : at < first ? 'skipped' : 'passed';
  });
}
