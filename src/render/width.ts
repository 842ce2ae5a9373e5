import { createRequire } from 'node:module';
import type stringWidth from 'string-width';
import { STAND_INS } from './ascii.js';

export const ESCAPE = '\u001b';
export const STYLE = new RegExp(`${ESCAPE}\\[\\d+m`, 'g');

const FOREIGN = new RegExp(`[^ -~${Object.keys(STAND_INS).join('')}]+`, 'g');

let library: typeof stringWidth | undefined;

/** string-width is slow to load and to run, so it is asked only about foreign text. */
function foreignWidth(text: string): number {
  library ??= createRequire(import.meta.url)('string-width') as typeof stringWidth;
  return library(text);
}

export const unstyled = (text: string): string => (text.includes(ESCAPE) ? text.replace(STYLE, '') : text);

/** In columns. */
export function widthOf(text: string): number {
  const bare = unstyled(text);
  return bare.match(FOREIGN)?.reduce((sum, run) => sum + foreignWidth(run) - run.length, bare.length) ?? bare.length;
}

export const padded = (text: string, width: number): string => text + ' '.repeat(Math.max(width - widthOf(text), 0));
