import { hostAddressOf } from '../../protocols/igp/prefixes.js';
import { isIpv6 } from '../../wire/address.js';
import { listed } from '../../wire/text.js';
import { isInTopologyOf } from '../label-use.js';
import { indexOfLabel } from '../labels.js';
import { type LinkSid, LinkSids, linkSidsAt } from '../link-sids.js';
import { distinct } from '../lists.js';
import { isDefaultTopology } from '../multi-topology.js';
import { isArea, isIsisCapture, type TopologyNode } from '../node.js';
import { Coverage } from '../paths/coverage.js';
import type { Device, Offer, Topology } from '../topology.js';
import { crossingOf, hopOver } from './crossing.js';
import { destinationOf, type Hop, notFound, ownersAmong, routeTo, staysOutOf, type Unnamed } from './hop.js';

// A segment of type A: a bare label, which means what the router that reads it makes of it (RFC 8660 §2.4).

/** A label, or the index that PCEP may give in its place. */
export type MplsSid = { label: number; index?: undefined } | { label?: undefined; index: number };

export const describeMplsSid = ({ label, index }: MplsSid): string =>
  label === undefined ? `index ${index}` : `label ${label}`;

function linkHop(topology: Topology, uses: readonly LinkSid[]): Hop {
  const hop = hopOver(
    topology,
    uses.map(({ node, link, sid }) => crossingOf(topology, node, link, sid.neighbor)),
  );
  return { ...hop, algorithm: uses[0].sid.algorithm };
}

function indexesAt({ blocks }: TopologyNode, { label, index }: MplsSid): number[] {
  return label === undefined ? [index] : distinct(blocks.map((block) => indexOfLabel(block, label)));
}

/** `offers` all have one index. */
function prefixSidHop(topology: Topology, offers: Offer[], sid: MplsSid): Hop | Unnamed {
  const direct = offers.filter(({ binding }) => binding.origin !== 'mapped');
  const counting = direct.length > 0 ? direct : offers;
  const prefixes = distinct(
    counting.map(({ binding: { prefix, algorithm } }) => prefix + (algorithm ? ` in algorithm ${algorithm}` : '')),
  );
  if (prefixes.length > 1)
    return {
      why: `${describeMplsSid(sid)} is the SID of ${listed(prefixes, 'and of')}, and routers choose between them`,
    };
  const [
    {
      binding: { prefix, algorithm },
    },
  ] = counting;
  const own = ownersAmong(counting);
  const ends = own.length > 0 ? own : topology.owners(hostAddressOf(prefix));
  const { to, owners } = destinationOf(topology, ends, hostAddressOf(prefix) ?? prefix);
  return {
    to,
    ends,
    moves: [routeTo(to, ends, counting, algorithm)],
    sids: [],
    algorithm,
    isDoubtful: counting.some(({ node }) => node.isDoubtful),
    problems: [],
    details: { kind: 'prefix', owners },
  };
}

/** A Prefix-SID of the default topology means the same to every router of its domain and algorithm, so its hop is made once. */
class PrefixSidHops {
  private readonly byDomain = new Map<string, Map<number, Hop>>();

  commonAt(node: TopologyNode, index: number): Hop | undefined {
    const hop = this.byDomain.get(node.domain.key)?.get(index);
    return hop?.algorithm && staysOutOf(node, hop.algorithm) ? undefined : hop;
  }

  keep({ domain }: TopologyNode, index: number, hop: Hop): void {
    this.byDomain.set(domain.key, (this.byDomain.get(domain.key) ?? new Map()).set(index, hop));
  }
}

function inGlobalBlock(topology: Topology, node: TopologyNode, sid: MplsSid): Hop | Unnamed | undefined {
  const indexes = indexesAt(node, sid);
  const known = indexes.length === 1 ? topology.derived(PrefixSidHops).commonAt(node, indexes[0]) : undefined;
  if (known) return known;
  const all = indexes.flatMap((index) => topology.offersAt(node.domain, index));
  const offers = all.filter(({ binding }) => isInTopologyOf(node, binding));
  if (offers.length === 0) {
    const uses = indexes.flatMap((index) => topology.derived(LinkSids).withIndex(node.domain, index));
    if (uses.length === 0) return undefined;
    const hop = linkHop(topology, uses);
    return { ...hop, moves: [routeTo(hop.from ?? '', [uses[0].node], [], 0), ...hop.moves] };
  }
  const usable = offers.filter(({ binding }) => binding.algorithm === 0 || !staysOutOf(node, binding.algorithm));
  if (usable.length > 0) {
    const hop = prefixSidHop(topology, usable, sid);
    const isCommon =
      usable.length === all.length &&
      indexes.length === 1 &&
      all.every(({ binding }) => isDefaultTopology(binding.mtId, node.domain, isIpv6(binding.prefix)));
    if (isCommon && 'to' in hop) topology.derived(PrefixSidHops).keep(node, indexes[0], hop);
    // Areas that do not hear of each other may well use one index.
    const heard = 'why' in hop ? usable.filter((offer) => topology.derived(Coverage).hears(node, offer)) : [];
    return heard.length > 0 ? prefixSidHop(topology, heard, sid) : hop;
  }
  const [{ binding }] = offers;
  const why = `${describeMplsSid(sid)} means nothing at ${topology.nameOf(node)}`;
  const detail = `it is the SID of ${binding.prefix} in algorithm ${binding.algorithm}, in which that router takes no part`;
  return node.isDoubtful
    ? { why: `what is known of ${topology.nameOf(node)} has a wrong checksum` }
    : notFound(why, detail);
}

/** Undefined if none of the router's advertisements has it. */
function readAt(topology: Topology, { nodes }: Device, sid: MplsSid): Hop | Unnamed | undefined {
  for (const node of nodes) {
    const uses = sid.label === undefined ? [] : linkSidsAt(node, sid.label);
    if (uses.length > 0) return linkHop(topology, uses);
    const meaning = inGlobalBlock(topology, node, sid);
    if (meaning) return meaning;
    const binding = node.bindings.find(({ label }) => label !== undefined && label === sid.label);
    if (binding) return prefixSidHop(topology, [{ node, binding }], sid);
  }
  return undefined;
}

/** Undefined if it means nothing that is advertised to any of the readers. */
export function labelHop(topology: Topology, sid: MplsSid, readers: readonly Device[]): Hop | Unnamed | undefined {
  const meanings = readers.map((reader) => readAt(topology, reader, sid));
  if (meanings.length === 1) return meanings[0];
  const gist = (meaning: Hop | Unnamed | undefined): string | undefined =>
    meaning && ('why' in meaning ? meaning.why : `${meaning.from} ${meaning.to} ${meaning.algorithm}`);
  if (meanings.every((each) => gist(each) === gist(meanings[0]))) return meanings[0];
  const names = listed(
    readers.map(({ name }) => name),
    'and',
  );
  return { why: `${describeMplsSid(sid)} does not mean the same at ${names}, which share the traffic` };
}

/** For a headend that the topology lacks: what the label is, if every SR Global Block that has it agrees. */
export function guessedHop(topology: Topology, sid: MplsSid): Hop | undefined {
  const { label } = sid;
  const indexes =
    label === undefined ? [sid.index] : distinct(topology.globalBlocks.map((block) => indexOfLabel(block, label)));
  const offers = indexes.length === 1 ? topology.offersAnywhere(indexes[0]) : [];
  const hop = offers.length > 0 ? prefixSidHop(topology, offers, sid) : undefined;
  return hop && 'to' in hop ? hop : undefined;
}

/** Whether every Adj-SID of the router would be in the input. */
function showsItsLinks({ domain, links, memberships, isSilenceProof }: TopologyNode): boolean {
  const isListed = [...memberships].every(([scope, { isWhole }]) => isWhole || !isArea(scope));
  const haveRoom = isIsisCapture(domain) || links.every(({ isWhole, isRouted }) => isWhole || !isRouted);
  return isSilenceProof && isListed && haveRoom && links.length > 0;
}

function whoseItIs(topology: Topology, sid: MplsSid, reader: Device): string {
  if (sid.label === undefined) return '';
  const links = distinct(
    topology
      .derived(LinkSids)
      .withLabel(sid.label)
      .slice(0, 8)
      .map((use) => {
        const { from, to } = linkHop(topology, [use]);
        return `${from} → ${to}`;
      }),
  );
  if (links.length === 1) return `; it is the Adj-SID of ${links[0]}`;
  const isInBlock = reader.nodes.some((node) => indexesAt(node, sid).length > 0);
  const guess = isInBlock ? undefined : guessedHop(topology, sid);
  return guess ? `; in the SR Global Block of other routers it stands for ${guess.to}` : '';
}

/** For a label that no advertisement and no Binding SID gives a meaning at `reader`. */
export function unknownLabel(topology: Topology, sid: MplsSid, reader: Device): Unnamed {
  const what = describeMplsSid(sid);
  const capable = reader.nodes.filter(({ blocks }) => blocks.length > 0);
  if (capable.length === 0 || reader.nodes.some(({ isDoubtful }) => isDoubtful))
    return { why: `the input has no sound SR Global Block of ${reader.name}, which reads ${what}` };
  if (reader.nodes.some(({ hasUnseenArea }) => hasUnseenArea))
    return { why: `${what} may be of an area of ${reader.name} that the input lacks` };
  const nothing = `${what} means nothing at ${reader.name}`;
  const inBlock = capable.filter((node) => indexesAt(node, sid).length > 0);
  if (inBlock.length === 0) {
    if (!capable.some(showsItsLinks)) return { why: `${what} is not among what the input shows of ${reader.name}` };
    return notFound(
      nothing,
      `it is outside that router's SR Global Block, and the input shows no such Adj-SID, peering SID or Binding SID there${whoseItIs(topology, sid, reader)}`,
    );
  }
  const [index] = indexesAt(inBlock[0], sid);
  return inBlock.some((node) => topology.derived(Coverage).isWholeAround(node))
    ? notFound(nothing, `no router advertises index ${index}${whoseItIs(topology, sid, reader)}`)
    : { why: `${what} may be the SID of a router that the input lacks` };
}
