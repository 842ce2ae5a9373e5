import { listed } from '../../wire/text.js';
import { ADDRESS_BITS, addressOf, bitsOf, numberOf, truncated } from '../bits.js';
import type { Destination } from '../description.js';
import { distinct } from '../lists.js';
import type { TopologyNode } from '../node.js';
import { Coverage } from '../paths/coverage.js';
import { isEnd, isService, type OwnedSid, srv6SidsOf, USUAL_CSID } from '../srv6.js';
import type { Device, Offer, Topology } from '../topology.js';
import { crossingOf, hopOver } from './crossing.js';
import { destinationOf, type Hop, lost, type Move, routeTo, type Unnamed } from './hop.js';
import { notFound } from './label-hop.js';

// A segment of type B: one SRv6 SID, or a container of compressed ones (RFC 9800).

export interface SidContext {
  topology: Topology;
  /** Where the segment before ends. Empty if that is not known. */
  readers: readonly Device[];
  /** The hop of the policy that has this Binding SID at one of these routers. */
  bound(sid: string, owners: readonly Device[]): Hop | undefined;
  /** Whether a SID that only its locator shows is taken for a service of these routers, and so for the end. */
  isEndpoint(owners: readonly Device[]): boolean;
  /** Set while the segments are packed containers of REPLACE-CSID. It is the SID that came last. */
  replacing: OwnedSid | undefined;
}

/** One SID of a container, and the address that its router leaves. */
interface Piece {
  hop: Hop;
  sid: bigint;
  owned?: OwnedSid;
  rest?: bigint;
}

/** RFC 9800 §4.1.1: the SIDs after the first `length` bits move up to the block. */
function shifted(address: bigint, block: number, length: number): bigint | undefined {
  const argument = bitsOf(address, length);
  return argument === 0n ? undefined : truncated(address, block) | (argument << BigInt(length - block));
}

const ownersAmong = (offers: Offer<Destination>[]): TopologyNode[] =>
  distinct(offers.filter(({ binding }) => binding.origin === 'own').map(({ node }) => node));

function hopOfSid(topology: Topology, matches: OwnedSid[], offers: Offer<Destination>[]): Hop {
  const [{ sid, behavior, algorithm, isGuess }] = matches;
  const nodes = distinct(matches.map(({ node }) => node));
  const { to, owners } = destinationOf(topology, nodes, sid);
  const approach = routeTo(to, nodes, offers, offers[0]?.binding.algorithm ?? algorithm);
  const details = { behavior, guessed: isGuess || undefined };
  const over = matches.filter(({ link, neighbor }) => link ?? neighbor);
  if (over.length > 0) {
    const hop = hopOver(
      topology,
      over.map(({ node, link, neighbor }) => crossingOf(topology, node, link, neighbor)),
    );
    return { ...hop, algorithm, moves: [approach, ...hop.moves], details: { ...hop.details, ...details } };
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
    details: { kind: 'prefix', owners, ...details },
  };
}

/** A locator tells whose a SID is, but not what it does: service SIDs and Binding SIDs are not in the IGP. */
function hopOfLocator({ topology, isEndpoint }: SidContext, offers: Offer<Destination>[], address: bigint): Hop {
  const [{ binding }] = offers;
  const nodes = ownersAmong(offers);
  const { to, owners } = destinationOf(topology, nodes, binding.prefix);
  const isLast = nodes.length > 0 && isEndpoint(topology.devicesOf(nodes));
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
function localPiece({ topology, readers, bound }: SidContext, address: bigint): Piece | undefined {
  if (readers.length !== 1) return undefined;
  const all = readers[0].nodes
    .flatMap(srv6SidsOf)
    .filter(({ block, prefix }) => bitsOf(prefix.value, 0, block) === bitsOf(address, 0, block));
  const lengthOf = ({ prefix, structure }: OwnedSid): number => prefix.length - (structure?.node ?? USUAL_CSID);
  const matches = all.filter((own) => {
    const [length, size] = [lengthOf(own), lengthOf(own) - own.block];
    const isSame =
      bitsOf(own.prefix.value, own.prefix.length - size, own.prefix.length) === bitsOf(address, own.block, length);
    return own.flavor === 'next' && size > 0 && isSame;
  });
  if (matches.length > 0) {
    const [owned] = matches;
    const rest = shifted(address, owned.block, lengthOf(owned));
    return { hop: hopOfSid(topology, matches, []), sid: owned.prefix.value, owned, rest };
  }
  for (const { block, prefix } of all.filter(({ flavor, behavior }) => flavor === 'next' && isEnd(behavior))) {
    const sid =
      prefix.value | (bitsOf(address, block, block + USUAL_CSID) << BigInt(ADDRESS_BITS - prefix.length - USUAL_CSID));
    const hop = bound(addressOf(sid), readers);
    if (hop) return { hop, sid, rest: shifted(address, block, block + USUAL_CSID) };
  }
  return undefined;
}

/** The SID at the front of an address. */
function pieceOf(context: SidContext, address: bigint): Piece | undefined {
  const { topology, readers, bound } = context;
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
    .filter((own) => !isLocal(own) || (readers.length === 1 && readers[0].nodes.includes(own.node)))
    .filter(
      ({ flavor, prefix, structure }) =>
        flavor === 'next' || bitsOf(address, prefix.length + (structure?.argument ?? 0)) === 0n,
    )
    .filter(({ flavor, prefix, behavior }) => flavor !== undefined || !isEnd(behavior) || address === prefix.value);
  const [owned] = matches;
  if (owned) {
    const rest = owned.flavor === 'next' ? shifted(address, owned.block, owned.prefix.length) : undefined;
    return { hop: hopOfSid(topology, matches, offers), sid: owned.prefix.value, owned, rest };
  }
  // A summary of the whole block is no sign that a function is another router's.
  const local = nodes.length === 0 ? localPiece(context, address) : undefined;
  return local ?? (offers.length > 0 ? { hop: hopOfLocator(context, offers, address), sid: address } : undefined);
}

/** RFC 9800 §4.2.1: the SIDs of a packed container have no block, and are read from the right. */
function unpacked(container: bigint, { block, prefix }: OwnedSid): { addresses: bigint[]; isFull: boolean } {
  const size = prefix.length - block;
  const addresses: bigint[] = [];
  const positions = size > 0 ? Math.floor(ADDRESS_BITS / size) : 0;
  for (let position = positions - 1; position >= 0; position--) {
    const csid = bitsOf(container, position * size, (position + 1) * size);
    if (csid === 0n) break;
    addresses.push(truncated(prefix.value, block) | (csid << BigInt(ADDRESS_BITS - prefix.length)));
  }
  return { addresses, isFull: addresses.length === positions };
}

function unknownSid({ topology, readers }: SidContext, address: bigint, isInContainer: boolean): Unnamed {
  const sid = addressOf(address);
  const around = readers.flatMap(({ nodes }) => nodes).filter(({ locators }) => locators.length > 0);
  const isRouted = (node: TopologyNode): boolean => topology.derived(Coverage).hasIpv6Route(node, address);
  const where = listed(readers.map(({ name }) => name));
  if (
    !around.some((node) => !node.isDoubtful && topology.derived(Coverage).isWholeAround(node)) ||
    around.some(isRouted)
  )
    return { why: `${sid} is in no locator that the input shows` };
  const detail = isInContainer
    ? 'it is what the container leaves there, and is no function of that router and in'
    : 'it is in';
  return notFound(`${sid} means nothing at ${where}`, `${detail} no locator of the IGP`);
}

/** The last SID of a container may be a service of the router that the one before leads to. */
function mayBeService(rest: bigint, { block }: OwnedSid): boolean {
  return bitsOf(rest, block + 2 * USUAL_CSID) === 0n;
}

function containerOf(context: SidContext, pieces: Piece[], rest: bigint | undefined): Hop {
  const hops = pieces.map(({ hop }) => hop);
  const last = hops[hops.length - 1];
  const whole: Hop = {
    to: last.to,
    ends: last.ends,
    moves: hops.flatMap(({ moves }) => moves),
    sids: [],
    algorithm: distinct(hops.map(({ algorithm }) => algorithm)).length === 1 ? hops[0].algorithm : undefined,
    isDoubtful: hops.some(({ isDoubtful }) => isDoubtful),
    problems: hops.flatMap(({ problems }) => problems),
    details: {
      kind: 'container',
      hops: pieces.map(({ hop: { from, to, details }, sid }) => ({
        from,
        to,
        sid: addressOf(sid),
        behavior: details?.behavior,
      })),
      rest: rest === undefined ? undefined : addressOf(rest),
      guessed: hops.some(({ details }) => details?.guessed) || undefined,
    },
  };
  if (rest === undefined) return whole;
  const readers = context.topology.devicesOf(last.ends);
  const { owned } = pieces[pieces.length - 1];
  const isLastSid = owned?.flavor === 'next' && bitsOf(rest, owned.block + USUAL_CSID) === 0n;
  if (owned && mayBeService(rest, owned) && readers.length > 0 && context.isEndpoint(readers)) return whole;
  const { why, problem } = isLastSid
    ? { why: `the input does not show what ${last.to} does with ${addressOf(rest)}`, problem: undefined }
    : unknownSid({ ...context, readers }, rest, true);
  return {
    ...whole,
    ends: [],
    moves: [...whole.moves, lost(why)],
    problems: [...whole.problems, ...distinct([problem])],
  };
}

/** `replacing` is what the next segment needs to know. */
export function sidHop(context: SidContext, sid: string): { meaning: Hop | Unnamed; replacing?: OwnedSid } {
  const { topology } = context;
  const value = numberOf(sid);
  // A headend may do the packing itself, so a whole SID is taken as one.
  const isWhole = ownersAmong(topology.locators.longestMatch(value)).length > 0;
  const packed = context.replacing && !isWhole ? unpacked(value, context.replacing) : undefined;
  const waiting = packed?.addresses.length ? packed.addresses : [value];
  const pieces: Piece[] = [];
  let { readers } = context;
  for (let address = waiting.shift(); address !== undefined; address = waiting.shift()) {
    const isEndpoint = waiting.length === 0 ? context.isEndpoint : () => false;
    const piece = pieceOf({ ...context, readers, isEndpoint }, address);
    if (piece === undefined)
      return {
        meaning: pieces.length > 0 ? containerOf(context, pieces, address) : unknownSid(context, address, false),
      };
    pieces.push(piece);
    readers = topology.devicesOf(piece.hop.ends);
    if (piece.rest !== undefined) waiting.unshift(piece.rest);
  }
  const { owned } = pieces[pieces.length - 1];
  const replacing = owned?.flavor === 'replace' && (packed?.isFull ?? true) ? owned : undefined;
  return {
    meaning: pieces.length === 1 && !packed ? pieces[0].hop : containerOf(context, pieces, undefined),
    replacing,
  };
}
