import { folded } from '../render/fit.js';
import { colorPalette, PLAIN } from '../render/palette.js';
import type { Screen } from '../render/screen.js';
import type { Terminal } from './terminal.js';

export interface ScreenChoices {
  color: 'auto' | 'always' | 'never';
  ascii: boolean;
}

/** A narrower terminal gets lines of this width, and folds them itself. */
const LEAST_WIDTH = 40;

function columnsOf(terminal: Terminal, stream: 'stdout' | 'stderr'): number | undefined {
  const { COLUMNS = '' } = terminal.env;
  const columns = (/^\d+$/.test(COLUMNS) && Number(COLUMNS)) || terminal.columns(stream);
  return columns && Math.max(columns, LEAST_WIDTH);
}

/** POSIX.1-2017 XBD §8.2 gives the order. Where no locale is set, as on Windows, UTF-8 is the likelier. */
function lacksUtf8({ LC_ALL, LC_CTYPE, LANG }: Terminal['env']): boolean {
  const locale = LC_ALL || LC_CTYPE || LANG;
  return !!locale && !/utf-?8/i.test(locale);
}

function plainScreenOf(terminal: Terminal, stream: 'stdout' | 'stderr', ascii: boolean): Screen {
  return { ...PLAIN, width: columnsOf(terminal, stream), isAscii: ascii || lacksUtf8(terminal.env) };
}

/** Standard output, as the options and the environment describe it. */
export async function screenOf(terminal: Terminal, { color, ascii }: ScreenChoices): Promise<Screen> {
  const { env, isTty } = terminal;
  const isColored = color === 'auto' ? isTty.stdout && !env.NO_COLOR && env.TERM !== 'dumb' : color === 'always';
  return { ...plainScreenOf(terminal, 'stdout', ascii), ...(isColored ? await colorPalette() : PLAIN) };
}

export const errorScreenOf = (terminal: Terminal, ascii: boolean): Screen => plainScreenOf(terminal, 'stderr', ascii);

/** A line for standard error. `message` is printable. */
export function remarkFor(terminal: Terminal, ascii: boolean, message: string): string {
  return folded(`srdissect: ${message}`, 2, errorScreenOf(terminal, ascii));
}
