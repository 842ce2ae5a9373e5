import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { bytes, KEEPALIVE, policy } from '../support/bgp.js';
import { Flow, pcap } from '../support/packets.js';
import { saved, scratch } from '../support/run.js';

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

test('the command starts from its cache, and runs as well if that is damaged', () => {
  const copy = mkdtempSync(join(scratch, 'copy-'));
  for (const name of ['bin', 'dist']) cpSync(name, join(copy, name), { recursive: true });
  symlinkSync(resolve('node_modules'), join(copy, 'node_modules'));
  const node = (...args) => execFileSync(process.execPath, args, { cwd: copy, encoding: 'utf8', stdio: 'pipe' });
  const run = () => [
    node('-p', "require('./bin/load.js').load().isCached"),
    node('bin/srdissect.js', resolve('samples/labels.pcap')),
  ];
  const [isCached, output] = run();
  const cache = join(copy, 'dist/cli.cjs.cache');
  writeFileSync(cache, readFileSync(cache).fill(0, 200_000, 204_096));
  expect([isCached, ...run()]).toEqual(['true\n', 'false\n', output]);
});

test('the readable script of SRDISSECT_DEBUG gives the same output', () => {
  const run = (SRDISSECT_DEBUG) =>
    execFileSync(process.execPath, ['bin/srdissect.js', 'policies', 'samples/labels.pcap'], {
      encoding: 'utf8',
      stdio: 'pipe',
      env: { ...process.env, SRDISSECT_DEBUG },
    });
  expect([run(''), run('1')]).toEqual([expect.stringContaining('Headend 192.0.2.2'), run('')]);
});
