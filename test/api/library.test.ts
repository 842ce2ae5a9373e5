import { readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import * as library from '../../src/api/index.js';
import { bytes, KEEPALIVE, policy, request } from '../support/bgp.js';
import { session } from '../support/packets.js';
import { ERO, lsp, pcepSession, pcRpt, symbolicName, UP } from '../support/pcep.js';
import { cli, json } from '../support/run.js';

async function all(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

const NETWORK = ['samples/flex-algo-policies.pcap', 'samples/flex-algo-isis.pcap'];

describe('a function gives what its command prints', () => {
  test.each([
    ['readRecords', [], 'samples/faults.pcap', 'ip.src == 192.0.2.1 && color > 20'],
    ['readFindings', ['check'], [...NETWORK, 'samples/faults.pcap'], 'severity == error'],
    ['readPolicies', ['policies'], 'samples/faults.pcap', 'tcp.dstport == 179 && color < 40'],
    ['readPolicyChanges', ['policies', '--history'], 'samples/faults.pcap', 'color == 30'],
    ['readColoredRoutes', ['policies', '--routes'], 'samples/evpn.pcap', 'ip && routeType == 2'],
    ['readRequests', ['requests'], ['samples/request.pcap', 'samples/request-walk.pcap'], 'file contains walk'],
    ['readTopology', ['topology'], NETWORK, 'name == B'],
  ])('%s', async (name, command, input, filter) => {
    const { [name]: read } = library;
    const [whole, chosen] = [await all(read(input)), await all(read(input, { filter }))];
    expect(whole).toStrictEqual(await json(...command, ...[input].flat()));
    expect(chosen).toStrictEqual(await json(...command, '-Y', filter, ...[input].flat()));
    expect(chosen.length).toBeGreaterThan(0);
    expect(chosen.length).toBeLessThan(whole.length);
  });

  test('readUncoloredPaths', async () => {
    const input = pcepSession([pcRpt(lsp(1, UP, symbolicName('plain')), ERO)]);
    const paths = await all(library.readUncoloredPaths(input));
    expect(paths).not.toEqual([]);
    expect(paths).toStrictEqual(await json('policies', '--uncolored', input));
  });

  test('at a frame', async () => {
    const policies = await all(library.readPolicies('samples/faults.pcap', { at: 9 }));
    expect(policies.map(({ color }) => color)).toEqual([10, 20]);
  });

  test('craft', () => {
    expect(Buffer.from(library.craft(readFileSync('samples/faults.yaml', 'utf8')))).toEqual(
      readFileSync('samples/faults.pcap'),
    );
    expect(Buffer.from(library.craft('messages: [keepalive]', { hex: true })).toString()).toContain(KEEPALIVE);
  });

  test('explain, listFields, makeExcerpt and makePage', async () => {
    expect(library.explain('M')).toBe((await cli(['explain', 'M'])).stdout);
    expect(library.listFields('Policy').map(({ name }) => name)).toEqual(
      (await cli(['policies', '--list-fields'])).stdout.match(/^\S+/gm),
    );
    const [input, filter] = ['samples/faults.pcap', 'color == 30'];
    expect(await library.makeExcerpt(input, { filter })).toEqual((await cli(['-w', '-', '-Y', filter, input])).raw);
    expect(await library.makeExcerpt(input, { of: 'findings' })).toEqual((await cli(['check', '-w', '-', input])).raw);
    expect(await library.makePage(input, { filter })).toBe((await cli(['--html', '-', '-Y', filter, input])).stdout);
    expect(await library.makeExcerpt(input, { filter: 'color == 1' })).toBeUndefined();
  });
});

test('what a command says on standard error goes to onRemark', async () => {
  const remarks = [];
  await all(library.readPolicies(session([policy(), request('')]), { onRemark: (each) => remarks.push(each) }));
  expect(remarks).toEqual([expect.stringContaining('took no part in path selection')]);
});

test('an input that is cut short throws after all that could be read', async () => {
  const whole = session([policy(), KEEPALIVE]);
  const policies = library.readPolicies(whole.subarray(0, -3));
  expect((await policies.next()).value.color).toBe(100);
  await expect(policies.next()).rejects.toThrow(library.InputError);
});

test('a stream is closed when the consumer leaves', async () => {
  let isClosed = false;
  async function* endless() {
    try {
      for (;;) yield bytes(policy('', { attributes: '' }).repeat(100));
    } finally {
      isClosed = true;
    }
  }
  for await (const _finding of library.readFindings(endless())) break;
  expect(isClosed).toBe(true);
});

test('a mistake throws an error of its own class, which names it', async () => {
  await expect(all(library.readRecords(bytes(KEEPALIVE), { filter: 'type == 4 && colour' }))).rejects.toMatchObject({
    name: 'FilterError',
    column: 13,
    message: expect.stringContaining('did you mean color?'),
  });
  expect(() => library.craft('messages:\n  - policy: { color: red }')).toThrow(/^line 2: messages\[0\]\.policy\.\w+ /);
  expect(() => library.craft('')).toThrow(library.CraftError);
  expect(() => library.explain('nothing at all')).toThrow(library.TopicError);
  await expect(all(library.readPolicies(bytes(KEEPALIVE), { at: '3' }))).rejects.toThrow('at must be a whole number');
});

test('an unknown option gets one warning, and the call goes on', async () => {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  for (const _round of [1, 2])
    expect(await all(library.readRecords(bytes(KEEPALIVE), { fliter: 'x' }))).toHaveLength(1);
  library.decodeMessage(bytes(KEEPALIVE), { filter: 'bgp', raw: true });
  expect(warn.mock.calls.map(([message]) => message)).toEqual([
    'readRecords ignores the option fliter; did you mean filter?',
    expect.stringContaining('decodeMessage ignores the option filter; it takes codepoints,'),
  ]);
  warn.mockRestore();
});

test('the bundles load only what the package depends on', () => {
  const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  const code = readdirSync('dist')
    .filter((name) => /\.c?js$/.test(name))
    .map((name) => readFileSync(join('dist', name), 'utf8'))
    .join('\n');
  const loads =
    /(?:^(?:import|export|\}).* from |import\(|url\)\(|require\d*\()"(?!node:|srdissect|\.)([\w.-]+)[\w/.-]*"/gm;
  const loaded = [...new Set([...code.matchAll(loads)].map(([, name]) => name))].filter((name) => !isBuiltin(name));
  expect(loaded).toEqual(expect.arrayContaining(['pcap-parser', 'yaml']));
  expect(loaded.filter((name) => !(name in dependencies))).toEqual([]);
});
