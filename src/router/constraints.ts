import { locator } from '../protocols/bgp/locate.js';
import type { BgpRecord } from '../protocols/bgp/schema.js';
import { describeHop } from '../protocols/sr-policy/include-route.js';
import {
  describeAffinities,
  describeLoadBalance,
  describeMetric,
  describeSynchronization,
  effectiveMetrics,
  PARAMETER_FLAGS,
} from '../protocols/sr-policy/request.js';
import type { SrPolicy } from '../protocols/sr-policy/schema.js';
import { type Finding, findingOf } from '../wire/finding.js';
import type { Codepoints } from '../wire/reader.js';
import { counted } from '../wire/text.js';
import { describePlace } from './place.js';
import { routerRules } from './rules.js';
import type { Update } from './update.js';

const SID_DEPTH = 11;

/** What a request asks for, in words. */
export function constraintsOf(policy: SrPolicy): string[] {
  const { requestParameters: parameters, pathAttributes, loadBalance } = policy;
  return [
    ...(parameters && !parameters.flags.includes('O') ? ['strict hops only'] : []),
    ...PARAMETER_FLAGS.filter(({ letter }) => parameters?.flags.includes(letter)).map(({ meaning }) => meaning),
    ...(pathAttributes ? [describeAffinities(pathAttributes)] : []),
    ...effectiveMetrics(policy).map(describeMetric),
    ...(policy.includeRoutes ?? []).map((hop) => `go through ${describeHop(hop)}`),
    ...(loadBalance ? [describeLoadBalance(loadBalance)] : []),
    ...(policy.synchronizations ?? []).map(describeSynchronization),
  ];
}

export function brokenBounds(request: BgpRecord, answer: Update, codepoints: Codepoints | undefined): Finding[] {
  const asked = request.srPolicy ?? {};
  const lists = answer.record.srPolicy?.segmentLists ?? [];
  const locate = locator(answer, codepoints);
  const broken = (what: string, most: number, list: number): Finding =>
    findingOf(
      routerRules['answer-exceeds-bound'],
      `${what}, but the request in ${describePlace(request)} allows ${most}`,
      ...locate(list),
    );
  const depth = Number(
    effectiveMetrics(asked).find(({ type, flags }) => type === SID_DEPTH && flags.includes('B'))?.value,
  );
  const findings = lists.flatMap(({ segments }, index) =>
    segments.length > depth
      ? [broken(`list ${index + 1} has ${counted(segments.length, 'segment')}`, depth, index)]
      : [],
  );
  const most = asked.loadBalance?.maxSegmentLists ?? lists.length;
  if (lists.length > most) findings.push(broken(`the answer has ${counted(lists.length, 'segment list')}`, most, most));
  return findings;
}
