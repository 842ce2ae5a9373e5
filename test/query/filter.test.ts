import { expect, test } from 'vitest';
import {
  ip,
  ip6,
  LIST,
  list,
  policy,
  preference,
  reach,
  request,
  requestId,
  sub,
  text,
  typeA,
  typeM,
  withdrawal,
} from '../support/bgp.js';
import { session } from '../support/packets.js';
import { cli } from '../support/run.js';

const named = (name) => sub(129, '00', text(name));
const CAPTURE = session([
  policy([preference(100), named('gold-1'), LIST], { color: 10, endpoint: '203.0.113.9' }),
  policy([preference(200), named('a\t"b"'), list(typeM(128, '10.0.0.1', '10.0.0.2'), typeA(99))], {
    routes: reach(2, 73, ip('192.0.2.1'), `c0 00000001 00000014${ip6(2)}`),
  }),
  withdrawal({ color: 30 }),
  [1, request(requestId(1), { color: 40 })],
]);

test.each([
  ['color == 20', [20]],
  ['color eq 0x1e', [30]],
  ['color != 20', [10, 30, 40]],
  ['color > 20 && color <= 40', [30, 40]],
  ['color lt 20 OR color ge 40', [10, 40]],
  ['color == 10 || color == 20 && request', [10]],
  ['(color == 10 || color == 40) and not request', [10]],
  ['color < 30 xor color > 10', [10, 30, 40]],
  ['color in {10, 30..39}', [10, 30]],
  ['color in {10 40}', [10, 40]],
  ['color not in {10..30}', [40]],
  ['request', [40]],
  ['color && !request', [10, 20, 30]],
  ['request == true', [40]],
  ['distinguisher == FF:FF:FF:FF', [40]],
  ['withdrawn', [30]],
  ['segment.type == "M"', [20]],
  ['segment.type == A', [10, 20]],
  ['segment.type != A', [20]],
  ['segment.type === A', [10]],
  ['segment.type all_ne M', [10]],
  ['segment.algorithm >= 128', [20]],
  ['segment.flags == "A"', [20]],
  ['srPolicy.preference != 100', [20]],
  ['endpoint == 203.0.113.0/28', [10]],
  ['endpoint == 203.0.113.0/29', []],
  ['endpoint == 2001:DB8:0::2', [20]],
  ['endpoint == ::/0', [20]],
  ['endpoint in {192.0.2.1..192.0.2.9, 2001:db8::/32}', [20, 30, 40]],
  ['color && src > dst', [40]],
  ['srPolicy.candidatePathName contains "gold"', [10]],
  ['srPolicy.candidatePathName contains "GOLD"', []],
  ['srPolicy.candidatePathName matches "^GOLD-\\d"', [10]],
  ['srPolicy.candidatePathName == "a\\t\\"b\\""', [20]],
  ['color && time >= "2026-01-01 00:00:00.009"', [30, 40]],
])('%s', async (filter, colors) => {
  const { stdout, status } = await cli(['-Y', filter, '-e', 'color', CAPTURE]);
  expect([status, stdout.split('\n').filter(Boolean).map(Number)]).toEqual([0, colors]);
});

test.each([
  ['color = 20', 7, 'write == to compare'],
  ['color == ', 10, 'expected a value'],
  ['(color == 1', 12, 'a closing )'],
  ['color == 1 color', 12, 'expected an operator'],
  ['frame > 1 && colr == 1', 14, 'did you mean color?'],
  ['weight == 1', 1, 'did you mean srPolicy.segmentLists.weight?'],
  ['color == red', 10, 'color is a number'],
  ['endpoint == 010.1', 13, 'is an address'],
  ['type == update', 9, 'did you mean UPDATE?'],
  ['file matches "("', 14, 'invalid regular expression'],
  ['constructor', 1, 'no field named constructor'],
  ['('.repeat(5000), 202, 'nested'],
])('%s is refused at column %i', async (filter, column, words) => {
  const { stderr, status } = await cli(['-Y', filter, CAPTURE]);
  expect(status).toBe(2);
  expect(stderr).toContain(`column ${column}: `);
  expect(stderr).toContain(words);
  expect(stderr.split('\n')[2]).toBe(`${' '.repeat(column + 1)}^`);
});

test('columns are tab-separated, repeats are joined, and a tab in a name stays in its column', async () => {
  const { stdout } = await cli([
    '-Y',
    'color == 20',
    '-e',
    'segment.type',
    '-e',
    'srPolicy.priority',
    '-e',
    'srPolicy.candidatePathName',
    CAPTURE,
  ]);
  expect(stdout).toBe('M,A\t\ta\\t"b"\n');
});

test.each([
  ['check', 'findings.id == standin-codepoint && color == 40', 'frame', '11\n'],
  ['policies', 'segment.type == M && state == active', 'color', '20\n'],
  ['requests', 'status == unanswered && srPolicy.requestParameters.requestId == 1', 'color', '40\n'],
])("%s takes its own names and its records'", async (command, filter, field, expected) => {
  expect((await cli([command, '-Y', filter, '-e', field, CAPTURE])).stdout).toBe(expected);
});

test('the names can be listed', async () =>
  expect((await cli(['--list-fields'])).stdout).toMatch(/^segment\.algorithm\tnumber\t/m));
