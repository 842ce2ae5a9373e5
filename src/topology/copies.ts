import { compareText } from '../net/addresses.js';
import { elapsed, type Moment } from '../net/moment.js';
import type { Advertisement } from '../protocols/igp/schema.js';
import { DO_NOT_AGE, MAX_AGE } from '../protocols/ospf/packet.js';
import type { Description } from './description.js';

/** IS-IS: how long routers keep the header of a purged LSP. */
const ZERO_AGE_LIFETIME = 60;
/** RFC 2328 appendix B: the least time between two originations of one LSA. */
const MIN_LS_INTERVAL = 5;
const INITIAL_SEQUENCE = 0x80000001 | 0;
const MAX_COPIES = 8;

export interface CopyContent {
  description: Description;
  /** Equal for equal descriptions. */
  signature: string;
}

/** One instance of an LSP, LSA or BGP-LS route, or its removal. */
export interface Copy {
  content: CopyContent | undefined;
  moment: Moment;
  /** What a router compares, most significant first. BGP-LS has nothing of the kind. */
  rank: number[];
  isRemoval: boolean;
  /** For how many seconds routers keep it, and so refuse a copy of lower rank. */
  heldFor: number;
  /** OSPF: it is the first instance of an LSA, which a router sends as soon as a flush is acknowledged. */
  isInitial?: boolean;
}

export function contentOf(description: Description | undefined): CopyContent | undefined {
  return description && { description, signature: JSON.stringify(description) };
}

export function copyOfLsp(lsp: Advertisement, content: CopyContent | undefined, moment: Moment): Copy {
  const { sequence, badChecksum, lifetime = 0, purged = false } = lsp;
  const rank = [Number(!badChecksum), sequence, Number(purged)];
  return { content, moment, rank, isRemoval: purged, heldFor: lifetime + ZERO_AGE_LIFETIME };
}

export function copyOfLsa(lsa: Advertisement, content: CopyContent | undefined, moment: Moment): Copy {
  const { badChecksum, checksum = 0, age = 0, purged = false } = lsa;
  // RFC 2328 §12.1.6: the number is signed.
  const sequence = lsa.sequence | 0;
  const lifetime = age & DO_NOT_AGE ? Number.POSITIVE_INFINITY : MAX_AGE - age;
  return {
    content,
    moment,
    // RFC 2328 §13.1. No router compares wrong checksums.
    rank: [Number(!badChecksum), sequence, badChecksum ? 0 : checksum, Number(purged)],
    isRemoval: purged,
    heldFor: purged ? MIN_LS_INTERVAL : lifetime,
    isInitial: sequence === INITIAL_SEQUENCE,
  };
}

export function copyOfRoute(content: CopyContent | undefined, moment: Moment): Copy {
  return { content, moment, rank: [], isRemoval: content === undefined, heldFor: 0 };
}

function compareRanks(a: Copy, b: Copy): number {
  const step = a.rank.findIndex((value, index) => value !== b.rank[index]);
  return step < 0 ? 0 : a.rank[step] - b.rank[step];
}

/** Within an input the order of reading decides; between inputs, the time. */
function compareMoments(read: Copy, known: Copy): number {
  return read.moment.input === known.moment.input ? 1 : elapsed(known.moment, read.moment);
}

/** Positive if the copy just read makes a known one irrelevant, negative if the reverse, zero if neither. */
function precedence(read: Copy, known: Copy): number {
  const [rank, time] = [compareRanks(read, known), compareMoments(read, known)];
  if (rank * time < 0) return 0;
  // Where nothing else tells, the content does, so that the order of the inputs cannot.
  return rank || time || compareText(read.content?.signature ?? '', known.content?.signature ?? '') || 1;
}

/**
 * A later copy of lower rank counts once the earlier one is gone (RFC 2328 §13, §14), which another input may yet show.
 * So a copy is kept until one comes that is both as late and as high. They are oldest first, and nearly always one.
 */
export function withCopy(copies: readonly Copy[], read: Copy): readonly Copy[] {
  if (copies.some((known) => precedence(read, known) < 0)) return copies;
  const kept = [...copies.filter((known) => precedence(read, known) === 0), read].sort((a, b) => compareRanks(b, a));
  if (kept.length > MAX_COPIES) kept.splice(currentCopy(kept) === kept[0] ? 1 : 0, 1);
  return kept;
}

function succeeds(later: Copy, earlier: Copy): boolean {
  const isRestart = earlier.isRemoval && later.isInitial === true && !earlier.isInitial;
  return isRestart || elapsed(earlier.moment, later.moment) >= earlier.heldFor;
}

/** The copy that routers hold in the end. */
export function currentCopy(copies: readonly Copy[]): Copy {
  return copies.reduce((held, next) => (succeeds(next, held) ? next : held));
}
