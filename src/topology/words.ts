import { behaviorName } from '../protocols/sr-policy/names.js';
import { listed, printable } from '../wire/text.js';
import type { Resolved, Walked } from './schema.js';

// What a segment names and where a list leads, for people. The tree and the tables share these.

const endsOf = ({ from, to }: Pick<Resolved, 'from' | 'to'>): string =>
  from === undefined ? `${to}` : `${from} → ${to}`;

export function describeDelay(microseconds: number): string {
  return microseconds < 1000 ? `${microseconds} µs` : `${Number((microseconds / 1000).toFixed(3))} ms`;
}

function describeTarget(resolved: Resolved): string {
  const { kind, hops, rest, policy, owners, from } = resolved;
  if (hops) return [...hops.map(endsOf), ...(rest ? [`then ${rest}`] : [])].join(', ');
  if (policy)
    return `Binding SID of ${policy.color === undefined ? 'a path' : `color ${policy.color}`} at ${from}, to ${resolved.to}`;
  if (owners) return `anycast ${resolved.to} of ${listed(owners, 'and')}`;
  return kind === 'locator' ? `in the locator of ${resolved.to}` : endsOf(resolved);
}

/** "r3 → r5", "r4, algorithm 128" */
export function describeResolved(resolved: Resolved, algorithm = resolved.algorithm || undefined): string {
  const { behavior, kind, guessed } = resolved;
  const words = [
    describeTarget(resolved),
    kind === 'peering' && 'peering SID',
    behavior !== undefined && behaviorName(behavior)?.split(' ')[0],
    algorithm !== undefined && `algorithm ${algorithm}`,
  ];
  return printable(words.filter(Boolean).join(', ') + (guessed ? ' (a guess)' : ''));
}

/** "r2 → r3 → r4, IGP metric 20, TE metric 140, 4.1 ms" */
export function describeWalk({
  route,
  igpMetric,
  teMetric,
  delay,
  minDelay,
  links,
  hops,
}: NonNullable<Walked['walk']>): string {
  if (links.length === 0) return printable(`stays at ${route}`);
  const sums = [
    igpMetric !== undefined && `IGP metric ${igpMetric}`,
    teMetric !== undefined && `TE metric ${teMetric}`,
    delay === undefined ? minDelay !== undefined && `minimum delay ${describeDelay(minDelay)}` : describeDelay(delay),
  ].filter(Boolean);
  const worst = links.length > hops && sums.length > 0 ? ' at worst' : '';
  return printable([route, ...sums].join(', ') + worst);
}
