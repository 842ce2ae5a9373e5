import { printable } from '../../wire/text.js';
import { distinct } from '../lists.js';
import type { Walked, WalkedLink } from '../schema.js';
import { isStep, type Step, type Stop, type Walk } from './walk.js';

/** More branches than this between two routers are only counted. */
const MOST_SPELLED = 4;

/** What a link adds to each sum of a walk. */
export const MEASURES = {
  igpMetric: ({ crossing }: Step) => crossing.link?.metric,
  teMetric: ({ attributes }: Step) => attributes.teMetric,
  delay: ({ attributes }: Step) => attributes.delay,
  minDelay: ({ attributes }: Step) => attributes.minDelay,
  hops: () => 1,
} satisfies Record<string, (step: Step) => number | undefined>;

function linkOf({ from, to, segment, crossing: { link } }: Step): WalkedLink {
  return { from: from.name, to: to.name, localAddress: link?.locals[0], segment };
}

/** The stops before one, each with the stop's name if a link lies between. */
const before = (stop: Stop): Stop[] => distinct(stop.ways.map((way) => (isStep(way) ? way.from : way)));

/** The branches from `start` to each stop, as the names between; or how many there are. */
type Branches = string[][] | number;

const countOf = (branches: Branches): number => (typeof branches === 'number' ? branches : branches.length);

function branchesTo(stop: Stop, known: Map<Stop, Branches>): Branches {
  const adds = stop.ways.some(isStep) ? [stop.name] : [];
  const all = before(stop).map((each) => known.get(each) ?? [[]]);
  const count = all.reduce<number>((sum, each) => sum + countOf(each), 0);
  if (count > MOST_SPELLED) return count;
  return all.flatMap((each) => (typeof each === 'number' ? [] : each.map((names) => [...names, ...adds])));
}

function spell(branches: Branches, last: string | undefined): string[] {
  if (typeof branches === 'number') return distinct([`(${branches} ways)`, last]);
  const ways = distinct(branches.map((names) => names.join(' → ')));
  if (ways.length === 1) return branches[0];
  const between = branches.map((names) => (last === undefined ? names : names.slice(0, -1)).join(' → ') || 'direct');
  return distinct([`(${distinct(between).join(' | ')})`, last]);
}

/** "r2 → (r3 | r5) → r4". It is cut at each stop that every branch comes through. */
function routeOf({ stops, steps, ends }: Walk): string {
  const [first] = stops;
  if (ends.length === 1 && stops.length === steps.length + 1) return stops.map(({ name }) => name).join(' → ');
  const waiting = new Map<Stop, number>(ends.map((stop) => [stop, 1]));
  for (const stop of stops) for (const each of before(stop)) waiting.set(each, (waiting.get(each) ?? 0) + 1);
  const words = [first.name];
  const known = new Map<Stop, Branches>([[first, [[]]]]);
  let open = waiting.get(first) ?? 0;
  for (const stop of stops.slice(1)) {
    const branches = branchesTo(stop, known);
    open -= before(stop).length;
    if (open === 0) words.push(...spell(branches, stop.name));
    known.set(stop, open === 0 ? [[]] : branches);
    open += waiting.get(stop) ?? 0;
  }
  if (ends.length > 1) words.push(...spell(branchesTo({ name: '', device: undefined, ways: ends }, known), undefined));
  return words.join(' → ');
}

/** As `policies` and `requests` give it. */
export function reportWalk(walk: Walk | undefined): Walked {
  if (walk === undefined) return {};
  const links = walk.steps.map(linkOf);
  const route = walk.stops.length > 0 ? routeOf(walk) : undefined;
  if (walk.end) return { partialWalk: { links, route, segment: walk.end.segment, reason: printable(walk.end.why) } };
  return {
    walk: {
      links,
      route: route ?? '',
      igpMetric: walk.worst(MEASURES.igpMetric),
      teMetric: walk.worst(MEASURES.teMetric),
      delay: walk.worst(MEASURES.delay),
      minDelay: walk.worst(MEASURES.minDelay),
      hops: walk.worst(MEASURES.hops) ?? 0,
    },
  };
}
