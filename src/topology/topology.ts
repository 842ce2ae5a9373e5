import { BASE_MPLS_IMPOSITION } from '../protocols/igp/node-tlvs.js';
import type { Advertisement, LabelRange, Link, Msd, NodeFacts, PrefixSid } from '../protocols/igp/schema.js';

/** What one LSP, LSA or BGP-LS route says about a router. */
export interface Description extends NodeFacts, Pick<Advertisement, 'router' | 'links' | 'interfaceAddresses'> {
  isFromIgp: boolean;
}

export interface TopologyLink extends Link {
  isFromIgp: boolean;
  locals: string[];
  remotes: string[];
}

export interface TopologyNode {
  id: string;
  name: string;
  srgb: LabelRange[] | undefined;
  /** Undefined if they were not seen. */
  algorithms: number[] | undefined;
  msd: number | undefined;
  links: TopologyLink[];
  prefixSids: PrefixSid[];
}

/** FRR 8 sends its depth under the reserved type 0. */
export function labelDepth(msds: Msd[] | undefined): number | undefined {
  return (
    msds?.find(({ type }) => type === BASE_MPLS_IMPOSITION) ?? msds?.find(({ type, value }) => type === 0 && value > 0)
  )?.value;
}

/** The label at `index` of a block, whose ranges count in the order given. */
export function labelAt(block: LabelRange[] | undefined, index: number): number | undefined {
  let rest = index;
  for (const { base, range } of block ?? []) {
    if (rest < range) return base === undefined ? undefined : base + rest;
    rest -= range;
  }
  return undefined;
}

export function hostAddressOf(prefix: string | undefined): string | undefined {
  return prefix?.match(/^([\d.]+(?=\/32$)|.*:.*(?=\/128$))/)?.[0];
}

const present = (...values: (string | undefined)[]): string[] => values.filter((value) => value !== undefined);

/** The network as the inputs last described it. */
export class Topology {
  private readonly nodes = new Map<string, TopologyNode>();
  private readonly byAddress = new Map<string, Set<TopologyNode>>();
  /** The distinct SR Global Blocks. */
  readonly globalBlocks: LabelRange[][];

  constructor(descriptions: readonly Description[]) {
    for (const description of descriptions) this.add(description);
    const blocks = new Map<string, LabelRange[]>();
    for (const { router, srgb, isFromIgp } of descriptions) {
      const node = this.nodes.get(router);
      if (node === undefined || srgb === undefined) continue;
      blocks.set(JSON.stringify(srgb), srgb);
      // RFC 8667 §3.2: a router that advertises SR but lists no algorithms has algorithm 0 alone.
      if (isFromIgp) node.algorithms ??= [0];
    }
    this.globalBlocks = [...blocks.values()];
  }

  get isEmpty(): boolean {
    return this.nodes.size === 0;
  }

  node(id: string): TopologyNode | undefined {
    return this.nodes.get(id);
  }

  /** More than one where a router runs several IGPs, or the address is anycast. */
  owners(address: string | undefined): TopologyNode[] {
    return [...(this.byAddress.get(address ?? '') ?? [])];
  }

  private add({
    router,
    hostname,
    srgb,
    algorithms,
    msds,
    routerIds = [],
    interfaceAddresses = [],
    prefixSids = [],
    links = [],
    isFromIgp,
  }: Description): void {
    const node = this.nodes.get(router) ?? {
      id: router,
      name: router,
      srgb,
      algorithms,
      msd: undefined,
      links: [],
      prefixSids: [],
    };
    this.nodes.set(router, node);
    if (hostname) node.name = hostname;
    node.srgb ??= srgb;
    node.algorithms ??= algorithms;
    node.msd ??= labelDepth(msds);
    // A prefix that is re-advertised, from outside the area, or mapped by a server, belongs to some other router.
    const ownSids = prefixSids.filter(
      ({ ignored, flags, routeType }) => !ignored && !routeType && !flags.includes('R') && !flags.includes('M'),
    );
    node.prefixSids.push(...ownSids);
    const addresses = present(
      router,
      ...routerIds,
      ...interfaceAddresses,
      ...ownSids.map(({ prefix }) => hostAddressOf(prefix)),
    );
    for (const link of links.filter(({ ignored }) => !ignored)) {
      const locals = present(link.localAddress, ...(link.otherLocalAddresses ?? []));
      node.links.push({
        ...link,
        isFromIgp,
        locals,
        remotes: present(link.remoteAddress, ...(link.otherRemoteAddresses ?? [])),
      });
      addresses.push(...locals);
    }
    for (const address of addresses) this.byAddress.set(address, (this.byAddress.get(address) ?? new Set()).add(node));
  }
}
