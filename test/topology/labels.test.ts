import { describe, expect, test } from 'vitest';
import { bytes, int, ip } from '../support/bgp.js';
import { linkState, wideTlv } from '../support/igp.js';
import { crafted, inBgpLs, inIsis, inOspf, linked, network, policyOver, walked } from '../support/network.js';
import { cli, json, lines } from '../support/run.js';

//      r3
//     /  \
//   r2    r4 --- r6
//     \  /
//      r5
const LINKS = [linked(2, 3), linked(3, 4), linked(2, 5), linked(5, 4), linked(4, 6)];
const square = (routers) => network(LINKS, routers);
const SQUARE = inIsis(square());
const over = (topology, segments, options) => walked(topology, policyOver(segments, options));

describe.each([
  ['IS-IS', inIsis],
  ['OSPFv2', inOspf],
  ['BGP-LS', inBgpLs],
])('in %s', (_name, encode) => {
  test('a label is read in the block of the router that the segment before leads to', async () => {
    const topology = encode(square({ 3: { base: 30000 } }));
    expect(await over(topology, [16003, 30004])).toMatchObject({ names: ['r3', 'r4'], route: 'r2 → r3 → r4', ids: [] });
    expect(await over(topology, [16003, 16004])).toMatchObject({
      names: ['r3', undefined],
      state: 'active',
      messages: [expect.stringMatching(/16004 means nothing at r3.*stands for r4/)],
      partialWalk: { route: 'r2 → r3', segment: 1 },
    });
  });

  test("an Adj-SID is its own router's alone", async () => {
    expect(await over(encode(square()), [24023, 24034])).toMatchObject({ names: ['r2>r3', 'r3>r4'], ids: [] });
    expect((await over(encode(square()), [24025, 24034])).messages).toEqual([
      expect.stringMatching(/at r5.*Adj-SID of r3 → r4/),
    ]);
  });

  test('an index that nobody has is a fault only where every router was seen', async () => {
    expect((await over(encode(square()), [16007])).ids).toEqual(['sid-not-found']);
    expect(await over(encode(square({ 6: { isUnseen: true } })), [16007])).toMatchObject({
      ids: [],
      names: [undefined],
    });
  });

  test('an anycast SID leads to its nearest owners', async () => {
    const found = await over(
      encode(square({ 3: { anycast: true }, 5: { anycast: true }, 6: { anycast: true } })),
      [16100, 16004],
    );
    expect(found).toMatchObject({ route: 'r2 → (r3 | r5) → r4', ids: [] });
    expect(found.segments[0].resolved).toMatchObject({ to: '192.0.2.100', owners: ['r3', 'r5', 'r6'] });
  });

  test('a path is not claimed where a router that was not seen may have a shorter one', async () => {
    const topology = encode(square({ 5: { isUnseen: true } }));
    expect((await over(topology, [16003], { endpoint: '192.0.2.3' })).route).toBe('r2 → r3');
    expect(await over(topology, [16004])).toMatchObject({
      names: ['r4'],
      route: undefined,
      ids: [],
      partialWalk: { reason: expect.stringMatching(/depends on the links of (0000.0000.0005|192.0.2.5)/) },
    });
  });

  test('a Flexible Algorithm without a path makes a list invalid only by its first segment', async () => {
    const topology = encode(square({ 2: { definition: {} }, 4: { algorithms: [0] } }));
    const toR6 = { endpoint: '192.0.2.6' };
    expect(await over(topology, [16806], toR6)).toMatchObject({
      state: 'invalid',
      ids: ['segment-unreachable', 'no-valid-segment-list'],
    });
    expect(await over(topology, [16003, 16806], toR6)).toMatchObject({ state: 'active', ids: ['segment-unreachable'] });
    expect((await over(topology, [16004, 16806], toR6)).messages).toEqual([expect.stringContaining('takes no part')]);
  });
});

test('the IGP and BGP-LS together give each router and link once', async () =>
  expect((await over([SQUARE, inBgpLs(square())], [24023, 16004])).walk.links.map(({ to }) => to)).toEqual([
    'r3',
    'r4',
  ]));

test('one UPDATE for two headends is walked from each, also once it is withdrawn', async () => {
  const sent = policyOver([16004], { attributes: { routeTargets: ['192.0.2.3:0', '192.0.2.6:0'] } });
  for (const messages of [[sent], [sent, { withdraw: { color: 1, endpoint: '192.0.2.4', distinguisher: 1 } }]]) {
    const policies = await json('policies', SQUARE, crafted(messages));
    expect(policies.map(({ candidatePaths: [path] }) => path.segmentLists[0].walk.route)).toEqual([
      'r3 → r4',
      'r6 → r4',
    ]);
  }
});

test('null labels and an entropy label move no packet', async () =>
  expect(await over(SQUARE, [16003, 7, 999, 16004, 2])).toMatchObject({ route: 'r2 → r3 → r4', ids: [] }));

test.each([
  ['another router', [16003], '192.0.2.4', ['path-misses-endpoint']],
  ['the null address', [16003], '0.0.0.0', []],
  ['an address that nobody has', [16003], '198.51.100.9', []],
  ["an address of the last router's link", [16003], '10.0.34.3', []],
  ['at the end of the last link', [16003, 24034], '192.0.2.4', []],
])('the endpoint is %s', async (_name, segments, endpoint, ids) =>
  expect((await over(SQUARE, segments, { endpoint })).ids).toEqual(ids),
);

test('a link is out of place unless the segment before ends at its start', async () => {
  const link = { type: 'F', localAddress: '10.0.34.3', remoteAddress: '10.0.34.4' };
  expect(await over(SQUARE, [16003, link])).toMatchObject({ ids: [], route: 'r2 → r3 → r4' });
  expect(await over(SQUARE, [16005, link])).toMatchObject({
    ids: ['segment-out-of-place'],
    route: undefined,
    state: 'active',
  });
  expect((await over(SQUARE, [link])).messages).toEqual([expect.stringContaining('the headend is r2')]);
});

test('a headend that the topology lacks gets a guess, and no finding', async () => {
  const found = await over(SQUARE, [16003, 99999], { at: 9 });
  expect(found).toMatchObject({
    ids: [],
    route: undefined,
    partialWalk: { links: [], reason: expect.stringContaining('192.0.2.9') },
  });
  expect(found.segments[0].resolved).toMatchObject({ to: 'r3', guessed: true });
});

test('a peering SID leads out of the network (RFC 9086)', async () => {
  const speaker = (code, as, id) => wideTlv(code, wideTlv(512, int(as, 4)), wideTlv(516, ip(id)));
  const peering = wideTlv(2, '07', int(0, 8), speaker(256, 64500, '192.0.2.4'), speaker(257, 64501, '203.0.113.1'));
  const found = await over(
    [SQUARE, bytes(linkState(peering, wideTlv(1101, 'c0000000', int(50001, 3))))],
    [24023, 16004, 50001],
  );
  expect(found).toMatchObject({ ids: [], route: 'r2 → r3 → r4 → 203.0.113.1' });
  expect(found.walk.igpMetric).toBeUndefined();
  expect(found.segments[2].resolved.kind).toBe('peering');
});

describe('IS-IS', () => {
  test('does not use a link of the largest metric (RFC 5305 §3)', async () =>
    expect((await over(inIsis(network([linked(2, 4, { metric: 0xffffff })])), [16004])).route).toBeUndefined());

  test('prefers level 1, however long', async () => {
    const links = [linked(2, 4, { level: 2 }), linked(2, 3, { level: 1 }), linked(3, 4, { level: 1 })];
    const topology = inIsis(network(links, { 2: { levels: [1, 2] }, 3: { levels: [1] }, 4: { levels: [1, 2] } }));
    expect((await over(topology, [16004])).route).toBe('r2 → r3 → r4');
  });

  test('is not followed from one level into the other', async () => {
    const links = [linked(2, 3, { level: 1 }), linked(3, 4, { level: 2 })];
    const topology = inIsis(network(links, { 2: { levels: [1] }, 3: { levels: [1, 2] } }));
    expect(await over(topology, [16004])).toMatchObject({
      ids: [],
      partialWalk: { reason: expect.stringContaining('area') },
    });
    expect((await over(topology, [16003, 16004])).route).toBe('r2 → r3 → r4');
  });

  test("uses a link's own attributes for a Flexible Algorithm only with the L flag (RFC 9350 §12)", async () => {
    const keys = { applications: [{ applications: ['X'], legacy: true }] };
    const routers = { 2: { definition: { metricType: 2 } } };
    const links = (extra) => [
      linked(2, 4, { teMetric: 50, keys: extra }),
      linked(2, 3, { teMetric: 5, keys: extra }),
      linked(3, 4, { teMetric: 5, keys: extra }),
    ];
    expect((await over(inIsis(network(links(keys), routers)), [16804])).route).toBe('r2 → r3 → r4');
    expect(await over(inIsis(network(links({}), routers)), [16804])).toMatchObject({ route: undefined, ids: [] });
  });
});

test.each([
  ['frr-isis-lan', 'r2 → r3'],
  ['frr-ospf-lan', '192.0.2.2 → 192.0.2.3'],
])('%s: the neighbor on a LAN is one hop away', async (name, route) => {
  const found = await over(`test/fixtures/speakers/${name}.pcap`, [{ type: 'C', node: '192.0.2.3' }], {
    endpoint: '192.0.2.3',
  });
  expect(found).toMatchObject({ route, ids: [] });
});

describe('a Binding SID', () => {
  const inner = (segments, keys) => policyOver(segments, { at: 3, color: 2, bindingSid: 500, ...keys });
  const outer = policyOver([16003, 500, 16006], { endpoint: '192.0.2.6' });

  test('leads through the active path of its policy, whichever comes first', async () => {
    const paths = [inner([16002, 24025, 24054], { preference: 200 }), inner([16004], { distinguisher: 2 })];
    for (const messages of [
      [outer, ...paths],
      [...paths, outer],
    ]) {
      expect(await walked(SQUARE, messages)).toMatchObject({
        names: ['r3', 'r3>r4', 'r6'],
        route: 'r2 → r3 → r2 → r5 → r4 → r6',
        ids: [],
      });
      const sent = crafted(messages);
      const piped = lines((await cli(['check', '--json', '-', SQUARE], { stdin: sent })).stdout);
      for (const found of [await json('check', SQUARE, sent), await json('check', sent, SQUARE), piped])
        expect(found.filter(({ severity }) => severity !== 'note')).toEqual([]);
    }
  });

  test('takes every list of that path', async () =>
    expect((await walked(SQUARE, outer, inner([], { segmentLists: [[16004], [16002, 24025, 24054]] }))).route).toBe(
      'r2 → r3 → (direct | r2 → r5) → r4 → r6',
    ));

  test("is its own headend's alone", async () =>
    expect((await walked(SQUARE, outer, inner([16004], { at: 5 }))).ids).toEqual(['sid-not-found']));

  test('leads nowhere while its policy is invalid', async () =>
    expect(
      (await walked(SQUARE, outer, inner([], { segmentLists: [{ weight: 0, segments: [16004] }] }))).messages,
    ).toEqual([expect.stringContaining('no active path')]));

  test('may be one that the headend reports', async () => {
    const report = {
      color: 2,
      endpoint: '192.0.2.4',
      protocolOrigin: 'configuration',
      bindingSid: { label: 500 },
      segmentLists: [
        {
          segments: [
            { type: 'A', label: 24025 },
            { type: 'A', label: 16004 },
          ],
        },
      ],
    };
    expect(await walked(SQUARE, policyOver([500]), { report })).toMatchObject({ route: 'r2 → r5 → r4', ids: [] });
  });

  test('is followed no further once it comes round', async () =>
    expect(await walked(SQUARE, policyOver([16003, 500], { bindingSid: 600 }), inner([16002, 600]))).toMatchObject({
      ids: ['binding-sid-loop'],
      route: undefined,
    }));

  test('is not followed without end where each policy names the next twice', async () => {
    const chain = Array.from({ length: 40 }, (_, at) =>
      policyOver(at === 39 ? [16002] : [701 + at, 701 + at], {
        color: at + 1,
        bindingSid: 700 + at,
        endpoint: '192.0.2.2',
      }),
    );
    expect((await walked(SQUARE, chain)).partialWalk.reason).toContain('too many');
  });
});

test('the tree names each segment, and the way of its list', async () => {
  const { stdout } = await cli(['-Y', 'color == 1', SQUARE, crafted(policyOver([16003, 24034]))]);
  expect(stdout).toMatch(/Segment List {2}r2 → r3 → r4, IGP metric 20.*\n.*16003 {2}r3\n.*24034 {2}r3 → r4\n/);
});

test('a host name stays text', async () => {
  const topology = inIsis(square({ 3: { keys: { hostname: 'a\x1b[2J\tb' } } }));
  const sent = crafted(policyOver([16003, 99999]), policyOver([16003], { color: 2 }));
  for (const command of [[], ['policies'], ['check'], ['topology']]) {
    const { stdout } = await cli([...command, topology, sent]);
    expect(stdout).toContain('a\\u001b[2J\\tb');
    expect(stdout).not.toContain('\x1b');
  }
});
