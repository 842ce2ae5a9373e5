import type { Job } from '../../api/job.js';
import { viewMessages } from '../../api/views/messages.js';
import { clockOf, type TimeStyle } from '../../render/clock.js';
import { recordWithExtras } from '../../render/json.js';
import { renderSummary } from '../../render/summary.js';
import { TreeWriter } from '../../render/tree.js';
import type { Judged } from '../../router/router.js';
import type { TreeDetail } from '../../wire/tree.js';
import type { Context } from '../context.js';
import { readingCommand } from '../reading-command.js';
import { UsageError } from '../usage-error.js';

/** As in tshark, -w is the output unless another is asked for. */
function treeDetail({ args }: Context, isForMachines: boolean): TreeDetail | undefined {
  if (args.has('summary')) return undefined;
  if (args.has('verbose')) return 'full';
  return isForMachines || ((args.has('w') || args.has('q')) && !args.has('hex')) ? undefined : 'brief';
}

function showToPeople(
  { args, output, screen }: Context,
  { inputs }: Job,
  style: TimeStyle | undefined,
): (judged: Judged) => void {
  const clock = style && clockOf(style, () => inputs.totals?.firstTime);
  if (args.has('summary')) return (each) => output.text(renderSummary(each, screen, clock));
  if (inputs.options.tree === undefined) return () => {};
  const writer = new TreeWriter(output, screen, { offsets: args.has('verbose'), bytes: args.has('hex'), clock });
  return (each) => writer.message(each);
}

export const run = readingCommand(async (context, isForMachines) => {
  const { args } = context;
  args.refuseTogether('html', 'json', 'summary', 'field', 'T');
  args.refuseTogether('summary', 'json', 'field', 'verbose', 'hex');
  if (args.has('summary') && isForMachines)
    throw new UsageError(`--summary and -T ${args.last('T')} cannot be used together`);
  if (args.has('html')) return (await import('./page.js')).pagePlan(context);
  const style = args.has('t') ? args.choice('t') : undefined;
  const withBytes = args.has('hex');
  return {
    streams: true,
    tree: treeDetail(context, isForMachines),
    run: async (job, print) => ({
      caveats: await viewMessages(
        job,
        print ? (each) => print(recordWithExtras(each, withBytes), []) : showToPeople(context, job, style),
      ),
    }),
  };
});
