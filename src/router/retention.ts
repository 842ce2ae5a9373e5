import { isBeforePolicy } from './feed.js';
import type { Retention } from './rib.js';
import { isCandidatePath } from './update.js';

/** For a view that streams, whose memory must stay flat: the policies alone, and only so many. */
export const WHILE_STREAMING: Retention = {
  // A route before a routing policy may turn out to be dropped, which is then reported on its record.
  interestIn: (route, { feed }) => (!isCandidatePath(route) ? undefined : isBeforePolicy(feed) ? 'update' : 'outline'),
  limit: 10_000,
  counts: () => true,
  keepsWithdrawn: false,
};

/** For `policies`. A route without a color matters only as the rival of one with, and a full table has millions. */
export const FOR_A_TABLE: Retention = {
  interestIn: (route, { attributes }) =>
    route.nlriType ? undefined : isCandidatePath(route) || attributes.colors ? 'update' : 'attributes',
  limit: 250_000,
  counts: ({ update }) => update === undefined,
  keepsWithdrawn: true,
};
