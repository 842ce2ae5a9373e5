import { describe, expect, test } from 'vitest';
import {
  asPath,
  attribute,
  coloredRoute,
  EMPTY_PATH,
  int,
  ip,
  LIST,
  list,
  nlri,
  ORIGIN,
  policy,
  reach,
  SR_FAMILIES,
  target,
  tunnel,
  UNICAST,
  update,
  withdrawal,
} from '../support/bgp.js';
import { Flow, offering, pcap, session } from '../support/packets.js';
import { cli, json } from '../support/run.js';
import { bindingSid, DROP_UPON_INVALID, fromSpeakers, med, originatorId, path, pathsIn, summary } from './support.js';

const localPref = (value) => attribute(0x40, 5, int(value, 4));
const route = ({
  origin = ORIGIN,
  path: asns = EMPTY_PATH,
  pref = 100,
  extra = '',
  hop = '192.0.2.1',
  headend = '192.0.2.2',
} = {}) => update([reach(1, 73, ip(hop), nlri()), origin, asns, localPref(pref), extra, target(headend), tunnel(LIST)]);
/** The speakers are 10.0.0.1, 10.0.0.2 and so on. Each is given as its route's parts and its AS. */
const offered = (...routes) =>
  fromSpeakers(
    routes.map(({ as, ...parts }, index) => ({ address: `10.0.0.${index + 1}`, as, sends: [route(parts)] })),
  );

describe('the steps of RFC 4271 §9.1.2.2 and RFC 4456 §9', () => {
  const clusters = (count) => attribute(0x80, 10, ip('10.9.9.9').repeat(count));
  const from = (as, parts) => ({ as, path: asPath(as), ...parts });

  test.each([
    ['LOCAL_PREF', {}, { pref: 200, path: asPath(1, 2) }],
    ['accumulated IGP metric', {}, { path: asPath(1, 2), extra: attribute(0x80, 26, '01000b', int(5, 8)) }],
    ['shorter AS_PATH', { path: asPath(1, 2) }, { path: attribute(0x40, 2, '0103', int(1, 4), int(2, 4), int(3, 4)) }],
    ['lower ORIGIN', { origin: '40010102' }, { origin: '40010101' }],
    ['lower MED', from(1, { extra: med(5) }), from(1)],
    ['external peer', { path: asPath(1) }, from(2, { pref: 1, extra: med(9) })],
    ['lower BGP Identifier', {}, { extra: originatorId('9.0.0.1') + clusters(2) }],
    [
      'shorter CLUSTER_LIST',
      { extra: originatorId('9.0.0.1') + clusters(2) },
      { extra: originatorId('9.0.0.1') + clusters(1) },
    ],
  ])('%s', async (merit, worse, better) => {
    expect(await pathsIn(offered(worse, better))).toMatchObject([
      { src: '10.0.0.2', state: 'active' },
      { src: '10.0.0.1', state: 'standby', stoppedAt: 'best-route', reason: expect.stringContaining(merit) },
    ]);
  });

  test('MED removes a route before the Identifiers are compared, whatever the order', async () => {
    const routes = [from(1, { extra: med(9) }), from(2), from(1, { extra: med(1) })];
    expect((await pathsIn(offered(...routes)))[0]).toMatchObject({ src: '10.0.0.2', state: 'active' });
  });

  test('past the cost to the next hop, the choice is marked as a guess', async () => {
    expect((await pathsIn(offered({}, { hop: '192.0.2.7' })))[1].reason).toContain('a guess');
    expect((await pathsIn(offered({}, {})))[1].reason).not.toContain('a guess');
  });

  test('the tree says so when a better route already stands', async () => {
    const capture = offered({ pref: 200 }, {});
    expect(await summary('-Y', 'src == 10.0.0.2', capture)).toContain('BGP prefers the route from 10.0.0.1 in frame 8');
    expect((await json(capture)).at(-1)).toMatchObject({ verdict: 'ok', stoppedAt: 'best-route' });
  });
});

describe('RFC 9830 §4.2: the best route is chosen before its Route Targets are read', () => {
  const own = ['-Y', 'headend == 192.0.2.2'];

  test('so one for another headend leaves this one without a path, until it goes', async () => {
    const capture = fromSpeakers([
      { address: '10.0.0.1', sends: [route()] },
      { address: '10.0.0.2', sends: [route({ pref: 200, headend: '192.0.2.9' }), withdrawal()] },
    ]);
    expect(await pathsIn('--at', '16', ...own, capture)).toMatchObject([
      { state: 'standby', reason: expect.stringContaining('192.0.2.9') },
    ]);
    expect(
      (await json('policies', '--history', ...own, capture)).map(({ change, active }) => [change, active]),
    ).toEqual([
      ['announced', 1],
      ['revised', undefined],
      ['revised', 1],
    ]);
  });

  test('a reflector passes on only its best', async () => {
    const capture = offered({ headend: '192.0.2.8' }, { headend: '192.0.2.9' });
    expect(
      (await json('policies', capture)).map(({ headend, candidatePaths }) => [headend, candidatePaths[0].state]),
    ).toEqual([
      ['192.0.2.8', 'active'],
      ['192.0.2.9', 'standby'],
    ]);
  });

  test('but what one reflector holds back, another may pass on', async () => {
    const frames = [
      ['10.0.0.1', '10.0.0.5', route({ pref: 200, headend: '192.0.2.9' })],
      ['10.0.0.2', '10.0.0.5', route()],
      ['10.0.0.2', '10.0.0.6', route()],
    ].flatMap(([sender, reflector, message]) => {
      const flow = new Flow({ addresses: [sender, reflector] });
      return [...flow.establish(), flow.send(0, message)];
    });
    expect(await pathsIn(...own, pcap(frames))).toMatchObject([
      { dst: '10.0.0.6', state: 'active' },
      { state: 'standby' },
    ]);
  });
});

describe('steering takes only the best route', () => {
  const service = (pref, ...extra) =>
    update([ORIGIN, EMPTY_PATH, attribute(0x40, 3, ip('192.0.2.4')), localPref(pref), ...extra], '18cb0071');
  const COLOR = attribute(0xc0, 16, '030b0000', int(100, 4));
  const steered = (first, second) =>
    json(
      'policies',
      '--routes',
      fromSpeakers(
        [
          { address: '10.0.0.1', sends: [path(1), ...first] },
          { address: '10.0.0.2', sends: second },
        ],
        SR_FAMILIES + UNICAST,
      ),
    );

  test.each([
    ['before', [service(200)], [service(100, COLOR)]],
    ['after', [service(100, COLOR)], [service(200)]],
  ])('a better route without a color, that came %s, keeps it out', async (_name, first, second) => {
    const rows = await steered(first, second);
    expect(rows).toMatchObject([{ stoppedAt: 'best-route', reason: expect.stringContaining('no color') }]);
    expect(rows[0].endpoint).toBeUndefined();
  });

  test('a worse, withdrawn or looped rival does not, and a twin is listed once', async () => {
    for (const rival of [
      [service(50)],
      [service(200), update('', '', '18cb0071')],
      [service(200, originatorId('192.0.2.2'))],
      [service(100, COLOR)],
    ])
      expect(await steered([service(100, COLOR)], rival)).toMatchObject([{ endpoint: '192.0.2.4', src: '10.0.0.1' }]);
  });

  test('a looped colored route steers nothing', async () => {
    expect(await steered([service(100, originatorId('192.0.2.2'), COLOR)], [])).toMatchObject([
      { stoppedAt: 'import' },
    ]);
  });
});

test('RFC 9256 §8.2: a route into a Drop-upon-invalid policy is said to be dropped', async () => {
  const capture = session(
    [policy([bindingSid(24000, DROP_UPON_INVALID), list()]), coloredRoute('192.0.2.4', [[100, 0]])],
    ...offering(UNICAST),
  );
  expect(await json('policies', '--routes', capture)).toMatchObject([{ endpoint: '192.0.2.4', dropsTraffic: true }]);
  for (const args of [['policies', '--routes'], ['policies'], ['check']])
    expect((await cli([...args, capture])).stdout).toMatch(/traffic\s+is\s+dropped/);
});

test('a next hop that is mapped into IPv6 matches the endpoint in either spelling', async () => {
  const mapped = `${'00'.repeat(10)}ffff${ip('192.0.2.4')}`;
  const colored = update([
    reach(2, 1, mapped, '2020010db8'),
    ORIGIN,
    EMPTY_PATH,
    attribute(0xc0, 16, '030b0000', int(100, 4)),
  ]);
  const endpointWith = async (sent) =>
    (await json('policies', '--routes', session([sent, colored], ...offering('0104 00020001'))))[0].endpoint;
  expect(await endpointWith(policy())).toBe('192.0.2.4');
  expect(
    await endpointWith(policy(LIST, { routes: reach(2, 73, ip('192.0.2.1'), `c0 00000001 00000064${mapped}`) })),
  ).toBe('::ffff:192.0.2.4');
});
