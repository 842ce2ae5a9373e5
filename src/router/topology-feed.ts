import type { LinkStateDatabase } from '../topology/database.js';
import type { Update } from './update.js';

/** Gives the database the BGP-LS routes of an UPDATE, as the gates left them. */
export function feedTopology(database: LinkStateDatabase, update: Update): void {
  const { record, feed, moment, attributes } = update;
  for (const route of record.withdrawn ?? []) if (route.nlriType) database.removeRoute(route, feed.producer, moment);
  for (const route of update.announced) {
    if (route.nlriType === undefined) continue;
    // A route that came back to its receiver, or that the session does not carry, still describes the network.
    if (route.malformed || update.stop?.gate === 'syntax') database.removeRoute(route, feed.producer, moment);
    else database.setRoute(route, attributes.linkState, feed.producer, moment);
  }
}
