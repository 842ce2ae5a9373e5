import { expect, test } from 'vitest';
import { hex, int, ip, sub } from '../support/bgp.js';
import { frames, lsa, ospfSrgb, ospfTlv, ospfv3 } from '../support/igp.js';
import { judged } from './support.js';

// An LSA is from 192.0.2.2 unless it says otherwise.
const address = (host) => hex('20010db8'.padEnd(28, '0'), int(host, 2));
const toHost = (host) => sub(4, '0000', address(host));
const capable = lsa('a00c 00000000', [ospfTlv(8, '00'), ospfSrgb(16000)]);
const sid = (index, flags = '00') => ospfTlv(4, flags, '000000', int(index, 4));
const prefix = (code, host, ...sids) => ospfTlv(code, '0000000a 80000000', address(host), ...sids);
const range = (index) => ospfTlv(9, '80 01 0004 00000000', address(1), sid(index, '20'));
const intraArea = (id, tlvs, options) =>
  lsa(hex('a029', int(id, 4)), hex('0000 a021 00000000', ip('192.0.2.2'), tlvs), options);
const over = (segment, ...lsas) => judged(frames(ospfv3(capable, ...lsas)), segment);
const NEWER = { sequence: 0x80000002 };

test.each([
  ['E-Intra-Area-Prefix', intraArea(1, range(1))],
  ['E-Inter-Area-Prefix', lsa('a023 00000001', range(1))],
  ['E-AS-External', lsa('c025 00000001', range(1))],
  ['E-Type-7', lsa('a027 00000001', range(1))],
])('a range in an %s LSA gives consecutive SIDs (RFC 8666 §5)', async (_name, held) => {
  expect((await over(toHost(4), held)).hop).toEqual({ to: '2001:db8::4', label: 16004, algorithm: 0 });
  expect((await over(toHost(5), held)).hop).toBeUndefined();
});

test('a repeated range counts in the lowest LSA of each type (RFC 8666 §5)', async () => {
  const verified = sub(4, 'a000', address(1), int(16010 << 12, 4));
  expect((await over(verified, intraArea(10, range(10)), intraArea(9, range(9)))).state).toBe('invalid');
  expect((await over(verified, intraArea(10, range(10)), lsa('a023 00000009', range(9)))).state).toBe('active');
});

test('SIDs for one prefix in two LSAs void each other (RFC 8666 §6)', async () => {
  const first = intraArea(1, prefix(6, 2, sid(2)));
  expect((await over(toHost(2), first)).hop).toEqual({ to: '192.0.2.2', label: 16002, algorithm: 0 });
  expect((await over(toHost(2), first, intraArea(2, prefix(6, 2, sid(3))))).state).toBe('invalid');
});

test.each([
  ['with M (RFC 8666 §8.1)', intraArea(1, prefix(6, 9, sid(9, '20')))],
  ['of an inter-area prefix (RFC 8666 §8.2)', lsa('a023 00000001', prefix(3, 9, sid(9)))],
  ['of an external prefix (RFC 8666 §8.3)', lsa('c025 00000001', prefix(5, 9, sid(9)))],
])('a SID %s resolves a segment that does not end at its advertiser', async (_name, held) => {
  expect((await over(toHost(9), held)).hop).toEqual({ to: '2001:db8::9', label: 16009, algorithm: 0 });
});

const routerLsa = (links, options) => lsa('a021 00000000', hex('00000013', links), options);
const link = (type, ...sids) => ospfTlv(1, type, '00 000a 00000007 00000008', ip('192.0.2.3'), ...sids);
const adjSid = ospfTlv(5, '60000000', int(24003, 3));
const own = intraArea(1, prefix(6, 2, sid(2)));
const toNeighbor = (host) => sub(7, '0000', int(7, 4), address(2), int(0, 4), address(host));

test('on a LAN the Adj-SID leads to the designated router, and LAN Adj-SIDs to the others (RFC 8666 §8.4.2)', async () => {
  const lan = routerLsa(link('02', adjSid, ospfTlv(6, '60000000', ip('192.0.2.4'), int(24004, 3))));
  const peers = [3, 4].map((host) => intraArea(1, prefix(6, host, sid(host)), { router: `192.0.2.${host}` }));
  const labelTo = async (host) => (await over(toNeighbor(host), own, lan, ...peers)).hop.label;
  expect([await labelTo(3), await labelTo(4)]).toEqual([24003, 24004]);
});

test('a link or prefix that a newer LSA drops, or that is flushed, does not resolve (RFC 9256 §5.1)', async () => {
  const withdrawn = { state: 'invalid', hop: { withdrawn: true } };
  const up = routerLsa(link('01', adjSid));
  expect((await over(toNeighbor(3), own, up)).hop.label).toBe(24003);
  expect(await over(toNeighbor(3), own, up, routerLsa('', NEWER))).toMatchObject(withdrawn);
  expect(await over(toHost(2), own, intraArea(1, '', NEWER))).toMatchObject(withdrawn);
  expect(await over(toHost(2), own, intraArea(1, prefix(6, 2, sid(2)), { age: 3600 }))).toMatchObject(withdrawn);
});
