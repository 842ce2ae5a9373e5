import type { Moment } from '../../net/moment.js';
import type { Side } from '../../net/tcp-connection.js';
import { HEADER_SIZE, MESSAGE_CODES } from '../../protocols/bgp/header.js';
import { decodeBgp } from '../../protocols/bgp/message.js';
import { describeNotification } from '../../protocols/bgp/notification.js';
import { Peering } from '../../protocols/bgp/peering.js';
import type { QuoteFinder } from '../../protocols/bgp/quote.js';
import type { BgpRecord } from '../../protocols/bgp/schema.js';
import type { Decoded } from '../../protocols/decoded.js';
import type { Ending } from '../dissection.js';
import type { Addressing, Emitter } from '../emitter.js';

const [CEASE, HARD_RESET] = [6, 9];

function endingOf(notification: BgpRecord): Ending {
  const isHard = notification.code === CEASE && notification.subcode === HARD_RESET;
  return {
    cause: `a NOTIFICATION (${describeNotification(notification)})`,
    kind: isHard ? 'hard-reset' : 'notification',
  };
}

/** Both directions of one BGP connection, whatever carries it. */
export class BgpSession {
  readonly peerings: readonly [Peering, Peering];
  private endedBy: Ending | undefined;

  /** Pasted text does not say who sent what, so there `isDirected` is false and everything comes from side 0. */
  constructor(
    private readonly emitter: Emitter,
    private readonly isDirected = true,
  ) {
    const first = new Peering(emitter.options);
    this.peerings = [first, first.reversed()];
  }

  message(side: Side, bytes: Buffer, addressing: Addressing, moment: Moment): void {
    const { emitter } = this;
    const peering = this.peerings[side];
    peering.view = addressing.view;
    const isNotification = bytes[HEADER_SIZE - 1] === MESSAGE_CODES.NOTIFICATION;
    const decoded = decodeBgp(
      bytes,
      peering,
      emitter.options,
      emitter.envelope(moment, addressing),
      isNotification ? this.quoteFinder(side) : undefined,
    );
    const { record } = decoded;
    if (record.type === 'UPDATE') emitter.recentUpdates.add(peering, bytes, moment);
    else if (record.type === 'OPEN') this.learn(peering, record);
    emitter.emit(decoded, bytes, moment, peering);
    if (isNotification) this.end(endingOf(record), moment);
    else if (this.endedBy !== undefined && record.type === 'UPDATE') {
      // On the wire, an UPDATE after the end was in flight and dies with the connection. In a log it starts the next one.
      if (this.isDirected && addressing.via === undefined) this.end(this.endedBy, moment);
      else this.endedBy = undefined;
    }
  }

  partial(side: Side, bytes: Buffer): Decoded<BgpRecord> | undefined {
    return bytes.length < HEADER_SIZE ? undefined : decodeBgp(bytes, this.peerings[side], this.emitter.options, {});
  }

  /** What comes first is what ended it: a FIN follows every NOTIFICATION. */
  end(ending: Ending, moment: Moment): void {
    this.endedBy ??= ending;
    this.emitter.endSession(this.peerings, this.endedBy, moment);
  }

  private quoteFinder(side: Side): QuoteFinder {
    return (data) => this.emitter.recentUpdates.find(this.peerings[this.isDirected ? 1 - side : side], data);
  }

  private learn({ sender }: Peering, open: BgpRecord): void {
    const isOtherSpeaker = !this.isDirected && sender.as !== undefined && sender.routerId !== open.routerId;
    sender.learn(open);
    this.endedBy = undefined;
    // With the OPENs of two speakers and no directions, either may have sent what follows.
    if (isOtherSpeaker) Object.assign(sender, { offer: undefined, routerId: undefined });
  }
}
