import type { InputError } from '../capture/input-error.js';
import type { Source } from '../pipeline/inputs/source.js';
import { Pipeline } from '../pipeline/pipeline.js';
import type { Listener } from '../pipeline/sourced-record.js';
import type { DissectOptions } from '../protocols/outlet.js';
import type { Totals } from '../protocols/totals.js';

/** How the caller follows one pass over the inputs. */
export interface Pace {
  begin?(): Promise<void>;
  /** After each piece of input. No more is read until it is done. */
  step(totals: Totals): Promise<void> | void;
  /** Resolves if the input is to be taken as ended. */
  interruption?: Promise<void>;
  end?(): void;
}

/** The inputs of a job, and how reading them went. */
export class Inputs {
  wasInterrupted = false;
  private current: Pipeline | undefined;
  private first: Pipeline | undefined;

  constructor(
    private readonly sources: readonly Source[],
    readonly options: DissectOptions,
    private readonly beginPass: () => Pace,
  ) {}

  get names(): string[] {
    return this.sources.map(({ name }) => name);
  }

  get canRepeat(): boolean {
    return this.sources.every(({ size }) => size !== undefined);
  }

  /** The last of them may never end. */
  get isLive(): boolean {
    return this.sources.at(-1)?.size === undefined;
  }

  get totals(): Totals | undefined {
    return this.first?.totals;
  }

  get failures(): readonly InputError[] {
    return this.first?.failures ?? [];
  }

  get messageCount(): number {
    return this.totals?.messages.sum ?? 0;
  }

  stop(): void {
    this.current?.stop();
  }

  async read(listener: Listener, afterStep?: () => void): Promise<void> {
    if (this.wasInterrupted) return;
    const pipeline = new Pipeline(this.sources, this.options, listener);
    this.current = pipeline;
    this.first ??= pipeline;
    const pace = this.beginPass();
    const drain = async (): Promise<false> => {
      await pace.begin?.();
      for await (const _step of pipeline.steps()) {
        afterStep?.();
        await pace.step(pipeline.totals);
      }
      return false;
    };
    try {
      const { interruption } = pace;
      this.wasInterrupted = await (interruption ? Promise.race([drain(), interruption.then(() => true)]) : drain());
      if (this.wasInterrupted) pipeline.finish();
    } finally {
      pipeline.stop();
      pace.end?.();
    }
  }
}
