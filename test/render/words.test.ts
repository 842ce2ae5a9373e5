import { expect, test } from 'vitest';
import { cli, idsIn, json } from '../support/run.js';

const REQUEST = ['-Y', 'frame == 8', 'samples/request.pcap'];
const shown = async (...args) => (await cli(args)).stdout;

test('the summary tells rival paths apart', async () => {
  const path = 'color: 1, endpoint: 192.0.2.4';
  const script = `messages:
  - policy: { ${path}, distinguisher: 7, preference: 200, segmentLists: [[16004]] }
  - policy: { ${path}, distinguisher: 8, segmentLists: [[16004]] }
  - withdraw: { ${path}, distinguisher: 7 }`;
  const { raw } = await cli(['craft', '-', '-o', '-'], { stdin: script });
  expect((await shown('--summary', raw)).match(/\(.*\)/g)).toEqual([
    '(distinguisher 7, preference 200)',
    '(distinguisher 8, preference 100 by default)',
    '(distinguisher 7)',
  ]);
});

test("the summary tells a headend's reports apart", async () =>
  expect(await shown('--summary', 'samples/headend-disagrees.pcap')).toMatch(
    /reports color 200 .*\(distinguisher 1, preference 100\).*\n.*reports color 200 .*\(configuration, discriminator 300,/,
  ));

const crafted = async (message) => (await cli(['craft', '-', '-o', '-'], { stdin: `messages: [${message}]` })).raw;
const withPrefixSid = (igp, router, set) =>
  `{ ${igp}: { router: ${router}, prefixSids: [{ prefix: 192.0.2.2/32, index: 2, flags: [${set}] }] } }`;

test.each([
  [withPrefixSid('isis', '0000.0000.0002', 'E'), 'E  ignored, since P is clear'],
  [withPrefixSid('isis', '0000.0000.0002', 'P, E'), 'E  the hop before must swap'],
  [withPrefixSid('ospfv2', '192.0.2.2', 'NP, M'), 'NP  ignored, since M is set'],
  [
    '{ policy: { color: 1, endpoint: 192.0.2.4, bindingSid: { flags: [S] }, segmentLists: [[16004]] } }',
    'may not choose one',
  ],
  ['{ request: { color: 1, endpoint: 192.0.2.4, attributes: { routeTargets: [] } } }', 'Identifier of the controller'],
])('a meaning heeds what stands beside it: %s', async (message, words) =>
  expect(await shown(await crafted(message))).toContain(words),
);

test('the pointer into a filter fits the screen and its characters', async () => {
  const filter = `srPolicy.policyName == "東京" && ${'color == 1 && '.repeat(3)}colr == 1 && ${'color == 1 && '.repeat(5)}bgp`;
  const [text, caret] = (await cli(['--ascii', '-Y', filter, 'x'], { env: { COLUMNS: '60' } })).stderr
    .split('\n')
    .slice(-3);
  expect([text.length, text.slice(caret.indexOf('^')).slice(0, 4)]).toEqual([60, 'colr']);
});

test('the default tree has one note that names every stand-in', async () => {
  const notes = (await shown(...REQUEST)).match(/.*standin-codepoint.*/g);
  expect(notes).toHaveLength(1);
  expect(notes[0].match(/\d+ for request\.\w+/g)).toHaveLength(6);
  expect((await shown('-V', ...REQUEST)).match(/standin-codepoint/g)).toHaveLength(7);
  expect(idsIn(await json(...REQUEST))).toEqual(Array(7).fill('standin-codepoint'));
});

test('the note says which stand-in was moved', async () => {
  expect(await shown('--codepoint', 'request.metric=102', ...REQUEST)).toContain(' your 102 for request.metric');
});

test('the Route Target of a request names its controller', async () => {
  expect(await shown(...REQUEST)).toContain('Route Target: 192.0.2.1:0  the controller that is asked');
  expect(await shown('--no-requests', ...REQUEST)).toContain('Route Target: 192.0.2.1:0  the intended headend');
});

test('so it does when it comes before the NLRI', async () => {
  const target = 'c010080102c00002010000';
  const reach = '800e1600014904c000020200' + '60ffffffff00000064c0000204';
  expect(await shown('--as', 'attributes', target + reach)).toContain('the controller that is asked');
});

test('a clear flag says what that means', async () => {
  const tree = await shown('-V', 'samples/srv6.pcap', 'samples/network.pcap', 'samples/labels.pcap');
  expect(tree).toContain('V: 0  verification is not asked for');
  expect(tree).toContain('F: 0  for IPv4 traffic');
  expect(tree).toContain('B: 0  ignored: it does not apply to this type');
});
