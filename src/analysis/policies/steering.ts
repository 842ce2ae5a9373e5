import { isNullEndpoint } from '../../protocols/sr-policy/nlri.js';
import { isIpv6 } from '../../wire/address.js';
import { placeOf } from '../place.js';
import type { ColoredRoute, Policy } from '../schema.js';
import type { ServiceRoute } from './table.js';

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

/** Finds the policy that each colored route steers into, and lists the route under it. */
export function steer(routes: readonly ServiceRoute[], policies: readonly Policy[]): ColoredRoute[] {
  if (routes.length === 0) return [];
  const index = new Map<string, ColorPolicies>();
  // Without the receiver's OPEN its identifier is unknown, but the policies that it was sent name it.
  const headendsByAddress = new Map<string | undefined, Set<string>>();
  for (const policy of policies) {
    const key = `${policy.headend} ${policy.color}`;
    const entry = index.get(key) ?? { byEndpoint: new Map(), anyActive: [undefined, undefined] };
    index.set(key, entry);
    entry.byEndpoint.set(policy.endpoint, policy);
    if (isActive(policy) && !isNullEndpoint(policy.endpoint))
      entry.anyActive[Number(isIpv6(policy.endpoint))] ??= policy;
    for (const { dst } of policy.candidatePaths)
      headendsByAddress.set(dst, (headendsByAddress.get(dst) ?? new Set()).add(policy.headend));
  }

  return routes.map(
    ({ route: { afi, safi, prefix, rd, raw, nextHop }, update: { record, receiver, knowsReceiver } }) => {
      const colors = (record.attributes?.colors ?? []).toSorted((a, b) => b.color - a.color);
      const named = knowsReceiver ? undefined : headendsByAddress.get(record.dst);
      const hasColor = (each: string): boolean => colors.some(({ color }) => index.has(`${each} ${color}`));
      const headend = named === undefined || named.has(receiver) ? receiver : ([...named].find(hasColor) ?? receiver);
      const target = nextHop?.replace(/^::ffff:(?=.*\.)/, '') ?? '';
      const row = (color: { color: number; colorOnly: number }, reason: string, endpoint?: string): ColoredRoute => ({
        headend,
        afi,
        safi,
        prefix,
        rd,
        raw,
        nextHop,
        ...color,
        endpoint,
        reason,
        ...placeOf(record),
      });
      // RFC 9256 §8.4.1: of several colors, the highest that has a valid policy.
      for (const color of colors) {
        const candidates = index.get(`${headend} ${color.color}`);
        const found = candidates && match(candidates, target, color.colorOnly);
        if (found === undefined) continue;
        const steered = row(color, found.why, found.policy.endpoint);
        found.policy.steeredRoutes ??= [];
        found.policy.steeredRoutes.push(steered);
        return steered;
      }
      const [highest] = colors;
      const sameColor = index.get(`${headend} ${highest.color}`);
      if (sameColor === undefined) return row(highest, `there is no policy of color ${highest.color}`);
      if (sameColor.byEndpoint.has(target)) return row(highest, 'the policy to its next hop has no active path');
      return row(
        highest,
        `no active policy of color ${highest.color} ends at its next hop${highest.colorOnly === 1 ? ' or the null endpoint' : ''} (CO ${highest.colorOnly})`,
      );
    },
  );
}
