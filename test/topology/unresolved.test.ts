import { describe, expect, test } from 'vitest';
import {
  attribute,
  bytes,
  EMPTY_PATH,
  hex,
  int,
  ip,
  list,
  ORIGIN,
  policy,
  reach,
  sized,
  typeA,
  typeM,
  update,
} from '../support/bgp.js';
import {
  adjSid,
  algorithmSid,
  capability,
  extendedLink,
  extendedPrefix,
  frames,
  LINK_NLRI,
  linkState,
  linkTo3,
  loopback,
  lsp,
  neighbor,
  nodeNlri,
  ospfPrefixSid,
  ospfSrgb,
  ospfTlv,
  ospfv2,
  prefixLsa,
  prefixSid,
  router,
  routerInformation,
  srgb,
  systemId,
  tlv,
  wideTlv,
} from '../support/igp.js';
import { session } from '../support/packets.js';
import { cli } from '../support/run.js';
import { judged, judgedList, overLink, toNode } from './support.js';

const INVALID = { state: 'invalid', ids: expect.arrayContaining(['segment-unresolved']), hop: { noSid: true } };
const NOTHING_KNOWN = { state: 'active', ids: [] };
const CORE3 = '192.0.2.3';
const BLOCK = srgb([16000, 8000]);
const core3 = (algorithms, ...subTlvs) => hex(capability(CORE3, 0, BLOCK, algorithms), loopback(CORE3, ...subTlvs));

describe('a node (RFC 9256 §5.1)', () => {
  const network = frames(lsp(3, router(3)));

  test.each([
    ['alone', {}],
    ['with a label', { sid: 16103 }],
    ['with a label to verify', { sid: 16103, verify: true }],
  ])('without a SID of the algorithm does not resolve, %s', async (_name, options) => {
    expect(await judged(network, toNode(CORE3, { algorithm: 128, ...options }))).toMatchObject(INVALID);
  });

  test('gives no path as the first segment either', async () => {
    expect(await judgedList(network, toNode(CORE3, { algorithm: 128 }))).toMatchObject(INVALID);
  });

  test('is told apart in text from one that was not seen', async () => {
    const lists = [CORE3, '192.0.2.9'].map((address) => list(typeA(99), toNode(address, { algorithm: 128 })));
    const { stdout } = await cli(['policies', network, session([policy(hex(lists))])]);
    expect(stdout).toMatch(/no SID advertised.*not seen/s);
  });

  test('proves nothing while the fragment with its prefix is missing', async () => {
    const first = lsp(3, capability(CORE3, 0, BLOCK));
    expect(await judged(frames(first), toNode(CORE3))).toMatchObject(NOTHING_KNOWN);
    expect(await judged(frames(first, lsp(3, loopback(CORE3), { fragment: 2 })), toNode(CORE3))).toMatchObject(INVALID);
  });

  test('without Segment Routing may be served by a mapping server that was not seen', async () => {
    expect(await judged(frames(lsp(3, [tlv(134, ip(CORE3)), loopback(CORE3)])), toNode(CORE3))).toMatchObject(
      NOTHING_KNOWN,
    );
  });

  test('proves nothing by an LSP that cannot all be parsed, or that routers drop', async () => {
    for (const frame of [lsp(3, [core3(''), '8720 00']), lsp(3, core3(''), { checksum: 0 })])
      expect(await judged(frames(frame), toNode(CORE3))).toMatchObject(NOTHING_KNOWN);
  });

  test('has no label past the end of the block that reads it (RFC 8660 §2.4)', async () => {
    const withIndex = (index) => frames(lsp(3, core3('', prefixSid(index))), lsp(2, router(2)));
    const segments = [toNode('192.0.2.2'), toNode(CORE3)];
    expect((await judgedList(withIndex(7999), ...segments)).hop.label).toBe(23999);
    expect(await judgedList(withIndex(8000), ...segments)).toMatchObject(INVALID);
  });
});

describe('a Prefix-SID', () => {
  const both = [prefixSid(103, 1), prefixSid(3)];

  test('counts only for an algorithm that its router lists (RFC 8667 §2.1, §3.2)', async () => {
    const labelWith = async (algorithms) =>
      (await judged(frames(lsp(3, core3(algorithms, both))), toNode(CORE3))).hop.label;
    expect([await labelWith(tlv(19, '0001')), await labelWith(tlv(19, '00')), await labelWith('')]).toEqual([
      16103, 16003, 16003,
    ]);
  });

  test('is not set aside for a list that may be in a missing fragment', async () => {
    const network = frames(lsp(3, core3('', prefixSid(103, 128))), lsp(3, '', { fragment: 2 }));
    expect(await judged(network, toNode(CORE3, { algorithm: 128 }))).toMatchObject({ ids: [], hop: { label: 16103 } });
  });

  test.each([
    ['R in the SID', [prefixSid(9, 0, 0xe0)], '192.0.2.9'],
    ['R in the attribute flags alone', [prefixSid(9), tlv(4, '60')], '192.0.2.9'],
    ['R that the attribute flags overrule', [prefixSid(9, 0, 0xc0), tlv(4, '20')], 'core3'],
  ])('with %s ends where RFC 8667 §2.1.1.2 says', async (_name, subTlvs, to) => {
    const network = frames(lsp(3, [router(3), loopback('192.0.2.9', subTlvs)]));
    expect((await judged(network, toNode('192.0.2.9'))).hop).toEqual({ to, label: 16009, algorithm: 0 });
  });

  test('in topology 0 of a multi-topology TLV is ignored', async () => {
    const entry = tlv(235, '0000 0000000a 60', ip(CORE3), sized(1, prefixSid(3)));
    expect(await judged(frames(lsp(3, [core3(''), entry])), toNode(CORE3))).toMatchObject(INVALID);
  });
});

describe('a mapping server', () => {
  // The first example of RFC 8667 §2.4.6 and of RFC 8665 §5: 192.0.2.1 to 192.0.2.4 get the indexes 1 to 4.
  const binding = (flags) => tlv(149, flags, '00 0004 20', ip('192.0.2.1'), prefixSid(1, 0, 0));
  const served = (flags, ...own) => frames(lsp(3, core3('', ...own)), lsp(7, binding(flags)));

  test('gives a SID to a node that has none, in IS-IS', async () => {
    expect(await judged(served('00'), toNode(CORE3))).toMatchObject({ state: 'active', hop: { label: 16003 } });
    expect((await judged(served('00'), toNode('192.0.2.4'))).hop).toEqual({
      to: '192.0.2.4',
      label: 16004,
      algorithm: 0,
    });
    expect((await judged(served('00'), toNode('192.0.2.5'))).hop).toBeUndefined();
  });

  test("yields to the node's own SID, and a mirror SID maps nothing", async () => {
    expect((await judged(served('00', prefixSid(33)), toNode(CORE3))).hop.label).toBe(16033);
    expect(await judged(served('40'), toNode(CORE3))).toMatchObject(INVALID);
  });

  test('in OSPF', async () => {
    const range = ospfTlv(2, '20 00 0004 00000000', ip('192.0.2.1'), ospfTlv(2, '20000000', int(1, 4)));
    const network = frames(ospfv2(routerInformation([ospfTlv(8, '00'), ospfSrgb(16000)]), prefixLsa(range)));
    expect((await judged(network, toNode('192.0.2.4'))).hop.label).toBe(16004);
  });

  test('in BGP-LS', async () => {
    const prefix = wideTlv(3, nodeNlri(7).slice(8), wideTlv(265, '20', ip('192.0.2.1')));
    const network = bytes(
      linkState(nodeNlri(7), wideTlv(1034, '8000', int(8000, 3), wideTlv(1161, int(16000, 3)))),
      linkState(prefix, wideTlv(1159, '0000 0004', wideTlv(1158, '00000000', int(1, 4)))),
    );
    expect((await judged(network, toNode('192.0.2.4'))).hop.label).toBe(16004);
  });
});

describe('in OSPF', () => {
  const capable = routerInformation([ospfTlv(8, '00'), ospfSrgb(16000)]);
  const self = toNode('192.0.2.2');
  const over = (...lsas) => judged(frames(ospfv2(...lsas)), self);
  const indexed = (index, id) => prefixLsa(extendedPrefix(ospfPrefixSid(index)), id);

  test('a missing Extended Prefix LSA proves nothing, and one without a SID does', async () => {
    expect(await over(capable)).toMatchObject(NOTHING_KNOWN);
    expect(await over(capable, prefixLsa(extendedPrefix()))).toMatchObject(INVALID);
  });

  test('two SIDs of one algorithm void each other (RFC 8665 §5)', async () => {
    expect(await over(capable, prefixLsa(extendedPrefix(ospfPrefixSid(2), ospfPrefixSid(3))))).toMatchObject(INVALID);
  });

  test('a router without the SR-Algorithm TLV has no SIDs (RFC 8665 §3.1)', async () => {
    const network = frames(ospfv2(routerInformation(ospfSrgb(16000)), indexed(2)));
    expect(await judged(network, self)).toMatchObject(INVALID);
    expect((await cli(['check', network, session([policy(list(self))])])).stdout).toContain(
      'does not advertise algorithm 0',
    );
  });

  test('the first TLV and the lowest LSA speak for a prefix or link (RFC 7684 §2.1, §3.1)', async () => {
    expect((await over(capable, indexed(10, 10), indexed(9, 9))).hop.label).toBe(16009);
    const twice = prefixLsa([5, 4].map((index) => extendedPrefix(ospfPrefixSid(index))));
    expect((await over(capable, twice)).hop.label).toBe(16005);
    const links = [10, 9].map((id) => extendedLink(ospfTlv(2, '60000000', int(24000 + id, 3)), { id }));
    expect(await judged(frames(ospfv2(...links)), overLink({ sid: 24010 }))).toMatchObject({ ids: ['sid-mismatch'] });
  });

  test('the algorithms are those of the lowest area-scoped LSA (RFC 8665 §3.1)', async () => {
    const strict = (options) => routerInformation(ospfTlv(8, '0001'), options);
    const sids = prefixLsa(extendedPrefix(ospfPrefixSid(2), ospfPrefixSid(102, 1)));
    expect((await over(strict({ type: 11 }), strict({ instance: 1 }), capable, sids)).hop.label).toBe(16002);
  });
});

describe('a link', () => {
  const withSids = (...sids) => frames(lsp(2, [router(2), linkTo3(...sids)]));
  const flexible = typeM(128, '10.0.23.2', '10.0.23.3');

  test('with no SID that a router may use does not resolve', async () => {
    for (const sids of ['', tlv(31, '20 00', int(24000, 3)), tlv(31, '3000 00'), algorithmSid(128, 24001)])
      expect(await judged(withSids(sids), overLink())).toMatchObject(INVALID);
    expect(await judged(withSids(), flexible)).toMatchObject({
      ...INVALID,
      ids: ['segment-unresolved', 'no-valid-segment-list'],
    });
  });

  test("needs no SID as the headend's own first hop, unless one is to be verified", async () => {
    expect(await judgedList(withSids(), overLink())).toMatchObject(NOTHING_KNOWN);
    expect(await judgedList(withSids(), overLink({ sid: 24000, verify: true }))).toMatchObject(INVALID);
  });

  test('may have a per-algorithm SID under an unknown code', async () => {
    expect((await judged(withSids(tlv(50, '300080005dc0')), flexible)).state).toBe('active');
  });

  test('proves nothing without fragment 0, or where only its neighbor identifies it', async () => {
    expect(await judged(frames(lsp(2, linkTo3(), { fragment: 1 })), overLink())).toMatchObject(NOTHING_KNOWN);
    const unnumbered = frames(
      lsp(2, [tlv(132, ip('10.0.23.2')), tlv(22, neighbor(3))]),
      lsp(3, tlv(132, ip('10.0.23.3'))),
    );
    expect(await judged(unnumbered, overLink())).toMatchObject(NOTHING_KNOWN);
  });

  test('on an IS-IS LAN may have more SIDs in another fragment (RFC 8667 §2.2.2)', async () => {
    const lan = (...sids) => tlv(22, systemId(2), '01 00000a', sized(1, tlv(6, ip('10.0.23.2')), ...sids));
    const network = (...sids) => frames(lsp(2, lan(...sids)), lsp(3, tlv(132, ip('10.0.23.3'))));
    expect(await judged(network(tlv(32, '3000', systemId(4), int(24004, 3))), overLink())).toMatchObject(NOTHING_KNOWN);
    expect(await judged(network(), overLink())).toMatchObject(INVALID);
  });

  test('in BGP-LS lacks a SID only if its attribute came, from a producer that exports Segment Routing', async () => {
    const exported = linkState(nodeNlri(2), wideTlv(1034, '8000', int(8000, 3), wideTlv(1161, int(16000, 3))));
    const plain = linkState(LINK_NLRI, wideTlv(1095, '00000a'));
    const bare = (...more) => update([reach(16388, 71, ip('192.0.2.1'), LINK_NLRI), ORIGIN, EMPTY_PATH, ...more]);
    expect(await judged(bytes(exported, plain), overLink())).toMatchObject(INVALID);
    for (const messages of [[plain], [exported, bare()], [exported, bare(attribute(0x80, 29, wideTlv(1099, '30')))]])
      expect(await judged(bytes(messages), overLink())).toMatchObject(NOTHING_KNOWN);
    expect(await judged(bytes(exported, plain), flexible)).toMatchObject(NOTHING_KNOWN);
  });

  test('in an LSP with a wrong checksum is named, but fails no verification', async () => {
    const network = frames(lsp(2, linkTo3(adjSid(24000)), { checksum: 0 }));
    expect(await judged(network, overLink({ sid: 24999, verify: true }))).toMatchObject({
      state: 'active',
      ids: ['sid-mismatch'],
    });
  });
});

describe('TLV 242 (RFC 7981 §2)', () => {
  const shallow = (routerId, scope) => capability(routerId, scope, tlv(23, '0101'));
  const idsOver = async (...lsps) => (await judged(frames(...lsps), typeA(99))).ids;
  const own = tlv(134, ip('192.0.2.2'));

  test.each([
    ['up', 2, 1],
    ['down', 1, 3],
  ])('leaked %s says nothing of the router that leaks it', async (_name, level, scope) => {
    expect(await idsOver(lsp(2, [shallow('192.0.2.9', scope), own], { level }))).toEqual([]);
  });

  test('with the router ID of another fragment is its own', async () => {
    expect(await idsOver(lsp(2, own), lsp(2, shallow('192.0.2.2', 1), { fragment: 1 }))).toEqual(['msd-exceeded']);
  });

  test('counts in the lowest fragment, by number (RFC 8667 §3.1)', async () => {
    const block = (fragment) => lsp(3, capability(CORE3, 0, srgb([fragment * 1000, 100])), { fragment });
    const network = frames(lsp(3, loopback(CORE3, prefixSid(3))), block(10), block(9));
    expect((await judged(network, toNode(CORE3))).hop.label).toBe(9003);
  });
});
