import type { Job, Show } from '../../api/job.js';
import { viewChanges } from '../../api/views/history.js';
import {
  type Overview,
  viewColoredRoutes,
  viewOverview,
  viewPolicies,
  viewUncoloredPaths,
} from '../../api/views/policies.js';
import { renderColoredRoute, renderUnsteered } from '../../render/colored-routes.js';
import { renderChange, renderClosing, renderPolicy, renderUncolored } from '../../render/policies.js';
import { MOST_BOXED_ROWS } from '../../render/table.js';
import type { UncoloredPath } from '../../router/schema.js';
import type { Context } from '../context.js';
import { readingCommand } from '../reading-command.js';

function printOverview({ output, screen }: Context, overview: Overview, inputNames: string[]): void {
  const { policies, uncolored, unsteered, hasTopology } = overview;
  const isBoxed = policies.reduce((sum, { row }) => sum + row.candidatePaths.length, 0) <= MOST_BOXED_ROWS;
  for (const { row } of policies) output.text(renderPolicy(row, hasTopology, screen, isBoxed));
  output.text(renderUncolored(uncolored, screen) + renderUnsteered(unsteered, screen));
  if (policies.length === 0) return;
  const ends = [...new Set(policies.flatMap((each) => each.ends))];
  const hasReports = policies.some(({ row }) => row.candidatePaths.some(({ reported }) => reported));
  output.text(renderClosing(ends, inputNames, hasTopology, hasReports, screen));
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
  return print
    ? viewPolicies(job, print, at)
    : viewOverview(job, (each) => printOverview(context, each, job.inputs.names), at);
}

export const run = readingCommand((context) => {
  const { args } = context;
  args.refuseTogether('history', 'routes');
  args.refuseTogether('uncolored', 'history', 'routes');
  const at = args.wholeNumber('at', 0);
  return { run: async (job, print) => ({ caveats: await view(context, job, print, at) }) };
});
