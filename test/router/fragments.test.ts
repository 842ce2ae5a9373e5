import { describe, expect, test } from 'vitest';
import { describeContent, describeEnvelope } from '../../src/render/headline.js';
import { PLAIN } from '../../src/render/palette.js';
import { describeFragments, describeGaps } from '../../src/render/totals.js';
import { reportPolicies } from '../../src/router/report.js';
import { FOR_A_TABLE } from '../../src/router/retention.js';
import {
  hex,
  LIST,
  list,
  nlri,
  notification,
  policy,
  preference,
  request,
  requestId,
  sub,
  tunnel,
  tunnelTlv,
  typeA,
  unreach,
  weight,
} from '../support/bgp.js';
import { LINK_NLRI } from '../support/igp.js';
import { logged, PEER } from '../support/log.js';
import { cli, idsIn, json } from '../support/run.js';

const BAD_TUNNEL = tunnel(sub(12, '00000064'), LIST);
const body = (message) => ({ kind: 'update', hex: message.slice(38) });
const refusal = (data) => ({ kind: 'notification', code: 3, subcode: 9, hex: data, isSent: true });

function pathsAfter(...entries) {
  const { router } = logged(entries, { retention: FOR_A_TABLE });
  return [...reportPolicies(router.table, router.conclude(), ['log'])].flatMap(({ row }) => row.candidatePaths);
}

describe('the tables', () => {
  test('take a body as the UPDATE that it is, with its line', () =>
    expect(pathsAfter(body(policy()))).toMatchObject([{ state: 'active', line: 10, src: PEER, fragment: 'update' }]));

  test.each([
    ['attributes', policy([preference(7), LIST]).slice(46)],
    ['attributes', unreach(1, 73, nlri())],
    ['nlri', nlri()],
  ])('are not changed by %s %s', (kind, given) =>
    expect(pathsAfter(body(policy()), { kind, hex: given })).toMatchObject([{ state: 'active', preference: 100 }]),
  );

  test('say that parts were left out, and what they were taken for', () => {
    const { router } = logged([{ kind: 'nlri', hex: hex(LINK_NLRI) }, body(policy())]);
    expect(router.hasTopology).toBe(false);
    expect(describeGaps(router)).toEqual([expect.stringMatching(/^1 part of an UPDATE was left out/)]);
    expect(describeFragments(router)[0]).toContain('taken for NLRI and an UPDATE without its marker');
  });

  test('lose the routes of a peer with a NOTIFICATION, until the next UPDATE', () => {
    const ended = [body(policy()), refusal(BAD_TUNNEL)];
    expect(pathsAfter(...ended)).toMatchObject([
      { state: 'withdrawn', reason: expect.stringContaining('message 2 (line 20)') },
    ]);
    expect(pathsAfter(...ended, body(policy()))).toMatchObject([{ state: 'active', line: 30 }]);
  });

  test('pair a request to a peer with the answer from it', () => {
    const rows = [];
    logged([{ hex: request(requestId(1)), isSent: true }, { hex: policy() }], {
      onRequest: ({ row }) => rows.push(row),
    });
    expect(rows).toMatchObject([{ status: 'answered', line: 10, answerLine: 20 }]);
  });
});

describe("a NOTIFICATION's data", () => {
  test('is decoded as the attribute that it quotes', () => {
    const [record] = logged([refusal(BAD_TUNNEL)]).records;
    expect(record).toMatchObject({
      type: 'NOTIFICATION',
      fragment: 'notification',
      code: 3,
      subcode: 9,
      data: BAD_TUNNEL,
    });
    expect(idsIn(record)).toEqual(['error-notification', 'sub-tlv-length']);
  });

  test('is found in a body that came from the peer', () => {
    const update = body(policy());
    expect(logged([update, refusal(LIST)]).records[1].quoted).toMatchObject({
      ordinal: 1,
      offset: update.hex.indexOf(LIST) / 2,
      attribute: { code: 23 },
    });
  });
});

describe('the headline', () => {
  test.each([
    [
      'update',
      policy().slice(38),
      '[taken for an UPDATE without its marker]  SR Policy color 100 to 192.0.2.4  ✓ usable if the receiver is 192.0.2.2',
    ],
    [
      'attributes',
      policy().slice(46),
      '[taken for path attributes]  SR Policy color 100 to 192.0.2.4  ○ no verdict without the rest of the UPDATE',
    ],
    [
      'attributes',
      BAD_TUNNEL,
      '[taken for path attributes]  Tunnel Encapsulation  ✗ treat-as-withdraw, if the UPDATE announces an SR Policy',
    ],
    ['attributes', '400102 0000', '[taken for path attributes]  ORIGIN  ✗ treat-as-withdraw'],
    [
      'tunnel',
      tunnelTlv(15, list(weight(0), typeA(99))),
      '[taken for a tunnel TLV]  SR Policy with 1 segment list  ✗ the path is invalid',
    ],
    ['segments', typeA(99), '[taken for segments of a list]  1 segment  ○ no verdict without the rest of the UPDATE'],
  ])('of %s %s claims only what the bytes show', (kind, given, want) =>
    expect(describeContent(logged([{ kind, hex: given }]).judged[0], PLAIN)).toBe(want),
  );

  test('gives the line, and the time and peer as the log has them', () => {
    const entries = [
      { hex: policy(), time: 'Jan  5 10:00:01.120' },
      { hex: policy(), isSent: true, time: '\x1b[2J' },
    ];
    expect(logged(entries).records.map((each) => describeEnvelope(each))).toEqual([
      'Message 1, line 10  Jan  5 10:00:01.120  from 192.0.2.1',
      'Message 2, line 20  \\u001b[2J  to 192.0.2.1',
    ]);
  });
});

test('a cut fragment is a notice that names what it starts with', () => {
  const [{ record, tree }] = logged([{ kind: 'attributes', hex: 'c01740 000f00' }], { tree: 'brief' }).judged;
  expect(record).toMatchObject({ kind: 'notice', line: 10, partial: { fragment: 'attributes' } });
  expect(tree.children).toMatchObject([
    { meaning: 'taken for path attributes, cut off', children: [{ label: 'Tunnel Encapsulation' }] },
  ]);
});

describe('craft', () => {
  const saved = (entries, withRaw) =>
    Buffer.from(
      logged(entries)
        .records.map((record, index) => JSON.stringify({ ...record, raw: withRaw ? entries[index].hex : undefined }))
        .join('\n'),
    );
  const crafted = async (entries, withRaw) =>
    (await cli(['craft', '--hex', saved(entries, withRaw)])).stdout.split('\n');

  test('gives a body, and the data of a NOTIFICATION, their headers', async () => {
    expect(await crafted([body(policy())])).toContain(policy());
    const overrun = tunnel('0c20 0000');
    expect(await crafted([body(policy(LIST, { encapsulation: overrun })), refusal(overrun)], true)).toEqual(
      expect.arrayContaining([policy(LIST, { encapsulation: overrun }), notification(3, 9, overrun)]),
    );
  });

  test('refuses to make up the rest of a part', async () =>
    expect(await cli(['craft', '--hex', saved([{ kind: 'tunnel', hex: tunnelTlv(15, LIST) }], true)])).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining('it is only a part of an UPDATE (tunnel)'),
    }));

  test('gives the router that a log does not name another address than its peer', async () => {
    const { raw } = await cli(['craft', '-o', '-', saved([{ hex: policy(), isSent: true }])]);
    expect((await json(raw)).at(-1)).toMatchObject({ type: 'UPDATE', src: '192.0.2.2', dst: PEER });
  });
});
