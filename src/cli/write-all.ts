import { writeSync } from 'node:fs';

const pause = new Int32Array(new SharedArrayBuffer(4));

/** Blocks until all is written. That is the back-pressure: while a slow reader lags, nothing more is decoded. */
export function writeAll(descriptor: number, bytes: Uint8Array, onFull?: () => void): void {
  for (let at = 0, waitMs = 0.05; at < bytes.length; ) {
    try {
      at += writeSync(descriptor, bytes, at);
      waitMs = 0.05;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      // The pipe is non-blocking, perhaps by the act of another process.
      onFull?.();
      Atomics.wait(pause, 0, 0, waitMs);
      waitMs = Math.min(2 * waitMs, 20);
    }
  }
}
