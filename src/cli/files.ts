import { isUtf8 } from 'node:buffer';
import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { InputError } from '../capture/input-error.js';
import { textEncodingOf } from '../paste/text-lines.js';
import { chunksOf, describeSystemError, type Source, sourceOf } from '../pipeline/inputs/source.js';
import { didYouMean } from '../wire/suggest.js';
import type { Arguments } from './arguments.js';
import type { Context } from './context.js';
import { isPlainlyBytes, mayBeBytes, type OperandOptions } from './operand-bytes.js';
import { COMMANDS } from './options.js';
import type { Terminal } from './terminal.js';
import { UsageError } from './usage-error.js';

const MAX_TEXT_SIZE = 400 << 20;

export function sourceNamed(operand: string, terminal: Terminal): Source {
  return operand === '-' ? { name: 'standard input', size: undefined, open: terminal.stdin } : sourceOf(operand);
}

/** Operands that name no file and plainly are bytes become a text. Several in a row are one, as a shell splits hex. */
export function sourcesNamed(
  operands: readonly string[],
  open: (name: string) => Source,
  options: OperandOptions,
): Source[] {
  const runs: { words: string[]; isOpen: boolean; isFile: boolean }[] = [];
  for (const operand of operands) {
    const isFile = operand === '-' || existsSync(operand);
    const isOpen = !isFile && mayBeBytes(operand);
    const last = runs.at(-1);
    if (isOpen && last?.isOpen) last.words.push(operand);
    else runs.push({ words: [operand], isOpen, isFile });
  }
  return runs.flatMap(({ words, isFile }) => {
    const text = words.join(' ');
    return !isFile && isPlainlyBytes(text, options)
      ? sourceOf(Buffer.from(`${text}\n`), 'the command line')
      : words.map(open);
  });
}

/** Why a file cannot be read. It is not opened, since that would wait for the writer of a pipe. */
function faultOf(path: string): string | undefined {
  try {
    accessSync(path, constants.R_OK);
    return statSync(path).isDirectory() ? 'it is a directory' : undefined;
  } catch (error) {
    return describeSystemError(error);
  }
}

/** tshark takes what follows its options for a filter. */
function filterHint(name: string, args: Arguments): string {
  const isAfterFile = args.has('r') && args.operands.includes(name) && !/\/|\.(pcap|cap)/.test(name);
  return isAfterFile || /[=!<>]=|&&/.test(name) ? '; if it is a filter, put -Y before it' : '';
}

/** Those of -r, then the operands. Throws before any is read if one cannot be. */
export function checkedSources(context: Context, options: OperandOptions): Source[] {
  const { args, terminal, say } = context;
  const complaints: string[] = [];
  const open = (name: string): Source => {
    const fault = name === '-' ? undefined : faultOf(name);
    const meant =
      fault && args.command === 'dissect' && name === args.operands[0]
        ? didYouMean(name, Object.keys(COMMANDS).slice(1))
        : '';
    if (fault) complaints.push(`${name}: ${fault}${meant || filterHint(name, args)}`);
    return sourceNamed(name, terminal);
  };
  const sources = [...args.all('r').map(open), ...sourcesNamed(args.operands, open, options)];
  if (sources.length === 0) throw new UsageError('name an input, or - for standard input; see srdissect --help');
  const last = complaints.pop();
  for (const complaint of complaints) say(complaint);
  if (last) throw new UsageError(last);
  return sources;
}

export async function readText(source: Source): Promise<string> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of chunksOf(source)) {
      size += chunk.length;
      if (size > MAX_TEXT_SIZE) throw new InputError(`it is larger than the limit of ${MAX_TEXT_SIZE >> 20} MiB`);
      chunks.push(chunk);
    }
    const bytes = Buffer.concat(chunks);
    const encoding = textEncodingOf(bytes);
    if (encoding === undefined) throw new InputError('it is not text in UTF-8 or UTF-16');
    return decodeStrictly(bytes, encoding);
  } catch (error) {
    throw error instanceof InputError ? new UsageError(`${source.name}: ${error.message}`) : error;
  }
}

/** A legacy code page cannot be told from another, and a guess would change the names that get encoded. */
function decodeStrictly(bytes: Buffer, encoding: string): string {
  const text = new TextDecoder(encoding).decode(bytes);
  if (encoding !== 'utf-8' || isUtf8(bytes)) return text;
  throw new InputError(
    `line ${text.slice(0, text.indexOf('\ufffd')).split('\n').length} is not UTF-8; save the file as UTF-8`,
  );
}
