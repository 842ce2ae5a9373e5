import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, test } from 'vitest';
import { bytes, KEEPALIVE, policy } from '../support/bgp.js';
import { Flow, pcap } from '../support/packets.js';
import { saved } from '../support/run.js';

function start(...args) {
  const child = spawn(process.execPath, ['bin/srdissect.js', ...args]);
  let stderr = '';
  child.stderr.on('data', (chunk) => {
    stderr += chunk;
  });
  return { child, ended: once(child, 'close').then(([status]) => ({ status, stderr })) };
}

const MANY = saved(bytes(policy().repeat(20_000)));

test('a reader that leaves early ends it quietly', async () => {
  const { child, ended } = start(MANY);
  await once(child.stdout, 'data');
  child.stdout.destroy();
  expect(await ended).toEqual({ status: 0, stderr: '' });
});

test('all output arrives through a pipe', async () => {
  const { child } = start('--json', MANY);
  expect(
    Buffer.concat(await child.stdout.toArray())
      .toString()
      .split('\n'),
  ).toHaveLength(20_001);
});

test('a live pipe shows each message as it arrives, and Ctrl-C still prints the totals', async () => {
  const { child, ended } = start('--summary', '-');
  const flow = new Flow();
  child.stdin.write(pcap([flow.send(0, KEEPALIVE)]));
  expect(String(await once(child.stdout, 'data'))).toContain('KEEPALIVE');
  child.stdin.write(pcap([flow.send(0, policy())]).subarray(24));
  expect(String(await once(child.stdout, 'data'))).toContain('UPDATE');
  child.kill('SIGINT');
  expect(await ended).toEqual({ status: 130, stderr: expect.stringContaining('2 messages in 2 frames') });
});

test('-c does not wait for a pipe to close', async () => {
  const { child, ended } = start('-c', '1', '-');
  child.stdin.write(bytes(KEEPALIVE));
  expect((await ended).status).toBe(0);
});

test('a cache that V8 refuses changes nothing', () => {
  const run = (...flags) =>
    execFileSync(process.execPath, [...flags, 'bin/srdissect.js', 'samples/labels.pcap'], { stdio: 'pipe' });
  expect(run('--no-lazy')).toEqual(run());
});
