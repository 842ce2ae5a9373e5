import { behaviorName } from '../protocols/sr-policy/names.js';
import { ADDRESS_BITS, bitsOf, holds, type Ipv6Prefix, ipv6PrefixOf, isInPrefix, numberOf } from './bits.js';
import type { AdvertisedSrv6Sid, TopologyLink } from './description.js';
import type { TopologyNode } from './node.js';

/** RFC 9800 §4.1: the lengths that every implementation of NEXT-CSID supports. */
export const [USUAL_BLOCK, USUAL_CSID] = [32, 16];

/** An SRv6 SID as its router matches it. */
export interface OwnedSid extends AdvertisedSrv6Sid {
  node: TopologyNode;
  /** Of an End.X SID. */
  link?: TopologyLink;
  /** Its block, node and function. */
  prefix: Ipv6Prefix;
  flavor: 'next' | 'replace' | undefined;
  block: number;
  /** The bits that each SID after it takes in a container of REPLACE-CSID. */
  packedSize: number;
  /** It is compressed, and its lengths are not advertised. */
  isGuess: boolean;
}

export function flavorOf(behavior: number): OwnedSid['flavor'] {
  const name = behaviorName(behavior) ?? '';
  return name.includes('NEXT-') ? 'next' : name.includes('REPLACE-') ? 'replace' : undefined;
}

/** It looks up the next segment where it is, and does nothing else. */
export const isEnd = (behavior: number): boolean => /^End(\.T)?( |$)/.test(behaviorName(behavior) ?? '');

/** It takes the outer header off, so the path ends there. */
export const isService = (behavior: number): boolean => /^End\.D[XT]/.test(behaviorName(behavior) ?? '');

function lengthOf({ structure, behavior }: AdvertisedSrv6Sid, value: bigint, locator: number | undefined): number {
  const isNext = flavorOf(behavior) === 'next';
  if (structure === undefined && !isNext) return ADDRESS_BITS;
  const ofNode = structure ? structure.block + structure.node : (locator ?? USUAL_BLOCK + USUAL_CSID);
  const whole = Math.min(ofNode + (structure?.function ?? USUAL_CSID), ADDRESS_BITS);
  // FRR gives a node's own SID the function length of its locator, but a zero would end the container (RFC 9800 §5).
  const length = isNext && bitsOf(value, ofNode, whole) === 0n ? ofNode : whole;
  return length === 0 || length > ADDRESS_BITS || bitsOf(value, length) !== 0n ? ADDRESS_BITS : length;
}

/** RFC 9352 §8, RFC 9513 §9: an End.X SID counts only in a locator of its router and algorithm. */
function isOutOfPlace(node: TopologyNode, value: bigint, algorithm: number): boolean {
  const own = node.locators.filter(({ prefix }) => isInPrefix(prefix, value));
  return own.length > 0 && own.every((locator) => locator.algorithm !== algorithm);
}

/** RFC 9800 §6.4: one SID of 16 bits marks its locator, and all SIDs in it, as using CSIDs of that size. */
function isOfShortCsids({ endSids }: TopologyNode, value: bigint): boolean {
  return endSids.some(
    ({ sid, behavior, structure }) =>
      structure !== undefined &&
      structure.node + structure.function === USUAL_CSID &&
      flavorOf(behavior) === 'replace' &&
      holds({ value: numberOf(sid), length: structure.block + USUAL_CSID }, value),
  );
}

export function srv6SidsOf(node: TopologyNode): OwnedSid[] {
  const all: [AdvertisedSrv6Sid, TopologyLink?][] = [...node.endSids, ...node.peerSids].map((sid) => [sid]);
  for (const link of node.links) for (const sid of link.endXSids ?? []) all.push([sid, link]);
  if (all.length === 0) return [];
  const locators = node.locators.flatMap(({ prefix }) => ipv6PrefixOf(prefix));
  return all.flatMap(([sid, link]) => {
    const value = numberOf(sid.sid);
    if (link && isOutOfPlace(node, value, sid.algorithm)) return [];
    const length = lengthOf(sid, value, locators.find((locator) => holds(locator, value))?.length);
    const flavor = flavorOf(sid.behavior);
    const block = sid.structure?.block ?? USUAL_BLOCK;
    const packedSize = isOfShortCsids(node, value) ? USUAL_CSID : length - block;
    const isGuess = flavor !== undefined && !sid.structure;
    return { ...sid, node, link, prefix: { value, length }, flavor, block, packedSize, isGuess };
  });
}
