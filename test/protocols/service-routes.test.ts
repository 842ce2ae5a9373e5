import { describe, expect, test } from 'vitest';
import { attribute, bytes, hex, int, ip6, reach, sized, unreach, update } from '../support/bgp.js';
import {
  announce,
  connectionWith,
  entry,
  family,
  HOP,
  l2Service,
  l3Service,
  labeled,
  labeledUnicast,
  labelIndex,
  multipleLabels,
  NO_RD,
  prefixSid,
  RD,
  sidInformation,
  structure,
  tlv,
  vpnRoutes,
} from '../support/routes.js';
import { cli, decode, idsIn, json, updatesIn } from '../support/run.js';

describe('labels (RFC 8277)', () => {
  const clear = entry(100, false);
  const ipv6 = (...parts) => reach(2, 4, ip6(1), labeled(...parts));
  const vpn = (...parts) => reach(1, 128, NO_RD + HOP, labeled(...parts));

  test.each([
    ['IPv4 without the bottom bit', labeledUnicast(clear, 'cb0071d3'), '203.0.113.211/32', [100]],
    ['IPv6 without it', ipv6(clear, '20010db8 0001'), '2001:db8:1::/48', [100]],
    ['a VPN without it', vpn(clear, '0000 fbf4 00010001', 'cb0071'), '203.0.113.0/24', [100]],
    ['the reserved bits set', labeledUnicast('00064f', 'cb0071'), '203.0.113.0/24', [100]],
    ['an IPv4 stack', labeledUnicast(clear, entry(101), 'cb0071'), '203.0.113.0/24', [100, 101]],
    ['an IPv6 stack', ipv6(clear, entry(24001), '20010db8 0001'), '2001:db8:1::/48', [100, 24001]],
    ['a VPN stack', vpn(clear, entry(101), RD, '0a'), '10.0.0.0/8', [100, 101]],
  ])('%s', (_name, routes, prefix, labels) =>
    expect(decode(announce(routes)).announced).toMatchObject([{ prefix, labels }]),
  );

  test('Multiple Labels decides where the bytes read both ways, and demands the bottom bit (§2.3)', async () => {
    const sent = announce(labeledUnicast(clear, entry(24001), '0a'));
    const read = async (capability, ...messages) =>
      updatesIn(await json(connectionWith(family(1, 4) + capability, ...messages)));
    const [stack, endless] = await read(multipleLabels(1, 4, 2), sent, announce(labeledUnicast(clear, 'c0a800')));
    expect(stack.announced).toMatchObject([{ prefix: '10.0.0.0/8', labels: [100, 24001] }]);
    expect(stack.findings).toEqual([]);
    expect(endless.verdict).toBe('session-reset');
    for (const ignored of ['', multipleLabels(1, 4, 1), multipleLabels(2, 4, 2) + multipleLabels(1, 4, 2)])
      expect(idsIn((await read(ignored, sent))[0])).toEqual(['label-stack-not-negotiated']);
  });

  test.each(['800000', '000000', '800001', clear, entry(100)])('a withdrawal ignores the field %s (§2.4)', (field) => {
    const record = decode(update(unreach(1, 4, labeled(field, 'cb0071d3'))));
    expect(record).toMatchObject({ withdrawn: [{ prefix: '203.0.113.211/32' }], findings: [] });
  });

  test('a withdrawal that repeats its stack is read, with a warning', () => {
    const record = decode(update(unreach(1, 4, labeled(clear, entry(101), 'cb0071'))));
    expect(record.withdrawn[0].prefix).toBe('203.0.113.0/24');
    expect(idsIn(record)).toEqual(['label-stack-not-negotiated']);
  });
});

describe('Prefix-SID on labeled unicast (RFC 8669)', () => {
  const withTlvs = (...tlvs) => decode(announce(labeledUnicast(entry(100), 'cb0071'), prefixSid(...tlvs)));

  test('the first Label-Index counts, whatever the second holds (§6)', () => {
    for (const second of [labelIndex(2), tlv(1, '00')])
      expect(withTlvs(labelIndex(1), second)).toMatchObject({
        verdict: 'ok',
        attributes: { prefixSid: { labelIndex: 1 } },
      });
  });

  test('without a Label-Index it is discarded (§4.1)', () =>
    expect(withTlvs(tlv(3, '0000 003e80 001f40')).verdict).toBe('attribute-discard'));
});

describe('SRv6 service SIDs (RFC 9252)', () => {
  const LOCATOR = '20010db8 00000004';
  const service = (sizes, behavior = 18) => l3Service(sidInformation(LOCATOR, structure(...sizes), behavior));
  const on = (routes, ...tlvs) => decode(announce(routes, prefixSid(...tlvs)));
  const sidsOf = ({ announced }) => announced.map(({ srv6Sid }) => srv6Sid);
  const global = reach(2, 1, ip6(4), '20 20010db8');

  test('the two examples of §3.2.1', () => {
    expect(sidsOf(on(vpnRoutes(0xabcd0, 0x00010), service([40, 24, 16, 0, 16, 64])))).toEqual([
      '2001:db8:0:4:abcd::',
      '2001:db8:0:4:1::',
    ]);
    const sid = sidInformation(`${LOCATOR} 7`, structure(40, 24, 24, 0, 20, 68));
    expect(sidsOf(on(vpnRoutes(0xabcde), l3Service(sid)))).toEqual(['2001:db8:0:4:7abc:de00::']);
  });

  test('a SID that is not transposed is whole', () => {
    expect(sidsOf(on(global, l3Service(sidInformation(ip6(7)))))).toEqual(['2001:db8::7']);
    expect(sidsOf(on(vpnRoutes(3), service([40, 24, 16, 0, 0, 0])))).toEqual(['2001:db8:0:4::']);
  });

  test('the tree shows it on its route, and craft takes the JSON back', async () => {
    const sent = announce(vpnRoutes(0xabcd0), prefixSid(service([40, 24, 16, 0, 16, 64])));
    expect((await cli([bytes(sent)])).stdout).toMatch(/Prefix: 2001:db8::\/48.*SRv6 SID 2001:db8:0:4:abcd::/);
    const { raw } = await cli(['craft', Buffer.from((await cli(['--json', bytes(sent)])).stdout), '-o', '-']);
    expect(raw.toString('hex')).toContain(sent);
  });

  test.each([
    ['more bits than the label has', vpnRoutes(16), service([40, 24, 24, 0, 24, 64])],
    ['parts of more than 128 bits', vpnRoutes(16), service([64, 64, 16, 0, 0, 0])],
    ['bits past the parts', vpnRoutes(16), service([40, 24, 16, 0, 16, 68])],
    ['an offset with no length', vpnRoutes(16), service([40, 24, 16, 0, 0, 64])],
    ['transposition without a label', global, service([40, 24, 16, 0, 16, 64])],
    ['an argument for End.DT6', global, service([40, 24, 16, 8, 0, 0])],
    ['an argument for an unknown behavior', global, service([40, 24, 16, 8, 0, 0], 30000)],
    ['a short structure', global, service([40, 24, 16, 0])],
    ['no SID', global, l3Service()],
  ])('%s: the route is ineligible, not malformed (§7)', (_name, routes, sent) => {
    const record = on(routes, sent);
    expect(record).toMatchObject({ verdict: 'not-usable', stoppedAt: 'import' });
    expect(sidsOf(record)).toEqual([undefined]);
  });

  test.each([
    ['an empty Service TLV', '050000'],
    ['a Service TLV that overruns', '060009 00'],
    ['a sub-TLV that overruns', l3Service('070009 00')],
    ['SID Information of 20 octets', l3Service(tlv(1, '00'.repeat(20)))],
    ['a sub-sub-TLV that overruns', l3Service(sidInformation(LOCATOR, '010007 281810000000'))],
  ])('%s withdraws the routes (§7)', (_name, sent) => expect(on(global, sent).verdict).toBe('treat-as-withdraw'));

  test('unknown types and behaviors are no fault (§3.1, §7)', () =>
    expect(on(global, tlv(99), l3Service(tlv(99), sidInformation(LOCATOR, tlv(99), 30000))).findings).toEqual([]));

  test('the first Service TLV counts, and its first valid SID', () => {
    const [first, second] = [sidInformation(ip6(1)), sidInformation(ip6(2))];
    const invalid = sidInformation(ip6(3), structure(64, 64, 64, 0, 0, 0));
    expect(sidsOf(on(global, l3Service(first, second), l3Service(second)))).toEqual(['2001:db8::1']);
    expect(on(global, l3Service(invalid, second))).toMatchObject({
      verdict: 'ok',
      announced: [{ srv6Sid: '2001:db8::2' }],
    });
  });

  const evpn = (type, ...value) => reach(25, 70, ip6(4), hex(int(type, 1), sized(1, RD, ...value)));
  const [ESI, TAG] = [int(0, 10), int(0, 4)];
  const wide = sidInformation(LOCATOR, structure(40, 24, 24, 0, 24, 64), 23);
  test.each([
    ['1, per EVI', evpn(1, ESI, TAG, 'abcdef'), l2Service(wide), ''],
    ['2', evpn(2, ESI, TAG, '30 00005e005301 20', HOP, 'abcdef 123456'), l3Service(wide) + l2Service(wide), ''],
    ['3', evpn(3, TAG, '20', HOP), l2Service(wide), attribute(0xc0, 22, '0006 abcdef', ip6(4))],
    ['5', evpn(5, ESI, TAG, '18 cb007100 00000000 abcdef'), l3Service(wide), ''],
  ])('EVPN type %s carries 24 bits (§6)', (_name, routes, services, extra) =>
    expect(sidsOf(decode(announce(routes, extra, prefixSid(services))))).toEqual(['2001:db8:0:4:abcd:ef00::']),
  );

  test('EVPN type 1, per segment, carries the argument in the ESI Label (§6.1.1)', () => {
    const argument = l2Service(sidInformation('', structure(40, 24, 16, 16, 16, 80), 24));
    const record = decode(
      announce(evpn(1, ESI, 'ffffffff 000000'), attribute(0xc0, 16, '0601 000000 abcd00'), prefixSid(argument)),
    );
    expect(record).toMatchObject({ announced: [{ srv6Sid: '::abcd:0:0' }], findings: [] });
  });
});
