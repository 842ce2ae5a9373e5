import { RecordOutlet } from '../../src/pipeline/record-outlet.js';
import { BgpSession } from '../../src/protocols/bgp/session.js';
import { Router } from '../../src/router/router.js';
import { bytes } from './bgp.js';

export const PEER = '192.0.2.1';

/** Gives a router what a log says of one peer, an entry on every tenth line. A `kind` makes an entry a fragment. */
export function logged(entries, { tree, ...routerOptions } = {}) {
  const judged = [];
  const router = new Router({ ...routerOptions, onRecord: (each) => judged.push(each) });
  const outlet = new RecordOutlet({ tree }, router, ['log']);
  const session = new BgpSession(outlet, 'log');
  for (const [index, { hex, isSent, time, ...fragment }] of entries.entries()) {
    const moment = outlet.numbered({ input: 0, line: 10 * (index + 1), log: { time, peer: PEER } });
    const addressing = isSent ? { dst: PEER } : { src: PEER };
    session.message(isSent ? 1 : 0, bytes(hex), addressing, moment, fragment.kind && fragment);
  }
  return { router, judged, records: judged.map(({ record }) => JSON.parse(JSON.stringify(record))) };
}
