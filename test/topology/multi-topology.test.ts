import { describe, expect, test } from 'vitest';
import { LinkStateDatabase } from '../../src/topology/database.js';
import { labelUse } from '../../src/topology/label-use.js';
import { bytes, hex, int, ip, ip6, sized, sub } from '../support/bgp.js';
import * as igp from '../support/igp.js';
import { records } from '../support/run.js';
import { judged, overLink, toNode } from './support.js';

const { frames, lsp, ospfTlv, ospfv2, prefixSid, tlv, wideTlv } = igp;
const CORE2 = '192.0.2.2';
const FAILS = { state: 'invalid', ids: expect.arrayContaining(['sid-mismatch']) };
const verified = (sid) => ({ sid, verify: true });
const labelOf = async (input, segment) => (await judged(input, segment)).hop.label;

async function expectSidNotSeen(input, segment) {
  const { state, ids, hop } = await judged(input, segment);
  expect([state, ids, hop.label, hop.noSid]).toEqual(['active', [], undefined, undefined]);
}

describe('OSPFv2 (RFC 8665 §5, §6.1)', () => {
  const capable = igp.routerInformation([ospfTlv(8, '00'), igp.ospfSrgb(16000)]);
  const sid = (mtId, index) => ospfTlv(2, '0000', int(mtId, 1), '00', int(index, 4));
  const adjSid = (mtId, label) => ospfTlv(2, '6000', int(mtId, 1), '00', int(label, 3));
  const prefix = (...sids) => frames(ospfv2(capable, igp.prefixLsa(igp.extendedPrefix(...sids))));
  const link = (...sids) => frames(ospfv2(capable, igp.extendedLink(sids)));

  test('a node has the SID of topology 0', async () => {
    const both = prefix(sid(5, 99), sid(0, 2));
    expect(await labelOf(both, toNode(CORE2))).toBe(16002);
    expect(await judged(both, toNode(CORE2, verified(16099)))).toMatchObject(FAILS);
  });

  test('and none if its prefix has only others', async () => {
    expect(await judged(prefix(sid(5, 99)), toNode(CORE2))).toMatchObject({ state: 'invalid', hop: { noSid: true } });
  });

  test('a link has the SID of topology 0, and is not judged by others alone', async () => {
    expect(await judged(link(adjSid(5, 24099), adjSid(0, 24000)), overLink(verified(24099)))).toMatchObject(FAILS);
    await expectSidNotSeen(link(adjSid(5, 24099)), overLink());
  });
});

describe('IS-IS (RFC 8667 §2.1, §2.2, §2.5)', () => {
  const capable = igp.capability(CORE2, 0, igp.srgb([16000, 8000]));
  const network = (...tlvs) => frames(lsp(2, [capable, ...tlvs]));
  const ipv4In = (mtId, ...sids) => tlv(235, int(mtId, 2), '0000000a 60', ip(CORE2), sized(1, ...sids));
  const ipv6In = (mtId) => tlv(237, int(mtId, 2), '0000000a 20 80', ip6(2), sized(1, prefixSid(62)));
  const linkIn = (mtId, ...sids) => tlv(222, int(mtId, 2), igp.linkTo3(...sids).slice(4));

  test('an IPv4 node has the SID of topology 0', async () => {
    const both = network(ipv4In(2, prefixSid(99)), igp.loopback(CORE2, prefixSid(2)));
    expect(await judged(both, toNode(CORE2, verified(16099)))).toMatchObject({ ...FAILS, hop: { label: 16002 } });
  });

  test('an IPv6 node has that of topology 2', async () => {
    const segment = sub(4, '0000', ip6(2));
    expect(await labelOf(network(ipv6In(2)), segment)).toBe(16062);
    await expectSidNotSeen(network(ipv6In(5)), segment);
  });

  test('only the entry of topology 0 shows that there is no SID', async () => {
    await expectSidNotSeen(network(ipv4In(3, prefixSid(99))), toNode(CORE2));
    await expectSidNotSeen(network(ipv4In(3)), toNode(CORE2));
    const { hop } = await judged(network(ipv4In(3, prefixSid(99)), igp.loopback(CORE2)), toNode(CORE2));
    expect(hop.noSid).toBe(true);
  });

  test('a mapping for another topology gives no SID', async () => {
    await expectSidNotSeen(network(tlv(150, '0003 00 00 0001 20', ip(CORE2), prefixSid(99, 0, 0))), toNode(CORE2));
  });

  test('a link has the SID of topology 0, and is not judged by others alone', async () => {
    const other = linkIn(3, igp.adjSid(24099));
    expect(await judged(network(other, igp.linkTo3(igp.adjSid(24000))), overLink(verified(24099)))).toMatchObject(
      FAILS,
    );
    await expectSidNotSeen(network(other), overLink());
    await expectSidNotSeen(network(linkIn(3)), overLink());
  });

  test("another topology's Prefix-SID takes a label only on the routers in it", async () => {
    const database = new LinkStateDatabase();
    const input = frames(lsp(2, [capable, ipv4In(3, prefixSid(99))]), lsp(3, igp.router(3)));
    for (const record of await records(input)) database.addAdvertisements(record, { input: 0, frame: 1 });
    expect([CORE2, '192.0.2.3'].map((headend) => labelUse(database.topology(), headend, 16099))).toEqual([
      'the Prefix-SID of 192.0.2.2/32',
      undefined,
    ]);
  });
});

describe('BGP-LS (RFC 9552 §5.2.2.1)', () => {
  const block = wideTlv(1034, '8000', int(8000, 3), wideTlv(1161, int(16000, 3)));
  const node = igp.linkState(igp.nodeNlri(2), wideTlv(1028, ip(CORE2)), block);
  const topology = (mtId) => (mtId ? wideTlv(263, int(mtId, 2)) : '');
  const prefix = (mtId, index) =>
    igp.linkState(
      wideTlv(3, igp.nodeNlri(2).slice(8), topology(mtId), wideTlv(265, hex('20', ip(CORE2)))),
      wideTlv(1158, '40000000', int(index, 4)),
    );
  const link = (mtId, label) =>
    igp.linkState(wideTlv(2, igp.LINK_NLRI.slice(8), topology(mtId)), wideTlv(1099, '30000000', int(label, 3)));

  test.each([
    ['node', prefix(3, 99), prefix(0, 2), toNode(CORE2, verified(16099)), 16002],
    ['link', link(3, 24099), link(0, 24000), overLink(verified(24099)), 24000],
  ])('a %s has the SID of its route in topology 0', async (_name, other, standard, segment, label) => {
    expect(await judged(bytes(node, other, standard), segment)).toMatchObject({ ...FAILS, hop: { label } });
    await expectSidNotSeen(bytes(node, other), segment);
  });
});
