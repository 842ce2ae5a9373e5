import { describe, expect, test } from 'vitest';
import { int, ip, ip6, label, list, policy, sub, typeA } from '../support/bgp.js';
import { decode, idsIn } from '../support/run.js';

const segmentOf = (code, ...value) => decode(policy(list(sub(code, ...value)))).srPolicy.segmentLists[0].segments[0];

// RFC 9831 §2 and draft-ietf-idr-sr-te-policy-attr §3.
const node4 = [ip('192.0.2.3'), { node: '192.0.2.3' }];
const node6 = [ip6(3), { node: '2001:db8::3' }];
const interface4 = [`00000007${ip('192.0.2.3')}`, { localInterfaceId: 7, node: '192.0.2.3' }];
const pair4 = [ip('10.0.0.1') + ip('10.0.0.2'), { localAddress: '10.0.0.1', remoteAddress: '10.0.0.2' }];
const interfaces6 = [
  `80000007${ip6(1)}00000008${ip6(2)}`,
  { localInterfaceId: 2147483655, localNode: '2001:db8::1', remoteInterfaceId: 8, remoteNode: '2001:db8::2' },
];
const pair6 = [ip6(1) + ip6(2), { localAddress: '2001:db8::1', remoteAddress: '2001:db8::2' }];
const structure = { block: 32, node: 16, function: 24, argument: 8 };

describe.each([
  ['C', 3, true, ...node4],
  ['D', 4, true, ...node6],
  ['E', 5, false, ...interface4],
  ['F', 6, false, ...pair4],
  ['G', 7, false, ...interfaces6],
  ['H', 8, false, ...pair6],
  ['L', 20, true, ...interface4],
  ['M', 21, true, ...pair4],
  ['N', 22, true, ...interfaces6],
  ['O', 23, true, ...pair6],
])('SR-MPLS type %s', (type, code, hasAlgorithm, descriptor, keys) => {
  test('without a SID', () => expect(segmentOf(code, '0000', descriptor)).toEqual({ type, code, flags: [], ...keys }));
  test('with a SID, and an algorithm if it has one', () => {
    expect(segmentOf(code, 'e081', descriptor, label(24023, 0xa40))).toEqual({
      type,
      code,
      flags: ['V', 'A', 'S'],
      ...keys,
      label: 24023,
      tc: 5,
      s: 0,
      ttl: 64,
      ...(hasAlgorithm && { algorithm: 129 }),
    });
  });
  test('one octet too long', () =>
    expect(segmentOf(code, '0000', descriptor, '00')).toEqual({
      type,
      code,
      malformed: true,
      raw: `0000${descriptor}00`,
    }));
});

describe.each([
  ['I', 14, ...node6],
  ['J', 15, ...interfaces6],
  ['K', 16, ...pair6],
])('SRv6 type %s', (type, code, descriptor, keys) => {
  test('each optional tail', () => {
    expect(segmentOf(code, '4080', descriptor)).toEqual({ type, code, flags: ['A'], algorithm: 128, ...keys });
    expect(segmentOf(code, '2000', descriptor, ip6(9))).toEqual({
      type,
      code,
      flags: ['S'],
      ...keys,
      sid: '2001:db8::9',
    });
    expect(segmentOf(code, '3000', descriptor, ip6(9), '0005 0000 20101808')).toEqual({
      type,
      code,
      flags: ['S', 'B'],
      ...keys,
      sid: '2001:db8::9',
      behavior: 5,
      structure,
    });
  });
  test('a behavior without a SID is malformed', () =>
    expect(segmentOf(code, '1000', descriptor, '0005 0000 20101808').malformed).toBe(true));
});

test('types A and B', () => {
  expect(segmentOf(1, '8000', label(1048575, 0xe01))).toEqual({
    type: 'A',
    code: 1,
    flags: ['V'],
    label: 1048575,
    tc: 7,
    s: 0,
    ttl: 1,
  });
  expect(segmentOf(13, '1000', ip6(9), '0013 0000 20101808')).toEqual({
    type: 'B',
    code: 13,
    flags: ['B'],
    sid: '2001:db8::9',
    behavior: 19,
    structure,
  });
});

test('an algorithm counts only with the A flag, and zero is one', () => {
  expect(segmentOf(21, '0080', pair4[0])).not.toHaveProperty('algorithm');
  expect(segmentOf(21, '4300', pair4[0])).toMatchObject({ algorithm: 0, flags: ['A'], unknownFlags: 3 });
});

test("the older draft's length for an IPv6 type is malformed, and its sibling is still read", () => {
  const record = decode(policy(list(sub(22, '0000 00000007 c0000203'), typeA(99))));
  expect(record.srPolicy.segmentLists[0].segments).toMatchObject([{ type: 'N', malformed: true }, { label: 99 }]);
  expect(record.findings).toMatchObject([
    { id: 'sub-tlv-length', offset: record.length - 20, length: 12, message: expect.stringContaining('42 or 46') },
  ]);
});

test('an unknown code keeps its bytes, and names the code points that fit', () => {
  const record = decode(policy(list(sub(77, '4080', pair6[0]))));
  expect(record.srPolicy.segmentLists[0].segments).toEqual([{ type: 'unknown', code: 77, raw: `4080${pair6[0]}` }]);
  expect(record.findings[0].message).toMatch(/try --codepoint segment\.O=77$/);
});

test('a moved code displaces the type that had it', () => {
  const { srPolicy } = decode(policy(list(sub(21, '0000', interface4[0]), sub(20, '0000', interface4[0]))), {
    codepoints: { 'segment.L': 21 },
  });
  expect(srPolicy.segmentLists[0].segments.map(({ type }) => type)).toEqual(['L', 'unknown']);
});

test("another draft's sub-TLV is named and is no segment, unless its length says otherwise", () => {
  const record = decode(policy(list(sub(18, '0000', int(1500, 4)), `dd06 0000${int(5, 4)}`, typeA(99))));
  expect(record.srPolicy.segmentLists[0]).toMatchObject({
    segments: [{ label: 99 }],
    unknown: [{ code: 18, name: 'Path MTU', raw: '0000000005dc' }, { code: 221 }],
  });
  expect(record.verdict).toBe('ok');
  expect(idsIn(decode(policy(list(sub(24, '4080', pair6[0])))))).toEqual(['unknown-sub-tlv']);
});

test.each([
  ['20010db8000000000001000000000001', '2001:db8::1:0:0:1'],
  ['20010db8000000010001000100010001', '2001:db8:0:1:1:1:1:1'],
  ['20010000000000010000000000000001', '2001:0:0:1::1'],
  ['00000000000000000000ffffc0000201', '::ffff:192.0.2.1'],
  ['0'.repeat(32), '::'],
  ['f'.repeat(32), 'ffff:ffff:ffff:ffff:ffff:ffff:ffff:ffff'],
])('%s is written as RFC 5952 has it', (address, written) => expect(segmentOf(13, '0000', address).sid).toBe(written));
