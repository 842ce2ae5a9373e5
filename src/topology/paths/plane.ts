import type { FlexAlgorithm } from '../../protocols/igp/schema.js';
import { FIRST_FLEXIBLE_ALGORITHM } from '../../protocols/sr-policy/names.js';
import { attributesFor } from '../links.js';
import { isIsisCapture, type TopologyNode } from '../node.js';
import type { Topology } from '../topology.js';
import type { Arc, Area } from './area.js';
import { metricOf, needsAttributes, prunes, unsupportedIn, winningDefinition } from './definition.js';
import { type Edge, Graph } from './graph.js';
import type { Leg } from './leg.js';

/** RFC 5305 §3: such a link is not used by the IGP metric. */
const ISIS_MAX_METRIC = 0xffffff;
/** The least that a link which the input does not show is taken to cost. */
const LEAST_COST = 1;

/** With a doubt, its cost is the least that it can be. */
export interface WeighedArc extends Arc, Edge {
  /** Made when a path first takes it. */
  leg: Leg | undefined;
}

const weighed = ({ from, to, link }: Arc, cost: number, doubt: string | undefined): WeighedArc => ({
  from,
  to,
  link,
  cost,
  doubt,
  leg: undefined,
});

/** An area as one algorithm sees it. */
export interface Plane {
  area: Area;
  graph: Graph<WeighedArc>;
  /** Then the metric of a prefix counts too. */
  usesIgpMetric: boolean;
}

/** Undefined where the input does not tell. An IS-IS router would have said so in its LSP. */
function takesPart({ algorithms, domain }: TopologyNode, algorithm: number): boolean | undefined {
  return algorithms?.includes(algorithm) ?? (isIsisCapture(domain) ? false : undefined);
}

function byIgpMetric(arc: Arc, { domain, nodes }: Area, topology: Topology): WeighedArc | undefined {
  const { link, doubt } = arc;
  if (link === undefined) return weighed(arc, LEAST_COST, doubt);
  if (link.metric === undefined)
    return weighed(arc, LEAST_COST, doubt ?? `the metric of a link of ${topology.nameOf(nodes[arc.from])}`);
  return domain.protocol === 'isis' && link.metric === ISIS_MAX_METRIC ? undefined : weighed(arc, link.metric, doubt);
}

/** RFC 9350 §13 */
function byDefinition(arc: Arc, area: Area, topology: Topology, definition: FlexAlgorithm): WeighedArc | undefined {
  const { link } = arc;
  const { algorithm } = definition;
  const ends = [area.nodes[arc.from], area.nodes[arc.to]].filter((node) => node !== undefined);
  if (ends.some((node) => takesPart(node, algorithm) === false)) return undefined;
  const unsure = ends.find((node) => takesPart(node, algorithm) === undefined);
  const doubt = arc.doubt ?? (unsure && `whether ${topology.nameOf(unsure)} takes part in algorithm ${algorithm}`);
  if (link === undefined) return weighed(arc, LEAST_COST, doubt);
  // OSPF has a link's attributes in an LSA of their own, and BGP-LS in an attribute that may have been discarded.
  if (!link.isWhole && needsAttributes(definition) && !isIsisCapture(area.domain))
    return weighed(arc, LEAST_COST, doubt ?? `the attributes of a link of ${topology.nameOf(ends[0])}`);
  const attributes = attributesFor(link, 'X');
  if (prunes(definition, attributes)) return undefined;
  const metric = metricOf(definition);
  if (metric === 'igp') return byIgpMetric({ ...arc, doubt }, area, topology);
  const cost = attributes[metric];
  return cost === undefined ? undefined : weighed(arc, cost, doubt);
}

function definitionIn(area: Area, island: ReadonlySet<number>, algorithm: number): FlexAlgorithm | string {
  const sound = island.has(area.unseen) ? area.partial.filter(({ isDoubtful }) => !isDoubtful) : [];
  const definition = winningDefinition([...area.nodesOn(island), ...sound], area.scope, algorithm);
  if (definition === undefined) return `the input has no definition of algorithm ${algorithm}`;
  const unsupported = unsupportedIn(definition);
  if (unsupported) return `the definition of algorithm ${algorithm} has ${unsupported}, which srdissect cannot apply`;
  const isForIt = ({ link }: Arc): boolean =>
    [...(link?.applications ?? []), ...(link?.riskGroups ?? [])].some(
      ({ applications, anyApplication }) => anyApplication || applications.includes('X'),
    );
  // Some routers then use the ordinary attributes, against RFC 9350 §12, and a BGP-LS producer may leave them out.
  if (needsAttributes(definition) && !area.arcs.some((arc) => island.has(arc.from) && isForIt(arc)))
    return `algorithm ${algorithm} needs link attributes, and the input has none that are for Flexible Algorithm`;
  return definition;
}

/** Or why its paths cannot be computed. */
export function planeOf(
  topology: Topology,
  area: Area,
  island: ReadonlySet<number>,
  algorithm: number,
): Plane | string {
  if (algorithm > 1 && algorithm < FIRST_FLEXIBLE_ALGORITHM) return `algorithm ${algorithm} is unassigned`;
  const definition = algorithm >= FIRST_FLEXIBLE_ALGORITHM ? definitionIn(area, island, algorithm) : undefined;
  if (typeof definition === 'string') return definition;
  const arcs = area.arcs
    .filter(({ from, to }) => island.has(from) && island.has(to))
    .map((arc) => (definition ? byDefinition(arc, area, topology, definition) : byIgpMetric(arc, area, topology)))
    .filter((arc) => arc !== undefined);
  const isOverloaded = area.nodes.map((node) => node.memberships.get(area.scope)?.overloadedIn.includes(area.mtId));
  const graph = new Graph(arcs, [...isOverloaded.map((each) => !each), true]);
  return { area, graph, usesIgpMetric: definition === undefined || metricOf(definition) === 'igp' };
}
