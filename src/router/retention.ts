import { isBeforePolicy } from './feed.js';
import type { ToldPaths } from './headend/told-path.js';
import type { Retention } from './rib.js';
import { isCandidatePath, type Update } from './update.js';

/** Another path may lead into it, and is then followed through its segments. */
const isBound = ({ record: { srPolicy } }: Update): boolean =>
  (srPolicy?.bindingSid ?? srPolicy?.srv6BindingSids) !== undefined;

/** For a view that streams, whose memory must stay flat: the policies alone, and only so many. */
export const WHILE_STREAMING: Retention = {
  interestIn(route, update) {
    if (!isCandidatePath(route)) return undefined;
    // A route before a routing policy may turn out to be dropped, which is then reported on its record.
    return isBeforePolicy(update.feed) || (update.verification && isBound(update)) ? 'update' : 'outline';
  },
  limit: 10_000,
  counts: () => true,
  keepsWithdrawn: false,
};

/** For `check`, which also holds the paths to what the headends report. */
export const FOR_A_CHECK: Retention = {
  ...WHILE_STREAMING,
  interestIn: (route, update) => (route.candidatePath ? 'update' : WHILE_STREAMING.interestIn(route, update)),
};

/** Where Binding SIDs are followed at the end, in a topology that may come after the paths. */
export const FOR_STITCHING: Retention = {
  ...FOR_A_CHECK,
  interestIn: (route, update) =>
    isCandidatePath(route) && isBound(update) ? 'update' : FOR_A_CHECK.interestIn(route, update),
};

/** For `policies`. A route without a color matters only as the rival of one with, and a full table has millions. */
export const FOR_A_TABLE: Retention = {
  interestIn(route, { attributes }) {
    if (isCandidatePath(route)) return 'packed';
    if (route.candidatePath) return 'update';
    return route.nlriType ? undefined : attributes.colors ? 'update' : 'attributes';
  },
  limit: 250_000,
  counts: ({ update }) => update === undefined,
  keepsWithdrawn: true,
};

/** For a second reading: only the policies that a headend or a PCE has told of. */
export const onlyToldOf = (told: ToldPaths): Retention => ({
  ...FOR_A_TABLE,
  interestIn: (route) => (route.candidatePath || (isCandidatePath(route) && told.has(route)) ? 'update' : undefined),
});
