import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inBgpLs, inIsis, inOspf, localAddressOf, network, policyOver, walked } from '../support/network.js';
import { seeded } from '../support/seeded.js';

// Walks through random networks, against a search of every path. The search shares nothing with the product.

const ROUTERS = [1, 2, 3, 4, 5, 6];
const oneIn = (count) => fc.integer({ min: 1, max: count }).map((value) => value === count);
const small = fc.integer({ min: 1, max: 3 });
const maybe = (arbitrary, freq = 8) => fc.option(arbitrary, { nil: undefined, freq });
const router = fc.constantFrom(...ROUTERS);

const direction = fc.record({
  metric: small,
  teMetric: maybe(fc.integer({ min: 1, max: 99 }), 30),
  delay: fc.integer({ min: 1, max: 999 }),
  flex: fc.record({
    teMetric: maybe(small),
    minDelay: maybe(small),
    adminGroup: fc.constantFrom(1, 2, 3, 6, 7, 7),
    srlgs: maybe(fc.constantFrom([1], [2], [2, 3]), 2),
  }),
});
const wire = fc.record({
  from: router,
  step: fc.integer({ min: 0, max: 4 }),
  there: direction,
  back: maybe(direction),
});
const mask = (...words) =>
  fc.oneof(
    fc.constant(undefined),
    fc.constant(undefined),
    fc.constantFrom(...words).map((word) => [word]),
  );
const definition = fc.record({
  metricType: fc.integer({ min: 0, max: 2 }),
  priority: fc.constantFrom(100, 200),
  excludeAny: mask(4),
  includeAny: mask(5, 6),
  includeAll: mask(2, 3),
  excludeSrlgs: mask(1, 3),
});

const models = fc
  .record({
    wires: fc.array(wire, { minLength: 7, maxLength: 13 }),
    lans: fc.array(
      fc.uniqueArray(fc.record({ from: router, link: direction }), {
        selector: ({ from }) => from,
        minLength: 2,
        maxLength: 4,
      }),
      { maxLength: 1 },
    ),
    hasUnlisted: oneIn(4),
    keys: fc.array(
      fc.record({
        overload: oneIn(8),
        staysOut: oneIn(10),
        definition: maybe(definition, 2),
        base: fc.constantFrom(16000, 16000, 30000),
      }),
      { minLength: 6, maxLength: 6 },
    ),
    first: definition,
  })
  .map(({ wires, lans, hasUnlisted, keys, first }) =>
    network(
      wires.map(({ from, step, there, back }, index) => {
        const to = ((from + step) % 6) + 1;
        return [
          { from, to, wire: index + 10, ...there },
          ...(back ? [{ from: to, to: from, wire: index + 10, ...back }] : []),
        ];
      }),
      Object.fromEntries(
        keys.map(({ staysOut, definition: own, ...rest }, at) => [
          at + 1,
          { ...rest, definition: at === 0 ? first : own, algorithms: staysOut ? [0] : [0, 128] },
        ]),
      ),
      lans.map((members) =>
        members.map(({ from, link }, at) => ({ from, ...link, isUnlisted: hasUnlisted && at === 2 })),
      ),
    ),
  );
const lists = fc.array(fc.record({ to: router, isFlexible: fc.boolean() }), { minLength: 1, maxLength: 3 });

/** The links that both ends list, with a LAN as a link to each other router on it. */
function twoWay({ links, lans }) {
  const across = lans.flatMap((members, lan) => {
    const listed = members.filter(({ isUnlisted }) => !isUnlisted);
    return listed.flatMap((link) =>
      listed.filter((other) => other !== link).map(({ from: to }) => ({ ...link, lan, to })),
    );
  });
  return [...links.filter(({ from, to }) => links.some((back) => back.from === to && back.to === from)), ...across];
}

function everyPath(links, here, goal, isTransit, visited = [here]) {
  if (here === goal) return [[]];
  if (visited.length > 1 && !isTransit(here)) return [];
  return links
    .filter(({ from, to }) => from === here && !visited.includes(to))
    .flatMap((link) =>
      everyPath(links, link.to, goal, isTransit, [...visited, link.to]).map((rest) => [link, ...rest]),
    );
}

/** RFC 9350 §5.3 and §13. Undefined for a link that is pruned. */
function flexibleCost(model, start) {
  const links = twoWay(model);
  const [winner] = model.routers
    .filter(({ number, definition: own }) => own && everyPath(links, start, number, () => true).length > 0)
    .sort((a, b) => b.definition.priority - a.definition.priority || b.number - a.number);
  if (winner === undefined) return () => undefined;
  const {
    metricType,
    excludeAny: [exclude] = [0],
    includeAny: [any] = [0],
    includeAll: [all] = [0],
    excludeSrlgs = [],
  } = winner.definition;
  const takesPart = (number) => model.routers.find((each) => each.number === number).algorithms.includes(128);
  return ({ from, to, metric, flex: { adminGroup, srlgs = [], minDelay, teMetric } }) => {
    const isOut =
      adminGroup & exclude ||
      (any && !(adminGroup & any)) ||
      (adminGroup & all) !== all ||
      srlgs.some((srlg) => excludeSrlgs.includes(srlg));
    return isOut || !takesPart(from) || !takesPart(to) ? undefined : [metric, minDelay, teMetric][metricType];
  };
}

const sum = (path, valueOfLink) => path.reduce((total, link) => total + valueOfLink(link), 0);

/** The labels of the list, and its walk if every segment has a path. */
function searched(model, list) {
  const routerOf = (number) => model.routers.find((each) => each.number === number);
  const [labels, links, sums] = [[], [], { igpMetric: 0, teMetric: 0, delay: 0, hops: 0 }];
  let [here, isWhole] = [2, true];
  for (const [segment, { to, isFlexible }] of list.entries()) {
    labels.push(routerOf(here).base + to + (isFlexible ? 800 : 0));
    const costOf = isFlexible ? flexibleCost(model, here) : ({ metric }) => metric;
    const usable = twoWay(model).filter((link) => costOf(link) !== undefined);
    const paths =
      isFlexible && !routerOf(to).algorithms.includes(128)
        ? []
        : everyPath(usable, here, to, (number) => !routerOf(number).overload);
    const best = paths.filter((path) => sum(path, costOf) === Math.min(...paths.map((each) => sum(each, costOf))));
    isWhole &&= best.length > 0;
    for (const link of new Set(best.flat())) links.push(`${segment} r${link.from} r${link.to} ${localAddressOf(link)}`);
    const measures = {
      igpMetric: ({ metric }) => metric,
      teMetric: ({ teMetric, flex }) => teMetric ?? (isFlexible ? flex.teMetric : undefined),
      delay: ({ delay }) => delay,
      hops: () => 1,
    };
    for (const [key, measure] of Object.entries(measures))
      sums[key] += Math.max(...best.map((path) => sum(path, measure)));
    here = to;
  }
  const known = Object.entries(sums).filter(([, value]) => !Number.isNaN(value));
  return { labels, walk: isWhole ? { links: links.sort(), ...Object.fromEntries(known) } : undefined };
}

async function found(topology, labels) {
  const { walk } = await walked(topology, policyOver(labels));
  if (walk === undefined) return undefined;
  const { links, route: _route, minDelay: _minDelay, ...sums } = walk;
  for (const [at, { from, segment }] of links.entries())
    expect(links.slice(at).filter((later) => later.segment === segment && later.to === from)).toEqual([]);
  return { links: links.map((link) => `${link.segment} ${link.from} ${link.to} ${link.localAddress}`).sort(), ...sums };
}

/** BGP-LS cannot show that a router has no link at all. */
const allHaveLinks = ({ routers, links, lans }) =>
  routers.every(({ number }) => [...links, ...lans.flat()].some(({ from }) => from === number));

const PROTOCOLS = [
  ['IS-IS', inIsis],
  ['OSPFv2', inOspf],
  ['BGP-LS', inBgpLs],
];

test.each(PROTOCOLS)(
  'a walk in %s is what a search of every path finds',
  { timeout: 120_000 },
  async (_name, encode) => {
    const outcomes = { none: 0, single: 0, branched: 0 };
    await fc.assert(
      fc.asyncProperty(models.filter(allHaveLinks), lists, async (model, list) => {
        const { labels, walk } = searched(model, list);
        outcomes[walk === undefined ? 'none' : walk.links.length > walk.hops ? 'branched' : 'single']++;
        expect(await found(encode(model), labels)).toEqual(walk);
      }),
      seeded(Number(process.env.FUZZ_RUNS ?? 3000) / 10),
    );
    expect(Math.min(...Object.values(outcomes))).toBeGreaterThan(15);
  },
);

test.each(PROTOCOLS)(
  'with a router missing from %s, a walk is still the true one, or is not given',
  { timeout: 120_000 },
  async (_name, encode) => {
    const outcomes = { given: 0, withheld: 0 };
    await fc.assert(
      fc.asyncProperty(
        models.filter(allHaveLinks),
        lists,
        fc.constantFrom(3, 4, 5, 6),
        async (model, list, missing) => {
          // Nothing shows that a missing router has a better definition.
          const routers = model.routers.map((each) =>
            each.number === missing ? { ...each, definition: undefined } : each,
          );
          const { labels, walk } = searched({ ...model, routers }, list);
          const partial = routers.map((each) => ({ ...each, isUnseen: each.number === missing }));
          const given = await found(encode({ ...model, routers: partial }), labels);
          if (walk) outcomes[given ? 'given' : 'withheld']++;
          if (given) expect(given).toEqual(walk);
        },
      ),
      seeded(Number(process.env.FUZZ_RUNS ?? 3000) / 10),
    );
    expect(Math.min(...Object.values(outcomes))).toBeGreaterThan(15);
  },
);
