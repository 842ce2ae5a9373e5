import { describe, expect, test } from 'vitest';
import { LinkStateDatabase, MAX_REMOVALS } from '../../src/topology/database.js';
import { labelUse } from '../../src/topology/label-use.js';
import { bytes, hex, int, ip, text, unreach, update } from '../support/bgp.js';
import {
  adjSid,
  capability,
  extendedLink,
  frames,
  LINK_NLRI,
  linkState,
  linkTo3,
  loopback,
  lsp,
  nodeNlri,
  ospfTlv,
  ospfv2,
  prefixSid,
  router,
  srgb,
  systemId,
  tlv,
  wideTlv,
} from '../support/igp.js';
import { decode, records } from '../support/run.js';
import { at, judged, orders, overLink } from './support.js';

const MOMENT = { input: 0, frame: 1, ordinal: undefined, time: undefined };

/** The labels that the link has, over every order of the inputs. */
async function outcomes(...inputs) {
  const labels = new Set();
  for (const order of orders(inputs)) labels.add((await judged(order, overLink())).hop?.label);
  return [...labels];
}

describe('which copy counts', () => {
  const lsa = (sid, number, options) =>
    ospfv2(extendedLink(ospfTlv(2, '60000000', int(sid, 3)), { sequence: 0x80000000 + number, ...options }));
  const isis = (sid, sequence, options) => lsp(2, linkTo3(adjSid(sid)), { sequence, ...options });
  const flushed = [at(0, lsa(24005, 5)), at(10, lsa(24005, 5, { age: 3600 }))];
  const purged = [at(0, isis(24005, 5)), at(10, lsp(2, '', { sequence: 5, lifetime: 0, checksum: 0 }))];

  test.each([
    ['an LSA that starts over after a flush (RFC 2328 §12.1.6)', [...flushed, at(11, lsa(24001, 1))], 24001],
    ['one with the flushed number, later', [...flushed, at(100, lsa(24050, 5))], 24050],
    ['not a copy that was still on its way', [...flushed, at(11, lsa(24005, 5))], undefined],
    ['not a lower number without a flush', [flushed[0], at(100, lsa(24001, 1))], 24005],
    ['a lower number once the higher has reached MaxAge', [flushed[0], at(3600, lsa(24001, 1))], 24001],
    ['not a flush of an older copy', [at(0, lsa(24006, 6)), flushed[1]], 24006],
    ['not a zero checksum (RFC 2328 §12.1.7)', [flushed[0], at(10, lsa(24006, 6, { checksum: 0 }))], 24005],
    ['an LSP after the purge has gone', [...purged, at(70, isis(24001, 1))], 24001],
    ['not an LSP while routers hold the purge', [...purged, at(20, isis(24001, 1))], undefined],
  ])('%s', async (_name, inputs, label) => expect(await outcomes(...inputs)).toEqual([label]));

  describe('of two LSAs with one sequence number (RFC 2328 §13.1)', () => {
    const checksumOf = (sid) =>
      bytes(extendedLink(ospfTlv(2, '60000000', int(sid, 3)), { sequence: 0x80000005 })).readUInt16BE(16);
    const [smaller, larger] = [24005, 24006].sort((a, b) => checksumOf(a) - checksumOf(b));
    const flush = (sid) => lsa(sid, 5, { age: 3600 });

    test.each([
      ['the larger checksum, if it came first', lsa(larger, 5), lsa(smaller, 5), larger],
      ['the larger checksum, if it came last', lsa(smaller, 5), lsa(larger, 5), larger],
      ['not a flush with a smaller checksum', lsa(larger, 5), flush(smaller), larger],
      ['a flush with a larger checksum', lsa(smaller, 5), flush(larger), undefined],
      ['a larger checksum right after a flush', flush(smaller), lsa(larger, 5), larger],
    ])('%s', async (_name, first, second, label) => {
      expect(await outcomes(at(0, first), at(1, second))).toEqual([label]);
      expect(await outcomes(at(0, first, second))).toEqual([label]);
    });
  });

  test('not an LSA with a SID of the wrong length (RFC 8665 §9)', async () => {
    const bad = extendedLink([ospfTlv(2, '60000000', int(24099, 3)), ospfTlv(2, '6000000001')], { sequence: 9 });
    expect(await outcomes(flushed[0], at(1, ospfv2(bad)))).toEqual([24005]);
  });
});

async function databaseOf(...all) {
  const database = new LinkStateDatabase();
  await feed(database, ...all);
  return database;
}

async function feed(database, ...all) {
  for (const record of await records(frames(...all))) database.addAdvertisements(record, MOMENT);
}

function announce(database, producer, nlri, ...tlvs) {
  const { announced, attributes } = decode(linkState(nlri, ...tlvs));
  database.setRoute(announced[0], attributes.linkState, producer, MOMENT);
  return announced[0];
}

const ownersOf = (database, address) =>
  database
    .topology()
    .owners(address)
    .map(({ hostname }) => hostname);

test('a refresh is no change, and a change rebuilds only its router', async () => {
  const database = await databaseOf(lsp(2, router(2)), lsp(3, router(3)));
  const { revision } = database;
  const [core3] = database.topology().owners('192.0.2.3');
  await feed(database, lsp(2, router(2), { sequence: 2, lifetime: 900 }));
  expect(database.revision).toBe(revision);
  await feed(database, lsp(2, router(2, { msd: 9 }), { sequence: 3 }));
  expect(database.revision).toBeGreaterThan(revision);
  expect(database.topology().owners('192.0.2.2')[0].msd).toBe(9);
  expect(database.topology().owners('192.0.2.3')[0]).toBe(core3);
});

test('a purge of fragment 0 takes the whole router', async () => {
  const database = await databaseOf(lsp(2, router(2)), lsp(2, linkTo3(), { fragment: 1 }));
  expect(ownersOf(database, '10.0.23.2')).toEqual(['core2']);
  await feed(database, lsp(2, '', { lifetime: 0 }));
  expect([ownersOf(database, '10.0.23.2'), database.topology().globalBlocks]).toEqual([[], []]);
});

describe('BGP-LS', () => {
  const named = (name, address = '192.0.2.2') => [wideTlv(1026, text(name)), wideTlv(1028, ip(address))];
  const node = (identifier, as) =>
    wideTlv(1, '02', int(identifier, 8), wideTlv(256, wideTlv(512, int(as, 4)), wideTlv(515, systemId(2))));

  test('an object stays until every producer has withdrawn it', () => {
    const database = new LinkStateDatabase();
    const [first, second] = [{}, {}];
    const route = announce(database, first, nodeNlri(2), named('core2'));
    const { revision } = database;
    announce(database, second, nodeNlri(2), named('core2'));
    database.removeRoute(route, second, MOMENT);
    expect([ownersOf(database, '192.0.2.2'), database.revision]).toEqual([['core2'], revision]);
    database.removeRoute({ ...route, pathId: 7 }, first, MOMENT);
    expect(ownersOf(database, '192.0.2.2')).toEqual(['core2']);
    database.removeRoute(route, first, MOMENT);
    expect(ownersOf(database, '192.0.2.2')).toEqual([]);
  });

  test('one system ID in two instances or two ASes is two routers (RFC 9552 §5.2.1.1)', () => {
    const database = new LinkStateDatabase();
    announce(database, database, node(0, 64500), named('a', '192.0.2.11'));
    announce(database, database, node(1, 64500), named('b', '192.0.2.12'));
    announce(database, database, node(0, 64501), named('c', '192.0.2.13'));
    expect([11, 12, 13].map((host) => ownersOf(database, `192.0.2.${host}`))).toEqual([['a'], ['b'], ['c']]);
  });

  test('a malformed NLRI and a withdrawn one each cost only themselves (RFC 9552 §8.2.2)', async () => {
    const bad = wideTlv(1, '02', int(0, 8), wideTlv(256, wideTlv(512, '0001')));
    const sibling = wideTlv(2, LINK_NLRI.slice(8), wideTlv(263, '0002'));
    const announced = linkState(hex(bad, LINK_NLRI, sibling), wideTlv(1099, '30000000', int(24000, 3)));
    expect((await judged(bytes(announced, update(unreach(16388, 71, sibling))), overLink())).hop.label).toBe(24000);
  });

  test('removals are not remembered without end', () => {
    const database = new LinkStateDatabase();
    for (let raw = 0; raw <= 2 * MAX_REMOVALS; raw++)
      database.removeRoute({ safi: 71, raw: `${raw}` }, database, MOMENT);
    expect(database.copies.size).toBeLessThanOrEqual(MAX_REMOVALS);
  });

  test('a peering SID is in use', () => {
    const database = new LinkStateDatabase();
    const end = (code, address) => wideTlv(code, wideTlv(516, ip(address)));
    const link = wideTlv(2, '07', int(0, 8), end(256, '192.0.2.2'), end(257, '203.0.113.9'));
    announce(database, database, link, wideTlv(1101, 'c0000000', int(24100, 3)));
    expect(labelUse(database.topology(), '192.0.2.2', 24100)).toBe('the peering SID of 192.0.2.2 → 203.0.113.9');
  });
});

test("the labels that a headend uses are its Adj-SIDs and everyone's Prefix-SIDs in its own block", async () => {
  const database = await databaseOf(
    lsp(2, [router(2), linkTo3(adjSid(24000))]),
    lsp(3, [
      router(3, { base: 20000, algorithms: [0, 128, 129] }),
      loopback('192.0.2.3', prefixSid(103, 128), prefixSid(203, 129)),
    ]),
    lsp(7, tlv(149, '00 00 0007 18 0a0101', prefixSid(51, 0, 0))),
  );
  const uses = [24000, 16003, 16103, 16057, 16203, 20003, 16004].map((label) =>
    labelUse(database.topology(), '192.0.2.2', label),
  );
  expect(uses).toEqual([
    'the Adj-SID of core2 → core3',
    'the Prefix-SID of 192.0.2.3/32',
    'the Prefix-SID of 192.0.2.3/32 in algorithm 128',
    // The second example of RFC 8667 §2.4.6.
    'the Prefix-SID of 10.1.7.0/24',
    undefined,
    undefined,
    undefined,
  ]);
});

test('an index counts through the ranges in their order (RFC 8667 §3.1), unless they overlap', async () => {
  const useOf = async (block, label) => {
    const database = await databaseOf(
      lsp(2, [capability('192.0.2.2', 0, block), loopback('192.0.2.2', prefixSid(200))]),
    );
    return labelUse(database.topology(), '192.0.2.2', label);
  };
  expect(await useOf(srgb([100, 100], [1000, 100], [500, 100]), 500)).toBe('the Prefix-SID of 192.0.2.2/32');
  expect(await useOf(srgb([100, 100], [550, 100], [500, 100]), 500)).toBeUndefined();
});
