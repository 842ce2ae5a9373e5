import { ADDRESS_BITS, addressOf, bitsOf, holds, numberOf, truncated } from '../bits.js';
import { distinct } from '../lists.js';
import type { TopologyNode } from '../node.js';
import { Coverage } from '../paths/coverage.js';
import { type OwnedSid, srv6SidsOf, USUAL_CSID } from '../srv6.js';
import { type Hop, lost, namesOf, notFound, ownersAmong, type Unnamed } from './hop.js';
import { landingOf, type Position } from './landing.js';
import { type ContainedSid, leadsOn, pieceOf, type SidContext } from './sid-hop.js';

// A segment of type B: as many SIDs as its address holds (RFC 9800).

/** RFC 9800 §4.2.1: the SIDs of a packed container have no block, and are read from the right. */
function unpacked(
  container: bigint,
  { block, prefix, packedSize: size }: OwnedSid,
): { addresses: bigint[]; isFull: boolean } {
  const addresses: bigint[] = [];
  const positions = size > 0 ? Math.floor(ADDRESS_BITS / size) : 0;
  for (let position = positions - 1; position >= 0; position--) {
    const csid = bitsOf(container, position * size, (position + 1) * size);
    if (csid === 0n) break;
    addresses.push(truncated(prefix.value, block) | (csid << BigInt(ADDRESS_BITS - block - size)));
  }
  return { addresses, isFull: addresses.length === positions };
}

/** By custom, the CSIDs from here up are each router's own (RFC 9800 §5.2): links, services and Binding SIDs. */
const FIRST_LOCAL_CSID = 0xe000n;

function mayBeLocal(node: TopologyNode, address: bigint): boolean {
  return srv6SidsOf(node).some(
    ({ flavor, block, prefix }) =>
      flavor !== undefined &&
      holds({ value: prefix.value, length: block }, address) &&
      bitsOf(address, block, block + USUAL_CSID) >= FIRST_LOCAL_CSID,
  );
}

function unknownSid({ topology, readers }: SidContext, address: bigint, isInContainer: boolean): Unnamed {
  const sid = addressOf(address);
  const around = readers.flatMap(({ nodes }) => nodes).filter(({ locators }) => locators.length > 0);
  const isRouted = (node: TopologyNode): boolean => topology.derived(Coverage).hasIpv6Route(node, address);
  const where = namesOf(readers);
  if (around.some((node) => mayBeLocal(node, address)))
    return { why: `the input does not show what ${where} does with ${sid}` };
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

function containerOf(context: SidContext, pieces: ContainedSid[], rest: bigint | undefined): Hop {
  const hops = pieces.map(({ hop }) => hop);
  const last = hops[hops.length - 1];
  const isGuess = pieces.some((piece) => piece.isGuess);
  const whole: Hop = {
    to: last.to,
    ends: last.ends,
    mayEndAtAny: last.mayEndAtAny,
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
      guessed: isGuess || undefined,
    },
  };
  if (rest === undefined) return whole;
  const readers = context.topology.devicesOf(last.ends);
  const { block } = pieces[pieces.length - 1];
  const fitsIn = (csids: number): boolean => block !== undefined && bitsOf(rest, block + csids * USUAL_CSID) === 0n;
  // The last SID may be a service of the router that the one before leads to, and may be twice as wide.
  if (fitsIn(2) && !leadsOn(context.stated) && readers.length > 0 && context.isEndpoint(readers)) return whole;
  const { why, problem }: Unnamed =
    fitsIn(1) || isGuess || leadsOn(context.stated)
      ? { why: `the input does not show what ${last.to} does with ${addressOf(rest)}` }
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
  const pieces: ContainedSid[] = [];
  let position: Position = { routers: context.readers, isExact: context.readers.length === 1 };
  for (let address = waiting.shift(); address !== undefined; address = waiting.shift()) {
    const isEndpoint = waiting.length === 0 ? context.isEndpoint : () => false;
    const piece = pieceOf({ ...context, readers: position.routers, isEndpoint }, address);
    if (piece === undefined)
      return {
        meaning: pieces.length > 0 ? containerOf(context, pieces, address) : unknownSid(context, address, false),
      };
    position = landingOf(topology, position, piece.hop);
    const ends = position.routers.flatMap(({ nodes }) => nodes);
    pieces.push({ ...piece, hop: { ...piece.hop, ends, mayEndAtAny: !position.isExact } });
    if (piece.rest !== undefined) waiting.unshift(piece.rest);
  }
  const { owned } = pieces[pieces.length - 1];
  const replacing = owned?.flavor === 'replace' && (packed?.isFull ?? true) ? owned : undefined;
  return {
    meaning: pieces.length === 1 && !packed ? pieces[0].hop : containerOf(context, pieces, undefined),
    replacing,
  };
}
