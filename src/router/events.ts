import type { Moment } from '../net/moment.js';
import type { Dissection, Listener } from '../pipeline/dissection.js';
import type { Peering } from '../protocols/bgp/peering.js';
import { isPolicyRoute } from '../protocols/bgp/policy-receiver.js';
import type { BgpRecord, Route } from '../protocols/bgp/schema.js';
import { NO_BYTES } from '../wire/octets.js';
import { headendsOf, receiverOf } from './headends.js';

/** An UPDATE, with what was known of its connection when it came. */
export interface Update {
  kind: 'update';
  record: BgpRecord;
  /** A copy; empty unless it announces a policy. */
  bytes: Buffer;
  peering: Peering;
  senderAs: number | undefined;
  senderId: string | undefined;
  isExternal: boolean;
  receiver: string;
  /** The receiver's OPEN was seen, so `receiver` is its BGP Identifier. */
  knowsReceiver: boolean;
  headends: string[];
}

export interface SessionEnd {
  kind: 'end';
  peerings: readonly Peering[];
  cause: string;
  moment: Moment;
}

export type ReplayEvent = Update | SessionEnd;

export const isCandidatePath = (route: Route): boolean => isPolicyRoute(route) && route.request === false;

/** Picks out of the records what changes a headend's policies or the routes that it steers. */
export class EventCollector implements Listener {
  /** By the two speakers, the direction on which their messages last came. */
  private readonly current = new Map<string, Peering>();
  private readonly met = new WeakSet<Peering>();

  constructor(private readonly onEvent: (event: ReplayEvent) => void) {}

  record({ record, bytes, peering, moment }: Dissection): void {
    if (record.kind !== 'bgp' || peering === undefined) return;
    const isEstablished = record.type === 'UPDATE' || record.type === 'KEEPALIVE';
    if (isEstablished && !this.met.has(peering)) this.meet(record, peering, moment);
    if (record.announced === undefined) return;
    const { sender, receiver, isExternal } = peering;
    const hasPolicy = record.announced.some(isCandidatePath);
    this.onEvent({
      kind: 'update',
      record,
      peering,
      isExternal,
      bytes: hasPolicy ? Buffer.from(bytes) : NO_BYTES,
      senderAs: sender.as,
      senderId: sender.routerId,
      receiver: receiverOf(record, peering),
      knowsReceiver: receiver.routerId !== undefined,
      headends: hasPolicy ? headendsOf(record, peering) : [],
    });
  }

  sessionEnded(peerings: readonly Peering[], cause: string, moment: Moment): void {
    this.onEvent({ kind: 'end', peerings, cause, moment });
  }

  /** Two speakers have one connection at a time, so a new one shows that the last has ended, even if no packet did. */
  private meet({ src, dst, via }: BgpRecord, peering: Peering, moment: Moment): void {
    this.met.add(peering);
    if (src === undefined || via !== undefined) return;
    const [ends, { offer, routerId }] = [`${src} ${dst}`, peering.sender];
    for (const key of offer === undefined ? [] : [`${ends} ${routerId}`, `${ends} ${undefined}`]) {
      const previous = this.current.get(key);
      if (previous) this.sessionEnded([previous], 'a new connection between the same speakers', moment);
      this.current.delete(key);
    }
    this.current.set(`${ends} ${routerId}`, peering);
  }
}
