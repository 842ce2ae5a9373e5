import { type Palette, PLAIN } from './palette.js';

/** What text for people is made to fit. */
export interface Screen extends Palette {
  /** In columns. Undefined in a pipe, unless COLUMNS is set. */
  width: number | undefined;
  isAscii: boolean;
}

export const PIPE: Screen = { ...PLAIN, width: undefined, isAscii: false };
