import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { listFields } from '../../src/api/index.js';
import { COMMANDS } from '../../src/cli/options.js';
import { MAIN_FIELDS } from '../../src/query/main-fields.js';
import { cli, scratch } from '../support/run.js';

const SAMPLE = 'samples/faults.pcap';

test('no arguments and help print the usage', async () => {
  const { stdout } = await cli(['--help']);
  expect(await cli([])).toMatchObject({ stdout, status: 2 });
  expect(await cli(['help'])).toMatchObject({ stdout, status: 0 });
  expect((await cli(['help', 'check'])).stdout).toBe((await cli(['check', '-h'])).stdout);
  expect((await cli(['help', 'srgb'])).stderr).toContain('srdissect explain srgb');
});

const OTHERS = Object.keys(COMMANDS).filter((name) => !['dissect', 'help'].includes(name));
test.each(OTHERS)('the help of %s speaks only of itself, and fits', async (command) => {
  const { stdout } = await cli([command, '--help'], { env: { COLUMNS: '60' } });
  expect(new Set(stdout.match(/(?<=srdissect )\w+/g))).toEqual(new Set([command]));
  expect(stdout.match(/\b(check|craft)\b/g)?.filter((word) => word !== command) ?? []).toEqual([]);
  expect(stdout.split('\n').filter(({ length }) => length > 60)).toEqual([]);
});

test.each([
  [['chekc', SAMPLE], /^srdissect: chekc: no such file.*did you mean check\?\n$/],
  [['--csv', '-eframe', SAMPLE, 'gone.pcap', scratch], /gone.pcap: no such file.*\n.*it is a directory\n$/],
])('inputs are checked before any is read: %j', async (args, words) =>
  expect(await cli(args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(words) }),
);

describe('--list-fields', () => {
  test.each(Object.keys(MAIN_FIELDS))('starts with the names that matter for a %s', (kind) => {
    const main = Object.keys(MAIN_FIELDS[kind]);
    expect(
      listFields(kind)
        .slice(0, main.length)
        .map(({ name }) => name),
    ).toEqual(main);
  });

  test('gives a terminal thirty, and a pipe all', async () => {
    const { stdout, stderr } = await cli(['--list-fields'], { isTty: true });
    expect(stdout.trimEnd().split('\n')).toHaveLength(30);
    expect(stderr).toContain('a pipe gets all');
    expect((await cli(['--list-fields'])).stdout).toContain('\nsrPolicy.segmentLists.weight\tnumber\t');
  });
});

test.each([
  ['pol', 'policies'],
  ['policies --hi', '--history'],
  ['check --hi', ''],
  ['check -e sev', 'severity'],
  ['-e srPolicy.bindingSid.l', 'srPolicy.bindingSid.label'],
  ['--as su', 'sub-tlvs'],
  ['explain label-uns', 'label-unshifted'],
  ['check sam', ''],
])('in bash, Tab after "%s" offers "%s"', (typed, expected) => {
  const script = `srdissect() { node bin/srdissect.js "$@"; }; eval "$(srdissect completion)"
    COMP_WORDS=(srdissect ${typed}); COMP_CWORD=$((\${#COMP_WORDS[@]} - 1))
    _srdissect_yargs_completions; printf %s "\${COMPREPLY[*]}"`;
  expect(execFileSync('bash', ['-c', script], { encoding: 'utf8', env: { ...process.env, SHELL: 'bash' } })).toBe(
    expected,
  );
});
