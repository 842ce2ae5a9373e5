import type { Locator } from '../../protocols/bgp/locate.js';
import type { Metric, PathAttributes, Synchronization } from '../../protocols/sr-policy/schema.js';
import type { Waypoint } from '../../topology/paths/waypoints.js';
import { BoundedMap } from '../bounded-map.js';
import type { JudgedList, Place } from '../schema.js';
import type { Update } from '../update.js';

/** What a request of BGP or PCEP asks of a path. */
export interface Demands {
  pathAttributes?: Partial<Pick<PathAttributes, 'excludeAny' | 'includeAny' | 'includeAll'>>;
  metrics?: Metric[];
  includeRoutes?: Waypoint[];
  maxSegmentLists?: number;
}

/** A request, for as long as answers are held to it. */
export interface Asked {
  place: Place;
  requestId: number | undefined;
  demands: Demands;
  /** Its asker and its controller, between whom a Request-ID holds. */
  circle: string;
  latest?: Answer;
  isClosed?: boolean;
}

export interface Answer {
  asked: Asked;
  /** Counts the answers of the input. */
  order: number;
  lists: JudgedList[];
  /** The addresses that the asker may go by. */
  headends: readonly string[];
  endpoint: string | undefined;
  /** BGP's. */
  update?: Update;
  locate: Locator;
}

/** The answer to another request of a set, and the letters of what the two may not share. */
export interface Rival {
  answer: Answer;
  flags: string[];
}

/** The sets of requests that are to be computed together. Any request may list a set, also one that it is not in. */
export class SynchronizedSets {
  private readonly requests = new BoundedMap<Asked>();
  private readonly sets = new BoundedMap<{ set: Synchronization; owner: Asked }[]>();
  private answers = 0;

  add(asked: Asked, sets: readonly Synchronization[] = []): void {
    const { circle, requestId } = asked;
    if (requestId !== undefined) this.requests.put(`${circle} ${requestId}`, asked);
    for (const set of sets)
      for (const key of set.requestIds.map((id) => `${circle} ${id}`))
        this.sets.put(key, [...this.standing(key), { set, owner: asked }]);
  }

  answer(parts: Omit<Answer, 'order'>): Answer {
    parts.asked.latest = { ...parts, order: this.answers++ };
    return parts.asked.latest;
  }

  /** Only answers that stand are compared, and the later of two is the one at fault. */
  rivalsOf(answer: Answer): Rival[] {
    const { asked, order } = answer;
    if (asked.latest !== answer) return [];
    const rivals = new Map<Answer, Set<string>>();
    for (const { set } of this.standing(`${asked.circle} ${asked.requestId}`))
      for (const id of set.requestIds) {
        const other = this.requests.get(`${asked.circle} ${id}`);
        if (other?.latest && !other.isClosed && other.latest.order < order)
          rivals.set(other.latest, new Set([...(rivals.get(other.latest) ?? []), ...set.flags]));
      }
    return [...rivals].map(([other, flags]) => ({ answer: other, flags: [...flags] }));
  }

  private standing(key: string): { set: Synchronization; owner: Asked }[] {
    return this.sets.get(key)?.filter(({ owner }) => !owner.isClosed) ?? [];
  }
}
