import type { DissectedRecord } from '../../../pipeline/schema.js';
import { describePlaceAndFile } from '../../../router/place.js';
import type { Judged } from '../../../router/router.js';
import type { Place, Policy } from '../../../router/schema.js';
import type { Extent, Reference } from './data.js';
import { type Landmarks, landmarksOf } from './landmarks.js';

export interface HeldMessage extends Landmarks {
  /** Index among the page's messages. */
  index: number;
}

type PolicyKey = Partial<Pick<Policy, 'color' | 'endpoint'>>;

const ANY_HEADEND = '*';
const keyOf = (headend: string, { color, endpoint }: PolicyKey): string => `${headend} ${color} ${endpoint}`;

function policiesNamedBy(record: DissectedRecord): PolicyKey[] {
  if (record.kind === 'pcep') return (record.paths ?? []).map(({ color, endpoint }) => ({ color, endpoint }));
  if (record.kind !== 'bgp') return [];
  return [...(record.announced ?? []), ...(record.withdrawn ?? [])]
    .filter(({ request }) => !request)
    .map((route) => route.candidatePath ?? route);
}

/** Which of the input's messages the page holds. A serial counts the records of one reading. */
export class Holdings {
  private readonly bySerial = new Map<number, HeldMessage>();
  private readonly named = new Set<string>();

  add(serial: number, { record, tree, update }: Judged): void {
    const landmarks = tree ? landmarksOf(tree, record.kind) : { lists: [], advertisements: [] };
    this.bySerial.set(serial, { index: this.bySerial.size, ...landmarks });
    const headends = update?.headends.length ? update.headends : [ANY_HEADEND];
    for (const policy of policiesNamedBy(record))
      if (policy.color !== undefined) for (const headend of headends) this.named.add(keyOf(headend, policy));
  }

  get(serial: number | undefined): HeldMessage | undefined {
    return serial === undefined ? undefined : this.bySerial.get(serial);
  }

  /** Whether some message speaks of the policy, though a later one may have replaced it. */
  names(policy: Policy): boolean {
    return [policy.headend, ANY_HEADEND].some((headend) => this.named.has(keyOf(headend, policy)));
  }
}

export function referenceTo(place: Place, held: HeldMessage | undefined, bytes?: Extent): Reference {
  return { words: describePlaceAndFile(place), message: held?.index, bytes: held && bytes };
}
