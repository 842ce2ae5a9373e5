import type { Caption } from './caption.js';
import type { Notation } from './notations/notation.js';
import type { Row, Tape } from './tape.js';

/** A stretch of a tape that the protocol takes for one thing. */
export interface Piece {
  start: number;
  end: number;
  /** About how many of its bytes the lengths in them vouch for. */
  score: number;
  /**
   * `proven`: a header and all the lengths under it fit. `fitting`: the lengths fit, but no header says where it ends.
   * `flawed`: it starts as something does. `stray`: it fits nothing.
   */
  standing: 'proven' | 'fitting' | 'flawed' | 'stray';
  hasHeader?: boolean;
  /** Its bytes are not as many as its length says. */
  isBroken?: boolean;
}

export interface Setting {
  /** Where on the tape to begin. */
  from: number;
  isOffered: boolean;
  caption(): Caption;
}

/** Takes at least one piece, and goes on until one ends with a row. */
export type Cutter<P extends Piece> = (tape: Tape, setting: Setting) => P[];

/** One way to read a site. */
export interface SiteReading<P extends Piece> extends Setting {
  tape: Tape;
  pieces: P[];
  score: number;
  /** Another notation that fits as well, and gives other bytes. */
  rival?: Notation;
}

/** In lines: how soon after broken bytes others may be the rest of them. */
export const REMNANT_DISTANCE = 3;
/** Parts fit by chance too often to be weighed against a header. */
export const WEIGHT_WITHOUT_HEADER = 1 / 128;
/** So many messages in a row bear out a layout, whatever else is on the tape. */
const CONVINCING_COUNT = 3;

export function isProven({ pieces }: SiteReading<Piece>): boolean {
  const proven = pieces.filter(({ standing }) => standing === 'proven').length;
  return proven === pieces.length || (proven >= CONVINCING_COUNT && proven > pieces.length / 2);
}

export const isStray = ({ pieces }: SiteReading<Piece>): boolean =>
  pieces.every(({ standing }) => standing === 'stray');
export const isFitting = ({ pieces }: SiteReading<Piece>): boolean => pieces[0].standing === 'fitting';
export const hasHeader = ({ pieces }: Pick<SiteReading<Piece>, 'pieces'>): boolean =>
  pieces.some((piece) => piece.hasHeader);

export function lastRowOf({ tape, pieces }: SiteReading<Piece>): Row {
  return tape.rows[tape.rowAt(pieces[pieces.length - 1].end - 1)];
}
