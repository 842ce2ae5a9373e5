import type { Synchronization } from '../../protocols/sr-policy/schema.js';
import { BoundedMap } from '../bounded-map.js';
import { DEFAULT_PREFERENCE } from '../preference.js';
import type { Update } from '../update.js';
import type { AnswerIn, AskedOf } from './asked.js';

export type Asked = AskedOf<Update>;
export type Answer = AnswerIn<Update>;

/** The answer to another request of a set, and the letters of what the two may not share. */
export interface Rival {
  answer: Answer;
  flags: string[];
}

/** RFC 9256 §2.9, among the paths of one controller. */
function activeOf({ standing }: Asked, isValid: (answer: Answer) => boolean): Answer | undefined {
  const preferenceOf = ({ update }: Answer): number => update?.record.srPolicy?.preference ?? DEFAULT_PREFERENCE;
  return [...standing.values()]
    .sort((a, b) => preferenceOf(b) - preferenceOf(a) || b.distinguisher - a.distinguisher)
    .find(isValid);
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
    const answer = { ...parts, order: this.answers++ };
    parts.asked.standing.set(parts.distinguisher, answer);
    return answer;
  }

  /** Only the answers that carry the traffic are compared, and the later of two is the one at fault. */
  rivalsOf(answer: Answer, isValid: (answer: Answer) => boolean): Rival[] {
    const { asked, order } = answer;
    const sets = this.standing(`${asked.circle} ${asked.requestId}`);
    if (sets.length === 0 || activeOf(asked, isValid) !== answer) return [];
    const rivals = new Map<Answer, Set<string>>();
    for (const { set } of sets)
      for (const id of set.requestIds) {
        const other = this.requests.get(`${asked.circle} ${id}`);
        const active = other && !other.isClosed ? activeOf(other, isValid) : undefined;
        if (active && active.order < order) rivals.set(active, new Set([...(rivals.get(active) ?? []), ...set.flags]));
      }
    return [...rivals].map(([other, flags]) => ({ answer: other, flags: [...flags] }));
  }

  private standing(key: string): { set: Synchronization; owner: Asked }[] {
    return this.sets.get(key)?.filter(({ owner }) => !owner.isClosed) ?? [];
  }
}
