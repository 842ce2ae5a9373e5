import { nearest } from '../wire/suggest.js';
import { listed } from '../wire/text.js';

const MAX_LISTED = 20;

/** What to write in place of a word that is none of the choices. */
export function adviceOn(word: string, choices: readonly string[]): string {
  const lower = word.toLowerCase();
  // Any letter is one slip away from any other.
  const meant =
    word.length <= 2
      ? choices.find((choice) => choice.toLowerCase() === lower)
      : (nearest(word, choices) ?? choices.find((choice) => choice.toLowerCase().includes(lower)));
  if (meant) return `did you mean ${meant}?`;
  return choices.length <= MAX_LISTED
    ? `it is ${listed(choices)}`
    : 'the JSON Schema or srdissect explain lists the names';
}
