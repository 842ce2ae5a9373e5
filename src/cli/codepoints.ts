import { sourceOf } from '../pipeline/inputs/source.js';
import { CodepointError, resolveCodepoints } from '../protocols/codepoints.js';
import type { Codepoints } from '../wire/reader.js';
import type { Arguments } from './arguments.js';
import { readText } from './files.js';
import { UsageError } from './usage-error.js';

type Override = [name: string, code: unknown];

/** `segment: { L: 21 }` and `segment.L: 21` are the same. */
function flatten(value: object, prefix = ''): Override[] {
  return Object.entries(value).flatMap(([key, inner]): Override[] =>
    inner !== null && typeof inner === 'object' ? flatten(inner, `${prefix}${key}.`) : [[prefix + key, inner]],
  );
}

/** YAML or JSON, or lines of NAME=N as on the command line. */
async function readOverrides(path: string): Promise<Override[]> {
  const text = (await readText(sourceOf(path)))
    .replace(/\r\n?/g, '\n')
    .replaceAll('\u00a0', ' ')
    .replace(/^[ \t]*([\w.-]+)[ \t]*=[ \t]*/gm, '$1: ');
  const { parse } = await import('yaml');
  try {
    const document: unknown = parse(text, { logLevel: 'error', maxAliasCount: 0 }) ?? {};
    if (typeof document !== 'object' || Array.isArray(document))
      throw new Error('it must give each name its code, as in "segment.L: 21"');
    const overrides = flatten(document as object);
    resolveCodepoints(overrides);
    return overrides;
  } catch (error) {
    throw new UsageError(`${path}: ${(error as Error).message.split('\n')[0].replace(/:$/, '')}`);
  }
}

/** Those of the files, then those of the options, which therefore win. */
export async function codepointsFrom(args: Arguments): Promise<Codepoints> {
  const overrides: Override[] = [];
  for (const path of args.all('codepoints')) overrides.push(...(await readOverrides(path)));
  for (const option of args.all('codepoint')) {
    const [, name, code] = /^\s*([^=\s]+)\s*=\s*(.*?)\s*$/.exec(option) ?? [];
    if (name === undefined) throw new UsageError(`--codepoint takes NAME=N, such as segment.L=21, not ${option}`);
    overrides.push([name, code]);
  }
  try {
    return resolveCodepoints(overrides);
  } catch (error) {
    throw error instanceof CodepointError ? new UsageError(error.message) : error;
  }
}
