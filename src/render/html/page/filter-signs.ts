import { RELATIONS } from '../../../query/comparisons.js';
import { FUNCTION_NAMES } from '../../../query/functions.js';

// What shows that a text was meant as a filter, whether or not it is a sound one.

const OPTION = /^(\s*-Y(?:\s+|$|(?=['"]))(['"]?))(.*?)\2?\s*$/s;
const SYMBOL = new RegExp(`[=<>!~&|^{]|\\b(${FUNCTION_NAMES.join('|')})\\(`);
const OPERATOR_WORDS = [
  ...RELATIONS.flatMap(({ spellings }) => spellings),
  ...['and', 'or', 'xor', 'not', 'in', 'contains', 'matches'],
];

const outsideQuotes = (text: string): string => text.replace(/"[^"]*"?/g, ' ');

/** The expression in `-Y '…'`, as a shell would pass it on, and the column where it starts. */
export function argumentOfY(text: string): { expression: string; start: number } | undefined {
  const [, before, quote, inside] = OPTION.exec(text) ?? [];
  if (before === undefined) return undefined;
  return { expression: quote === '"' ? inside.replace(/\\(["\\$`])/g, '$1') : inside, start: before.length };
}

export const hasOperatorSymbol = (text: string): boolean => SYMBOL.test(outsideQuotes(text));

/** A weaker sign than a symbol, since "not usable" has one too. */
export function hasOperatorWord(text: string): boolean {
  const words = outsideQuotes(text).toLowerCase().split(/\s+/);
  return words.some((word) => OPERATOR_WORDS.includes(word));
}

/** Where a filter has its first field, up to the first dot. */
export const leadingName = (text: string): string => /^(?:[\s(]|not\b)*(\w*)/i.exec(text)?.[1] ?? '';
