import { Inputs, type Pace } from '../api/inputs.js';
import type { Job, Show } from '../api/job.js';
import { LineSelection } from '../api/line-selection.js';
import type { Source } from '../pipeline/inputs/source.js';
import type { DissectOptions } from '../protocols/outlet.js';
import { describeTotals } from '../render/totals.js';
import type { Command, Context } from './context.js';
import { checkedSources } from './files.js';
import { linePrinter } from './line-printer.js';
import { Progress } from './progress.js';
import { rowKindOf } from './row-kind.js';
import { EXIT } from './usage-error.js';

export interface Outcome {
  status?: number;
  /** For the end of the totals. */
  caveats: readonly string[];
}

/** The part of a command that is its own. */
export interface Plan extends Pick<DissectOptions, 'tree' | 'tracing'> {
  /** Output appears while the input is read, which a progress bar on the same terminal would garble. */
  streams?: boolean;
  /** `print` is there if the lines are for a program. */
  run(job: Job, print: Show<object> | undefined): Promise<Outcome>;
}

function dissectOptions({ args, codepoints }: Context): DissectOptions {
  return {
    codepoints,
    addPath: { auto: undefined, on: true, off: false }[args.choice('add-path')],
    asSize: ({ auto: undefined, 2: 2, 4: 4 } as const)[args.choice('as-size')],
    as: args.has('as') ? args.choice('as') : undefined,
    requests: !args.has('no-requests'),
  };
}

function paceOf({ terminal, output }: Context, sources: readonly Source[], streams: boolean): Pace {
  const progress = terminal.isTty.stderr && !(streams && terminal.isTty.stdout) ? Progress.of(sources) : undefined;
  return {
    step(totals) {
      output.flush();
      return progress?.update(totals);
    },
    interruption: terminal.interruption(),
    end: () => progress?.stop(),
  };
}

/** Prints the totals and what went wrong, and gives the exit status. */
function conclude({ args, say }: Context, inputs: Inputs, { status = EXIT.ok, caveats }: Outcome): number {
  const { totals, failures } = inputs;
  const readSomething = totals !== undefined && (totals.frames > 0 || totals.messages.sum > 0);
  if (totals && (readSomething || failures.length === 0))
    say([describeTotals(totals, args.command === 'dissect'), ...caveats].join('; '));
  for (const { message } of failures) say(message);
  return inputs.wasInterrupted ? EXIT.interrupted : failures.length > 0 ? EXIT.trouble : status;
}

/** A command that reads captures, with the options that all of those share. Every check comes before any reading. */
export function readingCommand(planOf: (context: Context, isForMachines: boolean) => Plan | Promise<Plan>): Command {
  return async (context) => {
    const { args, output, say } = context;
    const kind = rowKindOf(args.command, (option) => args.has(option));
    if (args.has('list-fields')) {
      (await import('./query.js')).printFields(context, kind);
      return EXIT.ok;
    }
    const query =
      args.has('filter') || args.has('field') ? (await import('./query.js')).queryOf(context, kind) : undefined;
    const limit = args.wholeNumber('count', 1);
    const printer = await linePrinter(args, output, query?.columns ?? []);
    const plan = await planOf(context, printer !== undefined);
    const beginExcerpt = args.has('w')
      ? (await import('./excerpt-file.js')).excerptFile(context, printer !== undefined)
      : undefined;
    const tracing = beginExcerpt ? 'frames' : query?.needsHeaders ? 'headers' : plan.tracing;
    const options: DissectOptions = { ...dissectOptions(context), tree: plan.tree, tracing };
    const sources = checkedSources(context, options);

    const inputs = new Inputs(sources, options, () => paceOf(context, sources, plan.streams === true));
    const excerpt = beginExcerpt?.(inputs.names);
    const selection = new LineSelection({ filter: query?.filter, limit, onAdmitted: excerpt?.add });
    printer?.begin?.();
    const job = { inputs, selection, remark: say };
    const outcome = await plan.run(job, printer?.print);
    printer?.end?.();
    const isWritten = (await excerpt?.write(job)) ?? true;
    const status = conclude(context, inputs, outcome);
    return isWritten ? status : EXIT.trouble;
  };
}
