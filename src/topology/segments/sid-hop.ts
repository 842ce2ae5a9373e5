import { ADDRESS_BITS, addressOf, bitsOf, ipv6PrefixOf, isInPrefix, numberOf, truncated } from '../bits.js';
import type { AdvertisedPrefix } from '../description.js';
import { distinct } from '../lists.js';
import { flavorOf, isEnd, isService, type OwnedSid, srv6SidsOf, USUAL_CSID } from '../srv6.js';
import type { Device, Offer, Topology } from '../topology.js';
import { crossingOf, hopOver } from './crossing.js';
import { type AnySegment, destinationOf, type Hop, lost, type Move, ownersAmong, routeTo } from './hop.js';

// One SRv6 SID, which may stand at the front of a container of compressed ones (RFC 9800).

export interface SidContext {
  topology: Topology;
  /** Where the segment before ends. Empty if that is not known. */
  readers: readonly Device[];
  /** The hop of the policy that has this Binding SID at one of these routers. */
  bound(sid: string, owners: readonly Device[]): Hop | undefined;
  /** Whether a SID that only its locator shows is taken for a service of these routers, and so for the end. */
  isEndpoint(owners: readonly Device[]): boolean;
  /** Set while the segments are packed containers of REPLACE-CSID. It is the SID that came last. */
  replacing?: OwnedSid;
  /** What the segment itself says of its SID, or in a container of the first. */
  stated?: Pick<AnySegment, 'behavior' | 'structure'>;
}

/** One SID of a container, and the address that its router leaves. */
export interface ContainedSid {
  hop: Hop;
  sid: bigint;
  owned?: OwnedSid;
  rest?: bigint;
  /** The length of the block that `rest` starts with. */
  block?: number;
  /** Nothing advertises the lengths that it was split by. */
  isGuess?: boolean;
}

/** RFC 9800 §4.1.1: the SIDs after the first `length` bits move up to the block. */
function shifted(address: bigint, block: number, length: number): bigint | undefined {
  const argument = bitsOf(address, length);
  return argument === 0n || length <= block
    ? undefined
    : truncated(address, block) | (argument << BigInt(length - block));
}

function hopOfSid(topology: Topology, matches: OwnedSid[], offers: Offer<AdvertisedPrefix>[]): Hop {
  const [{ sid, behavior, algorithm }] = matches;
  const nodes = distinct(matches.map(({ node }) => node));
  const { to, owners } = destinationOf(topology, nodes, sid);
  // A peering SID is BGP's, and is reached by the locator that the IGP has of the same router.
  const routers = topology.devicesOf(nodes).flatMap((device) => device.nodes);
  const located = ownersAmong(offers).filter((node) => routers.includes(node));
  const approach = routeTo(
    to,
    located.length > 0 ? located : routers,
    offers,
    offers[0]?.binding.algorithm ?? algorithm,
  );
  const over = matches.filter(({ link, neighbor }) => link ?? neighbor);
  if (over.length > 0) {
    const hop = hopOver(
      topology,
      over.map(({ node, link, neighbor }) => crossingOf(topology, node, link, neighbor)),
    );
    return {
      ...hop,
      algorithm,
      mayEndAtAny: owners !== undefined,
      moves: [approach, ...hop.moves],
      details: { ...hop.details, behavior },
    };
  }
  const staysThere = isEnd(behavior) || isService(behavior);
  return {
    to,
    ends: staysThere ? nodes : [],
    moves: staysThere ? [approach] : [approach, lost(`the input does not show where ${to} sends ${sid}`)],
    sids: [],
    algorithm,
    isDoubtful: nodes.some(({ isDoubtful }) => isDoubtful),
    problems: [],
    details: { kind: 'prefix', owners, behavior },
  };
}

/** A router has an End SID in each locator of its own, if in any. One without may sum up those of another area. */
function maySumUp({ node: { endSids }, binding }: Offer<AdvertisedPrefix>): boolean {
  return endSids.length > 0 && !endSids.some(({ sid }) => isInPrefix(binding.prefix, numberOf(sid)));
}

/** RFC 8986 §10.2: 0 is reserved, and the last value leaves the behavior open. */
export const leadsOn = ({ behavior = 0 }: SidContext['stated'] = {}): boolean =>
  behavior !== 0 && behavior !== 0xffff && !isEnd(behavior) && !isService(behavior);

/** A locator tells whose a SID is, but not what it does: service SIDs and Binding SIDs are not in the IGP. */
function hopOfLocator(
  { topology, isEndpoint, stated }: SidContext,
  offers: Offer<AdvertisedPrefix>[],
  address: bigint,
): Hop {
  const [{ binding }] = offers;
  const nodes = ownersAmong(offers);
  const { to, owners } = destinationOf(topology, nodes, binding.prefix);
  const isLast =
    nodes.length > 0 && !leadsOn(stated) && !offers.some(maySumUp) && isEndpoint(topology.devicesOf(nodes));
  const moves: Move[] = [routeTo(to, nodes, offers, binding.algorithm)];
  if (!isLast) moves.push(lost(`the input does not show what ${to} does with ${addressOf(address)}`));
  return {
    to,
    ends: isLast ? nodes : [],
    moves,
    sids: [],
    algorithm: binding.algorithm,
    isDoubtful: offers.some(({ node }) => node.isDoubtful),
    problems: [],
    details: { kind: 'locator', owners },
  };
}

/** RFC 9800 §5.2: a function may follow the block at once. It then means something only to the router that reads it. */
function localPiece({ topology, readers, bound }: SidContext, address: bigint): ContainedSid | undefined {
  const all = readers
    .flatMap(({ nodes }) => nodes.flatMap(srv6SidsOf))
    .filter(({ block, prefix }) => bitsOf(prefix.value, 0, block) === bitsOf(address, 0, block));
  const lengthOf = ({ prefix, structure }: OwnedSid): number => prefix.length - (structure?.node ?? USUAL_CSID);
  const matches = all.filter((own) => {
    const [length, size] = [lengthOf(own), lengthOf(own) - own.block];
    const isSame =
      bitsOf(own.prefix.value, own.prefix.length - size, own.prefix.length) === bitsOf(address, own.block, length);
    return size > 0 && isSame && (own.flavor === 'next' || (own.flavor === 'replace' && own.packedSize === size));
  });
  if (matches.length > 0 && topology.devicesOf(matches.map(({ node }) => node)).length === readers.length) {
    const [owned] = matches;
    const { block, flavor, prefix, isGuess } = owned;
    const rest = flavor === 'next' ? shifted(address, block, lengthOf(owned)) : undefined;
    return { hop: hopOfSid(topology, matches, []), sid: prefix.value, owned, rest, block, isGuess };
  }
  if (readers.length !== 1) return undefined;
  for (const { block, prefix } of all.filter(({ flavor, behavior }) => flavor === 'next' && isEnd(behavior))) {
    const sid =
      prefix.value | (bitsOf(address, block, block + USUAL_CSID) << BigInt(ADDRESS_BITS - prefix.length - USUAL_CSID));
    const hop = bound(addressOf(sid), readers);
    if (hop) return { hop, sid, rest: shifted(address, block, block + USUAL_CSID), block };
  }
  return undefined;
}

/** The SID at the front of an address. */
export function pieceOf(context: SidContext, address: bigint): ContainedSid | undefined {
  const { topology, readers, bound, stated } = context;
  const statedBlock = flavorOf(stated?.behavior ?? 0) === 'next' ? stated?.structure?.block : undefined;
  const offers = topology.locators.longestMatch(address);
  const nodes = ownersAmong(offers);
  const advertised = topology.srv6Sids.longestMatch(address);
  const isTaken = advertised.some(
    ({ prefix, link, behavior }) => prefix.value === address && (link || isEnd(behavior)),
  );
  const binding = !isTaken && bound(addressOf(address), nodes.length > 0 ? topology.devicesOf(nodes) : readers);
  if (binding) {
    const approach = nodes.length > 0 ? [routeTo(binding.from ?? '', nodes, offers, offers[0].binding.algorithm)] : [];
    return { hop: { ...binding, moves: [...approach, ...binding.moves] }, sid: address };
  }
  const isLocal = ({ structure }: OwnedSid): boolean => structure?.node === 0 && offers.length === 0;
  const matches = advertised
    .filter((own) => !isLocal(own) || readers.some((reader) => reader.nodes.includes(own.node)))
    .filter(
      ({ flavor, prefix, structure }) =>
        flavor === 'next' || bitsOf(address, prefix.length + (structure?.argument ?? 0)) === 0n,
    )
    .filter(({ flavor, prefix, behavior }) => flavor !== undefined || !isEnd(behavior) || address === prefix.value);
  const [owned] = matches;
  if (owned && (!isLocal(owned) || topology.devicesOf(matches.map(({ node }) => node)).length === readers.length)) {
    const block = (owned.isGuess ? statedBlock : undefined) ?? owned.block;
    const rest = owned.flavor === 'next' ? shifted(address, block, owned.prefix.length) : undefined;
    const isGuess = owned.isGuess && statedBlock === undefined;
    return { hop: hopOfSid(topology, matches, offers), sid: owned.prefix.value, owned, rest, block, isGuess };
  }
  // A summary of the whole block is no sign that a function is another router's.
  const local = nodes.length === 0 ? localPiece(context, address) : undefined;
  if (local || offers.length === 0) return local;
  const [{ value, length }] = ipv6PrefixOf(offers[0].binding.prefix);
  const { behavior = 0, structure } = stated ?? {};
  const isStated = statedBlock !== undefined && isEnd(behavior) && statedBlock + (structure?.node ?? 0) === length;
  if (!isStated || nodes.length === 0 || nodes.some(({ endSids }) => endSids.length > 0))
    return { hop: hopOfLocator(context, offers, address), sid: address };
  // The sender's word on the flavor has to do where the input has no End SID of the router.
  const hop = hopOfLocator({ ...context, isEndpoint: () => true }, offers, value);
  return { hop, sid: value, rest: shifted(address, statedBlock, length), block: statedBlock };
}
