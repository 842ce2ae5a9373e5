import { didYouMean } from '../../wire/suggest.js';
import { commandNamed } from '../arguments.js';
import type { Command } from '../context.js';
import { helpText } from '../help.js';
import { COMMANDS } from '../options.js';
import { EXIT, UsageError } from '../usage-error.js';

export const run: Command = async ({ args, output, screen }) => {
  const name = args.operands.join(' ');
  const command = name === '' ? 'dissect' : commandNamed(name);
  if (command === undefined) {
    const hint = didYouMean(name, Object.keys(COMMANDS).slice(1)) || `; for a topic, try srdissect explain ${name}`;
    throw new UsageError(`there is no command named ${name}${hint}`);
  }
  output.text(await helpText(command, screen.width));
  return EXIT.ok;
};
