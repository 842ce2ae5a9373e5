import { targetedHeadends } from '../protocols/bgp/policy-receiver.js';
import type { BgpRecord } from '../protocols/bgp/schema.js';
import { isNullEndpoint } from '../protocols/sr-policy/nlri.js';
import { isIpv6 } from '../wire/address.js';
import { placeOf } from './place.js';
import type { ColoredRoute, Policy } from './schema.js';
import type { PolicyTable, ServiceRoute } from './table.js';

type Color = Pick<ColoredRoute, 'color' | 'colorOnly'>;

interface Match {
  policy: Policy;
  why: string;
}

/** A headend's policies of one color. */
interface ColorPolicies {
  byEndpoint: Map<string, Policy>;
  /** The first of each address family that has an active path, IPv4 then IPv6. */
  anyActive: [Policy | undefined, Policy | undefined];
}

const isActive = (policy: Policy | undefined): policy is Policy => policy?.candidatePaths[0]?.state === 'active';

/** RFC 9256 §8.8.1. At each step the next hop's own address family comes first. */
function match({ byEndpoint, anyActive }: ColorPolicies, nextHop: string, colorOnly: number): Match | undefined {
  const inOrder = <Item>(pair: [Item, Item]): Item[] => (isIpv6(nextHop) ? [pair[1], pair[0]] : pair);
  const exact = byEndpoint.get(nextHop);
  if (isActive(exact)) return { policy: exact, why: 'the endpoint is its next hop' };
  if (colorOnly !== 1 && colorOnly !== 2) return undefined;
  const toNull = inOrder(['0.0.0.0', '::'])
    .map((endpoint) => byEndpoint.get(endpoint))
    .find(isActive);
  if (toNull)
    return { policy: toNull, why: `no policy to its next hop is active, and CO ${colorOnly} allows the null endpoint` };
  const toAny = colorOnly === 2 ? inOrder(anyActive).find(isActive) : undefined;
  return toAny && { policy: toAny, why: 'no policy to its next hop is active, and CO 2 allows any endpoint' };
}

function indexByColor(policies: readonly Policy[]): Map<string, ColorPolicies> {
  const index = new Map<string, ColorPolicies>();
  for (const policy of policies) {
    const key = `${policy.headend} ${policy.color}`;
    const entry = index.get(key) ?? { byEndpoint: new Map(), anyActive: [undefined, undefined] };
    index.set(key, entry);
    entry.byEndpoint.set(policy.endpoint, policy);
    if (isActive(policy) && !isNullEndpoint(policy.endpoint))
      entry.anyActive[Number(isIpv6(policy.endpoint))] ??= policy;
  }
  return index;
}

/**
 * Without its OPEN a receiver is known by its address. Unless a Route Target names that address, the receiver may also
 * be any of the headends that its policies name, likeliest first.
 */
function aliasesByAddress(table: PolicyTable): Map<string, string[]> {
  const counts = new Map<string, Map<string, number>>();
  for (const { paths } of table.policies.values()) {
    for (const { update } of paths.values()) {
      if (update.knowsReceiver) continue;
      const named = counts.get(update.receiver) ?? new Map<string, number>();
      counts.set(update.receiver, named);
      for (const headend of targetedHeadends(update.record.attributes))
        named.set(headend, (named.get(headend) ?? 0) + 1);
    }
  }
  return new Map(
    [...counts].map(([address, named]) => [
      address,
      named.has(address) ? [] : [...named].sort(([, a], [, b]) => b - a).map(([headend]) => headend),
    ]),
  );
}

function whyUnsteered(sameColor: readonly ColorPolicies[], nextHop: string, { color, colorOnly }: Color): string {
  if (sameColor.length === 0) return `there is no policy of color ${color}`;
  if (sameColor.some(({ byEndpoint }) => byEndpoint.has(nextHop)))
    return 'the policy to its next hop has no active path';
  return `no active policy of color ${color} ends at its next hop${colorOnly === 1 ? ' or the null endpoint' : ''} (CO ${colorOnly})`;
}

/** Finds the policy that each colored route steers into, and lists the route under it. */
export function steer(table: PolicyTable, policies: readonly Policy[]): { row: ColoredRoute; records: BgpRecord[] }[] {
  const routes = table.coloredRoutes();
  if (routes.length === 0) return [];
  const index = indexByColor(policies);
  const aliases = aliasesByAddress(table);

  function rowOf({ route, update: { record, receiver, knowsReceiver } }: ServiceRoute): ColoredRoute {
    const { afi, safi, prefix, rd, raw, nextHop } = route;
    const colors = (record.attributes?.colors ?? []).toSorted((a, b) => b.color - a.color);
    const headends = [receiver, ...((!knowsReceiver && aliases.get(receiver)) || [])];
    const policiesOf = ({ color }: Color): ColorPolicies[] =>
      headends.flatMap((headend) => index.get(`${headend} ${color}`) ?? []);
    const target = nextHop?.replace(/^::ffff:(?=.*\.)/, '') ?? '';
    const row = (color: Color, reason: string, policy?: Policy): ColoredRoute => ({
      headend: policy?.headend ?? receiver,
      afi,
      safi,
      prefix,
      rd,
      raw,
      nextHop,
      ...color,
      endpoint: policy?.endpoint,
      reason,
      ...placeOf(record),
    });
    // RFC 9256 §8.4.1: of several colors, the highest that has a valid policy.
    for (const color of colors) {
      const [found] = policiesOf(color).flatMap((each) => match(each, target, color.colorOnly) ?? []);
      if (found === undefined) continue;
      const steered = row(color, found.why, found.policy);
      found.policy.steeredRoutes ??= [];
      found.policy.steeredRoutes.push(steered);
      return steered;
    }
    return row(colors[0], whyUnsteered(policiesOf(colors[0]), target, colors[0]));
  }

  return routes.map((route) => ({ row: rowOf(route), records: [route.update.record] }));
}
