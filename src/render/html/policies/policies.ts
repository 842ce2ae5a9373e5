import { steer } from '../../../router/gates/steering.js';
import { type PolicyReport, reportPolicies } from '../../../router/report.js';
import { listNodes } from '../../../topology/listing.js';
import type { PoliciesData } from './data.js';
import type { PolicyFollower } from './follower.js';
import { PAGE_GATES } from './gates.js';
import { MapGraph } from './graph.js';
import type { Holdings } from './holdings.js';
import { NetworkExcerpt } from './network.js';
import { PolicyWriter } from './policy-writer.js';

/** The policies that the page's messages belong to, as they are at the end of what the follower heard. */
export function policiesOfPage(follower: PolicyFollower, holdings: Holdings): PolicyReport[] {
  const { router, inputNames } = follower;
  const reports = [...reportPolicies(router.table, router.conclude(), inputNames)];
  steer(
    router.table,
    reports.map(({ row }) => row),
  );
  return reports.filter(
    ({ row, records }) => holdings.names(row) || records.some((record) => holdings.get(follower.serialOf(record))),
  );
}

export function policiesData(
  reports: readonly PolicyReport[],
  follower: PolicyFollower,
  holdings: Holdings,
  caveats: string[],
): PoliciesData {
  const graph = new MapGraph(listNodes(follower.router.topology()));
  const network = new NetworkExcerpt(graph, follower.advertisers.byRouter(), holdings);
  const writer = new PolicyWriter(follower, holdings, graph, network);
  const policies = reports.map((report) => writer.policy(report));
  return { policies, gates: PAGE_GATES, network: network.finish(), caveats };
}
