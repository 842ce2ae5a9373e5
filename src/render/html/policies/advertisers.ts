import type { Moment } from '../../../net/moment.js';
import type { DissectedRecord } from '../../../pipeline/schema.js';
import type { BgpRecord, Route } from '../../../protocols/bgp/schema.js';
import { placeOf } from '../../../router/place.js';
import type { Place } from '../../../router/schema.js';
import {
  type Copy,
  contentOf,
  copyOfLsa,
  copyOfLsp,
  copyOfRoute,
  currentCopy,
  withCopy,
} from '../../../topology/copies.js';
import { describeRoute } from '../../../topology/describe/bgp-ls.js';
import { describeAdvertisement } from '../../../topology/describe/igp.js';
import type { Description } from '../../../topology/description.js';
import { groupsOf } from '../../../topology/lists.js';

interface Origin {
  serial: number;
  place: Place;
  /** Its index among the advertisements of its message, and their number. */
  position: number;
  siblings: number;
}

export interface Advertiser extends Origin {
  description: Description;
}

/** A router's own word comes first, and of that what stands for the router itself. */
const rankOf = ({ description: { domain, isOfNode } }: Advertiser): number =>
  (domain.isFromIgp ? 0 : 2) + (isOfNode ? 0 : 1);

/** Which message brought the current copy of each LSP, LSA and BGP-LS route. The topology keeps only their content. */
export class Advertisers {
  private readonly copies = new Map<string, readonly Copy[]>();
  private readonly origins = new WeakMap<Copy, Origin>();

  add(record: DissectedRecord, moment: Moment, serial: number): void {
    if (record.kind === 'bgp') this.addRoutes(record, moment, serial);
    if (record.kind !== 'isis' && record.kind !== 'ospf') return;
    const copyOf = record.kind === 'isis' ? copyOfLsp : copyOfLsa;
    const [place, siblings] = [placeOf(record), record.advertisements.length];
    for (const [position, advertisement] of record.advertisements.entries()) {
      if (advertisement.malformed) continue;
      const { key, description } = describeAdvertisement(record, advertisement);
      this.put(key, copyOf(advertisement, contentOf(description), moment), { serial, place, position, siblings });
    }
  }

  /** By the ID of the router or the name of the LAN, the best first. */
  byRouter(): Map<string, Advertiser[]> {
    const current = [...this.copies.values()].map(currentCopy).flatMap((copy) => {
      const [origin, description] = [this.origins.get(copy), copy.content?.description];
      return origin && description && !copy.isRemoval ? { ...origin, description } : [];
    });
    current.sort((a, b) => rankOf(a) - rankOf(b) || a.description.order - b.description.order);
    return new Map(groupsOf(current, (each) => each.description.router).map((all) => [all[0].description.router, all]));
  }

  private addRoutes(record: BgpRecord, moment: Moment, serial: number): void {
    const keyOf = ({ safi, pathId, raw }: Route): string => `ls ${record.src} ${safi} ${pathId} ${raw}`;
    for (const route of record.withdrawn ?? [])
      if (route.nlriType) this.put(keyOf(route), copyOfRoute(undefined, moment));
    const routes = (record.announced ?? []).filter(({ nlriType }) => nlriType);
    for (const [position, route] of routes.entries()) {
      const content = route.malformed ? undefined : contentOf(describeRoute(route, record.attributes?.linkState));
      const origin = { serial, place: placeOf(record), position, siblings: routes.length };
      if (content) this.put(keyOf(route), copyOfRoute(content, moment), origin);
    }
  }

  private put(key: string, copy: Copy, origin?: Origin): void {
    if (origin) this.origins.set(copy, origin);
    this.copies.set(key, withCopy(this.copies.get(key) ?? [], copy));
  }
}
