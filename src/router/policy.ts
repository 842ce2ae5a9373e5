import type { Rank } from './gates/active.js';
import type { SidClaim } from './gates/binding-sids.js';
import type { LeanMap } from './lean-map.js';
import type { HeldRoute, Loss } from './rib.js';
import type { CandidatePath, Place } from './schema.js';
import type { Stop, Update, Verification } from './update.js';

/** One BGP route of one policy, as it was last announced. */
export interface LearnedPath {
  policy: PolicyState;
  held: HeldRoute;
  update: Update;
  sids: readonly SidClaim[];
  /** The message that first brought this content, if this one only repeats it. */
  repeats?: Place;
  /** Set once it is gone. */
  loss: Loss | undefined;
}

/** Where one path stands among those of its policy. */
export interface Standing {
  path: LearnedPath;
  rank: Rank;
  verification: Verification;
  /** The gate that it did not pass. */
  stop: Stop | undefined;
  state: CandidatePath['state'];
  reason: string;
  /** It is active although it is invalid, in order to drop the traffic. */
  dropsTraffic?: true;
}

/** The paths of one distinguisher: one for each sender, receiver, view and path identifier. */
export interface Nlri {
  paths: LearnedPath[];
  /** How they fare up to the Active gate. It holds while `epoch` is the table's. */
  assessed: Standing[] | undefined;
  epoch: number;
}

export interface PolicyState {
  headend: string;
  color: number;
  endpoint: string;
  nlris: LeanMap<number | undefined, Nlri>;
}

/** Whether the headend itself received the route, rather than a reflector on the way to it. */
export function isDirect({ held: { feed }, policy }: LearnedPath): boolean {
  return feed.receiverId === undefined || feed.receiver === policy.headend;
}

/** Whether BGP has given the path to the headend. */
export function isCandidate({ path, stop }: Standing): boolean {
  return !path.loss && (stop === undefined || stop.gate === 'valid' || stop.gate === 'active');
}
