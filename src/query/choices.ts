import { ORIGINS } from '../protocols/bgp/attribute-types.js';
import { MESSAGE_CODES } from '../protocols/bgp/header.js';
import { segmentTypes } from '../protocols/sr-policy/segments.js';
import { actions, severities } from '../wire/finding.js';
import { nearest } from '../wire/suggest.js';
import { listed } from '../wire/text.js';

// What is known of a closed set of values beyond its members. A set is recognised by them, whatever its field is named.

/** Each lowest first. */
const SCALES: (readonly string[])[] = [severities.toReversed(), ['ok', ...actions]];
const SEGMENT_LETTERS = [...segmentTypes.keys()].sort();

/** Names that a number on the wire stands for. */
const CODES: [name: string, code: number][] = [
  ...Object.entries(MESSAGE_CODES),
  ...ORIGINS.map((name, code): [string, number] => [name, code]),
];

const MAX_LISTED = 20;

/** The choices that have an order, lowest first. Undefined if they have none. */
export function scaleOf(choices: readonly string[]): readonly string[] | undefined {
  if (SEGMENT_LETTERS.every((letter) => choices.includes(letter))) return SEGMENT_LETTERS;
  return SCALES.find((scale) => choices.every((choice) => scale.includes(choice)));
}

export function choiceWithCode(choices: readonly string[], code: number | undefined): string | undefined {
  return CODES.find(([name, own]) => own === code && choices.includes(name))?.[0];
}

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
