import { expect, test } from 'vitest';
import {
  bytes,
  coloredRoute,
  int,
  ip,
  ip6,
  LIST,
  list,
  NO_ADVERTISE,
  policy,
  preference,
  sub,
  typeA,
  UNICAST,
  weight,
} from '../support/bgp.js';
import { bmp, bmpPeer, offering, session } from '../support/packets.js';
import { decode, idsIn, json, updatesIn } from '../support/run.js';
import { ENDPOINT, tunnelled, vxlan } from '../support/tunnels.js';

// Behaviour that the conformance page calls "applied": there is no finding to show for it.

const pathsOf = async (...messages) =>
  (await json('policies', session(messages))).flatMap(({ candidatePaths }) => candidatePaths);
const activeOf = async (...messages) => (await pathsOf(...messages)).filter(({ state }) => state === 'active');

test.each([
  ['pre-policy', 0x00, ['missing-route-target']],
  ['out-pre-policy', 0x10, []],
  ['out-post-policy', 0x50, ['missing-route-target']],
])('a policy with no Route Target in the %s view (RFC 8671 §5)', async (_view, flags, ids) =>
  expect(idsIn(updatesIn(await json(bytes(bmp(0, bmpPeer(flags), policy(LIST, { targets: '' }))))))).toEqual(ids),
);

test.each([
  ['malformed', policy([sub(12, '00'), LIST])],
  ['not understood', policy([sub(60), LIST])],
])('an update that is %s takes away the earlier path (RFC 9830 §4.2.2, §5)', async (_name, later) => {
  expect(await activeOf(policy())).toHaveLength(1);
  expect(await activeOf(policy(), later)).toEqual([]);
});

test('NO_ADVERTISE alone means the receiver (RFC 9830 §4.2.2)', async () =>
  expect(await json('policies', session([policy(LIST, { targets: NO_ADVERTISE })]))).toMatchObject([
    { headend: '192.0.2.2' },
  ]));

test('the most preferred Drop-upon-invalid path becomes active (RFC 9830 §2.4.2)', async () => {
  const invalid = (distinguisher, value, flags) =>
    policy([preference(value), sub(13, flags), list(weight(0), typeA(99))], { distinguisher });
  expect(await activeOf(invalid(1, 300, '0000'), invalid(2, 100, '4000'), invalid(3, 200, '4000'))).toMatchObject([
    { distinguisher: 3 },
  ]);
});

test('an SRv6 Binding SID of :: claims nothing (RFC 9830 §2.4.3)', async () => {
  const open = (color) => policy([sub(20, '0000', int(0, 16)), LIST], { color });
  expect(await json('check', session([open(1), open(2)]))).toEqual([]);
});

test('Color-Only type 3 does not reach the null endpoint (RFC 9830 §3)', async () => {
  const steered = async (colorOnly) => {
    const input = session(
      [policy(LIST, { endpoint: '0.0.0.0' }), coloredRoute('192.0.2.4', [[100, colorOnly]])],
      ...offering(UNICAST),
    );
    return (await json('policies', input))[0].steeredRoutes?.length ?? 0;
  };
  expect([await steered(1), await steered(3)]).toEqual([1, 0]);
});

test.each([7, 15, 22])('the remote end of segment code %i may be zero (RFC 9831 §2.5, §2.8)', (code) =>
  expect(idsIn(decode(policy(list(sub(code, '0000 00000007', ip6(1), int(0, 20))))))).toEqual([]),
);

test.each([
  ['a reserved field in the endpoint', vxlan(sub(6, 'ffffffff 0001', ip('10.0.0.4')))],
  ['reserved VXLAN bits', vxlan(ENDPOINT, sub(1, '3f', 'ff'.repeat(11)))],
  ['Embedded Label Handling on an unlabeled route', vxlan(ENDPOINT, sub(9, '01'))],
  ['an unknown long sub-TLV', vxlan(sub(200, 'ff'), ENDPOINT)],
])('%s is ignored (RFC 9012 §3, §13)', (_name, tunnel) => expect(idsIn(decode(tunnelled(tunnel)))).toEqual([]));
