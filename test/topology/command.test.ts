import { expect, test } from 'vitest';
import { inBgpLs, inIsis, inOspf, linked, network } from '../support/network.js';
import { cli, json } from '../support/run.js';

const MODEL = network(
  [
    linked(2, 3, { teMetric: 46, delay: 1336, adminGroup: 16, srlgs: [7] }),
    { from: 2, to: 4, metric: 5 },
    linked(4, 3),
    linked(3, 9),
  ],
  { 4: { overload: true }, 9: { isUnseen: true } },
  [
    [
      { from: 3, metric: 1 },
      { from: 4, metric: 2 },
      { from: 5, metric: 3 },
    ],
  ],
);

test.each([
  ['IS-IS', inIsis],
  ['OSPFv2', inOspf],
  ['BGP-LS', inBgpLs],
])('%s gives the same routers and links', async (_name, encode) => {
  const [r2, r3, r4, r5, ...others] = await json('topology', encode(MODEL));
  expect(others).toEqual([]);
  expect(r2).toMatchObject({
    name: 'r2',
    routerIds: ['192.0.2.2'],
    srgb: [{ base: 16000, range: 8000 }],
    algorithms: [0, 128],
    prefixSids: [
      { prefix: '192.0.2.2/32', index: 2, label: 16002 },
      { label: 16802, algorithm: 128 },
    ],
  });
  const toward = (node, name) => node.links.find(({ to }) => to === name);
  expect(r2.links).toHaveLength(2);
  expect(toward(r2, 'r3')).toMatchObject({
    metric: 10,
    teMetric: 46,
    delay: 1336,
    adminGroup: 16,
    srlgs: [7],
    adjacencySids: [{ label: 24023 }],
  });
  expect([toward(r2, 'r3').oneWay, toward(r2, 'r4').oneWay]).toEqual([undefined, true]);
  expect(r3.links.filter(({ unseen }) => unseen)).toHaveLength(1);
  expect([r3.overload, r4.overload]).toEqual([undefined, true]);
  expect(r5.links.map(({ to, metric }) => `${to} ${metric}`).sort()).toEqual(['r3 3', 'r4 3']);
});

test('a router that the IGP and BGP-LS both describe is one line, with each link once', async () => {
  const [r2, ...others] = await json('topology', inIsis(MODEL), inBgpLs(MODEL));
  expect(others).toHaveLength(3);
  expect(r2.sources).toEqual(['isis', 'bgp-ls']);
  expect(r2.links).toHaveLength(2);
});

test('routers that share a host name are told apart', async () => {
  const keys = { hostname: 'Router' };
  const names = (
    await json('topology', inIsis(network([linked(2, 3), linked(3, 4)], { 2: { keys }, 3: { keys } })))
  ).map(({ name }) => name);
  expect(names).toEqual(['r4', 'Router (0000.0000.0002)', 'Router (0000.0000.0003)']);
});

test('-Y and -e take the keys of a line', async () =>
  expect(
    (await cli(['topology', '-Y', 'links.teMetric > 40', '-e', 'name', '-e', 'routerIds', inIsis(MODEL)])).stdout,
  ).toBe('r2\t192.0.2.2\nr3\t192.0.2.3\n'));

test('an input without an IGP says so', async () =>
  expect(await cli(['topology', 'samples/labels.pcap'])).toMatchObject({
    status: 0,
    stdout: '',
    stderr: expect.stringContaining('no routers'),
  }));
