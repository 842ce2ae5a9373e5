import { compareText } from '../net/addresses.js';
import type { Description, TopologyLink } from './description.js';
import { isSameLink } from './links.js';
import { distinct, groupsOf } from './lists.js';
import { buildNode, standingScopes, type TopologyNode } from './node.js';
import { type RouterTrace, type RouterTraces, tracesOf } from './traces.js';

/** A link that has only lost an address or its BGP-LS attribute is still there. */
function mayRemain(old: TopologyLink, toSameNeighbor: TopologyLink[] = []): boolean {
  const keepsPeers = ({ isWhole, sids }: TopologyLink): boolean =>
    !isWhole || old.sids.every((peer) => sids.some(({ neighbor }) => neighbor === peer.neighbor));
  return toSameNeighbor.some((link) => !link.isPlain && isSameLink(old, link) !== false && keepsPeers(link));
}

/** In an order that does not depend on that of the inputs. Void fragments are lost though their copies count. */
function lostTraces(
  descriptions: Description[],
  standing: Description[],
  past: RouterTraces | undefined,
): RouterTrace[] {
  if (past === undefined && standing.length === descriptions.length) return [];
  const kept = tracesOf(standing);
  return [...new Map([...(past?.traces ?? []), ...tracesOf(descriptions)])]
    .filter(([signature]) => !kept.has(signature))
    .sort(([a], [b]) => compareText(a, b))
    .map(([, trace]) => trace);
}

/**
 * What a router has withdrawn, as a node with only those `links` and `hosts`, and every address that it ever had.
 * `descriptions` are its current ones, and `node` is built from them.
 */
export function buildRemnant(
  descriptions: Description[],
  node: TopologyNode | undefined,
  past: RouterTraces | undefined,
): TopologyNode | undefined {
  const standing = standingScopes(descriptions).flat();
  // What is missing may be in the part that cannot be read.
  if (standing.some(({ isIncomplete, hasBadChecksum }) => isIncomplete || hasBadChecksum)) return undefined;
  const lost = lostTraces(descriptions, standing, past);
  if (lost.length === 0) return undefined;
  const all = (key: Exclude<keyof RouterTrace, 'link'>): string[] => distinct(lost.map((trace) => trace[key]));
  const byNeighbor = new Map(groupsOf(node?.links ?? [], (link) => link.neighbor).map((to) => [to[0].neighbor, to]));
  const { domain, router } = past ?? descriptions[0];
  const remnant = buildNode([
    {
      domain,
      router,
      scope: '',
      order: 0,
      hostname: node?.hostname ?? all('hostname').at(0),
      addresses: [...(node?.addresses ?? []), ...all('address')],
      links: distinct(lost.map(({ link }) => link)).filter((link) => !mayRemain(link, byNeighbor.get(link.neighbor))),
    },
  ]);
  return remnant && { ...remnant, hosts: new Set([...all('host'), ...(node ? [] : all('nodeAddress'))]) };
}
