import { hostAddressOf } from '../protocols/igp/prefixes.js';
import type { Description, Domain, TopologyLink } from './description.js';
import { distinct } from './lists.js';
import { nodeKey, ownHosts } from './node.js';

/** At either limit, the older half is forgotten. */
export const MAX_TRACES = 100_000;
export const MAX_TRACES_PER_ROUTER = 2_000;

/** One thing that an advertisement showed of a router, without the SIDs and metrics that change while it stays. */
export interface RouterTrace {
  hostname?: string;
  address?: string;
  /** An address from the advertisement that stands for the router itself. */
  nodeAddress?: string;
  /** The address of a host prefix. */
  host?: string;
  /** With no SID, the link. With one, the adjacency to that neighbor across a LAN. */
  link?: TopologyLink;
}

/** By signature. */
export type Traces = Map<string, RouterTrace>;

export interface RouterTraces {
  domain: Domain;
  router: string;
  traces: Traces;
}

function tracesOfLink(link: TopologyLink): RouterTrace[] {
  const { neighbor, lan, linkType, localInterfaceId, remoteInterfaceId, locals, remotes } = link;
  const bare = {
    neighbor,
    lan,
    scope: '',
    linkType,
    localInterfaceId,
    remoteInterfaceId,
    locals,
    remotes,
    sids: [],
    isWhole: true,
  };
  const acrossLan = distinct(link.sids.map((sid) => sid.neighbor)).map(
    (peer): TopologyLink => ({ ...bare, sids: [{ neighbor: peer, flags: [], weight: 0 }] }),
  );
  return [bare, ...acrossLan].map((each) => ({ link: each }));
}

function tracesIn(description: Description): RouterTrace[] {
  const { router, hostname, isOfNode, routePrefix, addresses = [], bindings = [] } = description;
  const prefixes = [...(description.prefixes ?? []), ...(description.otherPrefixes ?? [])];
  // RFC 9085 §2.3.5: the route of a range need not be a reachable prefix.
  const reachable = bindings.some(({ origin }) => origin === 'mapped')
    ? prefixes
    : distinct([...prefixes, routePrefix]);
  return [
    ...distinct([hostname]).map((each) => ({ hostname: each })),
    ...distinct([...addresses, ...ownHosts(bindings)]).map((address) => ({ address })),
    ...(isOfNode ? [router, ...addresses] : []).map((nodeAddress) => ({ nodeAddress })),
    ...distinct(reachable.map(hostAddressOf)).map((host) => ({ host })),
    ...(description.links ?? []).filter(({ isPlain }) => !isPlain).flatMap(tracesOfLink),
  ];
}

/** What routers drop has shown them nothing. */
export function tracesOf(descriptions: readonly Description[]): Traces {
  const shown = descriptions.filter(({ hasBadChecksum, isPurged }) => !hasBadChecksum && !isPurged);
  return new Map(shown.flatMap(tracesIn).map((trace) => [JSON.stringify(trace), trace]));
}

/** What the copies that no longer count have shown. It is a union, so the order of the inputs does not matter. */
export class TraceStore {
  /** The router that last gained a trace is last. */
  private readonly routers = new Map<string, RouterTraces>();
  private size = 0;

  constructor(private readonly onChange: (key: string) => void) {}

  get(key: string): RouterTraces | undefined {
    return this.routers.get(key);
  }

  /** Keeps what `old` shows and `successor` does not. The rest is kept when the successor's turn comes. */
  keep(old: Description, successor: Description | undefined): void {
    const { domain, router } = old;
    const key = nodeKey(domain, router);
    const entry = this.routers.get(key) ?? { domain, router, traces: new Map() };
    const { traces } = entry;
    const carriedOn = tracesOf(distinct([successor]));
    const dropped = [...tracesOf([old])].filter(([signature]) => !carriedOn.has(signature));
    if (dropped.length === 0) return;
    const hasNews = dropped.some(([signature]) => !traces.has(signature));
    this.size -= traces.size;
    for (const [signature, trace] of dropped) {
      traces.delete(signature);
      traces.set(signature, trace);
    }
    if (traces.size > MAX_TRACES_PER_ROUTER) entry.traces = new Map([...traces].slice(-MAX_TRACES_PER_ROUTER / 2));
    this.size += entry.traces.size;
    this.routers.delete(key);
    this.routers.set(key, entry);
    if (hasNews) this.onChange(key);
    if (this.size > MAX_TRACES) this.forgetOldRouters();
  }

  private forgetOldRouters(): void {
    for (const [key, { traces }] of this.routers) {
      if (this.size <= MAX_TRACES / 2) return;
      this.size -= traces.size;
      this.routers.delete(key);
      this.onChange(key);
    }
  }
}
