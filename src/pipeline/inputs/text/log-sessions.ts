import type { Moment } from '../../../net/moment.js';
import type { Side } from '../../../net/tcp-connection.js';
import type { Caption } from '../../../paste/caption.js';
import { loggedPeer, loggedTime, speaksOfNotification } from '../../../paste/log-words.js';
import { HEADER_SIZE, MESSAGE_CODES } from '../../../protocols/bgp/header.js';
import { bgpStream } from '../../../protocols/bgp/protocol.js';
import { BgpSession } from '../../../protocols/bgp/session.js';
import type { Addressing } from '../../../protocols/outlet.js';
import type { Session } from '../../../protocols/protocol.js';
import type { RecordOutlet } from '../../record-outlet.js';
import { UNNUMBERED } from '../stream-input.js';
import type { Find } from './find.js';

const MOST_PEERS = 16384;

export function isNotification(find: Find): boolean {
  if (find.kind === 'fragment') return find.fragment.kind === 'notification';
  return find.bytes[HEADER_SIZE - 1] === MESSAGE_CODES.NOTIFICATION;
}

/** When a logged message passed, and on which connection. */
interface LogOrigin {
  moment: Moment;
  addressing: Addressing;
  session: Session | BgpSession;
  side: Side;
}

/** A connection for each peer that a log names, and one for all the messages whose way it does not give. */
export class LogSessions {
  private readonly undirected: BgpSession;
  private readonly others = new Map<string, Session>();
  private readonly byPeer = new Map<string, BgpSession>();

  constructor(private readonly outlet: RecordOutlet) {
    this.undirected = new BgpSession(outlet, 'undirected');
  }

  originOf(line: number, caption: Caption, find: Find): LogOrigin {
    const [time, peer] = [loggedTime(caption), loggedPeer(caption)];
    const log = time || peer ? { time: time?.text, peer: peer?.address } : undefined;
    const moment = { ...UNNUMBERED, time: time?.exact, line, log };
    if (find.kind === 'message' && find.protocol !== bgpStream) {
      const key = `${find.protocol.name} ${peer?.address}`;
      const session = this.others.get(key) ?? find.protocol.open(this.outlet, false);
      if (this.others.size < MOST_PEERS) this.others.set(key, session);
      return { moment, addressing: {}, session, side: 0 };
    }
    // After "NOTIFICATION sent to", routers print the message that provoked it, which went the other way.
    if (peer?.direction === undefined || (speaksOfNotification(caption) && !isNotification(find)))
      return { moment, addressing: {}, session: this.undirected, side: 0 };
    const { address, direction } = peer;
    const session = this.byPeer.get(address) ?? new BgpSession(this.outlet, 'log');
    if (this.byPeer.size < MOST_PEERS) this.byPeer.set(address, session);
    return direction === 'from'
      ? { moment, addressing: { src: address }, session, side: 0 }
      : { moment, addressing: { dst: address }, session, side: 1 };
  }
}
