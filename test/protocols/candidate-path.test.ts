import { expect, test } from 'vitest';
import {
  int,
  ip,
  ip6,
  LIST,
  label,
  list,
  policy,
  preference,
  reach,
  request,
  requestId,
  sub,
  text,
  typeA,
  weight,
} from '../support/bgp.js';
import { decode } from '../support/run.js';

test('every sub-TLV of RFC 9830', () => {
  const { srPolicy, findings } = decode(
    policy([
      preference(0x80000005),
      sub(13, 'c000', label(24321, 0)),
      sub(14, '0000 03'),
      sub(15, '0700'),
      sub(20, '2000', ip6(1), '000e 0000 20101000'),
      sub(20, '8000', '00'.repeat(16)),
      sub(129, '00', text('path')),
      sub(130, '00', text('policy')),
      list(typeA(17), weight(3)),
    ]),
  );
  expect(findings).toEqual([]);
  expect(srPolicy).toEqual({
    preference: 2147483653,
    bindingSid: { flags: ['S', 'I'], label: 24321 },
    enlp: 3,
    priority: 7,
    srv6BindingSids: [
      { flags: ['B'], sid: '2001:db8::1', behavior: 14, structure: { block: 32, node: 16, function: 16, argument: 0 } },
      { flags: ['S'], sid: '::' },
    ],
    candidatePathName: 'path',
    policyName: 'policy',
    segmentLists: [{ weight: 3, segments: [{ type: 'A', code: 1, flags: [], label: 17, tc: 0, s: 0, ttl: 255 }] }],
  });
});

test('the first of a repeated sub-TLV counts, and the second is kept apart', () => {
  expect(decode(policy([preference(7), preference(9), LIST])).srPolicy).toMatchObject({
    preference: 7,
    repeated: [{ code: 12, raw: '000000000009' }],
  });
});

test('a name that is not UTF-8 keeps its bytes', () => {
  expect(decode(policy([sub(129, '00 61ff'), LIST])).srPolicy).toMatchObject({
    candidatePathName: 'a\ufffd',
    candidatePathNameRaw: '61ff',
  });
});

test('an IPv6 NLRI, with a global and a link-local next hop', () => {
  const routes = reach(2, 73, `${ip6(1)}fe80${int(1, 14)}`, `c0 00000002 00000006${ip6(5)}`);
  expect(decode(policy(LIST, { routes })).announced).toEqual([
    {
      afi: 2,
      safi: 73,
      nextHop: '2001:db8::1',
      linkLocalNextHop: 'fe80::1',
      distinguisher: 2,
      color: 6,
      endpoint: '2001:db8::5',
      request: false,
    },
  ]);
});

test('the sub-TLVs of a request', () => {
  const { announced, srPolicy } = decode(
    request([
      requestId(9, 6),
      sub(100, '0000 00000001 00000002 80000000 abcd'),
      sub(101, '0005 00000009 0000000a'),
      sub(102, '03 02 4567c800'),
      sub(102, '00 01 7fc00000'),
      sub(102, '00 03 ff800000'),
      sub(104, '00 04'),
    ]),
  );
  expect(announced).toMatchObject([{ distinguisher: 4294967295, request: true }]);
  expect(srPolicy).toEqual({
    requestParameters: { flags: ['O', 'B'], requestId: 9 },
    pathAttributes: { excludeAny: 1, includeAny: 2, includeAll: 2147483648, trailing: 'abcd' },
    synchronizations: [{ flags: ['S', 'L'], requestIds: [9, 10] }],
    metrics: [
      { flags: ['C', 'B'], type: 2, value: 3708.5 },
      { flags: [], type: 1, value: 'NaN' },
      { flags: [], type: 3, value: '-Infinity' },
    ],
    loadBalance: { maxSegmentLists: 4 },
  });
});

const [a, b] = [ip('10.0.0.1'), ip('10.0.0.2')];

// RFC 8664 §4.3.1 and §4.3.2.
test.each([
  [`0009${label(16005, 0)}`, { naiType: 0, flags: ['F', 'M'], label: 16005 }],
  [`000b${label(16005, 0x240)}`, { naiType: 0, flags: ['F', 'C', 'M'], label: 16005, tc: 1, s: 0, ttl: 64 }],
  [`1000 0000004d${a}`, { naiType: 1, flags: [], index: 77, node: '10.0.0.1' }],
  [`2004${ip6(1)}`, { naiType: 2, flags: ['S'], node: '2001:db8::1' }],
  [
    `3001${label(24001, 0)}${a}${b}`,
    { naiType: 3, flags: ['M'], label: 24001, localAddress: '10.0.0.1', remoteAddress: '10.0.0.2' },
  ],
  [`4004${ip6(1)}${ip6(2)}`, { naiType: 4, flags: ['S'], localAddress: '2001:db8::1', remoteAddress: '2001:db8::2' }],
  [
    `5004${a}00000003${b}00000004`,
    {
      naiType: 5,
      flags: ['S'],
      localNode: '10.0.0.1',
      localInterfaceId: 3,
      remoteNode: '10.0.0.2',
      remoteInterfaceId: 4,
    },
  ],
  [
    `6004${ip6(1)}00000005${ip6(2)}00000006`,
    {
      naiType: 6,
      flags: ['S'],
      localNode: '2001:db8::1',
      localInterfaceId: 5,
      remoteNode: '2001:db8::2',
      remoteInterfaceId: 6,
    },
  ],
  [`3009${label(16005, 0)}`, { naiType: 3, flags: ['F', 'M'], label: 16005 }],
])('Include Route %s', (value, hop) => expect(decode(request(sub(103, value))).srPolicy.includeRoutes).toEqual([hop]));

test('an Include Route whose flags promise another length is malformed', () => {
  expect(decode(request(sub(103, '1000', a))).findings).toMatchObject([
    { id: 'sub-tlv-length', message: 'Include Route has length 6; it must be 10' },
  ]);
});
