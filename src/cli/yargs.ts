import { createRequire } from 'node:module';
import type { Argv } from 'yargs';

/** The CommonJS build of yargs is one file, and loads in half the time of the ES modules. */
export function newParser(): Argv {
  const yargs = createRequire(import.meta.url)('yargs/yargs') as () => Argv;
  return yargs().scriptName('srdissect').locale('en').help(false).version(false).exitProcess(false);
}
