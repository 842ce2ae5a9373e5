import type { HeldRoute, Loss } from './rib.js';
import type { Update } from './update.js';

/** One BGP route of one policy, as it was last announced. */
export interface LearnedPath {
  policy: PolicyState;
  held: HeldRoute;
  update: Update;
  /** Set once it is gone. */
  loss: Loss | undefined;
}

export interface PolicyState {
  headend: string;
  color: number;
  endpoint: string;
  /** By who sent the route to whom, its view, its distinguisher and its path identifier. */
  paths: Map<string, LearnedPath>;
}

/** Whether the headend itself received the route, rather than a reflector on the way to it. */
export function isDirect({ held: { feed }, policy }: LearnedPath): boolean {
  return feed.receiverId === undefined || feed.receiver === policy.headend;
}
