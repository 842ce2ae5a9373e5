import { elapsed, type Moment } from '../net/moment.js';
import type { Route } from '../protocols/bgp/schema.js';
import type { LinkState } from '../protocols/bgp-ls/schema.js';
import type { Advertisement, IsisRecord, OspfRecord } from '../protocols/igp/schema.js';
import { type Description, Topology } from './topology.js';

interface Entry {
  /** Undefined once it is purged or withdrawn. */
  description: Description | undefined;
  sequence: number;
  moment: Moment;
  /** Of an IS-IS fragment: the key of fragment 0, without which the others are void. */
  firstFragment?: string;
}

function fromLinkState(
  { local, remote, nlriType, prefix, ospfRouteType = 0, ...ends }: Route,
  state: LinkState = {},
): Description | undefined {
  const router = local?.router ?? local?.bgpRouterId;
  if (router === undefined) return undefined;
  const base = {
    router,
    isFromIgp: false,
    routerIds: state.routerIds ?? (local?.bgpRouterId ? [local.bgpRouterId] : undefined),
  };
  if (nlriType === 'node') return { ...state, ...base };
  if (nlriType === 'prefix' && ospfRouteType <= 1)
    return { ...base, prefixSids: state.prefixSids?.map((sid) => ({ prefix, ...sid })) };
  const neighbor = remote?.router ?? remote?.bgpRouterId;
  if (nlriType !== 'link' || neighbor === undefined) return undefined;
  const {
    localInterfaceId,
    remoteInterfaceId,
    linkMsds: msds,
    adjacencySids = [],
    peerAdjacencySids = [],
    peerNodeSids = [],
  } = state;
  return {
    ...base,
    links: [
      {
        localInterfaceId,
        remoteInterfaceId,
        ...ends,
        neighbor,
        msds,
        adjacencySids: [...adjacencySids, ...peerAdjacencySids, ...peerNodeSids],
      },
    ],
  };
}

/** The newest copy of every LSP, LSA and BGP-LS route, whatever the order in which they are read. */
export class LinkStateDatabase {
  private readonly entries = new Map<string, Entry>();

  get isEmpty(): boolean {
    return this.entries.size === 0;
  }

  /** Grows when the content changes. */
  revision = 0;
  private built: { revision: number; topology: Topology } | undefined;

  addAdvertisements(record: IsisRecord | OspfRecord, moment: Moment): void {
    for (const each of record.advertisements) this.addAdvertisement(record, each, moment);
  }

  /** `state` is undefined where the route came without an attribute, or that was discarded. */
  setRoute(route: Route, state: LinkState | undefined, _producer: object, moment: Moment): void {
    this.putRoute(route, fromLinkState(route, state), moment);
  }

  removeRoute(route: Route, _producer: object, moment: Moment): void {
    this.putRoute(route, undefined, moment);
  }

  topology(): Topology {
    if (this.built?.revision !== this.revision) this.built = { revision: this.revision, topology: this.build() };
    return this.built.topology;
  }

  private build(): Topology {
    const isVoid = ({ firstFragment = '' }: Entry): boolean =>
      this.entries.has(firstFragment) && !this.entries.get(firstFragment)?.description;
    const sorted = [...this.entries].sort(([a], [b]) => (a < b ? -1 : 1));
    return new Topology(
      sorted.flatMap(([, entry]) => (entry.description && !isVoid(entry) ? [entry.description] : [])),
    );
  }

  private addAdvertisement(record: IsisRecord | OspfRecord, advertisement: Advertisement, moment: Moment): void {
    const { router, pseudonode, purged, malformed } = advertisement;
    if (pseudonode || malformed) return;
    const isIsis = record.kind === 'isis';
    const owner = isIsis
      ? `isis ${record.level} ${router}`
      : `ospf ${record.version} ${record.area} ${record.instance} ${router}`;
    const key = `${owner} ${isIsis ? advertisement.fragment : `${advertisement.lsType} ${advertisement.linkStateId}`}`;
    // OSPF's sequence numbers are signed.
    const sequence = isIsis ? advertisement.sequence : advertisement.sequence | 0;
    const known = this.entries.get(key);
    if (known && (sequence < known.sequence || (sequence === known.sequence && !purged))) return;
    const description = purged ? undefined : { ...advertisement, isFromIgp: true };
    this.entries.set(key, { description, sequence, moment, firstFragment: isIsis ? `${owner} 0` : undefined });
    this.revision++;
  }

  /** BGP-LS has no sequence numbers. Between inputs the time decides; within one, the order. */
  private putRoute({ raw }: Route, description: Description | undefined, moment: Moment): void {
    const known = this.entries.get(`ls ${raw}`);
    if (known && known.moment.input !== moment.input && elapsed(known.moment, moment) < 0) return;
    this.entries.set(`ls ${raw}`, { description, sequence: 0, moment });
    this.revision++;
  }
}
