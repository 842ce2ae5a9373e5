import { Output } from '../render/output.js';
import { colorPalette, PLAIN } from '../render/palette.js';
import { NO_CODEPOINTS } from '../wire/reader.js';
import { printable } from '../wire/text.js';
import { type Arguments, helpText, parseArguments, version } from './arguments.js';
import type { Command } from './context.js';
import type { CommandName } from './options.js';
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

function wantsColor(args: Arguments, { env, isTty }: Terminal): boolean {
  const choice = args.choice('color', ['auto', 'always', 'never']);
  return choice === 'auto' ? isTty.stdout && !env.NO_COLOR && env.TERM !== 'dumb' : choice === 'always';
}

async function dispatch(argv: readonly string[], terminal: Terminal, output: Output): Promise<number> {
  const args = parseArguments(argv);
  if (args.has('help') || args.has('version')) {
    output.text(args.has('help') ? await helpText(args.command) : `srdissect ${version()}\n`);
    return EXIT.ok;
  }
  const palette = wantsColor(args, terminal) ? await colorPalette() : PLAIN;
  const movesCodepoints = args.has('codepoint') || args.has('codepoints');
  const codepoints = movesCodepoints ? await (await import('./codepoints.js')).codepointsFrom(args) : NO_CODEPOINTS;
  const say = (message: string): void => {
    output.flush();
    terminal.stderr(`srdissect: ${printable(message)}\n`);
  };
  const { run } = await LOADERS[args.command]();
  return run({ args, terminal, output, palette, codepoints, say });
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
