import type { Piece } from '../../../paste/reading.js';
import type { Fragment } from '../../../protocols/bgp/fragment.js';
import type { StreamProtocol } from '../../../protocols/protocol.js';
import type { Rule } from '../../../wire/finding.js';

/** Why pasted bytes do not add up, and how many of them can be read all the same. */
export interface PasteDamage {
  rule: Rule;
  message: string;
  readable: number;
  missing?: number;
}

export type FindContent =
  | { kind: 'message'; protocol: StreamProtocol }
  | { kind: 'fragment'; fragment: Fragment }
  | { kind: 'packet'; linkType: number; length: number }
  /** `candidates`: what it fits, if that is several things. */
  | { kind: 'stray'; candidates?: string[] };

/** What a piece of pasted text was taken for. */
export type Find = Piece &
  FindContent & {
    bytes: Buffer;
    damage?: PasteDamage;
    /** It stops early, but is a record all the same. */
    shortfall?: PasteDamage;
  };

/** Added to the score of bytes that end just where their lengths say. */
export const EXACT_BONUS = 32;
