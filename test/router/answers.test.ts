import { describe, expect, test } from 'vitest';
import { int, ip } from '../support/bgp.js';
import { crafted, inIsis, linked, network, policyOver } from '../support/network.js';
import {
  association,
  DELEGATED,
  END_POINTS,
  ero,
  lsp,
  object,
  PLAIN_OPEN,
  pcepSession,
  pcRep,
  pcReq,
  pcRpt,
  rp,
  srLabel,
  srp,
  subobject,
  UP,
} from '../support/pcep.js';
import { cli, idsIn, json } from '../support/run.js';

//      r3 ----- r4      r3 to r4 is in group 1. r2 to r3 and r2 to r6 are in SRLG 7.
//     /        / |
//   r2 --- r5 '  |
//     \    |     |
//      r6 -'-----'
const wire = (a, b, keys) => linked(a, b, { teMetric: 10 * a + b, delay: 100, adminGroup: 2, ...keys });
const NETWORK = inIsis(
  network([
    wire(2, 3, { srlgs: [7] }),
    wire(3, 4, { adminGroup: 1 }),
    wire(2, 5),
    wire(5, 4),
    wire(2, 6, { srlgs: [7] }),
    wire(6, 4, { metric: 30 }),
    wire(5, 6),
  ]),
);
const request = (keys, id = 1) => ({
  request: { color: id, endpoint: '192.0.2.4', requestParameters: { flags: ['O'], requestId: id }, ...keys },
});
const answer = (segments, color = 1) => policyOver(segments, { color });
const faults = (findings) => findings.filter(({ severity }) => severity !== 'note').map(({ message }) => message);

/** What `requests` says, once `check` in either order of the inputs and the tree have said the same. */
async function breaches(sent) {
  const listed = faults((await json('requests', sent, NETWORK)).flatMap(({ findings }) => findings));
  expect(faults(await json('check', NETWORK, sent))).toEqual(listed);
  expect(faults(await json('check', sent, NETWORK))).toEqual(listed);
  expect(faults((await json(NETWORK, sent)).flatMap(({ findings }) => findings))).toEqual(listed);
  return listed;
}
const saying = (words) => (words ? [expect.stringContaining(words)] : []);
const bound = (type, value) => ({ metrics: [{ type, flags: ['B'], value }] });
const through = (...hops) => ({
  includeRoutes: hops.map((hop) => (typeof hop === 'number' ? { naiType: 1, node: `192.0.2.${hop}` } : hop)),
});
const LINK_5_TO_4 = { naiType: 3, localAddress: '10.0.45.5', remoteAddress: '10.0.45.4' };

test.each([
  [{ pathAttributes: { excludeAny: 1 } }, [16005, 16004]],
  [{ pathAttributes: { excludeAny: 1 } }, [16004], 'takes the link r3 → r4'],
  [{ pathAttributes: { includeAny: 3 } }, [16004]],
  [{ pathAttributes: { includeAny: 6 } }, [16004], 'at least one of 0x00000006'],
  [{ pathAttributes: { includeAll: 3 } }, [16005, 16004], 'all of 0x00000003'],
  [bound(1, 20), [16004]],
  [bound(1, 19), [16004], 'IGP metric of list 1 is 20'],
  [bound(2, 79), [16004]],
  [bound(2, 78), [16004], 'TE metric of list 1 is 79'],
  [bound(3, 2), [16006, 16004], 'hop count of list 1 is 3'],
  [bound(12, 199), [16004], 'delay of list 1 is 200 µs'],
  [{ metrics: [{ type: 2, value: 1 }] }, [16004]],
  [through(6, 5), [16006, 16004]],
  [through(2, 4), [16004]],
  [through(6), [16004], 'does not go through 192.0.2.6'],
  [through(5), [16004], 'equal-cost branch'],
  [through(5, 6), [16006, 16004], 'before the hops'],
  [through(99), [16004]],
  [through(LINK_5_TO_4), [16005, 16004]],
  [through(LINK_5_TO_4), [16003, 16004], 'does not go through'],
  [through({ naiType: 0, label: 16005 }), [16006, 16004]],
  [through({ naiType: 0, label: 24054 }), [16003, 16004], 'does not go through label 24054'],
])('%j is held to %j', async (keys, segments, words = '') =>
  expect(await breaches(crafted(request(keys), answer(segments)))).toEqual(saying(words)),
);

test('what is known of a walk can break a bound, but cannot miss a hop', async () => {
  const segments = [16006, { type: 'C', node: '192.0.2.99' }];
  expect(await breaches(crafted(request(bound(2, 25)), answer(segments)))).toEqual(saying('is at least 26'));
  expect(await breaches(crafted(request(through(3)), answer(segments)))).toEqual([]);
});

describe('a synchronized set', () => {
  const pair = (flags, ...answers) =>
    crafted(request({}), request({ synchronizations: [{ flags, requestIds: [1, 2] }] }, 2), answers);

  test.each([
    [
      ['L', 'N', 'S'],
      [16003, 16004],
      [16005, 16004],
    ],
    [[], [16004], [16004]],
    [['L'], [16005, 16004], [16006, 16004], 'the link r5 → r4'],
    [['L'], [16005, 16006, 24064], [16006, 16004], 'the link r6 → r5'],
    [['L'], [16003, 16004], [16006, 24064]],
    [['S'], [16003, 16004], [16006, 24064], 'SRLG 7'],
    [['N'], [16005, 16004], [16006, 16004], 'the node r5'],
  ])('with %j holds %j apart from %j', async (flags, one, other, words = '') =>
    expect(await breaches(pair(flags, answer(one), answer(other, 2)))).toEqual(saying(words)),
  );

  test('compares the active paths, and none that was withdrawn', async () => {
    const path = (segments, keys) => policyOver(segments, keys);
    const [best, standby] = [path([16003, 16004], { preference: 200 }), path([16005, 16004], { distinguisher: 2 })];
    expect(await breaches(pair(['L'], best, standby, answer([16003, 16004], 2)))).toEqual(
      saying('request 1 in frame 10'),
    );
    expect(await breaches(pair(['L'], best, standby, answer([16005, 16004], 2)))).toEqual([]);
    const withdraw = { color: 1, endpoint: '192.0.2.4', distinguisher: 1 };
    expect(await breaches(pair(['L'], best, { withdraw }, answer([16003, 16004], 2)))).toEqual([]);
  });

  test('compares only the answers that stand', async () => {
    const sent = pair(['L'], answer([16003, 16004]), answer([16003, 16004], 2), answer([16005, 16004], 2));
    expect(idsIn(await json('requests', NETWORK, sent))).not.toContain('answer-breaks-constraint');
  });
});

describe('in PCEP', () => {
  const excluding = (mask) => object(9, int(mask, 4), int(0, 8), '07070000');
  const reply = (id, ...labels) => pcRep(rp(id), ero(...labels.map(srLabel)));
  const asked = (...objects) => pcReq(rp(1), END_POINTS, ...objects);

  test.each([
    ['an affinity that is kept', excluding(1), [16005, 16004]],
    ['an affinity', excluding(1), [16004], 'takes the link r3 → r4'],
    ['a TE metric of 64', object(6, '0000 01 02 42800000'), [16004], 'is 79, but the request in frame 6'],
    ['a SID depth of 1', object(6, '0000 01 0b 3f800000'), [16005, 16004], 'has 2 segments'],
    ['an IRO', object(10, subobject(1, ip('192.0.2.6'), '2000')), [16004], 'does not go through 192.0.2.6'],
  ])('a reply is held to %s', async (_name, demand, labels, words = '') =>
    expect(await breaches(pcepSession([asked(demand), reply(1, ...labels)]))).toEqual(saying(words)),
  );

  test('an SVEC holds two replies apart', async () => {
    const both = pcReq(object(11, '00000001', int(1, 4), int(2, 4)), rp(1), END_POINTS, rp(2), END_POINTS);
    expect(await breaches(pcepSession([both, reply(1, 16003, 16004), reply(2, 16004)]))).toEqual(
      saying('shares the link r2 → r3'),
    );
  });

  test('an SVEC ends with its session', async () => {
    const both = pcReq(object(11, '00000001', int(1, 4), int(2, 4)), rp(1), END_POINTS, rp(2), END_POINTS);
    const again = [[0, PLAIN_OPEN], [1, PLAIN_OPEN], asked(), reply(1, 16005, 16004)];
    const found = await breaches(pcepSession([both, reply(1, 16003, 16004), reply(2, 16005, 16004), ...again]));
    expect(found.filter((message) => message.includes('shares'))).toEqual([]);
  });

  test('a constraint without P says so, and one that comes back with I is not held against the reply', async () => {
    const flagged = (octet) => excluding(1).replace(/^0910/, `09${octet}`);
    expect(await breaches(pcepSession([asked(flagged('10')), reply(1, 16004)]))).toEqual(saying('free to ignore'));
    expect(await breaches(pcepSession([asked(flagged('12')), reply(1, 16004)]))).toEqual([
      expect.not.stringContaining('free'),
    ]);
    expect(
      await breaches(pcepSession([asked(flagged('10')), pcRep(rp(1), ero(srLabel(16004)), flagged('11'))])),
    ).toEqual([]);
  });

  test('requests lists what became of each', async () => {
    const sent = pcepSession([
      asked(),
      pcReq(rp(2), END_POINTS),
      pcReq(rp(3), END_POINTS),
      reply(1, 16003, 16004),
      pcRep(rp(2), object(3, '00000000')),
    ]);
    expect(await json('requests', NETWORK, sent)).toMatchObject([
      {
        protocol: 'pcep',
        status: 'answered',
        endpoint: '192.0.2.4',
        answerSegmentLists: [{ walk: { route: 'r2 → r3 → r4' } }],
      },
      { status: 'answered', reason: expect.stringContaining('no path') },
      { status: 'unanswered' },
    ]);
    expect((await cli(['requests', sent])).stdout).toContain('PCEP: a path to 192.0.2.4');
  });

  test('the tree names the segments of an ERO, and of a report in BGP-LS', async () => {
    expect((await cli([NETWORK, pcepSession([asked(), reply(1, 16003, 24034)])])).stdout).toMatch(
      /ERO {2}r2 → r3 → r4.*\n.*16003 {2}r3\n.*24034 {2}r3 → r4\n/,
    );
    const report = { color: 1, endpoint: '192.0.2.4', segmentLists: [{ segments: [{ type: 'A', label: 16004 }] }] };
    expect((await cli([NETWORK, crafted({ report })])).stdout).toMatch(
      /Segment list {2}r2 → \(r3 \| r5\) → r4.*16004 {2}r4/s,
    );
  });

  test("a headend's own path is named and walked, and stays as it reports it", async () => {
    const sent = pcepSession([pcRpt(srp(0), lsp(1, DELEGATED | UP), association(), ero(srLabel(16003)))]);
    const [policy] = await json('policies', NETWORK, sent);
    expect(policy.candidatePaths).toMatchObject([{ state: 'active', segmentLists: [{ walk: { route: 'r2 → r3' } }] }]);
    expect(idsIn(policy)).toEqual(['path-misses-endpoint']);
    expect((await json('check', sent, NETWORK)).map(({ id }) => id)).toContain('path-misses-endpoint');
  });
});
