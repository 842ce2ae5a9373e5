import { describe, expect, test } from 'vitest';
import { LinkStateDatabase } from '../../src/topology/database.js';
import { MAX_TRACES, MAX_TRACES_PER_ROUTER } from '../../src/topology/traces.js';
import { bytes, hex, int, ip, list, policy, sized, sub, typeA, unreach, update } from '../support/bgp.js';
import {
  adjSid,
  extendedLink,
  extendedPrefix,
  frames,
  LINK_NLRI,
  linkState,
  linkTo3,
  loopback,
  lsa,
  lsp,
  neighbor,
  nodeNlri,
  ospfPrefixSid,
  ospfTlv,
  ospfv2,
  prefixLsa,
  prefixSid,
  router,
  systemId,
  tlv,
  wideTlv,
} from '../support/igp.js';
import { session } from '../support/packets.js';
import { cli, records } from '../support/run.js';
import { at, judged, judgedList, orders, overLink, toNode } from './support.js';

// RFC 9256 §5.1: a list is invalid if the headend cannot resolve one of its segments.
const WITHDRAWN = { state: 'invalid', ids: ['segment-unresolved', 'no-valid-segment-list'], hop: { withdrawn: true } };
const VALID = { state: 'active', ids: [] };
const MOMENT = { input: 0, frame: 1, ordinal: undefined, time: undefined };
const CORE3 = '192.0.2.3';
const NEWER = { sequence: 2 };
const PURGE = { sequence: 2, lifetime: 0, checksum: 0 };
const overInterface = (id) => sub(5, '0000', int(id, 4), ip('192.0.2.2'));

/** Each frame is an input of its own, ten seconds after the one before. */
async function expectInEveryOrder(all, segment, expected) {
  for (const order of orders(all.map((frame, index) => at(10 * index, frame))))
    expect(await judged(order, segment)).toMatchObject(expected);
}

describe('in IS-IS', () => {
  const link = linkTo3(adjSid(24000));
  const up = lsp(2, [router(2), link]);
  const down = lsp(2, router(2), NEWER);
  const core3 = lsp(3, router(3));
  const purged = lsp(3, '', PURGE);
  const mapping = lsp(7, tlv(149, '00 00 0004 20', ip('192.0.2.1'), prefixSid(1, 0, 0)));
  const routerId = tlv(134, ip(CORE3));

  test.each([
    ['a link that a newer LSP drops', [up, down], overLink()],
    ['that link by its interface ID', [up, down], overInterface(7)],
    ['any link of a purged router', [up, lsp(2, '', PURGE)], overInterface(99)],
    [
      'a link in a fragment that a purge of fragment 0 voids',
      [lsp(2, link, { fragment: 1 }), lsp(2, '', PURGE)],
      overLink(),
    ],
    ['one of two parallel links', [up, lsp(2, tlv(22, neighbor(3, tlv(6, ip('10.1.23.2')))), NEWER)], overLink()],
    ['a purged router', [core3, purged], toNode(CORE3)],
    ['a purged router known only by its ID', [lsp(3, routerId), purged], toNode(CORE3)],
    ['a prefix whose router ID stays', [core3, lsp(3, routerId, NEWER)], toNode(CORE3)],
    ['a prefix that a mapping server still lists', [core3, mapping, purged], toNode(CORE3)],
  ])('%s is withdrawn', (_name, all, segment) => expectInEveryOrder(all, segment, WITHDRAWN));

  test.each([
    ['a link that comes back', [up, down, lsp(2, [router(2), link], { sequence: 3 })], overLink()],
    ['a link that moves to another fragment', [up, down, lsp(2, link, { fragment: 1 })], overLink()],
    ['a link that stays in another level', [up, down, lsp(2, link, { level: 1 })], overLink()],
    ['a link that only loses its addresses', [up, lsp(2, tlv(22, neighbor(3)), NEWER)], overLink()],
    ['a link missing from an LSP that cannot all be parsed', [up, lsp(2, [router(2), '8720 00'], NEWER)], overLink()],
    ['a link shown only under a wrong checksum', [lsp(2, link, { checksum: 0 }), down], overLink()],
    ['a link that was never shown', [up, down], overLink({}, '10.0.24.2', '10.0.24.4')],
    ['a router of which only the purge was seen', [up, purged], toNode(CORE3)],
    [
      'a router that purges a later fragment',
      [lsp(3, routerId, { fragment: 1 }), lsp(3, '', { ...PURGE, fragment: 1 })],
      toNode(CORE3),
    ],
    ['an anycast prefix with another owner', [core3, lsp(4, loopback(CORE3)), purged], toNode(CORE3)],
  ])('%s is not', (_name, all, segment) => expectInEveryOrder(all, segment, VALID));

  test("the headend's own first hop needs no SID, but needs its link", async () => {
    expect(await judgedList(frames(up, down), overLink())).toMatchObject(WITHDRAWN);
  });

  test('a neighbor that leaves a LAN takes its Adj-SID along', async () => {
    const sids = (peers) => peers.map((peer) => tlv(32, '3000', systemId(peer), int(24000 + peer, 3)));
    const lan = (...peers) => tlv(22, systemId(2), '01 00000a', sized(1, tlv(6, ip('10.0.23.2')), sids(peers)));
    const all = (...left) => [lsp(3, tlv(132, ip('10.0.23.3'))), lsp(2, lan(3, 4, 5)), lsp(2, lan(...left), NEWER)];
    await expectInEveryOrder(all(4, 5), overLink(), { ...WITHDRAWN, hop: { noSid: true } });
    await expectInEveryOrder(all(3, 5), overLink(), { ...VALID, hop: { label: 24003 } });
  });

  test('a link known only by its neighbor is withdrawn when the last link to that neighbor is', async () => {
    const links = (...ids) => [
      tlv(132, ip('10.0.23.2')),
      ...ids.map((id) => tlv(22, neighbor(3, tlv(4, int(id, 4), int(0, 4))))),
    ];
    const all = (...left) => [
      lsp(3, tlv(132, ip('10.0.23.3'))),
      lsp(2, links(7, ...left)),
      lsp(2, links(...left), NEWER),
    ];
    await expectInEveryOrder(all(), overLink(), WITHDRAWN);
    await expectInEveryOrder(all(8, 9), overLink(), VALID);
  });

  test('the text says what was withdrawn', async () => {
    const inputs = [frames(up, core3, down), session([policy(list(typeA(99), overLink()))])];
    expect((await cli(['policies', ...inputs])).stdout).toContain('core2 → core3 (withdrawn)');
    expect((await cli(['check', ...inputs])).stdout).toContain('the link core2 → core3 was withdrawn');
  });

  test('an older copy raises the revision only if it shows something new', async () => {
    const database = new LinkStateDatabase();
    const revisions = [];
    for (const record of await records(frames(down, up, up))) {
      database.addAdvertisements(record, MOMENT);
      revisions.push(database.revision);
    }
    expect(revisions[1]).toBeGreaterThan(revisions[0]);
    expect(revisions[2]).toBe(revisions[1]);
  });
});

describe('in OSPFv2', () => {
  const FLUSH = { age: 3600 };
  const link = (options) => ospfv2(extendedLink(ospfTlv(2, '60000000', int(24000, 3)), options));
  const prefix = (options) => ospfv2(lsa('420a 07000001', extendedPrefix(ospfPrefixSid(2)), options));
  const ofType = (type, options) => ospfv2(lsa(hex('02', type, ip('192.0.2.2')), '00000000', options));
  const range = ospfTlv(2, '20 00 0004 00000000', ip('192.0.2.1'), ospfTlv(2, '20000000', int(1, 4)));
  const self = toNode('192.0.2.2');

  test.each([
    ['a flushed link is withdrawn', [link(), link(FLUSH)], overLink(), WITHDRAWN],
    ['a flushed prefix is', [ofType('01'), prefix(), prefix(FLUSH)], self, WITHDRAWN],
    ['a router that flushes its Router LSA is', [ofType('01'), ofType('01', FLUSH)], self, WITHDRAWN],
    ['not one that flushes a summary', [ofType('03'), ofType('03', FLUSH)], self, VALID],
    ['not a link that moves to another LSA', [link(), link(FLUSH), link({ id: 2 })], overLink(), VALID],
    ['not a prefix left to a mapping server', [prefix(), prefix(FLUSH), ospfv2(prefixLsa(range, 2))], self, VALID],
    ['not a prefix that IS-IS has', [prefix(), prefix(FLUSH), lsp(2, router(2))], self, VALID],
  ])('%s', (_name, all, segment, expected) => expectInEveryOrder(all, segment, expected));
});

describe('in BGP-LS', () => {
  const PREFIX_NLRI = wideTlv(3, nodeNlri(3).slice(8), wideTlv(265, '20', ip(CORE3)));
  const node = linkState(nodeNlri(3), wideTlv(1028, ip(CORE3)));
  const prefix = linkState(PREFIX_NLRI, wideTlv(1158, '40000000', int(3, 4)));
  const link = linkState(LINK_NLRI, wideTlv(1099, '30000000', int(24000, 3)));
  const gone = (nlri) => update(unreach(16388, 71, nlri));
  const discarded = (nlri) => linkState(nlri, wideTlv(1099, '30'));

  test.each([
    ['a link is withdrawn', [link, gone(LINK_NLRI)], overLink(), WITHDRAWN],
    ['a prefix is', [node, prefix, gone(PREFIX_NLRI)], toNode(CORE3), WITHDRAWN],
    ['a node is', [node, gone(nodeNlri(3))], toNode(CORE3), WITHDRAWN],
    ['not what was never announced', [node, gone(LINK_NLRI)], overLink(), VALID],
    [
      'not a prefix whose attribute is discarded (RFC 9552 §8.2.2)',
      [prefix, discarded(PREFIX_NLRI)],
      toNode(CORE3),
      VALID,
    ],
    ['nor such a node', [node, discarded(nodeNlri(3))], toNode(CORE3), VALID],
  ])('%s', async (_name, messages, segment, expected) => {
    expect(await judged(bytes(messages), segment)).toMatchObject(expected);
  });

  /** Announces and withdraws `count` host prefixes, and tells which are remembered. */
  function remembered(count, routerOf) {
    const database = new LinkStateDatabase();
    const hosts = Array.from({ length: count }, (_, n) => `10.${n >> 16}.${(n >> 8) & 255}.${n & 255}`);
    hosts.forEach((host, n) => {
      const route = {
        safi: 71,
        raw: host,
        nlriType: 'prefix',
        protocol: 2,
        local: { router: routerOf(n) },
        prefix: `${host}/32`,
      };
      database.setRoute(route, undefined, database, MOMENT);
      database.removeRoute(route, database, MOMENT);
    });
    return hosts.map((host) => database.topology().remnantsWithHost(host).length > 0);
  }

  test.each([
    ['of one router', MAX_TRACES_PER_ROUTER, () => 'one'],
    ['in all', MAX_TRACES, (n) => `${Math.floor(n / 100)}`],
  ])(
    'only the latest withdrawals %s are remembered',
    (_name, limit, routerOf) => {
      const kept = remembered(limit + 1, routerOf);
      expect([kept[0], kept.at(-1)]).toEqual([false, true]);
      expect(kept.filter(Boolean).length).toBeLessThanOrEqual(limit / 2);
    },
    60_000,
  );
});
