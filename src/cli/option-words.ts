import { didYouMean } from '../wire/suggest.js';
import { printable } from '../wire/text.js';
import { OPTIONS, optionNamed, spelled } from './options.js';
import { CAPTURE_OPTIONS, capturePipe, lackingOption } from './tshark-options.js';
import { UsageError } from './usage-error.js';

// yargs takes -ecolor for six options, looks a name such as `constructor` up in its own objects, and takes `--json=yes`
// for false. So the words are taken apart and checked before it sees them.

const takesValue = (key: string): boolean =>
  optionNamed(key)?.[1].type === 'string' || lackingOption(key)?.takesValue === true;

/** As getopt reads it: the first letter that takes a value takes the rest of the word. */
function takenApart(word: string): string[] {
  const [letter, rest] = [word[1], word.slice(2)];
  if (rest === '') return [word];
  if (rest.startsWith('=') && !takesValue(letter)) return [`-${word}`];
  if (!takesValue(letter)) return [`-${letter}`, ...takenApart(`-${rest}`)];
  const value = rest.replace(/^=/, '');
  return value.startsWith('-') && value !== '-' ? [`--${letter}=${value}`] : [`-${letter}`, value];
}

function unknown(key: string, value: string | undefined, words: readonly string[]): UsageError {
  const advice = lackingOption(key)?.advise(value);
  if (advice) {
    const pipe = CAPTURE_OPTIONS.includes(key) ? `  ${printable(capturePipe(words))}\n` : '';
    return new UsageError(`there is no ${spelled(key)}; ${advice}${pipe && ':'}`, pipe);
  }
  const longNames = Object.keys(OPTIONS).filter((name) => name.length > 1);
  const hint = key.length > 1 ? didYouMean(spelled(key), longNames.map(spelled)) : '';
  return new UsageError(`unknown option ${spelled(key)}${hint || '; see srdissect --help'}`);
}

/** Throws `UsageError` for an option that no command has. */
export function checkedWords(args: readonly string[]): string[] {
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  const words = args.slice(0, end).flatMap((word) => {
    if (!/^-2?[a-z]/i.test(word)) return word;
    if (word.length > 3 && optionNamed(word.slice(1)))
      throw new UsageError(`unknown option ${word}; did you mean -${word}?`);
    return takenApart(word);
  });
  for (const [at, word] of words.entries()) {
    const [, key, value] = /^(?:--|-(?=[a-z2]$))([^=]+)(?:=(.*))?$/is.exec(word) ?? [];
    if (key === undefined) continue;
    const [name, spec] = optionNamed(key) ?? [];
    if (name === undefined) throw unknown(key, value ?? words[at + 1], words);
    if (spec?.type === 'boolean' && ![undefined, 'true', 'false'].includes(value))
      throw new UsageError(`${spelled(name)} takes no value`);
  }
  return [...words, ...args.slice(end)];
}
