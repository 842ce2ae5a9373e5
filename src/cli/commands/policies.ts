import type { Job, Show } from '../../api/job.js';
import { viewChanges } from '../../api/views/history.js';
import {
  type OverviewListener,
  viewColoredRoutes,
  viewOverview,
  viewPolicies,
  viewUncoloredPaths,
} from '../../api/views/policies.js';
import { renderColoredRoute, renderUnsteered } from '../../render/colored-routes.js';
import { renderChange, renderClosing, renderPolicy, renderUncolored } from '../../render/policies.js';
import { MOST_BOXED_ROWS } from '../../render/table.js';
import type { SessionEnd } from '../../router/rib.js';
import type { Policy, UncoloredPath } from '../../router/schema.js';
import type { Context } from '../context.js';
import { readingCommand } from '../reading-command.js';

/** The first policies wait until it is known whether they are few enough for boxes. */
function overviewPrinter({ output, screen }: Context, inputNames: string[]): OverviewListener {
  const waiting: Policy[] = [];
  const ends = new Set<SessionEnd>();
  let [paths, hasReports] = [0, false];
  const printWaiting = (hasTopology: boolean): void => {
    for (const row of waiting.splice(0)) output.text(renderPolicy(row, hasTopology, screen, paths <= MOST_BOXED_ROWS));
  };
  return {
    policy({ row, ends: own }, hasTopology) {
      waiting.push(row);
      paths += row.candidatePaths.length;
      hasReports ||= row.candidatePaths.some(({ reported }) => reported);
      for (const end of own) ends.add(end);
      if (paths > MOST_BOXED_ROWS) printWaiting(hasTopology);
    },
    end({ uncolored, unsteered }, hasTopology) {
      printWaiting(hasTopology);
      output.text(renderUncolored(uncolored, screen) + renderUnsteered(unsteered, screen));
      if (paths > 0) output.text(renderClosing([...ends], inputNames, hasTopology, hasReports, screen));
    },
  };
}

async function view(
  context: Context,
  job: Job,
  print: Show<object> | undefined,
  at: number | undefined,
): Promise<string[]> {
  const { args, output, screen } = context;
  if (args.has('history')) return viewChanges(job, print ?? ((row) => output.text(renderChange(row, screen))), at);
  if (args.has('routes'))
    return viewColoredRoutes(job, print ?? ((row) => output.text(renderColoredRoute(row, screen))), at);
  if (args.has('uncolored')) {
    const paths: UncoloredPath[] = [];
    const caveats = await viewUncoloredPaths(job, print ?? ((row) => paths.push(row)), at);
    output.text(renderUncolored(paths, screen));
    return caveats;
  }
  return print ? viewPolicies(job, print, at) : viewOverview(job, overviewPrinter(context, job.inputs.names), at);
}

export const run = readingCommand((context) => {
  const { args } = context;
  args.refuseTogether('history', 'routes');
  args.refuseTogether('uncolored', 'history', 'routes');
  const at = args.wholeNumber('at', 0);
  return { run: async (job, print) => ({ caveats: await view(context, job, print, at) }) };
});
