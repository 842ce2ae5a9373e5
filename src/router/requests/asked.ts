import type { Locator } from '../../protocols/bgp/locate.js';
import type { Metric, PathAttributes } from '../../protocols/sr-policy/schema.js';
import type { Waypoint } from '../../topology/paths/waypoints.js';
import type { JudgedList, Place } from '../schema.js';

/** What a request of BGP or PCEP asks of a path. */
export interface Demands {
  pathAttributes?: Partial<Pick<PathAttributes, 'excludeAny' | 'includeAny' | 'includeAll'>>;
  metrics?: Metric[];
  includeRoutes?: Waypoint[];
  maxSegmentLists?: number;
}

/** A request, for as long as answers are held to it. */
export interface AskedOf<Message> {
  place: Place;
  requestId: number | undefined;
  demands: Demands;
  /** Its asker and its controller, between whom a Request-ID holds. */
  circle: string;
  /** The answers that stand, by distinguisher. */
  standing: Map<number, AnswerIn<Message>>;
  /** PCEP lets a request leave it to the PCE whether to heed these (RFC 5440 §7.2). */
  optional?: readonly string[];
  isClosed?: boolean;
}

/** An `Update` holds its answer, so its type is left open here. */
export interface AnswerIn<Message> {
  asked: AskedOf<Message>;
  place: Place;
  /** Of the candidate path; a PCRep has none. */
  distinguisher: number;
  /** Counts the answers of the input. */
  order: number;
  lists: JudgedList[];
  /** The addresses that the asker may go by. */
  headends: readonly string[];
  endpoint: string | undefined;
  /** BGP's. */
  update?: Message;
  locate: Locator;
}
