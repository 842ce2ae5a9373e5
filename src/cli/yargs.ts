import type { Argv } from 'yargs';
import yargs from 'yargs/yargs';
import { OPTIONS, type OptionSpec, spelled } from './options.js';
import { UsageError } from './usage-error.js';

export const newParser = (): Argv =>
  yargs().scriptName('srdissect').locale('en').help(false).version(false).exitProcess(false);

/** The options by name, and the operands. */
export function parseWords(words: string[]): { operands: string[]; values: Record<string, unknown> } {
  const options = Object.entries<OptionSpec>(OPTIONS).map(([name, { type, alias }]) => [
    name,
    { type, alias, requiresArg: type === 'string' },
  ]);
  // Operands are taken from `_`: as declared positionals, yargs would drop a lone dash.
  const {
    _: positional,
    $0: _script,
    ...values
  } = newParser()
    .options(Object.fromEntries(options))
    .parserConfiguration({
      'parse-positional-numbers': false,
      'parse-numbers': false,
      'camel-case-expansion': false,
      'dot-notation': false,
      'boolean-negation': false,
      'nargs-eats-options': false,
    })
    .fail((message) => {
      throw new UsageError(
        message.replace(/^Not enough arguments following: (.*)/, (_, key: string) => `${spelled(key)} needs a value`),
      );
    })
    .parseSync(words);
  return { operands: positional.map(String), values };
}
