import { steer } from '../../router/gates/steering.js';
import { reportUncolored } from '../../router/headend/uncolored.js';
import { describePlace } from '../../router/place.js';
import { lookBack, reportPolicies } from '../../router/report.js';
import { FOR_A_TABLE } from '../../router/retention.js';
import type { Router } from '../../router/router.js';
import type { ColoredRoute, Policy, UncoloredPath } from '../../router/schema.js';
import { counted, grouped } from '../../wire/text.js';
import { explainEmptiness, type Job, type Show } from '../job.js';
import { replay } from './replay.js';

/** All that `srdissect policies` shows to people. */
export interface Overview {
  policies: ReturnType<typeof reportPolicies>;
  uncolored: UncoloredPath[];
  unsteered: ColoredRoute[];
  hasTopology: boolean;
}

const viewTable = (job: Job, at: number | undefined, conclude: (router: Router) => void): Promise<string[]> =>
  replay(job, at, () => ({ options: { retention: FOR_A_TABLE }, conclude }));

/** Steering also puts its routes on the policies. */
function stateOf({ inputs, remark }: Job, router: Router) {
  const examiner = router.conclude();
  const policies = reportPolicies(router.table, examiner, inputs.names);
  const routes = steer(
    router.table,
    policies.map(({ row }) => row),
  );
  if (routes.length > 0 && router.rib.unheld > 0)
    remark(
      `only ${grouped(FOR_A_TABLE.limit)} routes without a color were kept, so a colored route may be shown as best when it is not`,
    );
  return { examiner, policies, routes };
}

function overviewOf(job: Job, router: Router, listsUncolored: boolean): Overview {
  const { selection, remark } = job;
  const { examiner, policies, routes } = stateOf(job, router);
  const shown = policies.filter(({ row, records }) => selection.admits(row, records));
  const uncolored = reportUncolored(router.table, examiner).map(({ row }) => row);
  if (uncolored.length > 0 && !listsUncolored)
    remark(`${counted(uncolored.length, 'path of PCEP carries', 'paths of PCEP carry')} no color: give --uncolored`);
  if (uncolored.length === 0 || !listsUncolored) explainEmptiness(job, policies.length, 'SR Policies');
  return {
    policies: shown,
    uncolored: listsUncolored ? uncolored : [],
    get unsteered() {
      return routes
        .filter(({ row, records }) => row.endpoint === undefined && selection.matches(row, records))
        .map(({ row }) => row);
    },
    hasTopology: router.hasTopology,
  };
}

export function viewOverview(job: Job, show: (overview: Overview) => void, at?: number): Promise<string[]> {
  return viewTable(job, at, (router) => show(overviewOf(job, router, !job.selection.isSelective)));
}

export function viewPolicies(job: Job, show: Show<Policy>, at?: number): Promise<string[]> {
  return viewTable(job, at, (router) => {
    for (const { row, records } of overviewOf(job, router, false).policies) show(row, records);
  });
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
