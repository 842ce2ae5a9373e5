import type { Phrase } from '../data.js';

export const MARKS = { error: '✗', warning: '⚠', note: 'ℹ', '': '' };

export const hexOffset = (offset: number): string => offset.toString(16).padStart(4, '0');
export const lineOf = (content: readonly Phrase[]): string => content.map(([, text]) => text).join('');

/** An opaque value can be 130,000 digits long. */
export const clipped = (text: string, length: number): string =>
  text.length > length ? `${text.slice(0, length)}…` : text;
