import { printable } from '../../wire/text.js';
import type { Walked, WalkedLink } from '../schema.js';
import { routeOf } from './route-text.js';
import type { Step, Walk } from './walk.js';

/** What a link adds to each sum of a walk. */
export const MEASURES = {
  igpMetric: ({ leg }: Step) => leg.metric,
  teMetric: ({ leg }: Step) => leg.teMetric,
  delay: ({ leg }: Step) => leg.delay,
  minDelay: ({ leg }: Step) => leg.minDelay,
  hops: () => 1,
} satisfies Record<string, (step: Step) => number | undefined>;

const linkOf = ({ from, to, segment, leg }: Step): WalkedLink => ({
  from: from.name,
  to: to.name,
  localAddress: leg.localAddress,
  segment,
});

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
