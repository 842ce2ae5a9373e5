import { describe, expect, test } from 'vitest';
import {
  int,
  ip,
  KEEPALIVE,
  LIST,
  message,
  notification,
  policy,
  reach,
  SR_FAMILIES,
  sized,
  unreach,
  update,
} from '../support/bgp.js';
import { ACK, FIN, Flow, RST, session } from '../support/packets.js';
import { cli, json } from '../support/run.js';
import { path, pathsIn, states, summary, timed } from './support.js';

test('RFC 4760 §8: a family that one OPEN lacks gives no path, in any view', async () => {
  const capture = session([path(1)], {}, { capabilities: '0104 00020049' });
  expect(await pathsIn(capture)).toMatchObject([{ state: 'invalid', stoppedAt: 'session' }]);
  expect((await json(capture)).at(-1)).toMatchObject({ verdict: 'not-usable', stoppedAt: 'session' });
  expect(await summary(capture)).toContain('not used by 192.0.2.2: the family was not negotiated');
});

test('RFC 4760 §7: a family that was turned off stays off until the next connection', async () => {
  const unparsable = policy(LIST, { routes: reach(1, 73, ip('192.0.2.1'), '6000') });
  expect(await states(session([unparsable, path(1)]))).toEqual(['1 invalid']);
  const [first, second] = [new Flow(), new Flow({ ports: [40001, 179] })];
  const frames = [...first.establish(), first.send(0, unparsable), ...second.establish(), second.send(0, path(1))];
  expect(await states(timed([0, frames]))).toEqual(['1 active']);
});

test('a reset that the receiver does not carry out is shown as due, not as seen', async () => {
  const fatal = message(2, '0000 0001');
  const printed = async (...after) => (await cli(['policies', session([path(1), fatal, ...after])])).stdout;
  expect(await printed([1, KEEPALIVE])).toContain('should have ended in frame 9');
  expect(await printed([1, KEEPALIVE], [1, notification(3, 1)])).not.toContain('should have');
});

describe('graceful restart by RFC 4724 §4.2', () => {
  const [N, FORWARDED] = [0x4000, 0x80];
  const restart = ({ word = 120, family = '000149', flags = FORWARDED } = {}) =>
    `40${sized(1, int(word, 2), family, int(flags, 1))}`;
  const offer = (...capabilities) => ({ capabilities: SR_FAMILIES + capabilities.join('') });
  const END_OF_RIB = update(unreach(1, 73, ''));

  function connection(port, sender, receiver, ...messages) {
    const flow = new Flow({ ports: [port, 179] });
    const frames = flow.establish(sender, receiver);
    return [...frames, ...messages.map((each) => (Array.isArray(each) ? flow.send(...each) : flow.send(0, each)))];
  }
  const both = offer(restart());
  const lost = connection(40000, both, both, path(1, 200), path(2, 100), [0, '', RST]);
  const again = (sender, ...messages) => connection(40001, sender, both, ...messages);

  test('routes outlive the connection, marked stale', async () => {
    expect(await pathsIn(timed([0, lost]))).toMatchObject([
      { state: 'active', stale: true, reason: expect.stringContaining('120 s') },
      { state: 'standby', stale: true },
    ]);
  });

  test.each([
    ['the sender did not offer it', offer(), both, [0, '', FIN | ACK]],
    ['the receiver did not offer it', both, offer(), [0, '', RST]],
    ['it is for another family', offer(restart({ family: '000249' })), both, [0, '', RST]],
    ['only the last capability counts', offer(restart(), '4002 0078'), both, [0, '', RST]],
    ['the restart time is zero', offer(restart({ word: 0 })), both, [0, '', RST]],
    ['a NOTIFICATION ends the connection', both, both, notification(6, 4)],
    ['only one side set N', offer(restart({ word: N + 120 })), both, notification(6, 4)],
  ])('they do not if %s', async (_name, sender, receiver, end) => {
    expect(await states(timed([0, connection(40000, sender, receiver, path(1), end)]))).toEqual(['1 withdrawn']);
  });

  test('with N on both sides they outlive a NOTIFICATION, but not a Hard Reset', async () => {
    const withN = offer(restart({ word: N + 120 }));
    const ceasedWith = (subcode) =>
      states(timed([0, connection(40000, withN, withN, path(1), notification(6, subcode), [0, '', FIN | ACK])]));
    expect([await ceasedWith(4), await ceasedWith(9)]).toEqual([['1 active'], ['1 withdrawn']]);
  });

  test('any later frame shows that the restart time has run out', async () => {
    const other = [new Flow({ ports: [1, 80] }).send(0, '00')];
    expect(await states(timed([0, lost], [119, other]))).toEqual(['1 active', '2 standby']);
    expect(await states(timed([0, lost], [121, other]))).toEqual(['1 withdrawn', '2 withdrawn']);
    expect(await states('--at', '10', timed([0, lost], [121, other]))).toEqual(['1 active', '2 standby']);
  });

  test('the End-of-RIB takes what was not sent again, and the timer has stopped by then', async () => {
    const back = again(both, path(2, 100), END_OF_RIB);
    expect(
      await states(timed([0, lost], [5, back.slice(0, -1)], [500, [new Flow({ ports: [1, 80] }).send(0, '00')]])),
    ).toEqual(['1 active', '2 standby']);
    const paths = await pathsIn(timed([0, lost], [5, back]));
    expect(paths).toMatchObject([
      { distinguisher: 2, state: 'active' },
      { reason: expect.stringContaining('End-of-RIB') },
    ]);
    expect(paths[0].stale).toBeUndefined();
  });

  test.each([
    ['a clear Forwarding State bit', offer(restart({ flags: 0 }))],
    ['no capability', offer()],
  ])('coming back with %s takes them at once', async (_name, sender) => {
    expect(await states(timed([0, lost], [5, again(sender)]))).toEqual(['1 withdrawn', '2 withdrawn']);
  });

  test('a second restart takes what is still stale from the first', async () => {
    expect(await states(timed([0, lost], [5, again(both, path(2, 100), [0, '', RST])]))).toEqual([
      '2 active',
      '1 withdrawn',
    ]);
  });

  test('a new connection begins the restart when no packet ended the old one', async () => {
    expect(await pathsIn(timed([0, lost.slice(0, -1)], [5, again(both)]))).toMatchObject([
      { stale: true },
      { stale: true },
    ]);
  });

  test('--history tells of it', async () => {
    const changes = await json('policies', '--history', timed([0, lost], [5, again(both, path(2, 100), END_OF_RIB)]));
    expect(changes.map(({ distinguisher, change }) => `${distinguisher} ${change}`)).toEqual([
      '1 announced',
      '2 announced',
      '1 stale',
      '2 stale',
      '2 replaced',
      '1 withdrawn',
    ]);
  });
});

test('RFC 7313 §4: a route that is not sent again between the markers of a refresh is gone', async () => {
  const marker = (subtype) => message(5, '0001', int(subtype, 1), '49');
  expect(await states(session([path(1, 200), path(2), marker(1), path(2), marker(2)]))).toEqual([
    '2 active',
    '1 withdrawn',
  ]);
});
