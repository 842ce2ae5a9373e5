import type { Dissection } from '../pipeline/dissection.js';
import { rejection } from '../protocols/bgp/acceptance.js';
import { linkStateRules } from '../protocols/bgp-ls/rules.js';
import type { LinkStateDatabase } from '../topology/database.js';

/** Gives the database what a record says about the network. */
export function feedTopology(database: LinkStateDatabase, { record, moment }: Dissection): void {
  if (record.kind === 'isis' || record.kind === 'ospf') database.addAdvertisements(record, moment);
  if (record.kind !== 'bgp') return;
  for (const route of record.withdrawn ?? []) if (route.nlriType) database.removeRoute(route, database, moment);
  for (const route of record.announced ?? []) {
    if (route.nlriType === undefined) continue;
    const isDiscarded = record.findings.some(({ id }) => id === linkStateRules['link-state-attribute'].id);
    if (rejection(record)) database.removeRoute(route, database, moment);
    else database.setRoute(route, isDiscarded ? undefined : record.attributes?.linkState, database, moment);
  }
}
