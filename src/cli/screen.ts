import { colorPalette, PLAIN } from '../render/palette.js';
import type { Screen } from '../render/screen.js';
import type { Terminal } from './terminal.js';

export interface ScreenChoices {
  color: 'auto' | 'always' | 'never';
  ascii: boolean;
}

/** Standard output, as the options and the environment describe it. */
export async function screenOf({ env, isTty }: Terminal, { color, ascii }: ScreenChoices): Promise<Screen> {
  const isColored = color === 'auto' ? isTty.stdout && !env.NO_COLOR && env.TERM !== 'dumb' : color === 'always';
  return { ...(isColored ? await colorPalette() : PLAIN), width: Number(env.COLUMNS) || undefined, isAscii: ascii };
}

/** A line for standard error. `message` is printable. */
export function remarkFor(_terminal: Terminal, _ascii: boolean, message: string): string {
  return `srdissect: ${message}\n`;
}
