import { unicodeEscape } from '../wire/text.js';
import type { Screen } from './screen.js';

/** Every character above 127 that our own words use. Each takes one column. */
export const STAND_INS: Readonly<Record<string, string>> = {
  '✓': '[+]',
  '○': '[o]',
  '✗': '[x]',
  '⚠': '[!]',
  ℹ: '[i]',
  '→': '->',
  '←': '<-',
  '⇒': '=>',
  '›': '>',
  '·': '-',
  '…': '...',
  '§': 'section ',
  µ: 'u',
  '│': '|',
  '├': '|',
  '└': '`',
  '─': '-',
};

const ABOVE_127 = /[\u0080-\uffff]/g;
const QUOTATION_OR_ABOVE_127 = /"(?:[^"\\\n]|\\.)*"|[\u0080-\uffff]/g;

/** What stands in quotes is from the capture, so an arrow there is not one of ours. */
const inAscii = (match: string): string => STAND_INS[match] ?? match.replace(ABOVE_127, unicodeEscape);

/** In the characters that the screen has. This changes a text's width, so it comes before any measuring. */
export function spelled(text: string, { isAscii }: Screen): string {
  return isAscii ? text.replace(QUOTATION_OR_ABOVE_127, inAscii) : text;
}
