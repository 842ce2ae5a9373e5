import type { Command } from '../context.js';
import { EXIT, UsageError } from '../usage-error.js';
import { newParser } from '../yargs.js';

export const run: Command = async ({ args, output }) => {
  if (args.operands.length > 0)
    throw new UsageError('completion takes no operand; the script is for zsh if SHELL says so, and otherwise for bash');
  newParser()
    .completion('completion')
    .parse(['completion'], {}, (_error, _values, script) => output.text(`${script}\n`));
  return EXIT.ok;
};
