import { describeHop } from '../../protocols/sr-policy/include-route.js';
import {
  describeAffinities,
  describeLoadBalance,
  describeMetric,
  describeSynchronization,
  effectiveMetrics,
  PARAMETER_FLAGS,
} from '../../protocols/sr-policy/request.js';
import type { SrPolicy, Synchronization } from '../../protocols/sr-policy/schema.js';
import type { Waypoint } from '../../topology/paths/waypoints.js';
import type { Demands } from './asked.js';

export function demandsOf(policy: SrPolicy): Demands {
  const { pathAttributes, includeRoutes, loadBalance } = policy;
  return {
    pathAttributes,
    metrics: effectiveMetrics(policy),
    includeRoutes,
    maxSegmentLists: loadBalance?.maxSegmentLists,
  };
}

export const describeWaypoint = (hop: Waypoint): string => hop.prefix ?? describeHop(hop);

/** What a request asks for, in words. `parameters` are the letters of BGP's Request Parameters. */
export function describeDemands(
  { pathAttributes, metrics = [], includeRoutes = [], maxSegmentLists }: Demands,
  sets: readonly Synchronization[] = [],
  parameters?: readonly string[],
): string[] {
  return [
    ...(parameters && !parameters.includes('O') ? ['strict hops only'] : []),
    ...PARAMETER_FLAGS.filter(({ letter }) => parameters?.includes(letter)).map(({ meaning }) => meaning),
    ...(pathAttributes ? [describeAffinities({ excludeAny: 0, includeAny: 0, includeAll: 0, ...pathAttributes })] : []),
    ...metrics.map(describeMetric),
    ...includeRoutes.map((hop) => `go through ${describeWaypoint(hop)}`),
    ...(maxSegmentLists === undefined ? [] : [describeLoadBalance({ maxSegmentLists })]),
    ...sets.map(describeSynchronization),
  ];
}
