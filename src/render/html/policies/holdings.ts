import type { DissectedRecord } from '../../../pipeline/schema.js';
import { describePlaceAndFile } from '../../../router/place.js';
import type { Judged } from '../../../router/router.js';
import type { Place, Policy } from '../../../router/schema.js';
import type { Extent, Reference } from './data.js';
import { type Landmarks, landmarksOf } from './landmarks.js';

export interface HeldMessage extends Landmarks {
  /** Index among the page's messages. */
  index: number;
  plspIds: (number | undefined)[];
}

type PolicyKey = Partial<Pick<Policy, 'color' | 'endpoint'>>;

const ANY_HEADEND = '*';
const keyOf = (headend: string, { color, endpoint }: PolicyKey): string => `${headend} ${color} ${endpoint}`;
const placeKey = (input: number, { frame, ordinal, src }: Place): string => `${input} ${frame} ${ordinal} ${src}`;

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
  private readonly byPlace = new Map<string, HeldMessage[]>();
  private readonly named = new Set<string>();

  add(serial: number, { record, tree, update, moment }: Judged): void {
    const landmarks = tree ? landmarksOf(tree, record.kind) : { lists: [], advertisements: [] };
    const plspIds = record.kind === 'pcep' ? (record.paths ?? []).map(({ plspId }) => plspId) : [];
    const held = { index: this.bySerial.size, plspIds, ...landmarks };
    this.bySerial.set(serial, held);
    const place = placeKey(moment.input, record);
    if (!this.byPlace.get(place)?.push(held)) this.byPlace.set(place, [held]);
    const headends = update?.headends.length ? update.headends : [ANY_HEADEND];
    for (const policy of policiesNamedBy(record))
      if (policy.color !== undefined) for (const headend of headends) this.named.add(keyOf(headend, policy));
  }

  get(serial: number | undefined): HeldMessage | undefined {
    return serial === undefined ? undefined : this.bySerial.get(serial);
  }

  /** For a report that a later order has followed, of which the router keeps only the place. */
  reportAt(input: number, place: Place, plspId: number | undefined): HeldMessage | undefined {
    const all = this.byPlace.get(placeKey(input, place)) ?? [];
    return plspId === undefined ? all.at(-1) : all.findLast(({ plspIds }) => plspIds.includes(plspId));
  }

  /** Whether some message speaks of the policy, though a later one may have replaced it. */
  names(policy: Policy): boolean {
    return [policy.headend, ANY_HEADEND].some((headend) => this.named.has(keyOf(headend, policy)));
  }
}

export function referenceTo(place: Place, held: HeldMessage | undefined, bytes?: Extent): Reference {
  return { words: describePlaceAndFile(place), message: held?.index, bytes: held && bytes };
}
