import { blockFault } from '../protocols/igp/label-blocks.js';
import { hostAddressOf } from '../protocols/igp/prefixes.js';
import type { Binding, Capabilities, Description, Domain, TopologyLink } from './description.js';
import { type Block, labelsOf } from './labels.js';
import { distinct, groupsOf } from './lists.js';

/** One router in one domain: what a receiver keeps of all that it advertises. */
export interface TopologyNode {
  key: string;
  domain: Domain;
  id: string;
  hostname: string | undefined;
  addresses: string[];
  /** Its SR Global Block; several only if its levels, areas or producers disagree. */
  blocks: Block[];
  /** Undefined if they were not seen. */
  algorithms: number[] | undefined;
  msd: number | undefined;
  links: TopologyLink[];
  /** By the label of an Adj-SID or peering SID, the neighbor that it leads to. */
  neighborsByLabel: Map<number, string>;
  bindings: Binding[];
  /** The host addresses for which the advertisement that would hold their SIDs was seen. */
  hosts: Set<string>;
  /** Those too of which only the prefix is known. */
  advertisedHosts: string[];
  /** What its advertisements lack, the router lacks. */
  isSilenceProof: boolean;
  /** Routers would have dropped some of what it is built from. */
  isDoubtful: boolean;
}

export function nodeKey({ key }: Domain, router: string): string {
  return `${key} ${router}`;
}

/** The descriptions of one level or area, lowest first. */
type Scope = Description[];

const isIsisCapture = ({ domain }: Description): boolean => domain.isFromIgp && domain.protocol === 'isis';

/** Without fragment 0, the others of an LSP are void. */
const isVoid = ([first]: Scope): boolean => first.order === 0 && first.isPurged === true;

export function standingScopes(descriptions: readonly Description[]): Scope[] {
  return groupsOf(descriptions, ({ scope }) => scope)
    .map((scope) => scope.sort((a, b) => a.order - b.order))
    .filter((scope) => !isVoid(scope));
}

function lacksNoFragment(scope: Scope): boolean {
  return !isIsisCapture(scope[0]) || scope.every(({ order, isIncomplete }, at) => order === at && !isIncomplete);
}

/** For each key, only the items of the lowest description that has it. */
function fromLowest<Item>(
  scope: Scope,
  itemsOf: (description: Description) => Item[] | undefined,
  keyOf: (item: Item) => string,
): Item[] {
  const holders = new Map<string, Description>();
  return scope.flatMap((description) =>
    (itemsOf(description) ?? []).filter((item) => {
      if (!holders.has(keyOf(item))) holders.set(keyOf(item), description);
      return holders.get(keyOf(item)) === description;
    }),
  );
}

function linksIn(scope: Scope): TopologyLink[] {
  const { isFromIgp, protocol } = scope[0].domain;
  if (!isFromIgp || protocol !== 'ospfv2') return scope.flatMap(({ links = [] }) => links);
  // RFC 7684 §3.1
  return fromLowest(
    scope,
    ({ links }) => links,
    (link) => `${link.linkType} ${link.neighbor} ${link.locals[0] ?? link.localInterfaceId}`,
  );
}

/** RFC 7684 §2.1: the lowest LSA that has a prefix speaks for it, even if it gives no SID. */
function fromLowestPrefixLsa(scope: Scope): Binding[] {
  const spokenFor = new Set<string>();
  return scope.flatMap(({ bindings = [], prefixes = [] }) => {
    const fresh = bindings.filter(({ prefix, origin }) => origin === 'mapped' || !spokenFor.has(prefix));
    for (const prefix of prefixes) spokenFor.add(prefix);
    return fresh;
  });
}

/** RFC 8666 §6: SIDs of one prefix, topology and algorithm void each other. One that moves between LSAs has no rival. */
function withoutRivals(bindings: Binding[]): Binding[] {
  return groupsOf(bindings, ({ prefix, algorithm, origin }) => `${prefix} ${algorithm} ${origin}`)
    .filter((group) => distinct(group.map(({ label, index }) => `${label} ${index}`)).length === 1)
    .flat();
}

function bindingsIn(scope: Scope): Binding[] {
  const { isFromIgp, protocol } = scope[0].domain;
  const isMapped = ({ origin }: Binding): boolean => origin === 'mapped';
  const all = scope.flatMap(({ bindings = [] }) => bindings);
  if (!isFromIgp || protocol === 'isis') return all;
  if (protocol === 'ospfv2') return fromLowestPrefixLsa(scope);
  // RFC 8666 §5: a range that several LSAs of one type hold counts in the lowest.
  const ranges = groupsOf(scope, ({ lsType }) => `${lsType}`).flatMap((ofType) =>
    fromLowest(
      ofType,
      ({ bindings }) => bindings?.filter(isMapped),
      ({ prefix, size }) => `${prefix} ${size}`,
    ),
  );
  return [...withoutRivals(all.filter((binding) => !isMapped(binding))), ...ranges];
}

/** The first of each scope (RFC 8667 §3, RFC 8665 §3.1). BGP-LS has no order, so there every producer is heard. */
function advertised<Key extends keyof Capabilities>(
  scopes: Scope[],
  addresses: string[],
  key: Key,
): NonNullable<Capabilities[Key]>[] {
  const valuesIn = (scope: Scope): NonNullable<Capabilities[Key]>[] => {
    const values = scope
      .flatMap((each): Capabilities[] => [
        each,
        ...(each.capabilitiesByRouterId ?? []).filter(({ routerId }) => addresses.includes(routerId)),
      ])
      .map((capabilities) => capabilities[key])
      .filter((value) => value !== undefined);
    return scope[0].domain.isFromIgp ? values.slice(0, 1) : values;
  };
  const preferred = scopes.filter(([first]) => !first.isFallback).flatMap(valuesIn);
  return preferred.length > 0 ? preferred : scopes.flatMap(valuesIn);
}

/** Of a router that gives an SRGB and no list. RFC 8667 §3.2 leaves it SPF, and RFC 8665 §3.1 nothing. */
function impliedAlgorithms({ isFromIgp, protocol }: Domain, scopes: Scope[]): number[] | undefined {
  if (!isFromIgp || !scopes.every(lacksNoFragment)) return undefined;
  return protocol === 'isis' ? [0] : [];
}

function neighborsByLabel(links: TopologyLink[], blocks: Block[]): Map<number, string> {
  const neighbors = new Map<number, string>();
  for (const { neighbor, sids, peerSetSids = [] } of links)
    for (const sid of [...sids, ...peerSetSids])
      for (const label of labelsOf(sid, blocks)) neighbors.set(label, sid.neighbor ?? neighbor);
  return neighbors;
}

export const ownHosts = (bindings: Binding[]): (string | undefined)[] =>
  bindings.map(({ prefix, origin }) => (origin === 'own' ? hostAddressOf(prefix) : undefined));

/** `descriptions` are those of one router in one domain. Undefined if none of them stands. */
export function buildNode(descriptions: readonly Description[]): TopologyNode | undefined {
  const scopes = standingScopes(descriptions);
  const standing = scopes.flat().filter(({ isPurged }) => !isPurged);
  if (standing.length === 0) return undefined;
  const [{ domain, router }] = standing;
  const links = scopes.flatMap(linksIn);
  const bindings = scopes.flatMap(bindingsIn);
  const addresses = distinct([
    router,
    ...standing.flatMap((each) => each.addresses ?? []),
    // A void SID still shows whose prefix it is.
    ...ownHosts(standing.flatMap((each) => each.bindings ?? [])),
    ...links.flatMap(({ locals }) => locals),
  ]);
  const blocks = advertised(scopes, addresses, 'srgb').map((block) => (blockFault(block) ? [] : block));
  const lists = advertised(scopes, addresses, 'algorithms');
  const implied = blocks.length > 0 ? impliedAlgorithms(domain, scopes) : undefined;
  const algorithms = lists.length > 0 ? distinct(lists.flat()) : implied;
  const depths = advertised(scopes, addresses, 'msd');
  const lacksFirstFragment = isIsisCapture(standing[0]) && scopes.some(([first]) => first.order > 0);
  // A producer need not export Segment Routing at all (RFC 9552 §5.1). The SRGB shows that it does.
  const isSrExported = domain.isFromIgp || blocks.length > 0;
  return {
    key: nodeKey(domain, router),
    domain,
    id: router,
    hostname: standing.find(({ hostname }) => hostname)?.hostname,
    addresses,
    blocks,
    algorithms,
    msd: depths.length > 0 ? Math.max(...depths) : undefined,
    links,
    neighborsByLabel: neighborsByLabel(links, blocks),
    // RFC 8667 §2.1, RFC 8665 §5
    bindings: bindings.filter(({ algorithm }) => algorithms?.includes(algorithm) ?? true),
    hosts: new Set(distinct(standing.flatMap(({ prefixes = [] }) => prefixes.map(hostAddressOf)))),
    advertisedHosts: distinct(
      distinct(
        standing.flatMap(({ prefixes = [], otherPrefixes = [], routePrefix }) => [
          ...prefixes,
          ...otherPrefixes,
          routePrefix,
        ]),
      ).map(hostAddressOf),
    ),
    isSilenceProof: isSrExported && !lacksFirstFragment && !standing.some(({ isIncomplete }) => isIncomplete),
    isDoubtful: standing.some(({ hasBadChecksum }) => hasBadChecksum),
  };
}
