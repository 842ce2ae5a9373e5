import { describe, expect, test } from 'vitest';
import { bytes, hex, int, ip, ip6, label, text } from '../support/bgp.js';
import { linkState, nodeNlri, wideTlv } from '../support/igp.js';
import { session } from '../support/packets.js';
import {
  bits,
  headendIds,
  policyNlri,
  report,
  reportedLabel,
  reportedList,
  reportedSegment,
  state,
} from '../support/policy-state.js';
import { cli, decode, idsIn, json, unshown, updatesIn } from '../support/run.js';

const pathOf = (...tlvs) => decode(report({}, ...tlvs)).attributes.linkState.candidatePath;
const [v4, v6] = [ip('192.0.2.4'), ip6(4)];

test.each([
  ['00', v4, v4, '192.0.2.4', '192.0.2.4'],
  ['80', v6, v4, '2001:db8::4', '192.0.2.4'],
  ['40', v4, v6, '192.0.2.4', '2001:db8::4'],
  ['c0', v6, v6, '2001:db8::4', '2001:db8::4'],
])('a descriptor with flags %s', (flags, endpointBytes, originatorBytes, endpoint, address) => {
  const descriptor = wideTlv(
    554,
    '03',
    flags,
    '0000',
    endpointBytes,
    int(7, 4),
    int(64501, 4),
    originatorBytes,
    int(9, 4),
  );
  expect(decode(linkState(policyNlri(headendIds(), descriptor))).announced[0].candidatePath).toMatchObject({
    protocolOrigin: 3,
    color: 7,
    endpoint,
    originator: { as: 64501, address },
    discriminator: 9,
  });
});

const LABEL = label(16002, 0);
const interfaces = { localNode: '2001:db8::1', localInterfaceId: 7, remoteNode: '2001:db8::2', remoteInterfaceId: 8 };
const INTERFACES = hex(ip6(1), int(7, 4), ip6(2), int(8, 4));
const pair = { localAddress: '2001:db8::1', remoteAddress: '2001:db8::2' };
const [withLabel, withSid] = [{ label: 16002 }, { sid: '2001:db8::9' }];
const SEGMENTS = [
  ['A', [LABEL, '80'], { ...withLabel, algorithm: 128 }],
  ['B', [ip6(9), '80'], { ...withSid, algorithm: 128 }],
  ['C', [LABEL, '80', v4], { ...withLabel, algorithm: 128, node: '192.0.2.4' }],
  ['D', [LABEL, '80', v6], { ...withLabel, algorithm: 128, node: '2001:db8::4' }],
  ['E', [LABEL, v4, int(7, 4)], { ...withLabel, node: '192.0.2.4', localInterfaceId: 7 }],
  ['F', [LABEL, v4, ip('192.0.2.5')], { ...withLabel, localAddress: '192.0.2.4', remoteAddress: '192.0.2.5' }],
  ['G', [LABEL, INTERFACES], { ...withLabel, ...interfaces }],
  ['H', [LABEL, ip6(1), ip6(2)], { ...withLabel, ...pair }],
  ['I', [ip6(9), '80', v6], { ...withSid, algorithm: 128, node: '2001:db8::4' }],
  ['J', [ip6(9), INTERFACES], { ...withSid, ...interfaces }],
  ['K', [ip6(9), ip6(1), ip6(2)], { ...withSid, ...pair }],
].map(([type, value, expected], index) => [type, reportedSegment(index + 1, 'SVRA', ...value), expected]);

test.each(SEGMENTS)('a segment of type %s', (type, segment, expected) =>
  expect(pathOf(reportedList('ECVR', segment)).segmentLists[0].segments).toEqual([
    { type, flags: [...'SVRA'], ...expected },
  ]),
);

test('a value whose flag is clear is not a value', () => {
  const [list] = pathOf(reportedList('ECVR', reportedSegment(3, 'V', LABEL, '80', v4))).segmentLists;
  expect(list).toEqual({ flags: [...'ECVR'], weight: 1, segments: [{ type: 'C', flags: ['V'], node: '192.0.2.4' }] });
});

test('a segment of an unassigned type is kept, and is no error', () => {
  const record = decode(report({}, reportedList('ECVR', reportedSegment(12, 'VR', 'abcdef'))));
  expect(record.attributes.linkState.candidatePath.segmentLists[0].segments).toMatchObject([
    { type: 'unknown', segmentType: 12, raw: 'abcdef' },
  ]);
  expect(record.findings).toEqual([]);
});

const EVERYTHING = [
  wideTlv(1201, bits('DBULF', 'BUF'), '0000', label(24001, 0), label(15000, 0)),
  state('AEVD', 200),
  wideTlv(1203, text('red')),
  wideTlv(
    1204,
    bits('DPUATSFH', 'PA'),
    '0000 0002 8000',
    wideTlv(1208, '01000200 00000001 00000002 80000000'),
    wideTlv(1209, int(5, 4), int(6, 4)),
    wideTlv(1210, '49989680'),
    wideTlv(1211, 'c0 50 0000', int(3, 4)),
    wideTlv(1214, '4000 0000', '2810001000000000 00040001c0000202'),
    wideTlv(1215, '02 d0 0000', int(10, 4), int(500, 4)),
  ),
  reportedList(
    'CVRAT',
    SEGMENTS.map(([, segment]) => segment),
    wideTlv(1207, '01 10 0000', int(0, 8), int(4100, 4)),
    wideTlv(1216, '49989680'),
    wideTlv(1217, int(4, 4)),
  ),
  wideTlv(1212, bits('BUF', 'B'), '0000', ip6(11), int(0, 16), wideTlv(1250, '000e 00 80'), wideTlv(1252, '20101000')),
  wideTlv(1213, text('gold')),
];

describe('a report with every TLV', () => {
  test('is decoded whole', () => {
    const { tree, findings, attributes } = decode(report({}, ...EVERYTHING), { tree: true });
    expect([findings, unshown(tree)]).toEqual([[], []]);
    expect(attributes.linkState.candidatePath).toEqual({
      priority: 128,
      flags: [...'AEVD'],
      preference: 200,
      candidatePathName: 'red',
      policyName: 'gold',
      bindingSid: { flags: [...'BUF'], label: 24001, specifiedLabel: 15000 },
      srv6BindingSids: [
        {
          flags: ['B'],
          sid: '2001:db8::b',
          behavior: 14,
          behaviorAlgorithm: 128,
          structure: { block: 32, node: 16, function: 16, argument: 0 },
        },
      ],
      constraints: {
        flags: [...'PA'],
        mtId: 2,
        algorithm: 128,
        affinity: { excludeAny: '00000001', includeAll: '0000000280000000' },
        srlgs: [5, 6],
        bandwidth: 1_250_000,
        disjointGroup: { flags: [...'SN'], status: [...'NF'], id: 3 },
        bidirectionalGroup: { flags: ['C'], association: '281000100000000000040001c0000202' },
        metrics: [{ type: 2, flags: [...'OMB'], margin: 10, bound: 500 }],
      },
      segmentLists: [
        {
          flags: [...'CVRAT'],
          mtId: 2,
          algorithm: 128,
          weight: 1,
          segments: expect.any(Array),
          metrics: [{ type: 1, flags: ['V'], value: 4100 }],
          bandwidth: 1_250_000,
          id: 4,
        },
      ],
    });
  });

  test('comes back from its JSON byte for byte', async () => {
    const { stdout } = await cli(['--json', session([report({}, ...EVERYTHING)])]);
    expect((await cli(['craft', '-', '--hex', '-o', '-'], { stdin: stdout })).stdout).toContain(hex(EVERYTHING));
  });
});

test.each([
  [[state('AEV')], 'active'],
  [[state('BEV')], 'valid but not active, the backup'],
  [[state('')], 'not active and not evaluated'],
  [[state('V')], 'not active and not evaluated'],
  [[state('S')], 'shut down'],
  [[state('AEIU')], 'dropping its traffic, not valid'],
  [[state('E'), reportedList('ECV', reportedLabel(16002, 'SEV'))], 'not valid, first SID unresolved'],
  [
    [state('E'), reportedList('ECR', reportedLabel(16002), reportedLabel(16003, 'SER'))],
    'not valid, segment 2 failed verification',
  ],
  [[state('E'), reportedList('F')], 'not valid, computation failed'],
  [[state('E'), reportedList('')], 'not valid, not computed'],
  [[state('E'), reportedList('ECVRM', reportedLabel(16002))], 'not valid, taken out of use by monitoring'],
  [[state('E'), wideTlv(1201, '2000 0000', int(0, 4), label(15000, 0))], 'not valid, Binding SID unavailable'],
  [[wideTlv(1203, text('red'))], 'no state'],
])('headline %#', async (tlvs, words) =>
  expect((await cli(['--summary', bytes(report({}, ...tlvs))])).stdout).toContain(
    `192.0.2.2 reports color 100 to 192.0.2.4: ${words} (distinguisher 1`,
  ),
);

test.each([
  ['a State of the wrong length', wideTlv(1202, '8000 5800')],
  ['a segment too short for its type', reportedList('ECVR', reportedSegment(3, 'S', LABEL, '00'))],
  ['affinity sizes that do not add up', wideTlv(1204, int(0, 8), wideTlv(1208, '01010000 00000001'))],
])('%s costs the attribute', (_name, tlv) => expect(idsIn(decode(report({}, tlv)))).toEqual(['link-state-attribute']));

test('craft writes a report from YAML', async () => {
  const stdin = '- report: { color: 100, endpoint: 192.0.2.4, preference: 200, segmentLists: [[16002]] }';
  const { raw } = await cli(['craft', '-', '-o', '-'], { stdin });
  const [{ src, raw: message }] = updatesIn(await json('--hex', raw));
  expect(src).toBe('192.0.2.2');
  expect(message).toContain(
    hex(headendIds(), '022a0018 02000000', v4, int(100, 4), int(64500, 4), ip('192.0.2.1'), int(1, 4)),
  );
  expect(message).toContain(hex(state('AEV', 200), '04b50019 7800 0000 00000000 00000001', reportedLabel(16002)));
});

test('a TLV that adds to a list shows only its own values', async () => {
  const { stdout } = await cli([bytes(linkState(nodeNlri(2), wideTlv(1030, v4), wideTlv(1031, v6)))]);
  expect(stdout).toMatch(/Remote router ID: 192\.0\.2\.4\n.*Remote router ID: 2001:db8::4\n/);
});
