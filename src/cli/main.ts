import { createRequire } from 'node:module';
import { LimitError, TopicError } from '../api/errors.js';
import { Output } from '../render/output.js';
import { NO_CODEPOINTS } from '../wire/reader.js';
import { printable } from '../wire/text.js';
import { type Arguments, parseArguments } from './arguments.js';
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
  completion: () => import('./commands/completion.js'),
  help: () => import('./commands/help.js'),
};

const version = (): string => (createRequire(import.meta.url)('srdissect/package.json') as { version: string }).version;

/** As in tshark, -q gives way to a view that is asked for. With `-w -`, standard output is the capture's. */
function isQuiet(args: Arguments): boolean {
  const asksForView = (['field', 'json', 'T', 'summary', 'verbose', 'hex'] as const).some((name) => args.has(name));
  return (args.has('q') && !asksForView) || args.last('w') === '-';
}

function writerFor(args: Arguments, { stdout }: Terminal): Terminal['stdout'] {
  if (isQuiet(args)) return () => {};
  if (!args.has('w')) return stdout;
  // The excerpt is still wanted when a reader such as head has seen enough.
  return (bytes) => {
    try {
      stdout(bytes);
    } catch (error) {
      if (!(error instanceof ReaderLeft)) throw error;
    }
  };
}

async function dispatch(
  argv: readonly string[],
  terminal: Terminal,
  output: Output,
  say: (message: string) => void,
): Promise<number> {
  if (argv[0] === '--get-yargs-completions') {
    output.text(await (await import('./completions.js')).completions(argv.slice(1)));
    return EXIT.ok;
  }
  const args = await parseArguments(argv);
  const screen = await screenOf(terminal, { color: args.choice('color'), ascii: args.has('ascii') });
  if (args.has('help') || argv.length === 0) {
    output.text(await (await import('./help.js')).helpText(args.command, screen.width));
    if (argv.length === 0) throw new UsageError('name an input, or - for standard input');
    return EXIT.ok;
  }
  if (args.has('version')) {
    output.text(`srdissect ${version()}\n`);
    return EXIT.ok;
  }
  const movesCodepoints = args.has('codepoint') || args.has('codepoints');
  const codepoints = movesCodepoints ? await (await import('./codepoints.js')).codepointsFrom(args) : NO_CODEPOINTS;
  const { run } = await LOADERS[args.command]();
  output.write = writerFor(args, terminal);
  return run({ args, terminal, output, screen, codepoints, say });
}

/** Resolves to the exit status, with all output written. */
export async function main(argv: readonly string[], terminal: Terminal = processTerminal): Promise<number> {
  const output = new Output(terminal.stdout);
  // An argument may be at fault, so this cannot wait for them to be parsed.
  const ascii = argv.includes('--ascii');
  const say = (message: string): void => {
    output.flush();
    terminal.stderr(remarkFor(terminal, ascii, printable(message)));
  };
  try {
    try {
      return await dispatch(argv, terminal, output, say);
    } finally {
      output.flush();
    }
  } catch (error) {
    if (error instanceof ReaderLeft) return EXIT.ok;
    if (error instanceof UsageError || error instanceof LimitError || error instanceof TopicError) say(error.message);
    else if (terminal.env.SRDISSECT_DEBUG) throw error;
    else say(`internal error: ${error}; this is a bug, and SRDISSECT_DEBUG=1 shows where`);
    if (error instanceof UsageError && error.detail) terminal.stderr(error.detail);
    return EXIT.trouble;
  }
}
