import type { Moment } from '../../net/moment.js';
import type { Side } from '../../net/tcp-connection.js';
import type { Remnant } from '../decoded.js';
import type { Addressing, Ending, Outlet } from '../outlet.js';
import type { Session } from '../protocol.js';
import { stopsEarly } from './cut-fragment.js';
import { decodeFragment, type Fragment } from './fragment.js';
import { bodyStart } from './fragment-header.js';
import { HEADER_SIZE, MESSAGE_CODES } from './header.js';
import { decodeBgp } from './message.js';
import { describeNotification } from './notification.js';
import { Peering } from './peering.js';
import type { QuoteFinder } from './quote.js';
import { RecentUpdates } from './recent-updates.js';
import type { BgpRecord } from './schema.js';

const [CEASE, HARD_RESET] = [6, 9];

function endingOf(notification: BgpRecord): Ending {
  const isHard = notification.code === CEASE && notification.subcode === HARD_RESET;
  return {
    cause: `a NOTIFICATION (${describeNotification(notification)})`,
    kind: isHard ? 'hard-reset' : 'notification',
  };
}

/** In a `log`, side 0 is from the peer that it names and side 1 is to it. `undirected` text has only side 0. */
export type SessionMode = 'wire' | 'log' | 'undirected';

/** Both directions of one BGP connection, whatever carries it. */
export class BgpSession implements Session {
  readonly peerings: readonly [Peering, Peering];
  private readonly recentUpdates: RecentUpdates;
  private endedBy: Ending | undefined;

  constructor(
    private readonly outlet: Outlet,
    private readonly mode: SessionMode = 'wire',
  ) {
    this.recentUpdates = outlet.shared(RecentUpdates);
    const first = new Peering(outlet.options);
    this.peerings = [first, first.reversed()];
  }

  message(side: Side, bytes: Buffer, addressing: Addressing, arrival: Moment, fragment?: Fragment): void {
    const { outlet } = this;
    const moment = outlet.numbered(arrival);
    const peering = this.peerings[side];
    peering.view = addressing.ribEntry ? 'table-dump' : addressing.view;
    const envelope = outlet.envelope(moment, addressing);
    const mayQuote = fragment !== undefined || bytes[HEADER_SIZE - 1] === MESSAGE_CODES.NOTIFICATION;
    const findQuote = mayQuote ? this.quoteFinder(side) : undefined;
    const decoded = fragment
      ? decodeFragment(bytes, fragment, peering, outlet.options, envelope, findQuote)
      : decodeBgp(bytes, peering, outlet.options, envelope, findQuote);
    const { record, parts, missing } = decoded;
    if (missing) {
      outlet.notice([stopsEarly(missing)], moment, addressing, this.remnant(side, bytes, fragment));
      return;
    }
    if (parts?.isPart === false && !addressing.ribEntry)
      this.recentUpdates.add(peering, bytes, fragment ? bodyStart(bytes) : HEADER_SIZE, moment);
    else if (record.type === 'OPEN') this.learn(peering, record);
    outlet.emit(decoded, bytes, moment, peering, addressing);
    if (record.type === 'NOTIFICATION') this.end(endingOf(record), moment);
    else if (this.endedBy !== undefined && record.type === 'UPDATE') {
      // On the wire, an UPDATE after the end was in flight and dies with the connection. In a log it starts the next one.
      if (this.mode === 'wire' && addressing.via === undefined) this.end(this.endedBy, moment);
      else this.endedBy = undefined;
    }
  }

  remnant(side: Side, bytes: Buffer, fragment?: Fragment): Remnant {
    const [peering, { options }] = [this.peerings[side], this.outlet];
    if (fragment) return { bytes, partial: decodeFragment(bytes, fragment, peering, options, {}) };
    return { bytes, partial: bytes.length < HEADER_SIZE ? undefined : decodeBgp(bytes, peering, options, {}) };
  }

  closed(how: string, moment: Moment): void {
    this.end({ cause: how, kind: 'lost' }, moment);
  }

  /** What comes first is what ended it: a FIN follows every NOTIFICATION. */
  end(ending: Ending, moment: Moment): void {
    this.endedBy ??= ending;
    this.outlet.endSession(this.peerings, this.endedBy, moment);
  }

  private quoteFinder(side: Side): QuoteFinder {
    return (data) => this.recentUpdates.find(this.peerings[this.mode === 'undirected' ? side : 1 - side], data);
  }

  private learn({ sender }: Peering, open: BgpRecord): void {
    const isOtherSpeaker = this.mode === 'undirected' && sender.as !== undefined && sender.routerId !== open.routerId;
    sender.learn(open);
    this.endedBy = undefined;
    // With the OPENs of two speakers and no directions, either may have sent what follows.
    if (isOtherSpeaker) Object.assign(sender, { offer: undefined, routerId: undefined });
  }
}
