import { fstatSync } from 'node:fs';
import { describeSystemError } from '../pipeline/inputs/source.js';
import { UsageError } from './usage-error.js';
import { writeAll } from './write-all.js';

/** All that a command knows of the world outside, so that tests can stand in for it. */
export interface Terminal {
  stdin(): AsyncIterable<Uint8Array>;
  stdout(bytes: Buffer): void;
  stderr(text: string): void;
  isTty: { stdout: boolean; stderr: boolean };
  /** Undefined unless the stream is a terminal that knows its size. */
  columns(stream: 'stdout' | 'stderr'): number | undefined;
  env: Readonly<Record<string, string | undefined>>;
  /** Resolves at the first Ctrl-C. */
  interruption(): Promise<void>;
}

/** Whoever reads the output has seen enough, as `head` does. */
export class ReaderLeft extends Error {}

/** Node's streams take long to load, so they are asked only about a device. Windows has a console that is none. */
function isTerminal(descriptor: number, stream: 'stdout' | 'stderr'): boolean {
  return (process.platform === 'win32' || fstatSync(descriptor).isCharacterDevice()) && process[stream].isTTY === true;
}

const isTty = { stdout: isTerminal(1, 'stdout'), stderr: isTerminal(2, 'stderr') };

/** Node makes a pipe non-blocking as soon as anything looks at process.stdout, and yargs does. */
function makeBlocking(): void {
  (process.stdout as { _handle?: { setBlocking?(blocking: boolean): void } })._handle?.setBlocking?.(true);
}

function writeOutput(bytes: Buffer): void {
  try {
    writeAll(1, bytes, makeBlocking);
  } catch (error) {
    const { code = '' } = error as NodeJS.ErrnoException;
    throw ['EPIPE', 'ECONNRESET', 'EOF'].includes(code)
      ? new ReaderLeft()
      : new UsageError(`cannot write the output: ${describeSystemError(error)}`);
  }
}

// A terminal gets Node's own streams, which the Windows console needs in order to show UTF-8.
export const processTerminal: Terminal = {
  stdin: () => process.stdin,
  stdout: isTty.stdout ? (bytes) => process.stdout.write(bytes.toString()) : writeOutput,
  stderr(text) {
    try {
      if (isTty.stderr) process.stderr.write(text);
      else writeAll(2, Buffer.from(text));
    } catch {
      // There is nowhere left to say so.
    }
  },
  isTty,
  columns: (stream) => (isTty[stream] && process[stream].columns) || undefined,
  env: process.env,
  interruption: () => new Promise((resolve) => process.once('SIGINT', () => resolve())),
};
