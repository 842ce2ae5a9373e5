import { targetedHeadends } from '../../protocols/bgp/policy-update.js';
import type { BgpRecord, Route } from '../../protocols/bgp/schema.js';
import { isFlowspec } from '../../protocols/services/redirect.js';
import { isNullEndpoint } from '../../protocols/sr-policy/nlri.js';
import { isIpv6 } from '../../wire/address.js';
import { placeOf } from '../place.js';
import type { HeldRoute } from '../rib.js';
import type { ColoredRoute, Policy } from '../schema.js';
import type { PolicyTable } from '../table.js';
import type { Stop } from '../update.js';
import { bestRouteGate, type Choice, describeRoute } from './best-route.js';
import { laterCopy } from './import.js';
import { aimOf, type Target } from './steering-targets.js';

// Steering: which policy does a colored route send its traffic into (RFC 9256 §8)?

type Color = Pick<ColoredRoute, 'color' | 'colorOnly'>;

const BY_DRAFT = ' (if the router follows the draft that steers flowspec)';
const DROPPED = '; that policy is invalid and Drop-upon-invalid, so the traffic is dropped';

interface Match {
  policy: Policy;
  why: string;
}

/** A headend's policies of one color. */
interface ColorPolicies {
  byEndpoint: Map<string, Policy>;
  /** Those that are valid, IPv4 then IPv6. */
  valid: [Policy[], Policy[]];
}

const isActive = (policy: Policy | undefined): policy is Policy => policy?.candidatePaths[0]?.state === 'active';
const drops = (policy: Policy): boolean => policy.candidatePaths[0].dropsTraffic === true;

/** The endpoints that equal a next hop. An IPv4 address that is mapped into IPv6 has two spellings. */
const spellings = (nextHop: string): string[] => [...new Set([nextHop, nextHop.replace(/^::ffff:(?=.*\.)/, '')])];

/** RFC 9256 §8.8.1. At each step the next hop's own address family comes first. */
function match({ byEndpoint, valid }: ColorPolicies, { address, noun }: Target, colorOnly: number): Match | undefined {
  const endpoints = spellings(address);
  const inOrder = <Item>(pair: [Item, Item]): Item[] => (endpoints.every(isIpv6) ? [pair[1], pair[0]] : pair);
  const firstActive = (wanted: string[]): Policy | undefined =>
    wanted.map((each) => byEndpoint.get(each)).find(isActive);
  const exact = firstActive(endpoints);
  if (exact) return { policy: exact, why: `the endpoint is its ${noun}` };
  if (colorOnly !== 1 && colorOnly !== 2) return undefined;
  const toNull = firstActive(inOrder(['0.0.0.0', '::']));
  if (toNull)
    return { policy: toNull, why: `no policy to its ${noun} is active, and CO ${colorOnly} allows the null endpoint` };
  const toAny = colorOnly === 2 ? inOrder(valid).find(({ length }) => length > 0) : undefined;
  if (toAny === undefined) return undefined;
  const guess = toAny.length > 1 ? ` (a guess: the headend may take any of ${toAny.length})` : '';
  return { policy: toAny[0], why: `no policy to its ${noun} is active, and CO 2 allows any endpoint${guess}` };
}

function indexByColor(policies: readonly Policy[]): Map<string, ColorPolicies> {
  const index = new Map<string, ColorPolicies>();
  for (const policy of policies) {
    const key = `${policy.headend} ${policy.color}`;
    const entry: ColorPolicies = index.get(key) ?? { byEndpoint: new Map(), valid: [[], []] };
    index.set(key, entry);
    entry.byEndpoint.set(policy.endpoint, policy);
    if (isActive(policy) && !drops(policy) && !isNullEndpoint(policy.endpoint))
      entry.valid[Number(isIpv6(policy.endpoint))].push(policy);
  }
  return index;
}

/**
 * Without its OPEN a receiver is known by its address. Unless a Route Target names that address, the receiver may also
 * be any of the headends that its policies name, likeliest first.
 */
function aliasesByAddress(table: PolicyTable): Map<string, string[]> {
  const counts = new Map<string, Map<string, number>>();
  for (const { nlris } of table.policies) {
    for (const { update } of [...nlris.values()].flatMap(({ paths }) => paths)) {
      const { receiver, receiverId } = update.feed;
      if (receiverId !== undefined) continue;
      const named = counts.get(receiver) ?? new Map<string, number>();
      counts.set(receiver, named);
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

function whyUnsteered(
  sameColor: readonly ColorPolicies[],
  { address, noun }: Target,
  { color, colorOnly }: Color,
): string {
  if (sameColor.length === 0) return `there is no policy of color ${color}`;
  if (sameColor.some(({ byEndpoint }) => spellings(address).some((endpoint) => byEndpoint.has(endpoint))))
    return `the policy to its ${noun} has no active path`;
  return `no active policy of color ${color} ends at its ${noun}${colorOnly === 1 ? ' or the null endpoint' : ''} (CO ${colorOnly})`;
}

const intentOf = (held: HeldRoute): string => JSON.stringify([aimOf(held), held.attributes.colors]);

/** Why a colored route does not come as far as steering; `same` if the route that does would steer no differently. */
function stopOf(held: HeldRoute, { best, stops }: Choice): Stop | 'same' | undefined {
  if (held === best) return undefined;
  const stop = stops.get(held);
  const winner = stop ? stop.gate === 'best-route' && best : laterCopy(held);
  if (!winner) return stop;
  if (winner.attributes.colors && (!stop || intentOf(winner) === intentOf(held))) return 'same';
  if (stop) return winner.attributes.colors ? stop : { ...stop, why: `${stop.why}; that route has no color` };
  const gate = winner.feed.view === 'loc-rib' ? 'best-route' : 'import';
  return {
    gate,
    why: `the router's ${winner.feed.view} view has ${describeRoute(winner)} instead, which has no color`,
  };
}

const NAME_KEYS = [
  'prefix',
  'rd',
  'rdType',
  'raw',
  'nextHop',
  'routeType',
  'esi',
  'ethernetTag',
  'mac',
  'ip',
  'originator',
  'source',
  'group',
  'match',
] as const;

const nameOf = (route: Route): Pick<Route, 'afi' | 'safi' | (typeof NAME_KEYS)[number]> => ({
  afi: route.afi,
  safi: route.safi,
  ...Object.fromEntries(NAME_KEYS.map((key) => [key, route[key]])),
});

export interface SteeredRoute {
  row: ColoredRoute;
  records: BgpRecord[];
}

/** Finds the policy that each colored route steers into, and lists the route under it. */
export function steer(table: PolicyTable, policies: readonly Policy[]): SteeredRoute[] {
  if (table.coloredRoutes.size === 0) return [];
  const index = indexByColor(policies);
  const aliases = aliasesByAddress(table);

  function rowOf(held: HeldRoute, record: BgpRecord, target: Target | undefined, stop: Stop | undefined): ColoredRoute {
    const { route, feed, attributes, stale } = held;
    const { receiver, receiverId, view } = feed;
    const colors = (attributes.colors ?? []).toSorted((a, b) => b.color - a.color);
    // An instance may have an Identifier of its own, but the policies are the router's.
    const router = view?.startsWith('out-') ? undefined : feed.peering.monitoredRouter?.routerId;
    const headends = [...new Set([receiver, router ?? receiver, ...((!receiverId && aliases.get(receiver)) || [])])];
    const policiesOf = ({ color }: Color): ColorPolicies[] =>
      headends.flatMap((headend) => index.get(`${headend} ${color}`) ?? []);
    const row = (color: Color, reason: string, policy?: Policy): ColoredRoute => ({
      headend: policy?.headend ?? receiver,
      ...nameOf(route),
      redirect: isFlowspec(route) ? target?.address : undefined,
      ...color,
      endpoint: policy?.endpoint,
      dropsTraffic: policy && drops(policy) ? true : undefined,
      reason,
      stoppedAt: policy ? undefined : (stop?.gate ?? 'steering'),
      stale: stale ? true : undefined,
      view,
      ...placeOf(record),
    });
    if (stop || target === undefined) return row(colors[0], stop?.why ?? '');
    const qualified = (why: string): string => [why, ...target.caveats].join('; ');
    // RFC 9256 §8.4.1: of several colors, the highest that has a valid policy.
    for (const color of colors) {
      const [found] = policiesOf(color).flatMap((each) => match(each, target, color.colorOnly) ?? []);
      if (found === undefined) continue;
      const why = found.why + (isFlowspec(route) ? BY_DRAFT : '') + (drops(found.policy) ? DROPPED : '');
      const steered = row(color, qualified(why), found.policy);
      found.policy.steeredRoutes ??= [];
      found.policy.steeredRoutes.push(steered);
      return steered;
    }
    return row(colors[0], qualified(whyUnsteered(policiesOf(colors[0]), target, colors[0])));
  }

  const choices = new Map<readonly HeldRoute[], Choice>();
  return [...table.coloredRoutes].flatMap((held) => {
    const choice = choices.get(held.copies) ?? bestRouteGate(held.copies);
    if (held.copies.length > 1) choices.set(held.copies, choice);
    const [stop, record] = [stopOf(held, choice), held.update?.record];
    if (stop === 'same' || record === undefined) return [];
    const { targets, bar } = aimOf(held);
    const end: Stop | undefined = stop ?? (bar === undefined ? undefined : { gate: 'steering', why: bar });
    // Each address of a flowspec route may lead into a policy of its own.
    return (end ? [targets.at(0)] : targets).map((target) => ({
      row: rowOf(held, record, target, end),
      records: [record],
    }));
  });
}
