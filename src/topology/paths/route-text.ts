import { distinct } from '../lists.js';
import { isStep, type RouterVisit, type Walk } from './walk.js';

/** More branches than this between two routers are only counted. */
const MOST_SPELLED = 4;

/** Each branch as the names on it so far; or how many branches there are. */
type Branches = readonly string[] | number;

const START: Branches = [''];
const ARROW = ' → ';

/** Parallel links count as one. */
function stopsBefore({ ways }: RouterVisit): RouterVisit[] {
  const stops = ways.map((way) => (isStep(way) ? way.from : way));
  return stops.length > 1 ? distinct(stops) : stops;
}

function gathered(stops: readonly RouterVisit[], known: readonly Branches[]): Branches {
  if (stops.length === 1) return known[stops[0].index];
  const all = stops.map(({ index }) => known[index]);
  const count = all.reduce<number>((sum, each) => sum + (typeof each === 'number' ? each : each.length), 0);
  return count > MOST_SPELLED ? count : all.flatMap((each) => (typeof each === 'number' ? [] : each));
}

function spell(branches: Branches): string {
  if (typeof branches === 'number') return `${ARROW}(${branches} ways)`;
  const ways = branches.length > 1 ? distinct(branches) : branches;
  if (ways.length === 1) return ways[0];
  // Branches that went on from different routers meet only after their last link.
  const last = ways[0].slice(Math.max(ways[0].lastIndexOf(ARROW), 0));
  if (last && ways.every((way) => way.endsWith(last)))
    return spell(ways.map((way) => way.slice(0, -last.length))) + last;
  return `${ARROW}(${ways.map((way) => way.slice(ARROW.length) || 'direct').join(' | ')})`;
}

/** "r2 → (r3 | r5) → r4". It is cut at each stop that every branch comes through. */
export function routeOf({ stops, steps, ends }: Walk): string {
  if (ends.length === 1 && stops.length === steps.length + 1 && stops.every(({ ways }) => ways.length < 2))
    return stops.map(({ name }) => name).join(ARROW);
  const before = stops.map(stopsBefore);
  const onward = stops.map(() => 0);
  for (const { index } of ends) onward[index]++;
  for (const each of before) for (const { index } of each) onward[index]++;
  const starts = stops.filter(({ ways }) => ways.length === 0);
  let text = starts.map(({ name }) => name).join(' or ');
  let open = 0;
  const known: Branches[] = [];
  for (const { index, name, ways } of stops) {
    const branches = ways.length === 0 ? START : gathered(before[index], known);
    const added = ways.length > 0 && isStep(ways[0]) ? ARROW + name : '';
    open -= before[index].length;
    if (open === 0) text += spell(branches) + added;
    known.push(open === 0 ? START : typeof branches === 'number' ? branches : branches.map((each) => each + added));
    open += onward[index];
  }
  return text + spell(gathered(ends, known));
}
