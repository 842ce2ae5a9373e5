import { elapsed, type Moment } from '../../net/moment.js';
import type { Ending } from '../../pipeline/dissection.js';
import { ATTRIBUTE_CODES } from '../../protocols/bgp/attribute-header.js';
import { familyName } from '../../protocols/bgp/families.js';
import { familyKey, type Peering, type Speaker } from '../../protocols/bgp/peering.js';
import type { BgpRecord, Route } from '../../protocols/bgp/schema.js';
import type { View } from '../../protocols/schema.js';
import type { Finding } from '../../wire/finding.js';
import { type Feed, feedOf, isAfterImport, type Monitored, Neighbor } from '../feed.js';
import { describePlace } from '../place.js';
import type { RibEvent, SessionEnd } from '../rib.js';
import { routerRules } from '../rules.js';
import { familyOf, stopBy, type Update } from '../update.js';
import { Restarts } from './restart.js';

// Session: does the connection carry this family, and what becomes of its routes when it ends?

/** Past this many, the oldest is a stranger when it connects again. */
const MAX_NEIGHBORS = 65536;
const IPV4_UNICAST = familyKey(1, 1);
const [REFRESH_START, REFRESH_END] = [1, 2];

/** One direction of a connection that has come up. */
interface Link {
  neighbor: Neighbor;
  via: BgpRecord['via'];
  feeds: Map<View | undefined, Feed>;
  /** By family, the UPDATE that turned it off. */
  disabled: Map<number, string>;
  hasEnded: boolean;
  /** An end that this direction's sender should have brought about, and has not been seen to. */
  dueEnd?: SessionEnd;
}

function offers({ offer }: Speaker, family: number): boolean | undefined {
  return offer && (offer.families.length === 0 ? family === IPV4_UNICAST : offer.families.includes(family));
}

function remember<Value>(map: Map<string, Value>, key: string, create: () => Value): Value {
  let value = map.get(key);
  if (value === undefined) {
    value = create();
    if (map.size >= MAX_NEIGHBORS) map.delete(map.keys().next().value ?? '');
    map.set(key, value);
  }
  return value;
}

export class Sessions {
  private readonly neighbors = new Map<string, Neighbor>();
  private readonly locRibs = new Map<string, Monitored>();
  private readonly links = new WeakMap<Peering, Link>();
  private readonly restarts: Restarts;

  constructor(
    private readonly emit: (event: RibEvent) => void,
    private readonly onEnd: (peering: Peering, end: SessionEnd) => void,
  ) {
    this.restarts = new Restarts(emit);
  }

  /** `isOfBgp`: the moment is that of a BGP message, so its input speaks of the same network. */
  advance(moment: Moment, isOfBgp: boolean): void {
    this.restarts.advance(moment, isOfBgp);
  }

  /** Any message but an UPDATE. */
  hear(record: BgpRecord, peering: Peering, moment: Moment): void {
    // MRT and pasted text show one connection after another as the same.
    if (record.type === 'OPEN' && this.links.get(peering)?.hasEnded) this.links.delete(peering);
    else if (record.type === 'NOTIFICATION') this.confirmEnd(this.links.get(peering), moment);
    else if (record.type === 'KEEPALIVE') this.linkOf(record, peering, moment);
    else if (record.type === 'ROUTE-REFRESH') this.refresh(record, peering, moment);
  }

  feedOf(record: BgpRecord, peering: Peering, moment: Moment): Feed {
    const { feeds, neighbor } = this.linkOf(record, peering, moment);
    let feed = feeds.get(record.view);
    if (!feed || feed.senderId !== peering.sender.routerId || feed.receiverId !== peering.receiver.routerId) {
      feed = feedOf(record, peering, neighbor, (table) => remember(this.locRibs, table, () => new Map()));
      if (record.view && peering.sender.offer && !feeds.has(record.view)) this.dumpAnew(feed, record);
      feeds.set(record.view, feed);
    }
    return feed;
  }

  /** The gate itself. */
  admit(update: Update): void {
    let last: number | undefined;
    for (const route of update.announced) {
      const family = familyOf(route);
      const refusal = family === last ? undefined : this.refuse(update, route, family);
      if (refusal) update.refusals = (update.refusals ?? new Map()).set(family, stopBy('session', refusal));
      last = family;
    }
  }

  /** What an UPDATE does to the connection, once its own routes are in the table. */
  conclude({ record, feed, moment }: Update): void {
    const { neighbor, peering, view } = feed;
    if (record.endOfRib) this.restarts.endOfRib(neighbor, familyOf(record.endOfRib), record);
    // At other stages a fault is in what the monitored router wrote, or in what it has yet to change.
    if (record.verdict !== 'session-reset' || isAfterImport(feed) || view === 'out-pre-policy') return;
    if (record.disables === undefined) {
      // If the capture goes on, the receiver did not do as it should, and later UPDATEs count again.
      const ending: Ending = { cause: 'an UPDATE that forces a session reset', kind: 'notification' };
      const end = this.end([peering, peering.reversed()], ending, moment);
      const answering = this.links.get(peering.reversed());
      if (answering) answering.dueEnd = end;
      return;
    }
    const [family, place] = [familyOf(record.disables), describePlace(record)];
    const { disabled } = this.linkOf(record, peering, moment);
    if (!peering.reencoded && !disabled.has(family)) disabled.set(family, place);
    const reason = `a malformed UPDATE in ${place} turns off ${familyName(record.disables.afi, record.disables.safi)} on the connection`;
    this.emit({
      kind: 'remove',
      neighbor,
      picks: (held) => held.feed.peering === peering && familyOf(held.route) === family,
      loss: { reason, cause: record },
    });
  }

  end(peerings: readonly Peering[], { cause, kind }: Ending, moment: Moment): SessionEnd {
    const end = { cause, moment };
    const reason = `the connection ended in ${describePlace(moment)} with ${cause}`;
    for (const peering of peerings) {
      const link = this.links.get(peering);
      if (link === undefined) continue;
      const { neighbor, via } = link;
      // RFC 7854 §4.9: a Peer Down withdraws every route.
      const kept = via === 'bmp' ? [] : this.restarts.begin(neighbor, peering, kind, reason, moment);
      this.emit({
        kind: 'remove',
        neighbor,
        picks: (held) => held.feed.peering === peering && !kept.includes(familyOf(held.route)),
        loss: { reason, cause: moment, end },
      });
      if (neighbor.connections.get(via) === peering) neighbor.connections.delete(via);
      if (via === 'bmp') this.endMonitoring(link);
      link.hasEnded = true;
      link.disabled.clear();
      this.onEnd(peering, end);
    }
    return end;
  }

  /** RFC 7854 §3.3: after a Peer Up the router sends the whole view, whatever an earlier BMP connection left. */
  private dumpAnew({ neighbor, peering, view }: Feed, record: BgpRecord): void {
    this.emit({
      kind: 'remove',
      neighbor,
      picks: ({ feed }) => feed.view === view && feed.peering !== peering,
      loss: { reason: `BMP reports this view anew from ${describePlace(record)}, without it`, cause: record },
    });
  }

  private endMonitoring({ neighbor, feeds }: Link): void {
    neighbor.afterExport = new Map();
    neighbor.afterImport = new Map();
    feeds.get('loc-rib')?.inLocRib.clear();
  }

  private refuse(update: Update, { afi, safi }: Route, family: number): Finding | undefined {
    const { peering } = update.feed;
    if (peering.reencoded) return undefined;
    const lacking =
      offers(peering.sender, family) === false ? 'sender' : offers(peering.receiver, family) === false && 'receiver';
    if (lacking) {
      const message = `the ${lacking}'s OPEN did not offer ${familyName(afi, safi)}`;
      return update.report(routerRules['family-not-negotiated'], ATTRIBUTE_CODES.reach, message);
    }
    const place = this.links.get(peering)?.disabled.get(family);
    if (place === undefined) return undefined;
    const message = `the malformed UPDATE in ${place} turned off ${familyName(afi, safi)} on this connection`;
    return update.report(routerRules['family-disabled'], ATTRIBUTE_CODES.reach, message);
  }

  /** RFC 7313 §4: what is not sent again between the two markers is gone. */
  private refresh(record: BgpRecord, peering: Peering, moment: Moment): void {
    const { afi = 0, safi = 0, subtype } = record;
    if (subtype !== REFRESH_START && subtype !== REFRESH_END) return;
    const { neighbor } = this.linkOf(record, peering, moment);
    const picks = (held: { feed: Feed; route: Route }): boolean =>
      held.feed.peering === peering && familyOf(held.route) === familyKey(afi, safi);
    const place = describePlace(record);
    if (subtype === REFRESH_START)
      this.emit({ kind: 'stale', neighbor, picks, why: `a route refresh began in ${place}`, moment });
    else
      this.emit({
        kind: 'remove',
        neighbor,
        picks: (held) => held.stale !== undefined && picks(held),
        loss: { reason: `it was not sent again in the route refresh that ended in ${place}`, cause: record },
      });
  }

  private linkOf(record: BgpRecord, peering: Peering, moment: Moment): Link {
    const link = this.links.get(peering) ?? this.establish(record, peering, moment);
    if (link.dueEnd) link.dueEnd.wentOn ??= moment;
    return link;
  }

  /** What the receiver sent within a second, before its NOTIFICATION, was already on its way. */
  private confirmEnd(link: Link | undefined, moment: Moment): void {
    if (link?.dueEnd === undefined) return;
    if (elapsed(link.dueEnd.moment, moment) < 1) link.dueEnd.wentOn = undefined;
    link.dueEnd = undefined;
  }

  /** Two speakers have one connection at a time, so a new one shows that the last has ended, even if no packet did. */
  private establish({ src, dst, via, peer }: BgpRecord, peering: Peering, moment: Moment): Link {
    const { offer, routerId } = peering.sender;
    const keyWith = (id: string | undefined): string => `${src} ${dst} ${peer?.rd} ${id}`;
    const neighbor = remember(this.neighbors, keyWith(routerId), () => new Neighbor());
    if (src !== undefined && offer !== undefined && via !== 'bmp') {
      for (const each of [neighbor, this.neighbors.get(keyWith(undefined))]) {
        const previous = each?.connections.get(via);
        if (previous)
          this.end([previous], { cause: 'a new connection between the same speakers', kind: 'lost' }, moment);
      }
    }
    neighbor.connections.set(via, peering);
    if (via !== 'bmp') this.restarts.resume(neighbor, peering, moment);
    const link: Link = { neighbor, via, feeds: new Map(), disabled: new Map(), hasEnded: false };
    this.links.set(peering, link);
    return link;
  }
}
