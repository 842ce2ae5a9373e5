import { describe, expect, test } from 'vitest';
import {
  attribute,
  bytes,
  hex,
  int,
  ip,
  ip6,
  LIST,
  label,
  list,
  nlri,
  policy,
  preference,
  reach,
  sub,
  text,
  tunnelTlv,
  typeA,
  typeB,
  unreach,
  update,
  weight,
} from '../support/bgp.js';
import { decode, idsIn } from '../support/run.js';
import { ENDPOINT, tunnelled, vxlan } from '../support/tunnels.js';

const idsOf = (message) => idsIn(decode(message));
const errorsOf = (message) => decode(message).findings.filter(({ severity }) => severity === 'error');

describe('a repeat is never malformed (RFC 9830 §2.4)', () => {
  const values = ['', '00', 'ff'.repeat(3), 'ff'.repeat(6), '8000 00003000', 'ff'.repeat(40)];
  test.each([
    [12, '0000 000000c8'],
    [13, '0000'],
    [14, '0000 01'],
    [15, '0100'],
    [129, '00 61'],
    [130, '00 61'],
  ])('sub-TLV %i', (code, first) => {
    const alone = decode(policy([sub(code, first), LIST])).srPolicy;
    for (const value of values) {
      const record = decode(policy([sub(code, first), sub(code, value), LIST]));
      expect([record.verdict, idsIn(record)]).toEqual(['ok', ['repeated-sub-tlv']]);
      expect(record.srPolicy).toEqual({ ...alone, repeated: [expect.objectContaining({ code, raw: hex(value) })] });
    }
  });

  test.each([...values, '0000 00000000'])('a second Weight of "%s"', (value) => {
    const record = decode(policy(list(weight(3), sub(9, value), typeA(99))));
    expect([record.verdict, idsIn(record)]).toEqual(['ok', ['repeated-sub-tlv']]);
    expect(record.srPolicy.segmentLists).toMatchObject([{ weight: 3, segments: [{ label: 99 }] }]);
  });

  test('but a sound repeat does not mend the first, and a repeat must fit its parent (RFC 9012 §13)', () => {
    expect(decode(policy([sub(12, '00'), preference(1), LIST])).verdict).toBe('treat-as-withdraw');
    expect(idsOf(policy([preference(1), LIST, '0c06 0000']))).toEqual(['tlv-overrun']);
  });

  test.each([1, 4, 6, 8, 10, 11])('nor is sub-TLV %i, which is ignored (RFC 9830 §2.3)', (code) =>
    expect(idsOf(policy([sub(code, 'ff'), LIST]))).toEqual(['ignored-sub-tlv']),
  );
});

describe('one wrong length gives one error', () => {
  const typeL = sub(20, '6080 00000007', ip('192.0.2.3'), label(24001));
  const lists = [
    [weight(1), typeA(16002), typeL, typeL],
    [weight(2), typeB(1), typeB(2)],
  ];
  const tail = [sub(13, '0000', label(24321, 0)), sub(14, '0000 01'), sub(15, '0100'), sub(129, '00', text('gold'))];
  const parts = [preference(200), ...lists.map((each) => list(each)), ...tail];

  /** Where the low octet of each length is. */
  function lengthsIn(subTlvs, start) {
    let at = start;
    return subTlvs.flatMap((each) => {
      const [own, code] = [at, bytes(each)[0]];
      at += each.length / 2;
      const inner = code === 128 ? lengthsIn(lists[subTlvs.indexOf(each) - 1], own + 4) : [];
      return [own + (code < 128 ? 1 : 2), ...inner];
    });
  }

  test.each([3, ...lengthsIn(parts, 4)])('whatever the length at octet %i is', (at) => {
    const value = bytes(tunnelTlv(15, parts));
    const right = value[at];
    for (let wrong = 0; wrong < 256; wrong++) {
      value[at] = wrong;
      const errors = errorsOf(policy(LIST, { encapsulation: attribute(0xc0, 23, value.toString('hex')) }));
      expect(errors.length, `length ${wrong}`).toBeLessThanOrEqual(wrong === right ? 0 : 1);
      if (Math.abs(wrong - right) === 1) expect(errors).toMatchObject([{ action: 'treat-as-withdraw' }]);
    }
  });

  test('and no warning about what was read out of step', () =>
    expect(idsOf(policy(['0c04 0000 00000002', LIST]))).toEqual(['sub-tlv-length']));

  test('two illegal lengths in sound framing are two errors', () =>
    expect(idsOf(policy([sub(12, '00'), sub(15, '00'), LIST]))).toEqual(['sub-tlv-length', 'sub-tlv-length']));

  test('what was found before it stands', () =>
    expect(idsOf(policy([sub(14, '0000 09'), LIST, '0c07 00']))).toEqual(['enlp-value', 'tlv-overrun']));
});

describe('the endpoint is unicast or null (RFC 9830 §2.1)', () => {
  const toIpv6 = (address) => policy(LIST, { routes: reach(2, 73, ip6(1), `c0 00000001 00000064${address}`) });
  test.each([
    ['239.255.255.255', policy(LIST, { endpoint: '239.255.255.255' })],
    ['240.0.0.1', policy(LIST, { endpoint: '240.0.0.1' })],
    ['255.255.255.255', policy(LIST, { endpoint: '255.255.255.255' })],
    ['ff02::1', toIpv6(`ff02${int(1, 14)}`)],
    ['::ffff:224.0.0.1', toIpv6(`${int(0xffff, 12)}e0000001`)],
  ])('not %s', (_name, message) => expect(idsOf(message)).toEqual(['endpoint-not-unicast']));

  test.each([
    ['0.0.0.0', policy(LIST, { endpoint: '0.0.0.0' })],
    ['::', toIpv6(int(0, 16))],
    ['ff::1', toIpv6(`00ff${int(1, 14)}`)],
    ['2400::1', toIpv6(`2400${int(1, 14)}`)],
  ])('such as %s', (_name, message) => expect(idsOf(message)).toEqual([]));
});

describe('special labels (RFC 9256 §4.1, §5.1)', () => {
  const withEntry = (entry) => policy(list(sub(1, '0000', entry)));
  test.each([
    [3, 0],
    [3, 1],
    [3, 64],
    [3, 255],
    [3, 0xaff],
    [0, 255],
    [2, 64],
    [7, 0],
    [13, 64],
  ])('label %i with the low bits %i is legal', (value, low) => expect(idsOf(withEntry(label(value, low)))).toEqual([]));

  test('every label of the usual SRGB is caught when it is not shifted', () => {
    const missed = [];
    for (let value = 16000; value < 24000; value++)
      if (!idsOf(withEntry(int(value, 4))).includes('label-unshifted')) missed.push(value);
    // These are labels 4 and 5 with TC 0 and TTL 255, just as a sender would write them.
    expect(missed).toEqual([16639, 20735]);
  });
});

test('a SID of :: before a behavior need not set S (RFC 9831 §2.7)', () =>
  expect(idsOf(policy(list(sub(14, '1000', ip6(1), int(0, 16), '0001 0000 20101000'))))).toEqual([]));

describe('tunnels of a service route (RFC 9012 §13)', () => {
  test.each([
    ['an unknown type', 'ok', [tunnelTlv(999)]],
    ['an unknown type beside an invalid tunnel', 'ok', [tunnelTlv(999), vxlan()]],
    ['an unknown sub-TLV', 'ok', [vxlan(ENDPOINT, sub(60, '00'))]],
    ['a malformed Color', 'ok', [vxlan(ENDPOINT, sub(4, '00'))]],
    ['an endpoint that configuration may allow', 'ok', [vxlan(sub(6, '00000000 0001 7f000001'))]],
    ['an overrun inside a Segment List', 'ok', [tunnelTlv(15, list('0106 00'))]],
    ['two endpoints', 'treat-as-withdraw', [vxlan(ENDPOINT, ENDPOINT)]],
    ['an IPv6 endpoint of 4 octets', 'treat-as-withdraw', [vxlan(sub(6, '00000000 0002 0a000004'))]],
    ['a sub-TLV that overruns', 'treat-as-withdraw', [vxlan(ENDPOINT, '0802 00')]],
    ['an overrun after a bad Preference', 'treat-as-withdraw', [tunnelTlv(15, sub(12, '00'), '0f02 00')]],
  ])('%s: %s', (_name, verdict, tlvs) => expect(decode(tunnelled(...tlvs)).verdict).toBe(verdict));

  test.each([sub(1, '00'), sub(2, 'ffff'), sub(7), sub(9, '03'), sub(10, '000000'), sub(7, '2e').repeat(2)])(
    'the sub-TLV %s costs only itself',
    (content) => expect(idsOf(tunnelled(vxlan(ENDPOINT, content)))).toEqual(['tunnel-sub-tlv-ignored']),
  );

  test('an overrun with no route to withdraw resets the session (RFC 7606 §5.2)', () =>
    expect(decode(update([unreach(1, 73, nlri()), attribute(0xc0, 23, vxlan('0802 00'))])).verdict).toBe(
      'session-reset',
    ));
});
