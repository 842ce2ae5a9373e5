import type { Moment } from '../../net/moment.js';
import { findingOf } from '../../wire/finding.js';
import { grouped } from '../../wire/text.js';
import type { Emitter } from '../emitter.js';
import { captureRules } from '../rules.js';
import { BgpSession } from './bgp-session.js';

const MAX_MONITORED_PEERS = 65536;

/** The BGP connections that a BMP or MRT source reports on. Side 0 is the peer, side 1 the monitored router. */
export class MonitoredPeers {
  private readonly sessions = new Map<string, BgpSession>();

  constructor(private readonly emitter: Emitter) {}

  get(key: string): BgpSession {
    let session = this.sessions.get(key);
    if (session === undefined) {
      if (this.sessions.size >= MAX_MONITORED_PEERS) {
        this.sessions.clear();
        this.emitter.notice(
          [
            findingOf(
              captureRules['limit-reached'],
              `more than ${grouped(MAX_MONITORED_PEERS)} monitored peers; their capabilities were forgotten`,
            ),
          ],
          undefined,
          {},
        );
      }
      session = new BgpSession(this.emitter);
      for (const peering of session.peerings) peering.reencoded = true;
      this.sessions.set(key, session);
    }
    return session;
  }

  end(key: string, cause: string, moment: Moment): void {
    this.sessions.get(key)?.end({ cause, kind: 'lost' }, moment);
    this.sessions.delete(key);
  }
}
