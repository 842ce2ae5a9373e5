import { describe, expect, test } from 'vitest';
import { bytes, hex, int, ip } from '../support/bgp.js';
import { linkState, systemId, wideTlv } from '../support/igp.js';
import { crafted, descriptor, inBgpLs, inIsis, linked, network, nlri, policyOver, walked } from '../support/network.js';

const LINKS = [linked(2, 3), linked(3, 4), linked(2, 5), linked(5, 4), linked(3, 5)];
const square = (routers, links = LINKS) => inIsis(network(links, routers), { srv6: true });
const SQUARE = square();
const toR4 = (segments, keys) => policyOver(segments, { endpoint: '2001:db8::4', ...keys });
const over = (topology, ...segments) => walked(topology, toR4(segments));
/** Each router with one locator and one End SID. */
const withEndSids = (sidOf) =>
  Object.fromEntries(
    [2, 3, 4, 5].map((number) => [
      number,
      {
        keys: {
          locators: [
            { prefix: `2001:db8:${number}::/48`, endSids: [{ sid: `2001:db8:${number}::`, ...sidOf(number) }] },
          ],
        },
      },
    ]),
  );

describe('a bare SID', () => {
  test('of a link is routed to its router first', async () =>
    expect(await over(SQUARE, '2001:db8:3:e005::', '2001:db8:4::')).toMatchObject({
      names: ['r3>r5', 'r4'],
      route: 'r2 → r3 → r5 → r4',
      ids: [],
    }));

  const plain = square(withEndSids(() => ({ behavior: 1 })));
  test('that only its locator shows is a service of the endpoint, and elsewhere ends what is known', async () => {
    expect(await over(plain, '2001:db8:3::', '2001:db8:4:d6::')).toMatchObject({
      names: ['r3', 'r4'],
      route: 'r2 → r3 → r4',
      ids: [],
    });
    expect(await over(plain, '2001:db8:3:b1::', '2001:db8:4::')).toMatchObject({
      names: ['r3', 'r4'],
      ids: [],
      partialWalk: { route: 'r2 → r3' },
    });
  });

  test('is no container without the flavor', async () =>
    expect((await over(plain, '2001:db8:3:4::')).segments[0].resolved).toMatchObject({ to: 'r3', kind: 'locator' }));

  test('in no locator is a fault, unless a prefix holds it or a router was not seen', async () => {
    expect((await over(SQUARE, '2001:db8:9::')).ids).toEqual(['sid-not-found']);
    expect((await over(square({ 3: { keys: { prefixes: ['2001:db8:8::/45'] } } }), '2001:db8:9::')).ids).toEqual([]);
    expect((await over(square({ 5: { isUnseen: true } }), '2001:db8:9::')).ids).toEqual([]);
  });

  test('may be a Binding SID, also within a container', async () => {
    const inner = toR4(['2001:db8:5:4::'], {
      at: 3,
      color: 2,
      bindingSid: undefined,
      srv6BindingSids: [{ sid: '2001:db8:3:b1::' }],
    });
    for (const sid of ['2001:db8:3:b1::', '2001:db8:2:3:b1::'])
      expect(await walked(SQUARE, toR4([sid]), inner)).toMatchObject({ route: 'r2 → r3 → r5 → r4', ids: [] });
    expect((await walked(SQUARE, toR4(['2001:db8:3:b1:3:4::']), inner)).route).toBe('r2 → r3 → r5 → r4 → r3 → r4');
  });
});

describe('NEXT-CSID (RFC 9800 §4.1)', () => {
  test('is read from the left, with a function after its node or alone', async () => {
    const found = await over(SQUARE, '2001:db8:3:e005:e004::');
    expect(found).toMatchObject({ names: ['r4'], route: 'r2 → r3 → r5 → r4', ids: [] });
    expect(found.segments[0].resolved.hops.map(({ sid }) => sid)).toEqual(['2001:db8:3:e005::', '2001:db8:5:e004::']);
    expect((await over(SQUARE, '2001:db8:e005:4::')).route).toBe('r2 → r5 → r4');
  });

  test('may end with a service of the endpoint', async () => {
    const found = await over(SQUARE, '2001:db8:3:4:e0d6::');
    expect(found).toMatchObject({ route: 'r2 → r3 → r4', ids: [] });
    expect(found.segments[0].resolved).toMatchObject({ to: 'r4', rest: '2001:db8:e0d6::' });
  });

  test('stops at a CSID that nobody has, which is no fault if it may be a Binding SID', async () => {
    expect(await over(SQUARE, '2001:db8:3:9:4::')).toMatchObject({
      ids: ['sid-not-found'],
      partialWalk: { route: 'r2 → r3' },
    });
    expect(await over(SQUARE, '2001:db8:3:e100:4::')).toMatchObject({ ids: [], partialWalk: { route: 'r2 → r3' } });
  });

  test('does not end with a SID that the segment calls an End.X', async () =>
    expect(
      (
        await over(SQUARE, {
          type: 'B',
          sid: '2001:db8:4:e099::',
          behavior: 52,
          structure: { block: 32, node: 16, function: 16, argument: 64 },
        })
      ).route,
    ).toBeUndefined());

  const locatorOf = (number) => ({
    prefix: `2001:db8:${number}::/48`,
    endSids: [
      { sid: `2001:db8:${number}::`, behavior: 43, structure: { block: 32, node: 16, function: 0, argument: 80 } },
    ],
  });
  const withLocators = (number, ...others) => ({ keys: { locators: [...others, locatorOf(number)] } });

  test('reads a function at the nearest owner of an anycast SID, which type I does not resolve to', async () => {
    const topology = square({ 3: withLocators(3, locatorOf('aa')), 4: withLocators(4, locatorOf('aa')) });
    expect((await over(topology, '2001:db8:aa:e005:4::')).route).toBe('r2 → r3 → r5 → r4');
    expect((await over(topology, { type: 'I', node: '2001:db8::4' })).segments[0].resolved.sid).toBe('2001:db8:4::');
  });

  test('is not ended by a locator that may be a summary', async () =>
    expect(
      await over(square({ 4: withLocators(4, { prefix: '2001:db8:100::/40' }) }), '2001:db8:101:102::'),
    ).toMatchObject({ route: undefined, ids: [] }));

  test("is split where a node's SID has the function length of its locator", async () => {
    const structure = { block: 32, node: 16, function: 16, argument: 0 };
    expect((await over(square(withEndSids(() => ({ behavior: 43, structure }))), '2001:db8:3:4::')).route).toBe(
      'r2 → r3 → r4',
    );
  });

  test("is split by the segment's own structure where only locators are advertised", async () => {
    const locators = (number) => ({ keys: { locators: [{ prefix: `2001:db8:${number}::/48` }] } });
    const segment = {
      type: 'B',
      sid: '2001:db8:3:4::',
      behavior: 43,
      structure: { block: 32, node: 16, function: 0, argument: 80 },
    };
    expect((await over(square({ 3: locators(3), 4: locators(4) }), segment)).route).toBe('r2 → r3 → r4');
  });

  test('of no bits is not shifted for ever', async () => {
    const structure = { block: 48, node: 0, function: 0, argument: 80 };
    expect((await over(square(withEndSids(() => ({ behavior: 43, structure }))), '2001:db8:3:4::')).names).toEqual([
      'r3',
    ]);
  });

  test('is split by a guess where no structure is advertised', async () =>
    expect(
      (await over(square(withEndSids(() => ({ behavior: 43 }))), '2001:db8:3:4::')).segments[0].resolved,
    ).toMatchObject({ to: 'r4', guessed: true }));
});

describe('REPLACE-CSID (RFC 9800 §4.2)', () => {
  const structure = { block: 32, node: 16, function: 16, argument: 64 };
  const replacing = square(withEndSids((number) => ({ sid: `2001:db8:${number}:1::`, behavior: 101, structure })));

  test('is read from the right, up to a zero', async () =>
    expect(await over(replacing, '2001:db8:3:1::', '::4:1:5:1')).toMatchObject({
      names: ['r3', 'r4'],
      route: 'r2 → r3 → r5 → r4',
      ids: [],
    }));

  test('goes on in the next entry after a full one', async () =>
    expect((await over(replacing, '2001:db8:3:1::', '5:1:3:1:2:1:5:1', '::4:1')).route).toBe(
      'r2 → r3 → r5 → r2 → r3 → r5 → r4',
    ));

  test('follows a segment of type I too', async () =>
    expect((await over(replacing, { type: 'I', node: '2001:db8::3' }, '::4:1:5:1')).route).toBe('r2 → r3 → r5 → r4'));

  test('has CSIDs of 16 bits in a locator that one such SID marks (§6.4)', async () => {
    const links = LINKS.flat().map((link) => ({
      ...link,
      keys: { srv6EndXSids: [{ sid: `2001:db8:${link.from}:e00${link.to}::`, behavior: 105, structure }] },
    }));
    const short = square(
      withEndSids(() => ({ behavior: 101, structure: { ...structure, function: 0, argument: 80 } })),
      links,
    );
    expect((await over(short, '2001:db8:3:e005::', '::4:3:2')).route).toBe('r2 → r3 → r5 → r2 → r3 → r4');
    expect((await over(short, '2001:db8:3::', '::4:e005')).route).toBe('r2 → r3 → r5 → r4');
  });

  test('may be left for the headend to pack', async () =>
    expect((await over(replacing, '2001:db8:3:1::', '2001:db8:4:1::')).route).toBe('r2 → r3 → r4'));
});

describe('types I to K', () => {
  const node = (number, keys) => ({ type: 'I', node: `2001:db8::${number}`, ...keys });
  const addresses = (from, to) => ({
    keys: { otherLocalAddresses: [`2001:db8:ff::${from}${to}`], localInterfaceId: to, remoteInterfaceId: from },
  });
  const numbered = square(
    {},
    LINKS.flat().map((link) => ({ ...link, ...addresses(link.from, link.to) })),
  );

  test('resolve to the End SID and the End.X SID', async () => {
    const byInterface = {
      type: 'J',
      localNode: '2001:db8::3',
      localInterfaceId: 5,
      remoteNode: '2001:db8::5',
      remoteInterfaceId: 3,
    };
    const found = await over(numbered, node(3), byInterface, {
      type: 'K',
      localAddress: '2001:db8:ff::54',
      remoteAddress: '2001:db8:ff::45',
    });
    expect(found.segments.map(({ resolved }) => resolved.sid)).toEqual([
      '2001:db8:3::',
      '2001:db8:3:e005::',
      '2001:db8:5:e004::',
    ]);
    expect(found).toMatchObject({ route: 'r2 → r3 → r5 → r4', ids: [] });
  });

  test('are never out of place', async () =>
    expect(
      await over(numbered, { type: 'K', localAddress: '2001:db8:ff::54', remoteAddress: '2001:db8:ff::45' }),
    ).toMatchObject({ route: 'r2 → r5 → r4', ids: [] }));

  test.each([
    ['the right SID', { sid: '2001:db8:4::', flags: ['V', 'S'] }, 'active', []],
    ['another SID', { sid: '2001:db8:5::' }, 'active', ['sid-mismatch']],
    [
      'another SID to verify',
      { sid: '2001:db8:5::', flags: ['V', 'S'] },
      'invalid',
      ['sid-mismatch', 'no-valid-segment-list'],
    ],
    ['an algorithm without a locator', { algorithm: 128 }, 'invalid', ['segment-unresolved', 'no-valid-segment-list']],
  ])('with %s', async (_name, keys, state, ids) =>
    expect(await over(SQUARE, node(4, keys))).toMatchObject({ state, ids }),
  );
});

test('the depth limit is that of H.Encaps, and a container counts once (RFC 9352 §4.3)', async () => {
  const topology = square({
    2: {
      keys: {
        msds: [
          { type: 1, value: 9 },
          { type: 44, value: 0 },
        ],
      },
    },
  });
  expect((await over(topology, '2001:db8:3:5:4::')).ids).toEqual([]);
  expect((await over(topology, '2001:db8:3::', '2001:db8:4::')).ids).toEqual(['msd-exceeded']);
});

test('BGP-LS joins a locator and a SID from routes of their own (RFC 9514)', async () => {
  const routes = [3, 4].flatMap((number) => {
    const [self, locator] = [descriptor(256, systemId(number)), hex('20010db8', int(number, 2))];
    return [
      linkState(nlri(4, self, wideTlv(265, '30', locator)), wideTlv(1162, '00000000 00000001')),
      linkState(nlri(6, self, wideTlv(518, locator, int(0, 10))), wideTlv(1250, '002b0000'), wideTlv(1252, '20100050')),
    ];
  });
  expect((await over([inBgpLs(network(LINKS)), bytes(...routes)], '2001:db8:3:4::')).route).toBe('r2 → r3 → r4');
});

test('the SID of a BGP peer is reached by the locator of its router (RFC 9514 §7.2)', async () => {
  const speaker = wideTlv(256, wideTlv(512, int(64500, 4)), wideTlv(516, ip('192.0.2.3')));
  const route = wideTlv(6, '07', int(0, 8), speaker, wideTlv(518, '20010db80003e099', int(0, 8)));
  const peer = linkState(route, wideTlv(1250, '00050000'), wideTlv(1251, '00000000', int(64501, 4), ip('203.0.113.1')));
  expect((await over([SQUARE, bytes(peer)], '2001:db8:3:e099::')).route).toBe('r2 → r3 → 203.0.113.1');
});

test('OSPFv3 gives locators, End SIDs and End.X SIDs (RFC 9513)', async () => {
  const router = (number, neighbors) => ({
    ospfv3: {
      router: `192.0.2.${number}`,
      prefixes: [`2001:db8::${number}/128`],
      prefixAttributes: [{ prefix: `2001:db8::${number}/128`, prefixFlags: ['N'] }],
      locators: [{ prefix: `2001:db8:${number}::/48`, endSids: [{ sid: `2001:db8:${number}::`, behavior: 1 }] }],
      links: neighbors.map((to) => ({
        neighbor: `192.0.2.${to}`,
        localInterfaceId: to,
        remoteInterfaceId: number,
        metric: 7,
        srv6EndXSids: [{ sid: `2001:db8:${number}:e00${to}::`, behavior: 5 }],
      })),
    },
  });
  const found = await over(
    crafted(router(2, [3]), router(3, [2, 4]), router(4, [3])),
    '2001:db8:3::',
    '2001:db8:3:e004::',
  );
  expect(found.walk).toMatchObject({ route: '192.0.2.2 → 192.0.2.3 → 192.0.2.4', igpMetric: 14 });
  expect((await over(crafted(router(2, [3]), router(3, [2, 4]), router(4, [3])), '2001:db8:3::')).ids).toEqual([
    'path-misses-endpoint',
  ]);
});
