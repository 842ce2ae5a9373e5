import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import {
  bytes,
  KEEPALIVE,
  LIST,
  list,
  notification,
  policy,
  request,
  sized,
  sub,
  text,
  typeM,
} from '../support/bgp.js';
import { frames, linkTo3, lsp, tlv } from '../support/igp.js';
import { session } from '../support/packets.js';
import { cli, json, lines, saved, scratch } from '../support/run.js';

const CAPTURE = saved(session([policy()]));

test.each([
  [[], 'name an input'],
  [['--jsno', CAPTURE], 'unknown option --jsno; did you mean --json?'],
  ...['constructor', 'toString', '__proto__', 'hasOwnProperty', '$0'].flatMap((name) => [
    [[`--${name}`, CAPTURE], `unknown option --${name};`],
    [['check', `--${name}=1`, CAPTURE], `unknown option --${name};`],
    [['explain', name], `no topic named ${name}`],
    [['-e', name, CAPTURE], `no field named ${name}`],
    [['--codepoint', `${name}=1`, CAPTURE], `no code point named ${name}`],
    [['--codepoints', Buffer.from(`${name}: 1`), CAPTURE], `no code point named ${name}`],
    [['craft', '--hex', Buffer.from(`messages:\n  - ${name}: 1`)], 'must have one of the keys'],
    [['craft', '--hex', Buffer.from(`messages:\n  - policy: { color: 1, endpoint: 192.0.2.4, ${name}: 1 }`)], name],
  ]),
  [['--json=yes', CAPTURE], '--json takes no value'],
  [['chek', CAPTURE], 'did you mean check?'],
  [['--color', '100', CAPTURE], "-Y 'color == 100'"],
  [['--as-size', '3', CAPTURE], 'auto, 2 or 4'],
  [['-c', 'x', CAPTURE], 'a whole number'],
  [[CAPTURE, '-Y'], '-Y needs a value'],
  [['--at', '9', CAPTURE], '--at belongs to srdissect policies'],
  [['--summary', '--json', CAPTURE], 'cannot be used together'],
  [['-e', 'colour', CAPTURE], 'did you mean color?'],
  [['--codepoint', 'segment.L', CAPTURE], 'takes NAME=N'],
  [['--codepoint', 'request.metrc=9', CAPTURE], 'did you mean request.metric?'],
  [['--codepoint', 'request.metric=128', CAPTURE], 'from 0 to 127'],
  [['--codepoint', 'segment.L=40', '--codepoint', 'segment.M=40', CAPTURE], 'cannot both have code 40'],
  [['--html', CAPTURE], 'name an input too'],
  [['--html', CAPTURE, CAPTURE], 'is an input'],
  [['craft', CAPTURE], 'with -o'],
])('wrong usage %# has status 2 and says: %2$s', async (args, words) => {
  expect(await cli(args)).toMatchObject({ status: 2, stderr: expect.stringContaining(words) });
});

test('--help has examples, for each command its own', async () => {
  expect((await cli(['--help'])).stdout).toMatch(/srdissect check <input\.\.\.>[\s\S]*--filter[\s\S]*Examples:/);
  expect((await cli(['policies', '-h'])).stdout).toMatch(/--history[\s\S]*srdissect policies --at/);
  expect((await cli(['--version'])).stdout).toMatch(/^srdissect \d+\.\d+\.\d+\n$/);
});

test.each([
  [{ isTty: true }, [], true],
  [{ isTty: false }, [], false],
  [{ isTty: true, env: { NO_COLOR: '1' } }, [], false],
  [{ env: { NO_COLOR: '1' } }, ['--color', 'always'], true],
  [{ isTty: true }, ['--color', 'never'], false],
])('color with %j and %j is %s', async (terminal, options, isColored) => {
  expect((await cli([...options, CAPTURE], terminal)).stdout.includes('\u001b[')).toBe(isColored);
});

test('-c counts what the filter lets through, and the totals go to standard error', async () => {
  const { stdout, stderr } = await cli(['--summary', '-c', '1', '-Y', 'type == KEEPALIVE', CAPTURE]);
  expect(stdout).toBe('    6  00:00:00.005000  192.0.2.1 → 192.0.2.2  KEEPALIVE\n');
  expect(stderr).toBe('srdissect: 3 messages in 6 frames (2 OPEN, 1 KEEPALIVE); 0 errors, 0 warnings, 0 notes\n');
});

test('-x keeps the bytes in wire order, also those that a brief tree has no line for', async () => {
  const { stdout } = await cli(['-x', bytes(policy())]);
  const column = stdout.split('\n').slice(2);
  expect(column.map((line) => line.slice(0, 23).replaceAll(' ', '')).join('')).toBe(policy());
});

test('-x shows every byte once, and with --json adds raw; -V adds the tree', async () => {
  const { stdout } = await cli(['-V', '-x', bytes(policy())]);
  expect(
    stdout
      .split('\n')
      .slice(2)
      .map((line) => line.slice(6, 29).replaceAll(' ', ''))
      .join(''),
  ).toBe(policy());
  expect(await json('-V', '-x', bytes(KEEPALIVE))).toMatchObject([
    {
      raw: KEEPALIVE,
      tree: {
        children: [{ label: 'Marker' }, { label: 'Length', offset: 16, length: 2, value: '19' }, { label: 'Type' }],
      },
    },
  ]);
});

test('a request is marked in its headline and at its distinguisher', async () => {
  expect((await cli([bytes(request(LIST))])).stdout).toMatch(
    /^UPDATE {2}REQUEST[\s\S]*Distinguisher: FF:FF:FF:FF {2}REQUEST/m,
  );
});

test.each([
  ['YAML', 'segment.L: 21 # ours\n'],
  ['nested YAML', 'segment:\n  L: 0x15\n'],
  ['JSON', '{"segment.L": 21}'],
  ['NAME=N', '# lab\r\nsegment.L = 21\r\n'],
  ['UTF-16', Buffer.from('\ufeffsegment.L=21', 'utf16le')],
])('a code point file in %s, which an option overrules', async (_name, content) => {
  const typeOf = async (...options) =>
    (
      await json(
        '--codepoints',
        Buffer.from(content),
        ...options,
        bytes(policy(list(typeM(0, '10.0.0.1', '10.0.0.2')))),
      )
    )[0].srPolicy.segmentLists[0].segments[0].type;
  expect([await typeOf(), await typeOf('--codepoint', 'segment.L=20')]).toEqual(['L', 'M']);
});

describe('text from a capture stays text', () => {
  const NAME = 'a\u001b[2J\u0007\r\n\t\u009b\u007f\u202e"z';
  const inputs = [
    frames(lsp(2, [tlv(137, text(NAME)), linkTo3()])),
    session([
      policy([sub(129, '00', text(NAME)), sub(130, '00', text(NAME)), list(typeM(128, '10.0.23.2', '10.0.23.3'))]),
      notification(6, 2, sized(1, text(NAME))),
    ]),
  ].map((input, index) => saved(input, `${index}\u009b.pcap`));

  test.each([
    [[]],
    [['-Vx']],
    [['--summary']],
    [['--json', '-V']],
    [['-e', 'srPolicy.policyName']],
    [['check']],
    [['policies']],
    [['policies', '--json']],
  ])('with %j', async (options) => {
    const { stdout, stderr } = await cli([...options, ...inputs]);
    expect(stdout).toContain('\\u009b');
    expect(stdout + stderr).not.toMatch(/[^\P{Cc}\n]|\u202e/u);
  });

  test('while JSON still gives the name itself', async () =>
    expect(lines((await cli(['--json', inputs[0]])).stdout)[0].advertisements[0].hostname).toBe(NAME));
});

test('a page that would be too large asks for a filter, and is not written', async () => {
  const path = `${scratch}/large.html`;
  expect(await cli(['--html', path, bytes(KEEPALIVE.repeat(20_001))])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('-Y'),
  });
  expect(existsSync(path)).toBe(false);
});

test('--html says so when there is nothing to write', async () => {
  const path = `${scratch}/empty.html`;
  const { stderr } = await cli(['--html', path, '-Y', 'color == 1', bytes(KEEPALIVE)]);
  expect([stderr, existsSync(path)]).toEqual([expect.stringContaining('empty.html was not written'), false]);
});
