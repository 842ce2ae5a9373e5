import type { TopologyLink } from '../../../topology/description.js';
import { attributesFor } from '../../../topology/links.js';
import { distinct } from '../../../topology/lists.js';
import type { ListedLink } from '../../../topology/schema.js';
import { describeDelay } from '../../../topology/words.js';
import { printable } from '../../../wire/text.js';
import type { Advertiser } from './advertisers.js';
import type { LinkSide, MapRouter, Measures, PageNetwork, Reference } from './data.js';
import type { MapEdge, MapGraph, Vertex } from './graph.js';
import { type Holdings, referenceTo } from './holdings.js';

/** More than this is no longer a picture that one can read. */
const MOST_WHOLE = { vertices: 24, edges: 48 };

const sentence = (facts: (string | false | undefined)[]): string => printable(facts.filter(Boolean).join(', '));

function numberOf<Item>(numbers: Map<Item, number>, item: Item): number {
  if (!numbers.has(item)) numbers.set(item, numbers.size);
  return numbers.get(item) ?? 0;
}

/** As SR Policy sees them, and for what it lacks, as a Flexible Algorithm does. */
function measuresOf(listed: ListedLink): Measures {
  const { to: neighbor, applications, metric } = listed;
  const link = {
    neighbor,
    scope: '',
    locals: [],
    remotes: [],
    sids: [],
    isWhole: true,
    attributes: listed,
    applications,
  };
  const [own, flexible] = [attributesFor(link, 'S'), attributesFor(link, 'X')];
  const delay = own.delay ?? flexible.delay ?? own.minDelay ?? flexible.minDelay;
  return {
    metric,
    teMetric: own.teMetric ?? flexible.teMetric,
    delay: delay === undefined ? delay : describeDelay(delay),
  };
}

function factsOfRouter({ nodes, isLan, name }: Vertex): string {
  if (isLan) return printable(name);
  if (nodes.length === 0) return 'its own advertisement is not in the input';
  const [{ routerIds, ids, areas, prefixSids, locators, overload, partial }] = nodes;
  const labels = prefixSids.flatMap(({ label }) => label ?? []).slice(0, 4);
  return sentence([
    nodes.length > 1 && `${nodes.length} routers have this name and are drawn as one`,
    ...distinct([...routerIds, ...ids]).filter((id) => id !== name),
    ...areas,
    labels.length > 0 && `Prefix-SID ${labels.join(' ')}`,
    locators.length > 0 && `locator ${locators[0].prefix}`,
    overload && 'overloaded',
    partial && 'not all its links are in the input',
  ]);
}

/** Gives the page the part of the topology that its maps can show. */
export class NetworkExcerpt {
  private readonly vertices = new Map<Vertex, number>();
  private readonly edges = new Map<MapEdge, number>();

  constructor(
    private readonly graph: MapGraph,
    private readonly advertisers: ReadonlyMap<string, Advertiser[]>,
    private readonly holdings: Holdings,
  ) {}

  routerNumber(vertex: Vertex): number {
    return numberOf(this.vertices, vertex);
  }

  linkNumber(edge: MapEdge): number {
    for (const end of edge.ends) this.routerNumber(end);
    return numberOf(this.edges, edge);
  }

  /** Once every path has asked for its numbers. */
  finish(): PageNetwork {
    const { vertices, edges } = this.graph;
    const isWhole = vertices.length <= MOST_WHOLE.vertices && edges.length <= MOST_WHOLE.edges;
    for (const vertex of isWhole ? vertices : [...this.vertices.keys()]) {
      this.routerNumber(vertex);
      for (const edge of vertex.edges) this.linkNumber(edge);
    }
    return {
      routers: [...this.vertices.keys()].map((vertex) => this.router(vertex)),
      links: [...this.edges.keys()].map((edge) => ({
        ends: [this.routerNumber(edge.ends[0]), this.routerNumber(edge.ends[1])],
        sides: [this.side(edge, 0), this.side(edge, 1)],
      })),
      routerCount: vertices.filter(({ isLan }) => !isLan).length,
      isWhole,
    };
  }

  private advertisersOf({ isLan, name, nodes }: Vertex): Advertiser[] {
    const ids = isLan ? [name, `LAN ${name}`] : nodes.flatMap((node) => node.ids);
    return ids
      .flatMap((id) => this.advertisers.get(id) ?? [])
      .filter((each) => Boolean(each.description.isOfLan) === isLan);
  }

  /** `signs` are values that mark a link inside the advertisement, the surest first. */
  private reference({ serial, place, position, siblings }: Advertiser, signs: string[] = []): Reference {
    const held = this.holdings.get(serial);
    const own = held?.advertisements.length === siblings ? held.advertisements[position] : undefined;
    const [link] = signs.flatMap((sign) => own?.links.find(({ values }) => values.includes(sign)) ?? []);
    return referenceTo(place, held, (link ?? own)?.bytes);
  }

  private router(vertex: Vertex): MapRouter {
    const { name, isLan, nodes, edges } = vertex;
    const [advertiser] = this.advertisersOf(vertex);
    return {
      name: isLan ? 'LAN' : printable(name),
      facts: factsOfRouter(vertex),
      degree: edges.length,
      isLan: isLan || undefined,
      isUnseen: (!isLan && nodes.length === 0) || undefined,
      advertised: advertiser && this.reference(advertiser),
    };
  }

  private advertisementOf(link: ListedLink, from: Vertex, to: Vertex): Reference | undefined {
    const { localAddress, localInterfaceId, lan } = link;
    const farIds = [to.name, ...to.nodes.flatMap(({ ids }) => ids)];
    const isIt = (other: TopologyLink): boolean =>
      localAddress === undefined
        ? other.localInterfaceId === localInterfaceId &&
          (lan === undefined ? !other.lan && farIds.includes(other.neighbor) : other.lan?.endsWith(lan) === true)
        : other.locals.includes(localAddress) && (to.isLan || to.nodes.length === 0 || farIds.includes(other.neighbor));
    for (const advertiser of this.advertisersOf(from)) {
      const own = advertiser.description.links?.find(isIt);
      if (own) return this.reference(advertiser, distinct([localAddress, own.neighbor]));
    }
    return undefined;
  }

  private side({ ends, sides }: MapEdge, at: 0 | 1): LinkSide | null {
    const link = sides[at].at(0);
    if (link === undefined) return null;
    const labels = distinct(sides[at].flatMap(({ adjacencySids = [] }) => adjacencySids.map(({ label }) => label)));
    const facts = sentence([
      link.localAddress,
      labels.length > 0 && `Adj-SID ${labels.join(' ')}`,
      link.oneWay && 'one way only',
    ]);
    return { ...measuresOf(link), facts, advertised: this.advertisementOf(link, ends[at], ends[1 - at]) };
  }
}
