import { METRIC_TYPES } from '../../protocols/sr-policy/names.js';
import { brokenAffinity, groupsIn, isSameLink } from '../../topology/links.js';
import type { Step, Walk } from '../../topology/paths/walk.js';
import { MEASURES } from '../../topology/paths/walk-report.js';
import { missedWaypoint } from '../../topology/paths/waypoints.js';
import type { Topology } from '../../topology/topology.js';
import { type Finding, findingOf, type Rule } from '../../wire/finding.js';
import { counted, hexNumber, printable } from '../../wire/text.js';
import { describePlace } from '../place.js';
import { routerRules } from '../rules.js';
import type { Answer } from './answer.js';
import type { Demands } from './asked.js';
import { describeWaypoint } from './demands.js';

// Where an answer does not keep to its request. What the input cannot tell is no breach.

const SID_DEPTH = 11;
/** By PCEP's metric types. */
const SUMS: Record<number, keyof typeof MEASURES | undefined> = {
  1: 'igpMetric',
  2: 'teMetric',
  3: 'hops',
  12: 'delay',
  22: 'minDelay',
};

const boundsOf = ({ metrics = [] }: Demands): { type: number; most: number }[] =>
  metrics.filter(({ flags }) => flags.includes('B')).map(({ type, value }) => ({ type, most: Number(value) }));

export function breach({ locate }: Answer, rule: Rule, list: number, message: string): Finding {
  return findingOf(rule, printable(message), ...locate(list));
}

/** For the end of a message about the PCEP object of this name. */
const leeway = ({ asked }: Answer, object: string): string =>
  asked.optional?.includes(object) ? `; its ${object} has P clear, so the PCE was free to ignore it` : '';

function excess(answer: Answer, what: string, most: number, list: number): Finding {
  const message = `${what}, but the request in ${describePlace(answer.asked.place)} allows ${most}${leeway(answer, 'METRIC')}`;
  return breach(answer, routerRules['answer-exceeds-bound'], list, message);
}

/** Those that take no topology. */
export function brokenCounts(answer: Answer): Finding[] {
  const { lists, asked } = answer;
  const depth = boundsOf(asked.demands).find(({ type }) => type === SID_DEPTH)?.most ?? Number.NaN;
  const findings = lists.flatMap(({ segments }, index) =>
    segments.length > depth
      ? excess(answer, `list ${index + 1} has ${counted(segments.length, 'segment')}`, depth, index)
      : [],
  );
  const most = asked.demands.maxSegmentLists ?? lists.length;
  if (lists.length > most)
    findings.push(excess(answer, `the answer has ${counted(lists.length, 'segment list')}`, most, most));
  return findings;
}

/** What is known of a walk may be too long already. */
function brokenSums(answer: Answer, walk: Walk, list: number): Finding[] {
  return boundsOf(answer.asked.demands).flatMap(({ type, most }) => {
    const key = SUMS[type];
    const least = key && walk.worst((step) => MEASURES[key](step) ?? 0);
    // The bound is a single-precision number, and so is what the controller compares with it.
    if (key === undefined || least === undefined || !(Math.fround(least) > most)) return [];
    const isWhole = walk.end === undefined && walk.worst(MEASURES[key]) !== undefined;
    const unit = key === 'delay' || key === 'minDelay' ? ' µs' : '';
    return excess(
      answer,
      `the ${METRIC_TYPES[type]} of list ${list + 1} is ${isWhole ? '' : 'at least '}${least}${unit}`,
      most,
      list,
    );
  });
}

/** One of several links between two routers goes by its address too. */
export function describeStep({ from, to, leg: { from: node, link, localAddress } }: Step): string {
  const isParallel = node.links.some((other) => other.neighbor === link?.neighbor && isSameLink(other, link) === false);
  return `${from.name} → ${to.name}${isParallel && localAddress ? ` from ${localAddress}` : ''}`;
}

const RULE_WORDS = { excludeAny: 'none', includeAny: 'at least one', includeAll: 'all' };

function brokenAffinities({ asked }: Answer, { steps }: Walk): string[] {
  const { excludeAny = 0, includeAny = 0, includeAll = 0 } = asked.demands.pathAttributes ?? {};
  const affinities = { excludeAny: [excludeAny], includeAny: [includeAny], includeAll: [includeAll] };
  for (const step of steps) {
    // A link without any attribute may have them in an advertisement that the input lacks.
    if (Object.values(step.leg.attributes).every((value) => value === undefined)) continue;
    const groups = groupsIn(step.leg.attributes);
    const rule = brokenAffinity(groups, affinities);
    if (rule === undefined) continue;
    const has = groups[0] ? `groups ${hexNumber(groups[0], 4)}` : 'no group';
    return [
      `takes the link ${describeStep(step)}, which has ${has}, but the request in ${describePlace(asked.place)} wants ${RULE_WORDS[rule]} of ${hexNumber(affinities[rule][0], 4)}`,
    ];
  }
  return [];
}

function brokenRoute(topology: Topology, { asked }: Answer, walk: Walk): string[] {
  const miss = walk.end ? undefined : missedWaypoint(topology, walk, asked.demands.includeRoutes ?? []);
  if (miss === undefined) return [];
  const hop = describeWaypoint(miss.waypoint);
  const what = {
    never: `does not go through ${hop}`,
    'on some branches': `has an equal-cost branch that does not go through ${hop}`,
    'out of order': `goes through ${hop} before the hops that should precede it`,
  }[miss.how];
  return [`${what}, against the request in ${describePlace(asked.place)}`];
}

export function brokenDemands(topology: Topology, answer: Answer, walk: Walk, list: number): Finding[] {
  const broken = [
    ...brokenAffinities(answer, walk).map((what) => what + leeway(answer, 'LSPA')),
    ...brokenRoute(topology, answer, walk).map((what) => what + leeway(answer, 'IRO')),
  ];
  return [
    ...broken.map((what) => breach(answer, routerRules['answer-breaks-constraint'], list, `list ${list + 1} ${what}`)),
    ...brokenSums(answer, walk, list),
  ];
}
