import { steer } from '../../router/gates/steering.js';
import { reportUncolored } from '../../router/headend/uncolored.js';
import { describePlace } from '../../router/place.js';
import { lookBack, type PolicyReport, reportPolicies } from '../../router/report.js';
import { FOR_A_TABLE } from '../../router/retention.js';
import type { Router } from '../../router/router.js';
import type { ColoredRoute, Policy, UncoloredPath } from '../../router/schema.js';
import { counted, grouped } from '../../wire/text.js';
import { explainEmptiness, type Job, type Show } from '../job.js';
import { replay } from './replay.js';

/** What `srdissect policies` shows to people after the policies. */
export interface Remainder {
  uncolored: UncoloredPath[];
  unsteered: ColoredRoute[];
}

/** Hears of each policy that is shown, and then of the rest. */
export interface OverviewListener {
  policy(report: PolicyReport, hasTopology: boolean): void;
  end(remainder: Remainder, hasTopology: boolean): void;
}

const viewTable = (job: Job, at: number | undefined, conclude: (router: Router) => void): Promise<string[]> =>
  replay(job, at, () => ({ options: { retention: FOR_A_TABLE }, conclude }));

/** Steering puts its routes on the policies, so where there are any, all the policies are made first. */
function stateOf({ inputs, remark }: Job, router: Router) {
  const { table } = router;
  const examiner = router.conclude();
  const reports = reportPolicies(table, examiner, inputs.names);
  const all = table.coloredRoutes.size > 0 ? [...reports] : undefined;
  const routes = all
    ? steer(
        table,
        all.map(({ row }) => row),
      )
    : [];
  if (routes.length > 0 && router.rib.unheld > 0)
    remark(
      `only ${grouped(FOR_A_TABLE.limit)} routes without a color were kept, so a colored route may be shown as best when it is not`,
    );
  return { examiner, policies: all ?? reports, routes };
}

function showPolicies(
  job: Job,
  router: Router,
  listsUncolored: boolean,
  show: (report: PolicyReport) => void,
): Remainder {
  const { selection, remark } = job;
  const { examiner, policies, routes } = stateOf(job, router);
  let count = 0;
  for (const report of policies) {
    count++;
    if (selection.admits(report.row, report.records)) show(report);
  }
  const uncolored = reportUncolored(router.table, examiner).map(({ row }) => row);
  if (uncolored.length > 0 && !listsUncolored)
    remark(`${counted(uncolored.length, 'path of PCEP carries', 'paths of PCEP carry')} no color: give --uncolored`);
  if (uncolored.length === 0 || !listsUncolored) explainEmptiness(job, count, 'SR Policies');
  return {
    uncolored: listsUncolored ? uncolored : [],
    get unsteered() {
      return routes
        .filter(({ row, records }) => row.endpoint === undefined && selection.matches(row, records))
        .map(({ row }) => row);
    },
  };
}

export function viewOverview(job: Job, { policy, end }: OverviewListener, at?: number): Promise<string[]> {
  return viewTable(job, at, (router) => {
    const { hasTopology } = router;
    end(
      showPolicies(job, router, !job.selection.isSelective, (report) => policy(report, hasTopology)),
      hasTopology,
    );
  });
}

export function viewPolicies(job: Job, show: Show<Policy>, at?: number): Promise<string[]> {
  return viewTable(job, at, (router) => showPolicies(job, router, false, ({ row, records }) => show(row, records)));
}

export function viewColoredRoutes(job: Job, show: Show<ColoredRoute>, at?: number): Promise<string[]> {
  return viewTable(job, at, (router) => {
    const { routes } = stateOf(job, router);
    for (const { row, records } of routes) if (job.selection.admits(row, records)) show(row, records);
    explainEmptiness(job, routes.length, 'colored routes');
    const end = router.table.lastEndOfRoutes;
    if (end)
      job.remark(
        `a connection ended in ${describePlace(end.moment)}, which withdrew its colored routes; ${lookBack(end, job.inputs.names)}`,
      );
  });
}

export function viewUncoloredPaths(job: Job, show: Show<UncoloredPath>, at?: number): Promise<string[]> {
  return viewTable(job, at, (router) => {
    const paths = reportUncolored(router.table, router.conclude());
    for (const { row, records } of paths) if (job.selection.admits(row, records)) show(row, records);
    explainEmptiness(job, paths.length, 'PCEP paths without a color');
  });
}
