import type { ApplicationAttributes, LinkAttributes, LinkSrlgs } from '../protocols/igp/schema.js';
import type { Description, TopologyLink } from './description.js';
import { distinct, distinctBy, groupsOf } from './lists.js';

// One link is told of in parts: by OSPF in three kinds of LSA, and by IS-IS in as many entries as it takes.

type Ends = Pick<TopologyLink, 'locals' | 'localInterfaceId'>;

/** Undefined where the two have no kind of identifier in common. */
export function isSameLink(a: Ends, b: Ends): boolean | undefined {
  // Unnumbered links all borrow one address, so the IDs come first.
  if (a.localInterfaceId && b.localInterfaceId) return a.localInterfaceId === b.localInterfaceId;
  return a.locals.length > 0 && b.locals.length > 0
    ? a.locals.some((address) => b.locals.includes(address))
    : undefined;
}

/** Each key from the first that has it. */
function firstOfEach<Item extends object>(items: readonly (Item | undefined)[]): Item {
  const entries = items.flatMap((item) => Object.entries(item ?? {})).filter(([, value]) => value !== undefined);
  return Object.fromEntries(entries.reverse()) as Item;
}

function joined(parts: TopologyLink[]): TopologyLink {
  if (parts.length === 1) return parts[0];
  const all = <Item>(itemsOf: (link: TopologyLink) => Item[] | undefined): Item[] => {
    const items = parts.flatMap((part) => itemsOf(part) ?? []);
    return distinctBy(items, (item) => JSON.stringify(item));
  };
  return {
    ...firstOfEach(parts),
    metric: parts.find(({ isRouted, metric }) => isRouted && metric !== undefined)?.metric,
    attributes: firstOfEach(parts.map(({ attributes }) => attributes)),
    locals: all(({ locals }) => locals),
    remotes: all(({ remotes }) => remotes),
    applications: all(({ applications }) => applications),
    sids: all(({ sids }) => sids),
    endXSids: all(({ endXSids }) => endXSids),
    isRouted: parts.some(({ isRouted }) => isRouted),
    isWhole: parts.some(({ isWhole }) => isWhole),
    isPlain: parts.every(({ isPlain }) => isPlain),
    hasStrangers: parts.some(({ hasStrangers, isPlain }) => hasStrangers && !isPlain),
  };
}

/** The one among `links` that `ends` names. Without identifiers, only a sole link will do. */
function matchAmong<Item>(links: readonly Item[], endsOf: (link: Item) => Ends, ends: Ends): Item | undefined {
  const possible = links.filter((link) => isSameLink(endsOf(link), ends) !== false);
  return possible.find((link) => isSameLink(endsOf(link), ends)) ?? (possible.length === 1 ? possible[0] : undefined);
}

/** Of the parts that lead to one neighbor. Two routed entries without identifiers are parallel links. */
function joinParallel(parts: TopologyLink[]): TopologyLink[] {
  if (parts.length === 1) return parts;
  const links: TopologyLink[][] = [];
  for (const part of [...parts.filter(({ isRouted }) => isRouted), ...parts.filter(({ isRouted }) => !isRouted)]) {
    const match = matchAmong(links, ([first]) => first, part);
    const isAnother = match && part.isRouted && !part.lan && !isSameLink(match[0], part);
    if (match && !isAnother) match.push(part);
    else links.push([part]);
  }
  return links.map(joined);
}

function withSrlgs(link: TopologyLink, { srlgs, applications, anyApplication, legacy }: LinkSrlgs): TopologyLink {
  const { attributes } = link;
  if (applications === undefined)
    return { ...link, attributes: { ...attributes, srlgs: distinct([...(attributes?.srlgs ?? []), ...srlgs]) } };
  return { ...link, riskGroups: [...(link.riskGroups ?? []), { applications, anyApplication, legacy, srlgs }] };
}

/** IS-IS names the link again beside its SRLGs (RFC 5307 §1.3, RFC 9479 §4.3). */
function addSrlgs(links: TopologyLink[], entry: LinkSrlgs): void {
  const { localAddress, otherLocalAddresses = [], localInterfaceId } = entry;
  const ends = { locals: distinct([localAddress, ...otherLocalAddresses]), localInterfaceId };
  const toNeighbor = links.filter(({ neighbor }) => neighbor === entry.neighbor);
  for (const inTopology of groupsOf(toNeighbor, ({ mtId }) => mtId)) {
    const link = matchAmong(inTopology, (each) => each, ends);
    if (link) links[links.indexOf(link)] = withSrlgs(link, entry);
  }
}

/** `parts` are the links that the descriptions of one router give in one level or area. */
export function joinLinks(parts: TopologyLink[], descriptions: readonly Description[]): TopologyLink[] {
  const links = groupsOf(parts, ({ neighbor, lan, mtId = 0 }) => `${lan ?? neighbor} ${mtId}`).flatMap(joinParallel);
  for (const { linkSrlgs = [] } of descriptions) for (const entry of linkSrlgs) addSrlgs(links, entry);
  return links;
}

/** SR Policy, or Flexible Algorithm. */
type Application = 'S' | 'X';

function chosenAmong(entries: ApplicationAttributes[], link: TopologyLink, application: Application): LinkAttributes[] {
  const own = entries.filter(({ applications }) => applications.includes(application));
  const chosen = own.length > 0 ? own : entries.filter(({ anyApplication }) => anyApplication);
  // RFC 9479 §6.1, RFC 9350 §12: SR Policy is older than these advertisements, and Flexible Algorithm is not.
  const isLegacy = chosen.length === 0 ? application === 'S' : chosen.some(({ legacy }) => legacy);
  return isLegacy ? [link.attributes ?? {}] : chosen;
}

/** The attributes that one application sees on a link (RFC 9479 §4.2, RFC 9492 §5). */
export function attributesFor(link: TopologyLink, application: Application): LinkAttributes {
  const { applications = [], riskGroups } = link;
  const chosen = chosenAmong(applications, link, application);
  const attributes = chosen.length === 1 ? chosen[0] : firstOfEach(chosen);
  const srlgs = riskGroups
    ? chosenAmong(riskGroups, link, application).flatMap((each) => each.srlgs ?? [])
    : application === 'S' && attributes.srlgs === undefined && link.attributes?.srlgs;
  return srlgs ? { ...attributes, srlgs: distinct(srlgs) } : attributes;
}

/** 32 to a word. Where both forms are given, the short one stands for the first word (RFC 7308 §2.3.1). */
export function groupsIn({ adminGroup, extendedAdminGroups = [] }: LinkAttributes): number[] {
  return adminGroup === undefined ? extendedAdminGroups : [adminGroup, ...extendedAdminGroups.slice(1)];
}

interface Affinities {
  excludeAny?: readonly number[];
  includeAny?: readonly number[];
  includeAll?: readonly number[];
}

/** The first rule that a link in these groups breaks. An empty mask lets every link pass. */
export function brokenAffinity(groups: readonly number[], affinities: Affinities): keyof Affinities | undefined {
  const { excludeAny = [], includeAny = [], includeAll = [] } = affinities;
  const isMet = (word: number, at: number): boolean => (word & (groups[at] ?? 0)) !== 0;
  if (excludeAny.some(isMet)) return 'excludeAny';
  if (includeAny.some(Boolean) && !includeAny.some(isMet)) return 'includeAny';
  return includeAll.some((word, at) => (word & ~(groups[at] ?? 0)) !== 0) ? 'includeAll' : undefined;
}
