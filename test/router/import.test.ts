import { describe, expect, test } from 'vitest';
import {
  asPath,
  attribute,
  bytes,
  coloredRoute,
  EMPTY_PATH,
  hex,
  int,
  ip,
  LIST,
  LOCAL_PREF,
  nlri,
  ORIGIN,
  policy,
  reach,
  request,
  requestId,
  sized,
  target,
  unreach,
  update,
  withdrawal,
} from '../support/bgp.js';
import { bmp, bmpPeer, mrt, session } from '../support/packets.js';
import { cli, idsIn, json, updatesIn } from '../support/run.js';
import {
  bindingSid,
  locRib,
  originatorId,
  outPost,
  outPre,
  path,
  pathsIn,
  post,
  pre,
  states,
  summary,
  UP,
} from './support.js';

describe('what Syntax leaves of a route', () => {
  const external = (messages, more) => session(messages, { as: 64501, ...more });
  const originators = async (capture) => (await pathsIn(capture)).map(({ originator }) => originator);
  const narrow = (...asns) =>
    attribute(
      0x40,
      2,
      '02',
      int(asns.length, 1),
      asns.map((as) => int(as, 2)),
    );
  const wide = (...asns) =>
    attribute(
      0xc0,
      17,
      '02',
      int(asns.length, 1),
      asns.map((as) => int(as, 4)),
    );

  test('RFC 7606 §7.9: an ORIGINATOR_ID from another AS names no originator, and is no loop', async () => {
    const sent = path(1, 1, { path: asPath(64501), extra: originatorId('192.0.2.2') });
    expect(await pathsIn(external([sent]))).toMatchObject([{ state: 'active', originator: { address: '192.0.2.1' } }]);
  });

  test('RFC 5065 §5: from a member of the confederation it counts', async () => {
    const sent = path(1, 1, { path: attribute(0x40, 2, '0301', int(64501, 4)), extra: originatorId('10.0.0.9') });
    expect(await originators(external([sent]))).toMatchObject([{ address: '10.0.0.9' }]);
  });

  test('RFC 6793 §4.1: AS4_PATH between two new speakers is dropped', async () => {
    expect(await originators(external([path(1, 1, { path: asPath(64501), extra: wide(64500) })]))).toMatchObject([
      { as: 64501 },
    ]);
  });

  test.each([
    ['replaces the end of AS_PATH', narrow(64501, 23456), wide(70000), 70000],
    ['is ignored if it is the longer', narrow(64501), wide(70001, 70000), 64501],
  ])('RFC 6793 §4.2.3: from an old speaker, AS4_PATH %s', async (_name, sent, extra, as) => {
    expect(await originators(external([path(1, 1, { path: sent, extra })], { as4: false }))).toMatchObject([{ as }]);
  });

  test('RFC 7606 §3: an overrun that hides the routes costs the connection', async () => {
    const hiding = update(hex('4001ff00', reach(1, 73, ip('192.0.2.1'), nlri())));
    expect(await states(session([path(1), hiding]))).toEqual(['1 withdrawn']);
  });

  test('RFC 6793 §9: AS_TRANS in an MRT header makes no peer external', async () => {
    const peer = hex(int(23456, 2), int(64500, 2), '0000 0001', ip('198.51.100.1'), ip('198.51.100.2'));
    const sent = update([
      reach(1, 73, ip('192.0.2.1'), nlri()),
      ORIGIN,
      EMPTY_PATH,
      attribute(0x80, 9, '00'),
      target('192.0.2.2'),
    ]);
    expect(idsIn(await json(bytes(mrt(16, 1, peer, sent))))).toContain('attribute-malformed');
  });

  test('the headline tells a malformed NLRI from the routes beside it', async () => {
    const sent = policy(LIST, { routes: reach(1, 73, ip('192.0.2.1'), `08aa${nlri()}`) });
    expect(await summary(session([sent]))).toContain('of what is malformed; the rest: ✓ usable');
  });
});

describe('loops', () => {
  test.each([
    ['its own AS', { localPref: LOCAL_PREF, path: asPath(64501, 64500) }],
    ['its own AS in a set', { localPref: LOCAL_PREF, path: attribute(0x40, 2, '0101', int(64500, 4)) }],
    ['its Identifier as ORIGINATOR_ID', { extra: originatorId('192.0.2.2') }],
    ['its Identifier in the CLUSTER_LIST', { extra: attribute(0x80, 10, ip('10.0.0.1'), ip('192.0.2.2')) }],
  ])('a route with %s is not used, and takes the place of the one before', async (_name, parts) => {
    const capture = session([path(1, 200), path(2, 100), path(1, 200, parts)]);
    expect(await pathsIn(capture)).toMatchObject([
      { distinguisher: 2, state: 'active' },
      { state: 'invalid', stoppedAt: 'import' },
    ]);
    expect((await summary('-Y', 'frame == 10', capture)).trim()).toMatch(
      /✗ not used by 192.0.2.2: a loop {2}⚠ route-loop$/,
    );
  });

  test('a policy that is reflected back to its controller is only a note', async () => {
    const [finding] = await json('check', session([[1, path(1, 1, { extra: originatorId('192.0.2.1') })]]));
    expect(finding).toMatchObject({ id: 'route-loop', severity: 'note' });
  });
});

describe('the views of BMP', () => {
  const END_OF_RIB = update(unreach(1, 73, ''));
  const TO_PEER = { targets: target('192.0.2.1') };
  const monitored = (...reports) => bytes(UP, reports);

  test('each UPDATE says which it is from', async () => {
    const input = monitored(pre(path(1)), post(path(1)), locRib(path(1), 0, 7), outPre(path(1)), outPost(path(1)));
    const views = ['pre-policy', 'post-policy', 'loc-rib', 'out-pre-policy', 'out-post-policy'];
    const updates = updatesIn(await json(input));
    expect(updates.map(({ view }) => view)).toEqual(views);
    expect(updates[2].peer).toMatchObject({ type: 3, rd: '0:7' });
    expect((await summary(input)).match(/(?<=\[).*(?=\])/g)).toEqual(views);
  });

  test('a route that the post-policy view lacks was dropped, in every view', async () => {
    const input = monitored(pre(path(1, 100)), pre(path(2, 200)), post(path(1, 100)), post(END_OF_RIB));
    const reason = "dropped by the import policy: the router's post-policy view lacks it";
    expect(await pathsIn(input)).toMatchObject([
      { distinguisher: 1, state: 'active', view: 'post-policy' },
      { distinguisher: 2, state: 'invalid', stoppedAt: 'import', reason },
    ]);
    expect(await json('check', input)).toMatchObject([{ id: 'dropped-by-policy', ordinal: 3 }]);
    expect((await cli([input])).stderr).toContain('run srdissect check');
    expect(
      (await json('policies', '--history', input)).map(({ distinguisher, active }) => [distinguisher, active]),
    ).toEqual([
      [2, undefined],
      [1, 1],
    ]);
  });

  test('before the post-policy dump is complete, or without one, that is left open', async () => {
    expect((await pathsIn(monitored(post(path(1)), pre(path(2)))))[1].reason).toContain('unless the input ends');
    expect(await pathsIn(monitored(pre(path(1))))).toMatchObject([
      { state: 'active', reason: expect.stringContaining('only before the import policy') },
    ]);
  });

  test.each([
    [
      'the later stage, whichever comes first',
      [post(path(1, 50)), pre(path(1, 200)), post(path(2, 100))],
      ['2 active', '1 standby'],
    ],
    ['a withdrawal counts in its own view', [post(path(1)), pre(withdrawal())], ['1 active']],
    ['a withdrawal after the policy', [pre(path(1)), post(path(1)), post(withdrawal())], ['1 invalid']],
    ['a withdrawal in both', [pre(path(1)), post(path(1)), pre(withdrawal()), post(withdrawal())], ['1 withdrawn']],
    [
      'a loop that the router allows',
      [pre, post].map((view) => view(path(1, 1, { path: asPath(64500) }))),
      ['1 active'],
    ],
    ['the Loc-RIB', [post(path(1, 200)), post(path(2, 100)), locRib(path(2, 100))], ['2 active', '1 invalid']],
    [
      'not a filtered Loc-RIB',
      [post(path(1, 200)), post(path(2, 100)), locRib(path(2, 100), 0x80)],
      ['1 active', '2 standby'],
    ],
    ["not another instance's Loc-RIB", [post(path(1, 200)), locRib(END_OF_RIB, 0, 7)], ['1 active']],
    [
      'the export policy',
      [outPre(path(1, 200, TO_PEER)), outPre(path(2, 100, TO_PEER)), outPost(path(2, 100, TO_PEER))],
      ['2 active', '1 invalid'],
    ],
    [
      'a new dump after a new Peer Up',
      [post(path(1)), bmp(2, bmpPeer(), '04'), UP, pre(path(2))],
      ['2 active', '1 withdrawn'],
    ],
  ])('what decides: %s', async (_name, reports, expected) =>
    expect(await states(monitored(...reports))).toEqual(expected),
  );

  test('RFC 9069 §5.5: what is mirrored for a Loc-RIB is ignored, and RFC 7854 §4.1: so is an unknown type', async () => {
    const mirrored = (header) => bmp(6, header, '0000', sized(2, path(1)));
    expect(await states(monitored(mirrored(bmpPeer())))).toEqual(['1 active']);
    expect(await states(monitored(mirrored(`03${bmpPeer().slice(2)}`), bmp(99, '00'), post(path(2))))).toEqual([
      '2 active',
    ]);
  });

  test('a second BMP connection dumps the view anew', async () => {
    expect(await states(monitored(post(path(1, 200))), monitored(post(path(2))))).toEqual(['2 active', '1 withdrawn']);
  });

  test('an import policy may give the path to another headend', async () => {
    const [own] = await pathsIn(monitored(pre(path(1)), post(path(1, 1, { targets: target('192.0.2.9') }))));
    expect(own).toMatchObject({ state: 'invalid', reason: expect.stringContaining('names 192.0.2.9') });
  });

  test('a Loc-RIB route has the originator of the route that it came from', async () => {
    expect(await pathsIn(monitored(post(path(1)), locRib(path(1))))).toMatchObject([
      { view: 'loc-rib', originator: { as: 64500, address: '192.0.2.1' } },
    ]);
  });

  test('a dropped path claims no Binding SID', async () => {
    const bound = (color) => policy([bindingSid(24000), LIST], { color });
    expect(idsIn(await json(monitored(post(END_OF_RIB), pre(bound(1)), pre(bound(2)), post(bound(2)))))).toEqual([]);
  });

  test('a colored route steers as the import policy leaves it', async () => {
    const [before, after] = [7, 100].map((color) => coloredRoute('192.0.2.4', [[color, 0]]));
    expect(await json('policies', '--routes', monitored(post(path(1)), pre(before), post(after)))).toMatchObject([
      { color: 100, endpoint: '192.0.2.4', view: 'post-policy' },
    ]);
  });

  test('a request is one request in both views, and a dropped policy does not answer it', async () => {
    const asked = request(requestId(1));
    expect(
      await json('requests', monitored(post(END_OF_RIB), outPre(asked), outPost(asked), pre(path(1)))),
    ).toMatchObject([{ status: 'unanswered', reason: expect.stringContaining('dropped by the import policy') }]);
  });
});
