import { expect, test } from 'vitest';
import {
  LIST,
  notification,
  policy,
  preference,
  REQUEST,
  request,
  requestId,
  sub,
  withdrawal,
} from '../support/bgp.js';
import { session } from '../support/packets.js';
import { json } from '../support/run.js';

const ask = (id, color, more = '') => [1, request(requestId(id) + more, { color })];
const outcomes = async (...messages) =>
  (await json('requests', session(messages))).map(({ requestId: id, status }) => `${id} ${status}`);

test('an answer has the color and endpoint of its request', async () => {
  expect(
    await json(
      'requests',
      session([ask(1, 100), policy(LIST, { endpoint: '192.0.2.5' }), policy(LIST, { color: 7 }), policy()]),
    ),
  ).toMatchObject([
    {
      frame: 8,
      color: 100,
      endpoint: '192.0.2.4',
      requestId: 1,
      status: 'answered',
      answerFrame: 11,
      latencySeconds: 0.003,
    },
  ]);
});

test('a policy that came first, or goes the same way, is no answer', async () => {
  expect(await outcomes(policy(), ask(1, 100), [1, policy()])).toEqual(['1 unanswered']);
});

test('a request is superseded or withdrawn only while it is open', async () => {
  const withdraw = (color) => [1, withdrawal({ distinguisher: REQUEST, color })];
  expect(
    await outcomes(
      ask(1, 100),
      ask(2, 100),
      policy(),
      ask(3, 100),
      withdraw(100),
      ask(4, 7),
      policy(LIST, { color: 7 }),
      withdraw(7),
    ),
  ).toEqual(['1 superseded', '2 answered', '3 withdrawn', '4 answered']);
});

test('the end of the connection leaves it unanswered, and says so', async () => {
  const [found] = await json('requests', session([ask(1, 100), notification(6, 2)]));
  expect(found).toMatchObject({ status: 'unanswered', reason: expect.stringContaining('connection ended in frame 9') });
});

test('constraints are put in words, and a synchronized set tells how its members fared', async () => {
  const constraints =
    sub(102, '010b 40800000') +
    sub(102, '0002 00000000') +
    sub(104, '0002') +
    sub(101, '0002 00000001 00000002 00000003');
  const [first] = await json('requests', session([ask(1, 100, constraints), ask(2, 7), policy(LIST, { color: 7 })]));
  expect(first.constraints).toEqual([
    'strict hops only',
    'SID depth at most 4',
    'minimize the TE metric',
    'at most 2 segment lists',
    'compute requests 1, 2 and 3 together, with no node in common',
  ]);
  expect(first.synchronizedWith).toEqual([{ requestId: 2, status: 'answered' }, { requestId: 3 }]);
});

test('a later path is held to the bounds too, and what is wrong with an answer is shown', async () => {
  const [found] = await json(
    'requests',
    session([
      ask(1, 100, sub(104, '0001')),
      policy([preference(1), preference(2), LIST]),
      policy([LIST, LIST], { distinguisher: 2 }),
    ]),
  );
  expect(found.answerFrame).toBe(9);
  expect(found.findings.filter(({ severity }) => severity !== 'note')).toMatchObject([
    { id: 'repeated-sub-tlv', frame: 9 },
    { id: 'answer-exceeds-bound', frame: 10 },
  ]);
});
