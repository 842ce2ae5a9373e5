import { blockFault } from '../protocols/igp/label-blocks.js';
import { hostAddressOf } from '../protocols/igp/prefixes.js';
import type { FlexAlgorithm } from '../protocols/igp/schema.js';
import type {
  AdvertisedPrefix,
  AdvertisedSrv6Sid,
  Capabilities,
  Depths,
  Description,
  Domain,
  PrefixBinding,
  TopologyLink,
} from './description.js';
import type { LabelRanges } from './labels.js';
import { joinLinks } from './links.js';
import { distinct, groupsOf } from './lists.js';

/** A router's part in one level or area. */
export interface Membership {
  /** The input has what would list all its links there. */
  isWhole: boolean;
  overloadedIn: number[];
  definitions: FlexAlgorithm[];
  /** By prefix. */
  metrics: Map<string, number>;
}

/** One router or LAN in one domain: what a receiver keeps of all that it advertises. */
export interface TopologyNode extends Depths {
  key: string;
  domain: Domain;
  id: string;
  isLan: boolean;
  hostname: string | undefined;
  routerIds: string[];
  addresses: string[];
  /** Its SR Global Block; several only if its levels, areas or producers disagree. */
  blocks: LabelRanges[];
  /** Undefined if they were not seen. */
  algorithms: number[] | undefined;
  /** By level or area. */
  memberships: Map<string, Membership>;
  links: TopologyLink[];
  bindings: PrefixBinding[];
  locators: AdvertisedPrefix[];
  endSids: AdvertisedSrv6Sid[];
  peerSids: AdvertisedSrv6Sid[];
  /** The host addresses for which the advertisement that would hold their SIDs was seen. */
  hosts: Set<string>;
  /** Those too of which only the prefix is known. */
  advertisedHosts: string[];
  /** What its advertisements lack, the router lacks. */
  isSilenceProof: boolean;
  /** It is a border router, and the input has only one of its levels or areas. */
  hasUnseenArea: boolean;
  /** Routers would have dropped some of what it is built from. */
  isDoubtful: boolean;
}

export function nodeKey({ key }: Domain, router: string): string {
  return `${key} ${router}`;
}

/** Other scopes are of what is flooded over one link or the whole AS, and of BGP's own links. */
export const isArea = (scope: string): boolean => /^(level|area) /.test(scope);

/** The descriptions of one level or area, lowest first. */
type Scope = Description[];

export const isIsisCapture = ({ isFromIgp, protocol }: Domain): boolean => isFromIgp && protocol === 'isis';

/** Without fragment 0, the others of an LSP are void. */
const isVoid = ([first]: Scope): boolean => first.order === 0 && first.isPurged === true;

export function standingScopes(descriptions: readonly Description[]): Scope[] {
  return groupsOf(descriptions, ({ scope }) => scope)
    .map((scope) => scope.sort((a, b) => a.order - b.order))
    .filter((scope) => !isVoid(scope));
}

function lacksNoFragment(scope: Scope): boolean {
  return !isIsisCapture(scope[0].domain) || scope.every(({ order, isIncomplete }, at) => order === at && !isIncomplete);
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
  const all = scope.flatMap(({ links = [] }) => links);
  if (!isFromIgp || protocol !== 'ospfv2') return joinLinks(all, scope);
  // RFC 7684 §3.1
  const extended = fromLowest(
    scope,
    ({ links }) => links?.filter(({ isPlain }) => !isPlain),
    (link) => `${link.linkType} ${link.neighbor} ${link.locals[0] ?? link.localInterfaceId}`,
  );
  return joinLinks([...extended, ...all.filter(({ isPlain }) => isPlain)], scope);
}

/** RFC 7684 §2.1: the lowest LSA that has a prefix speaks for it, even if it gives no SID. */
function fromLowestPrefixLsa(scope: Scope): PrefixBinding[] {
  const spokenFor = new Set<string>();
  return scope.flatMap(({ bindings = [], prefixes = [] }) => {
    const fresh = bindings.filter(({ prefix, origin }) => origin === 'mapped' || !spokenFor.has(prefix));
    for (const prefix of prefixes) spokenFor.add(prefix);
    return fresh;
  });
}

/** RFC 8666 §6: SIDs of one prefix, topology and algorithm void each other. One that moves between LSAs has no rival. */
function withoutRivals(bindings: PrefixBinding[]): PrefixBinding[] {
  return groupsOf(bindings, ({ prefix, algorithm, origin }) => `${prefix} ${algorithm} ${origin}`)
    .filter((group) => distinct(group.map(({ label, index }) => `${label} ${index}`)).length === 1)
    .flat();
}

function bindingsIn(scope: Scope): PrefixBinding[] {
  const { isFromIgp, protocol } = scope[0].domain;
  const isMapped = ({ origin }: PrefixBinding): boolean => origin === 'mapped';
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

function ownCapabilities(scope: Scope, addresses: string[]): Capabilities[] {
  return scope.flatMap((each): Capabilities[] => [
    each,
    ...(each.capabilitiesByRouterId ?? []).filter(({ routerId }) => addresses.includes(routerId)),
  ]);
}

/** The first of each scope (RFC 8667 §3, RFC 8665 §3.1). BGP-LS has no order, so there every producer is heard. */
function advertised<Key extends keyof Capabilities>(
  scopes: Scope[],
  addresses: string[],
  key: Key,
): NonNullable<Capabilities[Key]>[] {
  const valuesIn = (scope: Scope): NonNullable<Capabilities[Key]>[] => {
    const values = ownCapabilities(scope, addresses)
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

/** BGP-LS has a route for each link, so one of them is the best sign that the others are there too. */
function listsAllLinks(scope: Scope): boolean {
  const [{ domain, isOfLan }] = scope;
  if (scope.some(({ hasBadChecksum }) => hasBadChecksum) || !lacksNoFragment(scope)) return false;
  return domain.isFromIgp
    ? isOfLan || scope.some(({ isOfNode }) => isOfNode)
    : scope.some(({ links }) => links?.length);
}

function membershipIn(scope: Scope, addresses: string[]): Membership {
  return {
    isWhole: listsAllLinks(scope),
    overloadedIn: scope.flatMap(({ overloadedIn = [] }) => overloadedIn),
    definitions: ownCapabilities(scope, addresses).flatMap(({ definitions = [] }) => definitions),
    metrics: new Map(scope.flatMap(({ reached = [] }) => reached).sort(([, a], [, b]) => b - a)),
  };
}

export const ownHosts = (bindings: PrefixBinding[]): (string | undefined)[] =>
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
  const depth = (key: keyof Depths): number | undefined => {
    const depths = advertised(scopes, addresses, key);
    return depths.length > 0 ? Math.max(...depths) : undefined;
  };
  const locators = standing.flatMap((each) => each.locators ?? []);
  const isBorder =
    standing.some((each) => each.isBorder) || [...bindings, ...locators].some(({ origin }) => origin === 'relayed');
  const lacksFirstFragment = isIsisCapture(domain) && scopes.some(([first]) => first.order > 0);
  // A producer need not export Segment Routing at all (RFC 9552 §5.1). The SRGB shows that it does.
  const isSrExported = domain.isFromIgp || blocks.length > 0;
  return {
    key: nodeKey(domain, router),
    domain,
    id: router,
    isLan: standing[0].isOfLan ?? false,
    routerIds: distinct(standing.flatMap(({ routerIds = [] }) => routerIds)),
    hostname: standing.find(({ hostname }) => hostname)?.hostname,
    addresses,
    blocks,
    algorithms,
    msd: depth('msd'),
    srv6Msd: depth('srv6Msd'),
    memberships: new Map(scopes.map((scope) => [scope[0].scope, membershipIn(scope, addresses)])),
    links,
    locators,
    endSids: standing.flatMap(({ endSids = [] }) => endSids),
    peerSids: standing.flatMap(({ peerSids = [] }) => peerSids),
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
    hasUnseenArea: isBorder && scopes.filter(([first]) => isArea(first.scope)).length < 2,
    isDoubtful: standing.some(({ hasBadChecksum }) => hasBadChecksum),
  };
}
