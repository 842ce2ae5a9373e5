import stringWidth from 'string-width';
import { expect, test } from 'vitest';
import { wrapPhrases } from '../../src/render/wrap.js';
import { cli } from '../support/run.js';

const FAULTS = ['-Y', 'color == 50', 'samples/faults.pcap'];
const longest = (text) => Math.max(...text.split('\n').map((line) => line.length));

async function captureNamed(name) {
  const policy = { color: 1, endpoint: '192.0.2.4', candidatePathName: name, segmentLists: [[16004]] };
  return (await cli(['craft', '-', '-o', '-'], { stdin: `messages:\n  - policy: ${JSON.stringify(policy)}` })).raw;
}

test('each stream fits its own terminal, and COLUMNS overrules both', async () => {
  const piped = await cli(FAULTS);
  const narrowOutput = await cli(FAULTS, { columns: { stdout: 60 } });
  expect(longest(narrowOutput.stdout)).toBeLessThanOrEqual(60);
  expect(narrowOutput.stderr).toBe(piped.stderr);
  const narrowErrors = await cli(FAULTS, { columns: { stderr: 60 } });
  expect(longest(narrowErrors.stderr)).toBeLessThanOrEqual(60);
  expect(narrowErrors.stdout).toBe(piped.stdout);
  expect(await cli(FAULTS, { columns: { stdout: 60, stderr: 60 }, env: { COLUMNS: '200' } })).toEqual(piped);
});

test.each(['', '0', '-5', 'wide', '60.5', '0x40', '60 columns'])('COLUMNS=%j is ignored', async (COLUMNS) => {
  expect(await cli(FAULTS, { env: { COLUMNS } })).toEqual(await cli(FAULTS));
});

test.each([
  ['-Vx', ...FAULTS],
  ['policies', ...FAULTS],
  ['explain', 'segment-types'],
])('%s takes any number of columns', async (...args) => {
  const at = async (COLUMNS) => (await cli(args, { env: { COLUMNS } })).stdout;
  expect(await at('1')).toBe(await at('40'));
  expect(await at('9'.repeat(400))).toBe(await at('500'));
});

test.each([
  [{}, false],
  [{ LANG: 'C' }, true],
  [{ LANG: 'de_DE.ISO-8859-1' }, true],
  [{ LANG: 'en_US.utf8' }, false],
  [{ LANG: 'C', LC_CTYPE: 'UTF-8' }, false],
  [{ LC_ALL: 'POSIX', LC_CTYPE: 'C.UTF-8' }, true],
  [{ LC_ALL: '', LC_CTYPE: '', LANG: 'C.UTF-8' }, false],
])('the locale %j asks for ASCII: %s', async (env, isAscii) => {
  expect((await cli(FAULTS, { env })).stdout).toContain(isAscii ? '|- ORIGIN' : '├─ ORIGIN');
});

test.each([['--json'], ['-e', 'srPolicy.candidatePathName']])('%s is the same on every screen', async (...options) => {
  const args = [...options, await captureNamed(`${'東京 '.repeat(30)}→`)];
  const { stdout } = await cli([...args, '--ascii'], { env: { COLUMNS: '60' } });
  expect(stdout).toContain('東京');
  expect(stdout).toBe((await cli(args)).stdout);
});

test('wide characters take two columns', async () => {
  const capture = await captureNamed('東京'.repeat(30));
  const at60 = async (...args) => (await cli([...args, capture], { env: { COLUMNS: '60' } })).stdout;
  const rows = (await at60('policies')).split('\n').filter((line) => line.startsWith('│'));
  expect(new Set(rows.map((row) => stringWidth(row)))).toEqual(new Set([60]));
  const tree = await at60();
  expect(tree.split('\n').filter((line) => stringWidth(line) > 60)).toEqual([]);
  expect(tree.match(/東/g)).toHaveLength(30);
});

test.each([[[]], [['policies']]])('in ASCII, %j shows a name from the capture as escapes', async (command) => {
  const { stdout } = await cli([...command, '--ascii', await captureNamed('Zü→µ😀')]);
  expect(stdout).toContain('"Z\\u00fc\\u2192\\u00b5\\ud83d\\ude00"');
});

test('wrapped lines keep the lines of the tree', async () => {
  expect((await cli(FAULTS, { env: { COLUMNS: '60' } })).stdout).toContain(`
      └─ Type M
         │  IPv4 adjacency with algorithm (type N in the
         │  older draft)
         ├─ Flags: 0x40
         │  ├─ A  the algorithm field is in use
         │  └─ ⚠ a SID is present but S is clear
         │       [segment-s-flag, RFC 9831 §2.10]
`);
});

test.each([
  ['00112233445566', ['0011223344', '5566']],
  ['2001:db8:aaaa::1', ['2001:db8:', 'aaaa::1']],
  ['abcdefg\\u6771', ['abcdefg', '\\u6771']],
  ['policy  x y z', ['policy', 'x y z']],
])('%s is cut where it hurts least', (text, lines) => {
  expect(wrapPhrases(text, 11)).toEqual(lines);
});
