import { expect, test } from 'vitest';
import { bytes, hex, int, ip6 } from '../support/bgp.js';
import { linkState, systemId, wideTlv } from '../support/igp.js';
import { crafted, descriptor, inIsis, linked, network, nlri, policyOver, walked } from '../support/network.js';
import { json } from '../support/run.js';

const over = (topology, segments, options) => walked(topology, policyOver(segments, options));
const [L1, L2, BOTH] = [{ levels: [1] }, { levels: [2] }, { levels: [1, 2] }];
const inLevel = (level, ...pairs) => pairs.map(([a, b]) => linked(a, b, { level }));

test('a path of level 2 is not claimed past a router that prefers level 1', async () => {
  const links = [...inLevel(2, [2, 3], [3, 4]), ...inLevel(1, [3, 5], [5, 4])];
  const topology = inIsis(network(links, { 2: L2, 3: BOTH, 4: BOTH, 5: L1 }));
  expect((await over(topology, [16004])).partialWalk.reason).toContain('change its level or area at r3');
  expect((await over(topology, [16003, 16004])).route).toBe('r2 → r3 → r5 → r4');
});

test('two areas of level 1 may use one index', async () => {
  const sameAsR3 = { ...L1, keys: { prefixSids: [{ prefix: '192.0.2.6/32', index: 3 }] } };
  const topology = inIsis(network(inLevel(1, [2, 3], [5, 6]), { 2: L1, 3: L1, 5: L1, 6: sameAsR3 }));
  expect((await over(topology, [16003], { endpoint: '192.0.2.3' })).route).toBe('r2 → r3');
});

test('two prefixes of one area with one index are left open', async () => {
  const topology = inIsis(
    network([linked(2, 3), linked(2, 4)], { 4: { keys: { prefixSids: [{ prefix: '192.0.2.4/32', index: 3 }] } } }),
  );
  expect(await over(topology, [16003])).toMatchObject({ names: [undefined], ids: [] });
});

test("a border router's other area may hold any label", async () => {
  const topology = (keys) => inIsis(network(inLevel(1, [2, 3]), { 2: L1, 3: { ...L1, keys } }));
  for (const label of [24034, 16005]) {
    expect((await over(topology({ attached: true }), [16003, label])).ids).toEqual([]);
    expect((await over(topology({}), [16003, label])).ids).toEqual(['sid-not-found']);
  }
});

test('an OSPF border router is reached by the prefix that it passes on itself', async () => {
  const router = (number, other, keys) => ({
    ospfv2: {
      router: `192.0.2.${number}`,
      srgb: [{ base: 16000, range: 8000 }],
      algorithms: [0],
      links: [{ neighbor: `192.0.2.${other}`, localAddress: `10.0.23.${number}`, metric: 10 }],
      ...keys,
    },
  });
  const border = { routerFlags: ['B'], prefixSids: [{ prefix: '192.0.2.3/32', index: 3, routeType: 3 }] };
  expect(await over(crafted(router(2, 3), router(3, 2, border)), [16003], { endpoint: '192.0.2.3' })).toMatchObject({
    route: '192.0.2.2 → 192.0.2.3',
    ids: [],
  });
});

test.each([
  ['too small a block', { srgb: [{ base: 16000, range: 4 }] }],
  ['no Segment Routing', { srgb: undefined, algorithms: undefined, prefixSids: undefined }],
])('a label is not walked through a router with %s (RFC 8660 §2.10.1)', async (_name, keys) =>
  expect(
    (await over(inIsis(network([linked(2, 3), linked(3, 4)], { 3: { keys } })), [16004])).partialWalk.reason,
  ).toContain('r3, which has no label for index 4'),
);

test('unnumbered links that borrow one address are told apart by their IDs', async () => {
  const unnumbered = (wire, metric) =>
    linked(2, 4, { wire, metric }).map((link) => ({
      ...link,
      keys: { localAddress: `192.0.2.${link.from}`, localInterfaceId: wire, remoteInterfaceId: wire },
    }));
  const topology = inIsis(network([unnumbered(1, 100), unnumbered(2, 7)]));
  expect((await over(topology, [16004])).walk).toMatchObject({ igpMetric: 7, links: [{ to: 'r4' }] });
  expect((await over(topology, [24124])).walk.igpMetric).toBe(100);
});

test('a definition counts although a fragment of its router is missing, and not with an unknown flag', async () => {
  const wire = (a, b, teMetric) => linked(a, b, { flex: { teMetric } });
  const topology = (definition) => [
    inIsis(
      network([wire(2, 4, 100), wire(2, 3, 1), wire(3, 4, 1), wire(4, 5, 1)], {
        2: { definition: { priority: 1 } },
        5: { definition },
      }),
    ),
    crafted({ isis: { router: '0000.0000.0005', fragment: 2 } }),
  ];
  expect((await over(topology({ metricType: 2 }), [16804])).route).toBe('r2 → r3 → r4');
  expect((await over(topology({ flags: [], unknownFlags: 1 }), [16804])).partialWalk.reason).toContain('flag');
});

test('BGP-LS tells of overload in one topology (RFC 9552 §5.2.2.1)', async () => {
  const self = (number) => descriptor(256, systemId(number));
  const IPV6 = wideTlv(263, '0002');
  const routes = (bits) => [
    ...[2, 3, 4].map((number) =>
      linkState(
        nlri(1, self(number)),
        wideTlv(263, number === 3 ? bits : '0002'),
        wideTlv(1028, hex('c00002', int(number, 1))),
        wideTlv(1034, '8000', int(8000, 3), wideTlv(1161, int(16000, 3))),
      ),
    ),
    ...[linked(2, 3), linked(3, 4), linked(2, 4, { metric: 100 })]
      .flat()
      .map(({ from, to, metric }) =>
        linkState(nlri(2, self(from), descriptor(257, systemId(to)), IPV6), wideTlv(1095, int(metric, 3))),
      ),
    linkState(nlri(4, self(4), IPV6, wideTlv(265, '80', ip6(4))), wideTlv(1158, '00000000', int(4, 4))),
  ];
  expect((await over(bytes(...routes('0002')), [16004])).walk.igpMetric).toBe(20);
  expect((await over(bytes(...routes('8002')), [16004])).walk.igpMetric).toBe(100);
});

test('each owner of an anycast SID that gets traffic must be the endpoint, or the start of the next link', async () => {
  const topology = inIsis(
    network([linked(2, 3), linked(2, 5), linked(3, 4)], { 3: { anycast: true }, 5: { anycast: true } }),
  );
  const byAddress = await over(topology, [{ type: 'C', node: '192.0.2.100' }], { endpoint: '192.0.2.3' });
  expect(byAddress.segments[0].resolved).toMatchObject({ to: '192.0.2.100', owners: ['r3', 'r5'] });
  expect(byAddress.messages).toEqual([expect.stringContaining('has a branch that ends at r5')]);
  expect((await over(topology, [16100], { endpoint: '192.0.2.100' })).ids).toEqual([]);
  expect(
    (await over(topology, [16100, { type: 'F', localAddress: '10.0.34.3', remoteAddress: '10.0.34.4' }])).ids,
  ).toEqual(['segment-out-of-place']);
});

test('a link to a LAN that does not list its router is one way', async () => {
  const lan = [
    { from: 3, metric: 1 },
    { from: 4, metric: 1 },
    { from: 2, metric: 1, isUnlisted: true },
  ];
  const [r2, r3] = await json('topology', inIsis(network([], {}, [lan])));
  expect([r2, r3].map(({ links }) => links.map(({ oneWay }) => oneWay))).toEqual([[true, true], [undefined]]);
});
