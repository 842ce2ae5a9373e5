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
import type { UncoloredPath } from '../../router/schema.js';
import type { Context } from '../context.js';
import { readingCommand } from '../reading-command.js';

/**
 * The first policies wait, drawn both ways, until it is known whether they are few enough for boxes. If their rows
 * waited, V8 would take all rows for long-lived, and a large table would need twice the memory.
 */
function overviewPrinter({ output, screen }: Context, inputNames: string[]): OverviewListener {
  const waiting: { boxed: string; plain: string }[] = [];
  const ends = new Set<SessionEnd>();
  let [paths, hasReports] = [0, false];
  return {
    policy({ row, ends: own }, hasTopology) {
      paths += row.candidatePaths.length;
      hasReports ||= row.candidatePaths.some(({ reported }) => reported);
      for (const end of own) ends.add(end);
      const plain = renderPolicy(row, hasTopology, screen, false);
      if (paths <= MOST_BOXED_ROWS) waiting.push({ boxed: renderPolicy(row, hasTopology, screen, true), plain });
      else for (const each of [...waiting.splice(0), { plain }]) output.text(each.plain);
    },
    end({ uncolored, unsteered }, hasTopology) {
      for (const { boxed } of waiting) output.text(boxed);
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
