import { readFileSync } from 'node:fs';
import { stripVTControlCharacters } from 'node:util';
import { describe, expect, test } from 'vitest';
import {
  asPath,
  attribute,
  bytes,
  coloredRoute,
  ip,
  KEEPALIVE,
  LIST,
  label,
  list,
  message,
  NO_ADVERTISE,
  nlri,
  notification,
  open,
  policy,
  preference,
  reach,
  request,
  SR_FAMILIES,
  sub,
  target,
  text,
  typeA,
  typeB,
  UNICAST,
  update,
  weight,
  withdrawal,
} from '../support/bgp.js';
import {
  ACK,
  bmp,
  bmpPeer,
  FIN,
  Flow,
  mrt,
  mrtPeer,
  offering,
  pcap,
  peerUp,
  RST,
  session,
} from '../support/packets.js';
import { cli, json } from '../support/run.js';
import { path, statesOf } from './support.js';

const policiesAfter = (messages, ...options) => json('policies', ...options, session(messages, ...offering(UNICAST)));
const statesAfter = async (...args) => (await policiesAfter(...args)).flatMap(statesOf);

describe('selection by RFC 9256 §2.9', () => {
  test('the highest preference wins, and 100 is the default', async () => {
    const [found] = await policiesAfter([path(1, 99), path(2), path(3, 50)]);
    expect(statesOf(found)).toEqual(['2 active', '1 standby', '3 standby']);
    expect(found.candidatePaths[1].reason).toBe('preference 99 is lower than 100');
  });

  test('then the lower originator: AS first, then Route Origin before ORIGINATOR_ID before the peer', async () => {
    const originatorId = attribute(0x80, 9, ip('10.0.0.9'));
    const [{ candidatePaths }] = await policiesAfter([
      path(9, 100),
      path(8, 100, { extra: originatorId }),
      path(7, 100, { extra: originatorId, targets: attribute(0xc0, 16, '0102c00002020000 0103090000010000') }),
      path(6, 100, { path: asPath(65000, 100) }),
    ]);
    expect(candidatePaths.map(({ originator }) => originator)).toEqual([
      { as: 100, address: '192.0.2.1' },
      { as: 64500, address: '9.0.0.1' },
      { as: 64500, address: '10.0.0.9' },
      { as: 64500, address: '192.0.2.1' },
    ]);
  });

  test('then the higher distinguisher, unsigned', async () => {
    expect(await statesAfter([path(5), path(2 ** 31), path(9)])).toEqual([
      '2147483648 active',
      '9 standby',
      '5 standby',
    ]);
  });

  test('invalid paths lose whatever their preference', async () => {
    expect(
      await statesAfter([
        path(1, 900, {}, list()),
        path(2, 800, {}, list(weight(0), typeA(99))),
        path(3, 700, {}, list(typeA(99), typeB(1))),
        path(4, 600, {}, sub(60, '00') + LIST),
        path(5, 1),
      ]),
    ).toEqual(['5 active', '1 invalid', '2 invalid', '3 invalid', '4 invalid']);
  });

  test('with no valid path, Drop-upon-invalid becomes active and drops', async () => {
    const dropping = path(1, 10, {}, sub(13, '4000', label(24000, 0)) + list());
    expect((await policiesAfter([dropping, path(2, 20, {}, list())]))[0].candidatePaths).toMatchObject([
      { distinguisher: 1, state: 'active', dropsTraffic: true },
      { state: 'invalid' },
    ]);
    expect(await statesAfter([dropping, path(2, 5)])).toEqual(['2 active', '1 invalid']);
  });

  test('BGP picks one route for a distinguisher before preference counts', async () => {
    const routes = [path(1, 900, { pathId: 1 }), path(1, 10, { pathId: 2, extra: '400504000000c8' })];
    const [{ candidatePaths }] = await json(
      'policies',
      session(
        routes,
        { capabilities: `${SR_FAMILIES} 4504 00014902` },
        { capabilities: `${SR_FAMILIES} 4504 00014901` },
      ),
    );
    expect(candidatePaths).toMatchObject([
      { pathId: 2, state: 'active' },
      { pathId: 1, state: 'standby', reason: expect.stringContaining('LOCAL_PREF') },
    ]);
  });

  test('valid lists share the load by weight', async () => {
    const [{ candidatePaths }] = await policiesAfter([
      policy([list(weight(3), typeA(98)), list(typeA(99)), list(weight(9))]),
    ]);
    expect(candidatePaths[0].segmentLists.map(({ share }) => share)).toEqual([0.75, 0.25, undefined]);
  });

  test('a request takes no part', async () =>
    expect(await statesAfter([path(1, 1), request([preference(900), LIST], { targets: target('192.0.2.2') })])).toEqual(
      ['1 active'],
    ));
});

describe('replay', () => {
  const two = [path(1, 200), path(2, 100)];

  test.each([
    ['a withdrawal', withdrawal({ distinguisher: 1 }), 'withdrawn in frame 10'],
    ['a malformed replacement', path(1, 200, { targets: '' }), 'treat-as-withdraw in frame 10'],
    [
      'a replacement for another headend',
      path(1, 200, { targets: target('192.0.2.9') }),
      'no longer names this headend',
    ],
  ])('%s takes a path away', async (_name, change, reason) => {
    const [found] = await policiesAfter([...two, change]);
    expect(statesOf(found)).toEqual(['2 active', '1 withdrawn']);
    expect(found.candidatePaths[1].reason).toContain(reason);
  });

  test('a replacement is ranked anew, and --at looks back', async () => {
    expect(await statesAfter([...two, path(1, 50)])).toEqual(['2 active', '1 standby']);
    expect(await statesAfter([...two, path(1, 50)], '--at', '9')).toEqual(['1 active', '2 standby']);
  });

  test('an NLRI of the wrong length costs only itself', async () => {
    expect(await statesAfter([policy(LIST, { routes: reach(1, 73, ip('192.0.2.1'), `08aa${nlri()}`) })])).toEqual([
      '1 active',
    ]);
  });

  test.each([
    ['a NOTIFICATION', [1, notification(6, 2)]],
    ['a FIN', [0, '', FIN | ACK]],
    ['a reset', [1, '', RST]],
    ['a fatal UPDATE', message(2, '0000 0001')],
  ])('%s ends the connection, and the table says how to look before it', async (_name, end) => {
    expect(await statesAfter([...two, end])).toEqual(['1 withdrawn', '2 withdrawn']);
    expect((await cli(['policies', session([...two, end])])).stdout).toContain('--at 9 shows the state before');
  });

  test('an UPDATE in flight at a NOTIFICATION dies with the connection', async () =>
    expect(await statesAfter([[1, notification(6, 2)], path(1)])).toEqual(['1 withdrawn']));

  test('a new connection between the same speakers ends the old one', async () => {
    const [first, second] = [new Flow(), new Flow({ ports: [40001, 179] })];
    const capture = pcap([
      ...first.establish(),
      first.send(0, two.join('')),
      ...second.establish(),
      second.send(0, two[1]),
    ]);
    expect((await json('policies', capture)).flatMap(statesOf)).toEqual(['2 active', '1 withdrawn']);
  });

  test('BMP Peer Down and an MRT state change end it too', async () => {
    const monitored = [peerUp(open({ id: '192.0.2.2' }), open()), bmp(0, bmpPeer(), path(1)), bmp(2, bmpPeer(), '04')];
    const dumped = [
      mrt(16, 4, mrtPeer(), path(1)),
      mrt(16, 4, mrtPeer(), KEEPALIVE),
      mrt(16, 5, mrtPeer(), '0006 0001'),
    ];
    for (const input of [bytes(monitored), bytes(dumped)]) {
      expect((await json('policies', input)).flatMap(statesOf)).toEqual(['1 withdrawn']);
      expect((await json('policies', '--at', '2', input)).flatMap(statesOf)).toEqual(['1 active']);
    }
  });

  test('--history tells each change and the active path after it', async () => {
    const changes = await policiesAfter(
      [...two, path(2, 150), withdrawal({ distinguisher: 1 }), [1, notification(6, 2)]],
      '--history',
    );
    expect(
      changes.map(({ frame, distinguisher, change, active, activeChanged }) => [
        frame,
        distinguisher,
        change,
        active,
        activeChanged,
      ]),
    ).toEqual([
      [8, 1, 'announced', 1, true],
      [9, 2, 'announced', 1, false],
      [10, 2, 'replaced', 1, false],
      [11, 1, 'withdrawn', 2, true],
      [12, 2, 'withdrawn', undefined, true],
    ]);
  });

  test('a filter chooses policies but does not change them', async () => {
    const shown = await policiesAfter(
      [...two, path(1, 1, { color: 7 }), withdrawal({ distinguisher: 1 })],
      '-Y',
      'srPolicy.preference == 200',
    );
    expect(shown.map(statesOf)).toEqual([['2 active', '1 withdrawn']]);
  });
});

test('headends come from Route Targets, or else the receiver, and sort as numbers', async () => {
  const found = await policiesAfter([
    path(1, 1, { targets: target('192.0.2.10', '192.0.2.9') }),
    path(1, 1, { targets: NO_ADVERTISE, color: 20 }),
    path(1, 1, { color: 3 }),
  ]);
  expect(found.map(({ headend, color }) => `${headend} ${color}`)).toEqual([
    '192.0.2.2 3',
    '192.0.2.2 20',
    '192.0.2.9 100',
    '192.0.2.10 100',
  ]);
});

describe('steering by RFC 9256 §8', () => {
  const known = [
    path(1),
    path(1, 1, { color: 200, endpoint: '0.0.0.0' }),
    path(1, 1, { color: 300 }),
    path(1, 1, { color: 400 }, list()),
  ];

  test.each([
    ['to its next hop', '192.0.2.4', [[100, 0]], 100, '192.0.2.4'],
    ['CO 0 takes no null endpoint', '192.0.2.4', [[200, 0]], 200, undefined],
    ['CO 1 does', '192.0.2.4', [[200, 1]], 200, '0.0.0.0'],
    ['CO 1 takes no other endpoint', '192.0.2.5', [[100, 1]], 100, undefined],
    ['CO 2 does', '192.0.2.5', [[100, 2]], 100, '192.0.2.4'],
    ['CO 3 is CO 0', '192.0.2.4', [[200, 3]], 200, undefined],
    [
      'the highest color with a valid policy',
      '192.0.2.4',
      [
        [100, 0],
        [400, 0],
        [300, 0],
      ],
      300,
      '192.0.2.4',
    ],
  ])('%s', async (_name, nextHop, colors, color, endpoint) => {
    const [route] = await policiesAfter([...known, coloredRoute(nextHop, colors)], '--routes');
    expect([route.color, route.endpoint]).toEqual([color, endpoint]);
  });

  test('a policy lists its routes, less those withdrawn', async () => {
    const [found] = await policiesAfter([
      path(1),
      coloredRoute('192.0.2.4', [[100, 0]]),
      coloredRoute('192.0.2.4', [[100, 0]], 114),
      update('', '', '18cb0072'),
    ]);
    expect(found.steeredRoutes).toMatchObject([{ prefix: '203.0.113.0/24' }]);
  });

  test('a real headend steers the same routes with and without its OPEN', async () => {
    const steered = async (...args) =>
      (await json('policies', '--routes', ...args)).map(({ prefix, color, endpoint }) => [prefix, color, endpoint]);
    const updates = await json('-x', '-Y', 'type == UPDATE', 'samples/gobgpd.pcap');
    const fromController = updates.filter(({ src }) => src === '198.51.100.1').map(({ raw }) => raw);
    const expected = await steered('--at', '57', 'samples/gobgpd.pcap');
    expect(expected.filter(([, , endpoint]) => endpoint)).toHaveLength(4);
    expect(await steered(bytes(fromController))).toEqual(expected);
  });

  test('--routes says when a closed connection took the routes', async () => {
    expect((await cli(['policies', '--routes', 'samples/gobgpd.pcap'])).stderr).toContain(
      '--at 57 shows the state before',
    );
  });
});

test.each([
  ['never', 1],
  ['always', 1],
  ['never', 600],
])('tables fit 100 columns with color %s and %i policies', async (color, count) => {
  const content = sub(129, '00', text('n'.repeat(200))) + list(sub(13, '0000', 'ab'.repeat(16)).repeat(6));
  const { stdout } = await cli([
    'policies',
    '--color',
    color,
    session(Array.from({ length: count }, (_, index) => path(2 ** 32 - 2, 2 ** 32 - 1, { color: index + 1 }, content))),
  ]);
  expect(stdout).toContain('4294967294');
  expect(
    Math.max(
      ...stripVTControlCharacters(stdout)
        .split('\n')
        .map(({ length }) => length),
    ),
  ).toBeLessThanOrEqual(100);
});

test('routes that cannot be parsed cost their family, or the connection if it has no other', async () => {
  const ipv6 = policy(LIST, { routes: reach(2, 73, ip('192.0.2.1'), `c0 00000006 00000064${'20'.repeat(16)}`) });
  const messages = [path(4), ipv6, policy(LIST, { routes: reach(1, 73, ip('192.0.2.1'), '6000') })];
  expect(await statesAfter(messages)).toEqual(['4 withdrawn', '6 active']);
  expect((await json('policies', session(messages, { capabilities: '0104 00010049' }))).flatMap(statesOf)).toEqual([
    '4 withdrawn',
    '6 withdrawn',
  ]);
});

test.each([
  ['with', true],
  ['without', false],
])("behind a reflector, %s OPENs, the headend's own copy decides", async (_name, hasOpens) => {
  const [toReflector, toHeadend] = [
    new Flow({ addresses: ['10.0.0.1', '10.0.0.5'] }),
    new Flow({ addresses: ['10.0.0.5', '10.0.0.2'] }),
  ];
  const opens = hasOpens ? [...toReflector.establish(), ...toHeadend.establish({}, { id: '192.0.2.2' })] : [];
  const capture = pcap([
    ...opens,
    toReflector.send(0, path(1)),
    toHeadend.send(0, path(1)),
    toHeadend.send(0, withdrawal()),
  ]);
  expect((await json('policies', capture)).flatMap(statesOf)).toEqual(['1 withdrawn']);
});

test('a policy that is kept as bytes reads as its message does, under moved code points too', async () => {
  const options = ['--codepoint', 'segment.M=40', '-e', 'srPolicy'];
  const script = readFileSync('samples/types-l-to-o.yaml');
  const { raw } = await cli(['craft', '--codepoint', 'segment.M=40', '-o', '-', script]);
  const { stdout } = await cli(['policies', ...options, raw]);
  expect(stdout).toContain('"type":"M","code":40');
  expect(stdout).toBe((await cli(['-Y', 'color', ...options, raw])).stdout);
  const changes = await cli(['policies', '--history', ...options, raw]);
  expect(changes.stdout).toBe((await cli(['-Y', 'color', ...options, raw])).stdout);
});
