import type { SingleBar } from 'cli-progress';
import type { Source } from '../pipeline/inputs/source.js';
import type { Totals } from '../protocols/totals.js';
import { grouped } from '../wire/text.js';

const DELAY_MS = 1000;
/** With its words, the bar fits 60 columns. It is drawn in ASCII, so it suits every terminal. */
const BAR_SIZE = 24;

/** A bar on standard error that appears once reading has taken a while, and leaves nothing behind. */
export class Progress {
  private readonly startedAt = performance.now();
  private bar: SingleBar | undefined;

  /** Without a size to measure against there is no bar. */
  static of(sources: readonly Source[]): Progress | undefined {
    const total = sources.reduce((sum, { size }) => sum + (size ?? Number.NaN), 0);
    return total > 0 ? new Progress(total) : undefined;
  }

  private constructor(private readonly total: number) {}

  async update({ bytes, frames }: Totals): Promise<void> {
    if (this.bar === undefined) {
      if (performance.now() - this.startedAt < DELAY_MS) return;
      const { default: library } = await import('cli-progress');
      this.bar = new library.SingleBar(
        { format: 'Reading [{bar}] {percentage}%  {frames}', barsize: BAR_SIZE, clearOnComplete: true, linewrap: true },
        library.Presets.legacy,
      );
      this.bar.start(this.total, bytes, { frames: '' });
    }
    this.bar.update(bytes, { frames: frames > 0 ? `${grouped(frames)} frames` : '' });
  }

  stop(): void {
    this.bar?.stop();
  }
}
