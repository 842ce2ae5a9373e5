import { Output } from '../render/output.js';
import { NO_CODEPOINTS } from '../wire/reader.js';
import { printable } from '../wire/text.js';
import { helpText, parseArguments, version } from './arguments.js';
import type { Command } from './context.js';
import type { CommandName } from './options.js';
import { remarkFor, screenOf } from './screen.js';
import { processTerminal, ReaderLeft, type Terminal } from './terminal.js';
import { EXIT, UsageError } from './usage-error.js';

/** Each command loads only the code that it needs. */
const LOADERS: Record<CommandName, () => Promise<{ run: Command }>> = {
  dissect: () => import('./commands/dissect.js'),
  check: () => import('./commands/check.js'),
  policies: () => import('./commands/policies.js'),
  requests: () => import('./commands/requests.js'),
  topology: () => import('./commands/topology.js'),
  explain: () => import('./commands/explain.js'),
  craft: () => import('./commands/craft.js'),
};

async function dispatch(argv: readonly string[], terminal: Terminal, output: Output): Promise<number> {
  const args = parseArguments(argv);
  if (args.has('help') || args.has('version')) {
    output.text(args.has('help') ? await helpText(args.command) : `srdissect ${version()}\n`);
    return EXIT.ok;
  }
  const screen = await screenOf(terminal, {
    color: args.choice('color', ['auto', 'always', 'never']),
    ascii: args.has('ascii'),
  });
  const movesCodepoints = args.has('codepoint') || args.has('codepoints');
  const codepoints = movesCodepoints ? await (await import('./codepoints.js')).codepointsFrom(args) : NO_CODEPOINTS;
  const say = (message: string): void => {
    output.flush();
    terminal.stderr(remarkFor(terminal, screen.isAscii, printable(message)));
  };
  const { run } = await LOADERS[args.command]();
  return run({ args, terminal, output, screen, codepoints, say });
}

/** Resolves to the exit status, with all output written. */
export async function main(argv: readonly string[], terminal: Terminal = processTerminal): Promise<number> {
  const output = new Output(terminal.stdout);
  try {
    try {
      return await dispatch(argv, terminal, output);
    } finally {
      output.flush();
    }
  } catch (error) {
    if (error instanceof ReaderLeft) return EXIT.ok;
    if (error instanceof UsageError) terminal.stderr(`srdissect: ${printable(error.message)}\n${error.detail}`);
    else if (terminal.env.SRDISSECT_DEBUG) throw error;
    else
      terminal.stderr(
        `srdissect: internal error: ${printable(String(error))}; this is a bug, and SRDISSECT_DEBUG=1 shows where\n`,
      );
    return EXIT.trouble;
  }
}
