import type { Output } from '../render/output.js';
import type { Screen } from '../render/screen.js';
import type { Codepoints } from '../wire/reader.js';
import type { Arguments } from './arguments.js';
import type { Terminal } from './terminal.js';

/** What every command is given. */
export interface Context {
  args: Arguments;
  terminal: Terminal;
  output: Output;
  screen: Screen;
  codepoints: Codepoints;
  /** A line on standard error, after all the output so far. */
  say(message: string): void;
}

/** Resolves to the exit status. */
export type Command = (context: Context) => Promise<number>;
