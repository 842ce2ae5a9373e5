import { familyName } from '../protocols/bgp/families.js';
import { isPolicyRoute } from '../protocols/bgp/policy-update.js';
import type { Route } from '../protocols/bgp/schema.js';
import { describeLinkStateNlri } from '../protocols/bgp-ls/nlri.js';
import { describeServiceRoute, routeNameOf } from '../protocols/services/route-name.js';
import type { SrPolicy } from '../protocols/sr-policy/schema.js';
import { DEFAULT_PREFERENCE } from '../router/preference.js';
import { counted } from '../wire/text.js';
import type { Palette } from './palette.js';

const ROUTES_NAMED = 2;

/** Asks for what tells a candidate path from its rivals. A withdrawal has no policy. */
interface Rivalry {
  policy?: Pick<SrPolicy, 'preference'>;
}

function describeRivalry({ distinguisher, pathId }: Route, { policy }: Rivalry): string {
  const preference = policy && `preference ${policy.preference ?? `${DEFAULT_PREFERENCE} by default`}`;
  return ` (${[`distinguisher ${distinguisher}`, pathId !== undefined && `path ${pathId}`, preference].filter(Boolean).join(', ')})`;
}

function describeRoute(route: Route, palette: Palette, rivalry?: Rivalry): string {
  if (!isPolicyRoute(route)) return route.nlriType ? describeLinkStateNlri(route) : describeServiceRoute(route);
  if (route.malformed) return 'a malformed SR Policy NLRI';
  const policy = `SR Policy color ${route.color} to ${route.endpoint}`;
  if (route.request) return `${palette.request('REQUEST')} for ${policy}`;
  return rivalry ? policy + describeRivalry(route, rivalry) : policy;
}

export function describeRoutes(routes: Route[], palette: Palette, rivalry?: Rivalry): string {
  if (routes.length === 1) return describeRoute(routes[0], palette, rivalry);
  if (!routeNameOf(routes[0]) && !routes[0].nlriType && !isPolicyRoute(routes[0]))
    return counted(routes.length, `${familyName(routes[0].afi, routes[0].safi)} route`);
  const named = routes
    .slice(0, ROUTES_NAMED)
    .map((route) => describeRoute(route, palette, rivalry))
    .join(', ');
  return routes.length > ROUTES_NAMED ? `${named} and ${routes.length - ROUTES_NAMED} more` : named;
}
