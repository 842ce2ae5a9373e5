import { describe, expect, test } from 'vitest';
import { cli, json, updatesIn } from '../support/run.js';

const craft = (source, ...options) => cli(['craft', '-', '-o', '-', ...options], { stdin: source });
async function hexOf(source) {
  const { stdout, stderr } = await craft(source, '--hex');
  expect(stderr).toBe('');
  return stdout.trim();
}
const policy = (keys, kind = 'policy') => `- ${kind}: { color: 5, endpoint: 192.0.2.4, ${keys} }`;
const segment = (keys) => policy(`segmentLists: [[{ ${keys} }]]`);

describe('a time', () => {
  const places = {
    'session.start': (time) => `session: { start: ${time} }\nmessages: [keepalive]`,
    'a message': (time) => `- { keepalive: , time: ${time} }`,
    'a record': (time) => JSON.stringify({ kind: 'bgp', type: 'KEEPALIVE', time }),
  };

  test.each([
    ['2026-03-04T10:00:00+01:00', Date.UTC(2026, 2, 4, 9), 0],
    ['2026-03-04 23:30:00.25-0530', Date.UTC(2026, 2, 5, 5), 250_000],
    ['2026-03-04t10:00:00.123456789z', Date.UTC(2026, 2, 4, 10), 123_456_789],
    ['2026-03-04T10:00', Date.UTC(2026, 2, 4, 10), 0],
  ])('%s is that of the first frame, wherever it stands', async (time, milliseconds, fraction) => {
    for (const source of Object.values(places)) {
      const { raw } = await craft(source(time));
      expect([raw.readUInt32LE(24), raw.readUInt32LE(28)]).toEqual([milliseconds / 1000, fraction]);
    }
  });

  test.each([
    ['2026-02-30T10:00:00+01:00', 'must be a date and time'],
    ['2026-03-04T10:00:00+25:00', 'must be a date and time'],
    ['10:00:00', 'must be a date and time'],
    ['2026', 'must be a date and time'],
    ['1970-01-01T00:30:00+01:00', 'must be from 1970 to 2105'],
  ])('%s is refused', async (time, words) =>
    expect(await craft(places['a message'](time))).toMatchObject({ status: 2, stderr: expect.stringContaining(words) }),
  );
});

test('type c with flag v is sub-TLV 3 with 0x80 (RFC 9831 §2.1, §2.10)', async () =>
  expect(await hexOf(segment('type: c, node: 192.0.2.3, flags: [v]'))).toMatch(/03068000c0000203$/));

test.each([
  policy('bindingSid: { label: 99, flags: [S, I] }'),
  policy('includeRoutes: [{ naiType: 0, label: 99, flags: [F, M] }]', 'request'),
  policy('flags: [A, E], segmentLists: [[{ type: C, node: 192.0.2.3, flags: [R] }]]', 'report'),
  policy('attributes: { communities: [NO_ADVERTISE] }'),
  '- isis: { router: 0000.0000.0001, prefixSids: [{ prefix: 192.0.2.1/32, index: 1, flags: [N] }] }',
  '- ospfv2: { router: 192.0.2.1, links: [{ neighbor: 192.0.2.2, applications: [{ applications: [X], teMetric: 1 }] }] }',
  '{"kind":"bgp","type":"UPDATE","srPolicy":{"segmentLists":[{"segments":[{"type":"A","label":99,"flags":["V"]}]}]}}',
])('lower case changes nothing in %s', async (source) =>
  expect(await hexOf(source.replace(/\b[A-Z_]+\b/g, (word) => word.toLowerCase()))).toBe(await hexOf(source)),
);

describe('a distinguisher in octets', () => {
  test.each(['FF:FF:FF:FF', '"FF:FF:FF:FF"', 'ff:ff:ff:ff'])('may be %s', async (written) => {
    const route = `afi: 1, safi: 73, color: 5, endpoint: 192.0.2.4, distinguisher: ${written}`;
    for (const source of [
      ...['policy', 'request', 'withdraw'].map((kind) => policy(`distinguisher: ${written}`, kind)),
      `- update: { withdrawn: [{ ${route} }] }`,
    ])
      expect(await hexOf(source)).toContain('60ffffffff00000005c0000204');
  });

  test('may be any other, in a report or a record too', async () => {
    expect(await hexOf(policy('distinguisher: 01:02:03:04', 'report'))).toContain('c000020101020304');
    const withdrawn = [{ afi: 1, safi: 73, distinguisher: '01:02:03:04', color: 5, endpoint: '192.0.2.4' }];
    expect(await hexOf(JSON.stringify({ kind: 'bgp', type: 'UPDATE', withdrawn }))).toContain('600102030400000005');
  });

  test('must have four', async () =>
    expect((await craft(policy('distinguisher: FF:FF:FF'))).stderr).toContain(
      'four pairs of hex digits such as FF:FF:FF:FF',
    ));
});

describe('the letters of draft-peng-idr-segment-routing-te-policy-attr-04', () => {
  const TYPES = [
    ['M', 'L', 'localInterfaceId: 7, node: 192.0.2.2'],
    ['N', 'M', 'localAddress: 10.0.0.1, remoteAddress: 10.0.0.2'],
    ['O', 'N', 'localInterfaceId: 7, localNode: 2001:db8::2, remoteNode: 2001:db8::3'],
    ['p', 'O', 'localAddress: 2001:db8::2, remoteAddress: 2001:db8::3'],
  ];

  test.each(TYPES)('%s with its old keys is told to be %s, which works', async (old, today, keys) => {
    expect(await craft(segment(`type: ${old}, algorithm: 128, ${keys}`))).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(`older draft.*write type: ${today}`),
    });
    const [{ srPolicy }] = updatesIn(await json((await craft(segment(`type: ${today}, ${keys}`))).raw));
    expect(srPolicy.segmentLists[0].segments).toMatchObject([{ type: today }]);
  });

  test('a mistake that fits neither meaning is named as itself', async () =>
    expect((await craft(segment('type: M, localAddress: 10.0.0.1'))).stderr).toContain('remoteAddress is missing'));
});

test.each([
  [
    'session: { headend: { address: 2001:db8::2 } }\nmessages:\n  - { keepalive: , wrong: { ipChecksum: 1 } }',
    'line 3: messages[0].wrong.ipChecksum',
  ],
  ['- ospfv2: { router: 192.0.2.1, hostname: a, checksum: 1 }', 'line 1: [0].ospfv2.checksum'],
  ['- ospfv3: { router: 192.0.2.1, prefixSids: [{ prefix: 2001:db8::1/128, index: 1, routeType: 3 }] }', 'routeType'],
])('a key that can change no byte is reported: %s', async (source, key) =>
  expect(await craft(source)).toMatchObject({ status: 0, stderr: expect.stringContaining(`${key} has no effect`) }),
);
