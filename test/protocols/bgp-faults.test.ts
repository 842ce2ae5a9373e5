import { describe, expect, test } from 'vitest';
import {
  asPath,
  attribute,
  bytes,
  EMPTY_PATH,
  hex,
  int,
  ip,
  ip6,
  LIST,
  LOCAL_PREF,
  message,
  nlri,
  notification,
  ORIGIN,
  open,
  policy,
  reach,
  sized,
  tunnel,
  update,
} from '../support/bgp.js';
import { bmp, bmpPeer, session } from '../support/packets.js';
import { announce, connectionWith, entry, family, HOP, labeled, NO_RD, plainRoute, RD } from '../support/routes.js';
import { cli, decode, idsIn, json, updatesIn } from '../support/run.js';

const [OK, DISCARD, TAW, RESET] = ['ok', 'attribute-discard', 'treat-as-withdraw', 'session-reset'];
const errorsIn = ({ findings }) => findings.filter(({ severity }) => severity === 'error').map(({ id }) => id);
const lastUpdate = async (input) => updatesIn(await json(input)).at(-1);
const aigp = (...tlvs) => attribute(0x80, 26, ...tlvs);
const metric = (value) => hex('01 000b', int(value, 8));

test.each([
  ['AS 0 in AGGREGATOR (RFC 7607 §2)', attribute(0xc0, 7, int(0, 4), HOP), DISCARD],
  ['AS 0 in AS4_AGGREGATOR', attribute(0xc0, 18, int(0, 4), HOP), DISCARD],
  ['AS 0 in AS4_PATH', attribute(0xc0, 17, '0201', int(0, 4)), DISCARD],
  ['an empty AS4_PATH (RFC 6793 §6)', 'c01100', DISCARD],
  ['IPv6 communities of 19 octets (RFC 7606 §7.15)', attribute(0xc0, 25, '00'.repeat(19)), TAW],
  ['IPv6 communities of 40 octets', attribute(0xc0, 25, '00'.repeat(40)), OK],
  ['non-transitive IPv6 communities', attribute(0x80, 25, '00'.repeat(20)), TAW],
  ['a transitive AIGP (RFC 7311 §3.2)', attribute(0xc0, 26, metric(1)), DISCARD],
  ['the largest AIGP', aigp('01000b', 'ff'.repeat(8)), DISCARD],
  ['an AIGP whose length leaves out the header', aigp('010008', int(1, 8)), DISCARD],
  ['an AIGP with two metrics and an unknown TLV', aigp(metric(1), metric(2), '070003'), OK],
  ['an empty tunnel attribute (RFC 7606 §4)', 'c01700', TAW],
  ['empty IPv6 communities', 'c01900', TAW],
  ['an empty Traffic Engineering attribute (RFC 7606 §7.13)', '801800', TAW],
  ['an empty ATTR_SET (RFC 7606 §7.16)', 'c08000', TAW],
  ['an empty AIGP', '801a00', DISCARD],
  ['an empty Prefix-SID (RFC 8669 §6)', 'c02800', DISCARD],
  ['an empty ATOMIC_AGGREGATE', '400600', OK],
  ['an empty attribute of unknown type', 'c06300', OK],
  ['unused flag bits (RFC 4271 §4.3)', '8f0404 00000001', OK],
])('%s', (_name, extra, verdict) => {
  const record = decode(plainRoute(HOP, extra));
  expect(record.verdict).toBe(verdict);
  expect(errorsIn(record)).toHaveLength(verdict === OK ? 0 : 1);
});

test('an AS_PATH with AS 0 withdraws the routes, and is still shown', () =>
  expect(decode(policy(LIST, { path: asPath(64501, 0) }))).toMatchObject({
    verdict: TAW,
    attributes: { asPath: [{ asns: [64501, 0] }] },
  }));

test('the first AIGP metric counts', () =>
  expect(decode(plainRoute(HOP, aigp(metric(2 ** 40), metric(2)))).attributes.aigp).toEqual({
    metric: 2 ** 40,
    unknown: [{ code: 1, raw: int(2, 8) }],
  }));

test('a malformed LOCAL_PREF from a member of the confederation withdraws the routes', async () => {
  const path = attribute(0x40, 2, '0301', int(64501, 4));
  expect((await lastUpdate(session([policy(LIST, { path, extra: '4005020064' })], { as: 64501 }))).verdict).toBe(TAW);
});

describe('confederation segments (RFC 5065 §5)', () => {
  const [sequence, members, memberSet] = ['02', '03', '04'].map((type) => hex(type, '01', int(64501, 4)));
  const withPath = (...segments) => policy(LIST, { path: attribute(0x40, 2, ...segments) });

  test.each([
    ['after a sequence', [sequence, members], 64501, TAW],
    ['that start with a set', [memberSet, members], 64501, TAW],
    ['that start with their sequence', [members, memberSet, sequence], 64501, OK],
    ['from an internal peer', [sequence, members], 64500, OK],
  ])('%s', async (_name, segments, as, verdict) =>
    expect((await lastUpdate(session([withPath(...segments)], { as }))).verdict).toBe(verdict),
  );

  test.each([
    ['before the import policy', 0, TAW],
    ['after it', 0x40, OK],
  ])('in BMP, %s', async (_name, flags, verdict) => {
    const opens = [open({ id: '192.0.2.2' }), open({ as: 64501 })];
    const peer = bmpPeer(flags).replace(int(64500, 4), int(64501, 4));
    const peerUp = bmp(3, peer, int(0, 16), '00b3 c000', ...opens);
    expect((await lastUpdate(bytes(peerUp, bmp(0, peer, withPath(sequence, members))))).verdict).toBe(verdict);
  });
});

describe('next hops', () => {
  test.each(['0.0.0.0', '0.1.2.3', '224.0.0.5', '240.0.0.1', '255.255.255.255'])('%s is no host', (address) => {
    expect(decode(plainRoute(ip(address))).verdict).toBe(TAW);
    expect(decode(policy(LIST, { routes: reach(1, 73, ip(address), nlri()) })).verdict).toBe(TAW);
  });

  test('a loopback address is wrong only from another machine', async () => {
    expect(decode(plainRoute(ip('127.0.0.1'))).verdict).toBe(OK);
    expect((await lastUpdate(connectionWith(family(1, 1), plainRoute(ip('127.0.0.1'))))).verdict).toBe(TAW);
  });

  const linkLocal = hex('fe80', int(1, 14));
  const vpn = labeled(entry(16), RD, '20');
  test.each([
    ['IPv6 unicast over IPv4', reach(2, 1, HOP, '2020010db8'), RESET],
    ['IPv6 unicast over mapped IPv4 (RFC 4798)', reach(2, 1, int(0xffff, 12) + HOP, '2020010db8'), OK],
    ['mapped multicast', reach(2, 1, int(0xffff, 12) + ip('224.0.0.1'), '2020010db8'), TAW],
    ['IPv6 multicast', reach(2, 1, hex('ff02', int(1, 14)), '2020010db8'), TAW],
    ['the unspecified address', reach(2, 1, int(0, 16), '2020010db8'), TAW],
    ['only a link-local address', reach(2, 1, int(0, 16) + linkLocal, '2020010db8'), OK],
    ['IPv4 unicast over IPv6 (RFC 8950 §3)', reach(1, 1, ip6(1), '18cb0071'), OK],
    ['an IPv4 VPN without the zero RD', reach(1, 128, HOP, vpn), RESET],
    ['an IPv4 VPN over IPv6', reach(1, 128, NO_RD + ip6(1), vpn), OK],
    ['an IPv6 VPN over IPv4', reach(2, 128, NO_RD + HOP, vpn), RESET],
    ['flowspec with a zero next hop (RFC 8955 §4)', reach(1, 133, int(0, 4), '03 038106'), OK],
  ])('%s', (_name, routes, verdict) => {
    const record = decode(announce(routes));
    expect(record.verdict).toBe(verdict);
    expect(record.announced).toHaveLength(1);
  });

  test.each([attribute(0x40, 3, ip6(1)), attribute(0x40, 3, ip('224.0.0.5')), '400300', attribute(0xc0, 3, HOP)])(
    'NEXT_HOP %s is ignored beside MP_REACH_NLRI alone (RFC 4760 §3)',
    (nextHop) => {
      const routes = reach(2, 1, ip6(1), '2020010db8');
      expect(decode(update([nextHop, ORIGIN, EMPTY_PATH, routes])).verdict).toBe(OK);
      expect(decode(update([nextHop, ORIGIN, EMPTY_PATH, routes], '18cb0071')).verdict).toBe(TAW);
    },
  );

  const [PRE_POLICY, OUT_PRE_POLICY, OUT_POST_POLICY] = [0, 0x10, 0x50];
  test.each([
    ['an empty next hop', policy(LIST, { routes: reach(1, 73, '', nlri()) })],
    ['a zero next hop', plainRoute(int(0, 4))],
    ['empty mandatory attributes', update(['400100 400200 400300 400500'], '18cb0071')],
  ])('%s: legal only before the export policy (RFC 8671 §5.2)', async (_name, sent) => {
    const errorsAt = async (flags) => errorsIn(await lastUpdate(bytes(bmp(0, bmpPeer(flags), sent))));
    expect(await errorsAt(OUT_PRE_POLICY)).toEqual([]);
    expect(await errorsAt(OUT_POST_POLICY)).not.toEqual([]);
    expect(await errorsAt(PRE_POLICY)).not.toEqual([]);
  });
});

describe('one wrong length', () => {
  const withNextHopLength = (length) =>
    policy(LIST, { routes: attribute(0x80, 14, '000149', int(length, 1), HOP, '00', nlri()) });
  test.each([0, 3, 5, 6, 12, 17, 200])('%i, of a next hop, gives one error and no false routes', (length) => {
    const record = decode(withNextHopLength(length));
    expect(errorsIn(record)).toEqual(['next-hop-length']);
    expect(record.announced).toEqual([]);
  });

  test('of a route gives one error', () =>
    expect(errorsIn(decode(policy(LIST, { routes: reach(1, 73, HOP, `08${nlri().slice(2)}`) })))).toHaveLength(1));

  test('of an attribute gives one error, and a second only if the receiver then does worse', () => {
    // The list goes on at 02 00 40, which overruns, and at 00 40 05, which is unknown and well-known.
    expect(errorsIn(decode(policy(LIST, { origin: '400102 00' })))).toEqual(['attribute-malformed']);
    expect(errorsIn(decode(policy(LIST, { origin: '400103 00' })))).toEqual([
      'attribute-malformed',
      'unrecognized-well-known',
    ]);
  });

  test('of a needless NEXT_HOP still counts if it breaks the list', () =>
    expect(decode(announce(reach(2, 1, ip6(1), '2020010db8'), '400305', HOP, '8004 04 00000001')).verdict).not.toBe(
      OK,
    ));

  const withLengthChanged = (sent, at, change) => {
    const changed = bytes(sent);
    changed[at] += change;
    return decode(changed.toString('hex'));
  };

  test.each([1, 2, 3, 4, 8])('of the withdrawn routes, %i too high, gives one error (RFC 4271 §6.3)', (change) => {
    const record = withLengthChanged(policy(), 20, change);
    expect(errorsIn(record)).toEqual(['update-length']);
    expect(record).toMatchObject({ verdict: RESET, withdrawn: [], announced: [] });
    expect(record.attributes).toBeUndefined();
  });

  test('of all the attributes, which leaves some among the routes, gives one error (RFC 7606 §5.3)', () =>
    expect(errorsIn(withLengthChanged(policy(), 22, -tunnel(LIST).length / 2))).toEqual(['nlri-malformed']));

  test('that takes in the next attribute does not also miss it', () =>
    expect(errorsIn(decode(policy(LIST, { origin: '400104 00' })))).toEqual(['attribute-malformed']));

  test('of an attribute that is only discarded still misses the one taken in (RFC 7606 §3)', () =>
    expect(decode(policy(LIST, { origin: `400604 ${ORIGIN}` })).verdict).toBe(TAW));

  test('of the tunnel attribute, too low, gives one error', () => {
    const sent = policy();
    const lengthAt = (sent.length - tunnel(LIST).length) / 2 + 2;
    expect(errorsIn(withLengthChanged(sent, lengthAt, -2))).toHaveLength(1);
  });

  test('does not hide a second fault', () =>
    expect(errorsIn(decode(policy(LIST, { origin: '40010107', extra: 'c00404 00000001' })))).toEqual([
      'attribute-malformed',
      'attribute-flags',
    ]));

  test('of zero, in the tunnel attribute of a policy, gives one error', () =>
    expect(errorsIn(decode(policy(LIST, { encapsulation: 'c01700' })))).toHaveLength(1));
});

test('wrong flags on MP_REACH_NLRI may cost only its family (RFC 7606 §5.3)', async () => {
  const routes = `c0${reach(1, 73, HOP, nlri()).slice(2)}`;
  expect(await lastUpdate(session([policy(LIST, { routes })]))).toMatchObject({
    verdict: RESET,
    disables: { afi: 1, safi: 73 },
  });
});

describe('OPEN', () => {
  const openWith = (as, ...parameters) => message(1, '04', int(as, 2), '005a', HOP, sized(1, ...parameters));
  test.each([
    ['AS 0 (RFC 7607 §2)', openWith(0)],
    ['AS 0 in the capability', openWith(23456, '0206 4104 00000000')],
    ['an unknown parameter (RFC 4271 §6.2)', openWith(64500, '0101 00')],
    ['a parameter that overruns', openWith(64500, '0208 4106 0000fbf4')],
  ])('with %s is refused', (_name, sent) => expect(errorsIn(decode(sent))).toEqual(['open-malformed']));

  test('may share its identifier only with an external peer (RFC 6286 §2.2)', async () => {
    expect(idsIn(await json(session([], { id: '192.0.2.2' })))).toEqual(['open-malformed']);
    expect(idsIn(await json(session([], { id: '192.0.2.2', as: 64501 })))).toEqual([]);
  });

  test('with a multicast identifier is accepted (RFC 6286 §2.1)', () =>
    expect(decode(open({ id: '224.0.0.1' })).findings).toEqual([]));
});

describe('a NOTIFICATION names the attribute', () => {
  test.each([
    ['that it quotes in part', notification(3, 1, 'c01734000f00'), 23, 'Tunnel Encapsulation'],
    ['that is missing (RFC 4271 §6.3)', notification(3, 3, '05'), 5, 'LOCAL_PREF'],
    ['that it does not know', notification(3, 2, '406301aa'), 99, 'Attribute 99'],
  ])('%s', async (_name, sent, code, name) => {
    expect(decode(sent).quoted.attribute).toEqual({ code, name });
    expect((await cli(['--summary', bytes(sent)])).stdout).toContain(name);
  });

  test('from whose middle it quotes', async () => {
    const all = await json(session([policy(), [1, notification(3, 9, tunnel(LIST).slice(14))]]));
    expect(all.at(-1).quoted.attribute.code).toBe(23);
  });
});

test('craft keeps AIGP, and offers what IPv6 next hops and label stacks need', async () => {
  const stack = labeled(entry(100, false), entry(101), 'cb007101');
  const sent = update([reach(1, 4, ip6(1), stack), ORIGIN, EMPTY_PATH, LOCAL_PREF, aigp(metric(20), '070004aa')]);
  const { stdout } = await cli(['--json', bytes(sent)]);
  const { raw } = await cli(['craft', Buffer.from(stdout), '-o', '-']);
  expect(raw.toString('hex')).toContain(sent);
  expect(idsIn(await json(raw))).toEqual([]);
});
