import { describeRd } from '../protocols/bgp/route-distinguisher.js';
import { isFlowspec } from '../protocols/services/redirect.js';
import { describeServiceRoute } from '../protocols/services/route-name.js';
import type { ColoredRoute } from '../router/schema.js';
import { counted } from '../wire/text.js';
import { hanging, heading } from './fit.js';
import type { Screen } from './screen.js';

const ROUTES_LISTED = 10;

function nameOf(route: ColoredRoute): string {
  const { rd, stale } = route;
  return `${describeServiceRoute(route)}${rd ? ` (${describeRd(route)})` : ''}${stale ? ' (stale)' : ''}`;
}

const ARROW = '← ';

function listedRoutes(routes: readonly ColoredRoute[], describe: (route: ColoredRoute) => string): string[] {
  const more = routes.length - ROUTES_LISTED;
  return [
    ...routes.slice(0, ROUTES_LISTED).map((route) => ARROW + describe(route)),
    ...(more > 0 ? [`and ${counted(more, 'more route')}: see --routes`] : []),
  ];
}

const indented = (lines: readonly string[], screen: Screen): string =>
  lines
    .map((line) =>
      line.startsWith(ARROW) ? hanging(`  ${ARROW}`, line.slice(ARROW.length), screen) : hanging('  ', line, screen),
    )
    .join('');

export const describeSteered = (routes: readonly ColoredRoute[]): string[] =>
  listedRoutes(
    routes,
    (route) => `${nameOf(route)}${route.src ? ` from ${route.src}` : ''} steers into it: ${route.reason}`,
  );

export const renderSteered = (routes: readonly ColoredRoute[], screen: Screen): string =>
  indented(describeSteered(routes), screen);

function describeColoredRoute(route: ColoredRoute): string {
  const outcome = route.endpoint === undefined ? 'no policy' : `the policy to ${route.endpoint}`;
  const target = isFlowspec(route) ? `redirect ${route.redirect ?? 'none'}` : `next hop ${route.nextHop ?? 'unknown'}`;
  return `${nameOf(route)} at ${route.headend}, ${target}, color ${route.color}, CO ${route.colorOnly}: ${outcome}, since ${route.reason}`;
}

export function renderUnsteered(routes: readonly ColoredRoute[], screen: Screen): string {
  return routes.length === 0
    ? ''
    : `${heading(screen.strong('Colored routes that steer into no policy'), screen)}${indented(listedRoutes(routes, describeColoredRoute), screen)}\n`;
}

export function renderColoredRoute(route: ColoredRoute, screen: Screen): string {
  return hanging('← ', describeColoredRoute(route), screen);
}
