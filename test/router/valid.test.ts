import { describe, expect, test } from 'vitest';
import {
  attribute,
  bytes,
  ip6,
  LIST,
  list,
  NO_ADVERTISE,
  policy,
  REQUEST,
  request,
  requestId,
  sub,
  target,
  typeM,
  withdrawal,
} from '../support/bgp.js';
import { adjSid, algorithmSid, frames, linkTo3, lsp, router } from '../support/igp.js';
import { Flow, pcap, session } from '../support/packets.js';
import { cli, decode, idsIn, json, lines, records, saved } from '../support/run.js';
import { bindingSid, path, pathsIn, SPECIFIED_ONLY, statesOf, summary } from './support.js';

describe('one Binding SID on two policies, by RFC 9256 §6', () => {
  const claim = (color, flags = 0, distinguisher = 1, preference = 200, parts = {}) =>
    path(distinguisher, preference, { color, ...parts }, bindingSid(24000, flags) + LIST);
  const strict = (color, ...rest) => claim(color, SPECIFIED_ONLY, ...rest);
  const plain = (color, preference) => path(2, preference, { color });
  const outcome = async (...messages) => (await json('policies', session(messages))).map(statesOf);

  test('the first keeps it, and a Specified-BSID-only path of the second is invalid', async () => {
    const messages = [strict(9), strict(1), plain(1, 100)];
    expect(await outcome(...messages)).toEqual([['2 active', '1 invalid'], ['1 active']]);
    expect(await json('check', session(messages))).toMatchObject([
      { id: 'binding-sid-conflict', severity: 'error', frame: 9, length: 8 },
    ]);
    expect(await summary('-Y', 'frame == 9', session(messages))).toContain('but the path is invalid');
  });

  test('without that flag the second stays active, and goes without', async () => {
    const [, second] = await pathsIn(session([claim(1), claim(2)]));
    expect(second).toMatchObject({ state: 'active', reason: expect.stringContaining('color 1 to 192.0.2.4 holds') });
  });

  test('a path that is sent again keeps its place', async () => {
    const messages = [strict(1), strict(2), strict(1)];
    expect(await outcome(...messages)).toEqual([['1 active'], ['1 invalid']]);
    expect((await json('check', session(messages))).map(({ frame }) => frame)).toEqual([9]);
  });

  test('when the first lets go the second gets it, and does not give it back', async () => {
    const messages = [strict(1), strict(2), withdrawal({ color: 1 })];
    const [, second] = await json('policies', session(messages));
    expect([statesOf(second), second.findings]).toEqual([['1 active'], []]);
    expect(await outcome(...messages, strict(1))).toEqual([['1 invalid'], ['1 active']]);
    expect((await json('policies', '--history', session(messages))).at(-1)).toMatchObject({
      color: 2,
      change: 'revised',
      active: 1,
    });
  });

  test('only an active path binds it', async () => {
    expect(await outcome(plain(1, 300), strict(1), strict(2), withdrawal({ color: 1, distinguisher: 2 }))).toEqual([
      ['1 invalid', '2 withdrawn'],
      ['1 active'],
    ]);
  });

  test.each([
    ['a standby path', [plain(1, 300), strict(1)]],
    ['an invalid path', [path(1, 200, { color: 1 }, bindingSid(24000) + list())]],
  ])('the claim of %s is a warning that costs the second nothing, in every view', async (_name, before) => {
    const capture = session([...before, strict(2)]);
    expect((await json(capture)).at(-1)).toMatchObject({
      findings: [{ id: 'binding-sid-conflict', severity: 'warning' }],
    });
    expect(await summary('-Y', 'color == 2', capture)).toContain('✓ usable');
    expect((await pathsIn(capture)).at(-1).state).toBe('active');
  });

  test.each([
    ['the paths of one policy', [strict(1), strict(1, 2)]],
    ['two headends', [strict(1), strict(2, 1, 200, { targets: target('192.0.2.9') })]],
    ['one after the other', [strict(1), withdrawal({ color: 1 }), strict(2)]],
    ['a path that was replaced', [strict(1), path(1, 1, { color: 1 }), strict(2)]],
    ['a path that is not usable', [policy([sub(60, '00'), bindingSid(24000), LIST], { color: 1 }), strict(2)]],
  ])('%s may share it', async (_name, messages) => {
    expect(idsIn(await json(session(messages)))).not.toContain('binding-sid-conflict');
    expect((await outcome(...messages)).at(-1)[0]).toMatch(/active/);
  });

  test('an SRv6 SID is the same SID in either sub-TLV', async () => {
    const messages = [
      policy([sub(13, '0000', ip6(9)), LIST], { color: 1 }),
      policy([sub(20, '8000', ip6(9)), LIST], { color: 2 }),
    ];
    expect(await outcome(...messages)).toEqual([['1 active'], ['1 invalid']]);
  });

  test('a streaming view says when it could not keep every path', async () => {
    const many = bytes(Array.from({ length: 10_001 }, (_, index) => policy(LIST, { color: index + 1 })));
    expect((await cli(['check', many])).stderr).toContain('only 10,000 paths');
    expect((await cli(['check', many.subarray(many.length / 10_001)])).stderr).not.toContain('only');
  });
});

describe('one answer in every view', () => {
  const network = frames(lsp(2, [router(2), linkTo3(adjSid(24000), algorithmSid(128, 24001))]), lsp(3, router(3)));
  const wrong = policy(list(typeM(128, '10.0.23.2', '10.0.23.3', 9999, 0xe0)));
  const ids = ['sid-mismatch', 'no-valid-segment-list'];

  test('a path that the topology makes invalid', async () => {
    const inputs = [network, session([[1, request(requestId(1))], wrong])];
    const shown = await cli(['-Y', 'frame == 9', ...inputs]);
    expect(shown.stdout).toMatch(/but the path is invalid.*Type M.*\[sid-mismatch/s);
    expect(shown.stderr).toMatch(/2 errors(?!.*run srdissect check)/);
    expect((await json(...inputs)).at(-1)).toMatchObject({ stoppedAt: 'valid', findings: ids.map((id) => ({ id })) });
    expect(idsIn((await records(inputs)).at(-1))).toEqual(ids);
    expect((await cli(['--html', '-', ...inputs])).stdout).toContain('but the path is invalid');
    expect((await json('check', '-Y', 'severity == error', ...inputs)).map(({ id }) => id)).toEqual(ids);
    expect(await pathsIn(...inputs)).toMatchObject([{ state: 'invalid', stoppedAt: 'valid' }]);
    expect(await json('requests', ...inputs)).toMatchObject([
      { reason: expect.stringContaining('with an invalid path') },
    ]);
  });

  test('if the topology comes later, a streaming view says to run check', async () => {
    const inputs = [session([wrong]), network];
    expect((await cli(['--summary', ...inputs])).stderr).toMatch(/topology changed.*run srdissect check\n$/);
    expect((await json('check', '-Y', 'severity == error', ...inputs)).map(({ id }) => id)).toEqual(ids);
    expect((await cli(['--summary', network, session([wrong]), saved(network)])).stderr).not.toContain(
      'run srdissect check',
    );
  });

  test('a path that was right when it came is held to a later change only while it stands', async () => {
    const before = frames(lsp(2, [router(2), linkTo3(algorithmSid(128, 24001))]), lsp(3, router(3)));
    const change = lsp(2, [router(2), linkTo3(algorithmSid(128, 24002))], { sequence: 9 });
    const sent = (sid) => policy(list(typeM(128, '10.0.23.2', '10.0.23.3', sid, 0xe0)));
    const errors = async (...messages) => {
      const flow = new Flow();
      const first = pcap([...flow.establish(), flow.send(0, sent(24001))]);
      const inputs = [before, first, frames(change), ...messages.map((each) => pcap([flow.send(0, each)]))];
      const piped = await cli(['check', '--json', '-Y', 'severity == error', ...inputs.slice(0, -1), '-'], {
        stdin: inputs.at(-1),
      });
      const found = await json('check', '-Y', 'severity == error', ...inputs);
      expect(lines(piped.stdout)).toHaveLength(found.length);
      return found.map(({ id }) => id);
    };
    expect(await errors()).toEqual(ids);
    expect(await errors(sent(24002))).toEqual([]);
  });

  test("a label of the headend's own is no Binding SID for a Specified-BSID-only path", async () => {
    const bound = (flags) => pathsIn(network, session([policy([bindingSid(24000, flags), LIST])]));
    expect([(await bound(0))[0].state, (await bound(SPECIFIED_ONLY))[0].state]).toEqual(['active', 'invalid']);
  });
});

describe("without the receiver's OPEN", () => {
  test('usable is said on a condition', async () => {
    expect(await summary(bytes(policy()))).toContain('✓ usable if the receiver is 192.0.2.2');
  });

  test('RFC 9830 §4.2.2: a Route Target of the AS form can match no receiver', () => {
    expect(
      decode(policy(LIST, { targets: attribute(0xc0, 16, '0002fbf400000001'), extra: NO_ADVERTISE })).verdict,
    ).toBe('not-usable');
  });
});

test('--no-requests makes distinguisher FF:FF:FF:FF an ordinary path, and the note names it', async () => {
  const capture = session([path(REQUEST), path(1)]);
  expect((await cli([capture])).stdout).toContain('--no-requests');
  expect(await pathsIn('--no-requests', capture)).toMatchObject([
    { distinguisher: REQUEST, state: 'active' },
    { state: 'standby' },
  ]);
  expect(await json('requests', '--no-requests', capture)).toEqual([]);
  expect((await cli(['--no-requests', capture])).stdout).not.toContain('REQUEST');
  expect(decode(path(REQUEST), { requests: false })).toMatchObject({ announced: [{ request: false }], findings: [] });
});
