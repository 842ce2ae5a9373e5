import { writeSync } from 'node:fs';
import { isatty } from 'node:tty';
import { describeSystemError } from '../pipeline/source.js';
import { UsageError } from './usage-error.js';

/** All that a command knows of the world outside, so that tests can stand in for it. */
export interface Terminal {
  stdin(): AsyncIterable<Uint8Array>;
  stdout(bytes: Buffer): void;
  stderr(text: string): void;
  isTty: { stdin: boolean; stdout: boolean; stderr: boolean };
  env: Readonly<Record<string, string | undefined>>;
  /** Resolves at the first Ctrl-C. */
  interruption(): Promise<void>;
}

/** Whoever reads the output has seen enough, as `head` does. */
export class ReaderLeft extends Error {}

const pause = new Int32Array(new SharedArrayBuffer(4));

/** Blocking is the back-pressure: while a slow reader lags, nothing more is decoded. */
function writeAll(descriptor: number, bytes: Buffer): void {
  for (let at = 0, waitMs = 0.05; at < bytes.length; ) {
    try {
      at += writeSync(descriptor, bytes, at);
      waitMs = 0.05;
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'EPIPE' || code === 'ECONNRESET' || code === 'EOF') throw new ReaderLeft();
      if (code !== 'EAGAIN') throw new UsageError(`cannot write the output: ${describeSystemError(error)}`);
      // Another process has made the pipe non-blocking.
      Atomics.wait(pause, 0, 0, waitMs);
      waitMs = Math.min(2 * waitMs, 20);
    }
  }
}

/** The Windows console needs Node's own stream to show UTF-8. */
function write(descriptor: 1 | 2, bytes: Buffer): void {
  if (process.platform === 'win32' && isatty(descriptor))
    (descriptor === 1 ? process.stdout : process.stderr).write(bytes.toString());
  else writeAll(descriptor, bytes);
}

export const processTerminal: Terminal = {
  stdin: () => process.stdin,
  stdout: (bytes) => write(1, bytes),
  stderr(text) {
    try {
      write(2, Buffer.from(text));
    } catch {
      // There is nowhere left to say so.
    }
  },
  isTty: { stdin: isatty(0), stdout: isatty(1), stderr: isatty(2) },
  env: process.env,
  interruption: () => new Promise((resolve) => process.once('SIGINT', () => resolve())),
};
