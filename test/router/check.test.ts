import { expect, test } from 'vitest';
import {
  bytes,
  EMPTY_PATH,
  LIST,
  list,
  ORIGIN,
  policy,
  sub,
  target,
  tunnel,
  typeA,
  update,
  weight,
} from '../support/bgp.js';
import { session } from '../support/packets.js';
import { cli } from '../support/run.js';

const noTarget = policy(LIST, { targets: '' });
const warned = policy([LIST, list(weight(0), typeA(99))]);

test('the status is 1 only for an error that is shown', async () => {
  const statusOf = async (messages, ...options) => (await cli(['check', ...options, session(messages)])).status;
  expect(await statusOf([policy(), warned, policy(LIST, { targets: target('192.0.2.9') })])).toBe(0);
  expect(await statusOf([noTarget])).toBe(1);
  expect(await statusOf([noTarget], '-Y', 'id != missing-route-target')).toBe(0);
});

test('rules come worst first, with counts and first frames', async () => {
  const { stdout } = await cli(['check', session([policy([sub(15, '0101'), LIST]), warned, warned, noTarget])]);
  expect(stdout.match(/^\S \w+ +\S+ +\d+/gm)).toEqual([
    '✗ error  missing-route-target  1',
    '⚠ warning  weight-zero  2',
    'ℹ note  reserved-bits-set  1',
  ]);
  expect(stdout).toContain('frames 9, 10');
});

test('one fault repeated 100,000 times is one short entry', async () => {
  const { stdout } = await cli(['check', Buffer.concat(Array(100_000).fill(bytes(noTarget)))]);
  expect(stdout).toContain('100,000 times');
  expect(stdout.split('\n').length).toBeLessThan(15);
});

test('a finding in an attribute that the receiver ignores claims no effect', async () => {
  const printed = async (message) => (await cli(['check', '-Y', 'id == weight-zero', session([message])])).stdout;
  expect(await printed(warned)).toMatch(/warning {2}weight-zero.*Effect/s);
  const ignored = await printed(update([ORIGIN, EMPTY_PATH, tunnel(list(weight(0), typeA(99)))]));
  expect(ignored).toContain('note  weight-zero');
  expect(ignored).not.toContain('Effect');
});

test('a filter that hides every finding says so', async () => {
  const { stderr } = await cli(['check', '-Y', 'color == 7', session([warned, noTarget])]);
  expect(stderr).toContain('the filter matches none of the 2 findings');
});

test('-c says that the rest was not judged', async () => {
  const { stderr } = await cli(['check', '-c', '1', session([warned, noTarget])]);
  expect(stderr).toContain('stopped the check after 1 finding');
});
