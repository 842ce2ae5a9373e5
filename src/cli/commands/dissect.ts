import { viewMessages } from '../../api/views/messages.js';
import { recordWithExtras } from '../../render/json.js';
import { renderSummary } from '../../render/summary.js';
import { TreeWriter } from '../../render/tree.js';
import type { Judged } from '../../router/router.js';
import type { TreeDetail } from '../../wire/tree.js';
import type { Context } from '../context.js';
import { readingCommand } from '../reading-command.js';
import { UsageError } from '../usage-error.js';

function viewForPeople({ args, output, screen }: Context): { tree?: TreeDetail; show(judged: Judged): void } {
  const [offsets, bytes] = [args.has('verbose'), args.has('hex')];
  if (args.has('summary')) return { show: (each) => output.text(renderSummary(each, screen)) };
  // As in tshark, -w is the output unless another is asked for.
  if (args.has('q') || (args.has('w') && !offsets && !bytes)) return { show() {} };
  const writer = new TreeWriter(output, screen, { offsets, bytes });
  return { tree: offsets ? 'full' : 'brief', show: (each) => writer.message(each) };
}

export const run = readingCommand(async (context, isForMachines) => {
  const { args } = context;
  args.refuseTogether('html', 'json', 'summary', 'field', 'T');
  args.refuseTogether('summary', 'json', 'field', 'verbose', 'hex');
  if (args.has('summary') && isForMachines)
    throw new UsageError(`--summary and -T ${args.last('T')} cannot be used together`);
  if (args.has('html')) return (await import('./page.js')).pagePlan(context);
  const { tree, show } = viewForPeople(context);
  const withBytes = args.has('hex');
  return {
    streams: true,
    tree: isForMachines && tree === 'brief' ? undefined : tree,
    run: async (job, print) => ({
      caveats: await viewMessages(job, print ? (each) => print(recordWithExtras(each, withBytes), []) : show),
    }),
  };
});
