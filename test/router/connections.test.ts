import { describe, expect, test } from 'vitest';
import {
  asPath,
  bytes,
  coloredRoute,
  KEEPALIVE,
  LIST,
  message,
  NO_ADVERTISE,
  notification,
  policy,
  request,
  requestId,
  SR_FAMILIES,
  target,
  UNICAST,
  unreach,
  update,
  withdrawal,
} from '../support/bgp.js';
import { ACK, bmp, FIN, Flow, pcap, session } from '../support/packets.js';
import { cli, idsIn, json } from '../support/run.js';
import {
  bindingSid,
  locRib,
  originatorId,
  outPost,
  path,
  pathsIn,
  post,
  pre,
  SPECIFIED_ONLY,
  states,
  UP,
} from './support.js';

const HEADEND = { id: '192.0.2.2', capabilities: SR_FAMILIES + UNICAST };
const END_OF_RIB = update(unreach(1, 73, ''));
const between = (from, to, port = 40000) => new Flow({ addresses: [from, to], ports: [port, 179] });

describe('one router on several connections', () => {
  const [midStream, whole] = [between('10.0.0.1', '10.0.0.2'), between('10.0.0.3', '10.0.0.2')];
  const direct = (distinguisher, value) => path(distinguisher, value, { targets: NO_ADVERTISE });
  const early = [midStream.send(0, direct(1, 100)), midStream.send(0, coloredRoute('192.0.2.4', [[100, 0]]))];
  const late = [...whole.establish({}, HEADEND), whole.send(0, direct(2, 200))];

  test.each([
    ['before', [...late, ...early]],
    ['after', [...early, ...late]],
  ])('an OPEN that comes %s the others names it on all', async (_name, frames) => {
    expect(await json('policies', pcap(frames))).toMatchObject([
      {
        headend: '192.0.2.2',
        candidatePaths: [{ distinguisher: 2 }, { state: 'standby' }],
        steeredRoutes: [{ color: 100 }],
      },
    ]);
  });

  test('a pipe cannot be read again, and says so', async () => {
    expect((await cli(['policies', '-'], { stdin: pcap([...early, ...late]) })).stderr).toContain(
      'may be shown as two',
    );
  });

  test('without OPENs, a choice by Identifier is marked as a guess', async () => {
    const frames = ['10.0.0.1', '10.0.0.3'].map((address) => between(address, '10.0.0.2').send(0, path(1)));
    expect((await pathsIn(pcap(frames)))[1].reason).toContain('a guess: the input lacks an OPEN');
  });

  test('RFC 4271 §5.1.5: without OPENs, a route with no LOCAL_PREF is from an external peer', async () => {
    const frames = [
      between('10.0.0.1', '10.0.0.2').send(0, path(1, 1, { path: asPath(7), extra: '40050400000064' })),
      between('10.0.0.3', '10.0.0.2').send(0, path(1, 1, { path: asPath(8) })),
    ];
    expect((await pathsIn(pcap(frames)))[0].src).toBe('10.0.0.3');
  });
});

describe('a second connection between two speakers', () => {
  const pair = () => [new Flow(), new Flow({ ports: [40001, 179] })];

  test('RFC 4271 §6.8: one that loses the collision takes no routes', async () => {
    const [first, second] = pair();
    const frames = [
      ...first.establish(),
      first.send(0, path(1)),
      ...second.establish().slice(0, -1),
      second.send(1, notification(6, 7)),
    ];
    expect(await states(pcap(frames))).toEqual(['1 active']);
  });

  test('one that comes up ends the first, whatever its BGP Identifier', async () => {
    const [first, second] = pair();
    const frames = [
      ...first.establish(),
      first.send(0, path(1, 200)),
      ...second.establish({ id: '10.9.9.9' }),
      second.send(0, path(2)),
    ];
    expect(await states(pcap(frames))).toEqual(['2 active', '1 withdrawn']);
  });
});

test('RFC 4271 §6.1: any message that forces a reset takes the routes', async () => {
  expect(await states(session([path(1), message(9)]))).toEqual(['1 withdrawn']);
});

test('without the OPENs, the end of TCP leaves graceful restart open', async () => {
  const flow = new Flow();
  const [gone] = await pathsIn(pcap([flow.send(0, path(1)), flow.send(0, '', FIN | ACK)]));
  expect(gone.reason).toContain('unless its OPENs');
});

test('a report says when the capture lost data', async () => {
  const flow = new Flow();
  const frames = [...flow.establish(), flow.send(0, path(1)), flow.send(0, withdrawal()), flow.send(0, KEEPALIVE)];
  expect((await cli(['policies', pcap(frames.toSpliced(8, 1))])).stderr).toContain('an UPDATE may be missing');
});

describe('through a reflector', () => {
  function network() {
    const [up, down] = [between('192.0.2.1', '10.0.0.5'), between('10.0.0.5', '192.0.2.2')];
    return { up, down, opens: [...up.establish(), ...down.establish()] };
  }

  test('a path that it does not pass on is not at the headend', async () => {
    const { up, down, opens } = network();
    const frames = [...opens, up.send(0, path(1)), down.send(0, path(1)), up.send(0, path(2, 200))];
    expect(await pathsIn(pcap(frames))).toMatchObject([
      { distinguisher: 1, state: 'active' },
      { state: 'invalid', reason: expect.stringContaining('has not passed it on') },
    ]);
  });

  test('where that cannot be seen, it does not displace a path that is, and both say so', async () => {
    const [up, direct] = [between('192.0.2.1', '10.0.0.5'), new Flow()];
    const frames = [...up.establish(), ...direct.establish(), direct.send(0, path(1)), up.send(0, path(2, 200))];
    expect(await pathsIn(pcap(frames))).toMatchObject([
      { distinguisher: 1, state: 'active', reason: expect.stringContaining('distinguisher 2 wins if') },
      { state: 'standby', reason: expect.stringContaining('would win') },
    ]);
  });

  test('RFC 9830 §4.2.3: NO_ADVERTISE keeps it from the other headends that it names', async () => {
    const sent = policy(LIST, { targets: target('192.0.2.2', '192.0.2.9'), extra: NO_ADVERTISE });
    expect(await states(session([sent]))).toEqual(['1 active', '1 invalid']);
  });

  test('a Binding SID that moves to another policy is no conflict on either side', async () => {
    const { up, down, opens } = network();
    const bound = (color) => policy([bindingSid(24000, SPECIFIED_ONLY), LIST], { color });
    const moves = [withdrawal({ color: 1 }), bound(2)];
    const frames = [
      ...opens,
      up.send(0, bound(1)),
      down.send(0, bound(1)),
      ...[up, down].flatMap((flow) => moves.map((each) => flow.send(0, each))),
    ];
    expect(idsIn(await json(pcap(frames)))).not.toContain('binding-sid-conflict');
  });

  test('the reflector is not the one that an answer is for', async () => {
    const { up, down, opens } = network();
    const frames = [
      ...opens,
      down.send(1, request(requestId(1))),
      up.send(1, request(requestId(1), { extra: originatorId('192.0.2.2') })),
      up.send(0, path(1)),
      down.send(0, path(1)),
    ];
    expect((await json('requests', pcap(frames))).map(({ status }) => status)).toEqual(['answered', 'answered']);
  });
});

describe('the routers behind BMP', () => {
  const INITIATION = bmp(4);

  test('two connections are two routers, though neither has a Peer Up', async () => {
    const report = (address, ...messages) =>
      new Flow({ addresses: [address, '10.0.0.99'], ports: [40000, 11019] }).send(
        0,
        INITIATION + messages.map(pre).join(''),
      );
    const direct = path(1, 1, { targets: NO_ADVERTISE });
    const found = await json('policies', pcap([report('10.0.0.2', direct), report('10.0.0.4', direct, withdrawal())]));
    expect(found.map(({ headend, candidatePaths }) => `${headend} ${candidatePaths[0].state}`)).toEqual([
      '10.0.0.2 active',
      '10.0.0.4 withdrawn',
    ]);
  });

  test('a file goes on from the last, unless it starts anew', async () => {
    const first = bytes(INITIATION, UP, pre(path(1)));
    expect(await states(first, bytes(pre(withdrawal())))).toEqual(['1 withdrawn']);
    expect(await states(first, bytes(INITIATION, pre(withdrawal())))).toEqual(['1 active']);
  });

  test('RFC 7854 §3.3: the dump after a repeated Peer Up replaces the last', async () => {
    expect(await states(bytes(UP, pre(path(1, 200)), UP, pre(path(2)), pre(END_OF_RIB)))).toEqual([
      '2 active',
      '1 withdrawn',
    ]);
  });

  test.each([
    ['answered', [locRib(END_OF_RIB), pre(path(1)), locRib(path(1))]],
    ['unanswered', [pre(path(1)), post(END_OF_RIB)]],
  ])('a request is %s as the last view has it', async (status, reports) => {
    expect(await json('requests', bytes(UP, outPost(request(requestId(1))), reports))).toMatchObject([{ status }]);
  });
});
