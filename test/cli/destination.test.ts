import { spawnSync } from 'node:child_process';
import { closeSync, linkSync, lstatSync, openSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { bytes, KEEPALIVE, policy } from '../support/bgp.js';
import { SECTION, session } from '../support/packets.js';
import { cli, saved, scratch } from '../support/run.js';

const CAPTURE = saved(session([policy()]));
const SCRIPT = 'samples/faults.yaml';
const COMMANDS = {
  page: (path) => ['--html', path, CAPTURE],
  pcap: (path) => ['craft', SCRIPT, '-o', path],
  hex: (path) => ['craft', SCRIPT, '--hex', '-o', path],
};
const CONTENTS = {
  page: '<!DOCTYPE html>\n<p>old</p>',
  pcap: session([]),
  hex: `${KEEPALIVE}\n`,
  pcapng: bytes(SECTION),
  'compressed pcap': gzipSync(session([])),
  'BGP stream': bytes(KEEPALIVE),
  'list of numbers': '10\n11\n',
  YAML: readFileSync(SCRIPT),
  log: `${KEEPALIVE}\nJan 1 r1 bgpd: sent\n`,
};

describe.each(Object.entries(COMMANDS))('a %s', (kind, writing) => {
  test.each(Object.keys(CONTENTS).filter((other) => other !== kind))('does not replace a %s', async (other) => {
    const path = saved(CONTENTS[other]);
    expect(await cli(writing(path))).toMatchObject({ status: 2, stderr: expect.stringMatching(/^[^\n]* holds .*\n$/) });
    expect(readFileSync(path)).toEqual(Buffer.from(CONTENTS[other]));
  });

  test('replaces its own kind, an empty file and its earlier self', async () => {
    const { raw } = await cli(writing('-'));
    for (const path of [saved(CONTENTS[kind]), saved(''), saved(raw)]) {
      expect((await cli(writing(path))).status).toBe(0);
      expect(readFileSync(path).equals(raw)).toBe(true);
    }
  });

  test('goes through a link, whether or not its file exists yet', async () => {
    const [link, target] = ['link', 'target'].map((name) => join(scratch, `${kind}-${name}`));
    symlinkSync(target, link);
    for (const _run of ['first', 'second']) {
      expect((await cli(writing(link))).status).toBe(0);
      expect([lstatSync(link).isSymbolicLink(), lstatSync(target).size > 0]).toEqual([true, true]);
    }
  });

  test('goes to a device, but not to a directory', async () => {
    expect((await cli(writing('/dev/null'))).status).toBe(0);
    expect(await cli(writing(scratch))).toMatchObject({ status: 2, stderr: expect.stringContaining('is a directory') });
  });

  test('does not replace the code point file, though it is empty', async () => {
    const path = saved('');
    expect((await cli(['--codepoints', path, ...writing(path)])).stderr).toContain('is an input');
  });
});

test.each([symlinkSync, linkSync])('an input is known under another name: %o', async (link) => {
  const input = saved(`<html>\n${KEEPALIVE}\n`);
  link(input, `${input}.html`);
  expect((await cli(['--html', `${input}.html`, input])).stderr).toContain('is an input');
});

test('a file on standard input is an input', () => {
  const path = saved(`<html>\n${KEEPALIVE}\n`);
  const input = openSync(path, 'r');
  const { status, stderr } = spawnSync(process.execPath, ['bin/srdissect.js', '--html', path, '-'], {
    stdio: [input, 'pipe', 'pipe'],
    encoding: 'utf8',
  });
  closeSync(input);
  expect([status, stderr]).toEqual([2, expect.stringContaining('is an input')]);
});

test('a page does not replace a capture that is still empty', async () =>
  expect((await cli(COMMANDS.page(saved('', 'bgp.pcap1')))).stderr).toContain('is named like a capture'));
