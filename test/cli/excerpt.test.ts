import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { pcapngParser } from '../../src/capture/pcapng.js';
import { bytes, hex, KEEPALIVE, LIST, policy } from '../support/bgp.js';
import { Flow, interfaceBlock, ipv4, pcap, SECTION, START, session } from '../support/packets.js';
import { cli, json, saved, scratch } from '../support/run.js';

const colored = (color) => policy(LIST, { color });

/** The numbers of the frames that -w keeps, told by their times, after checking their bytes. */
async function kept(frames, ...args) {
  const numbers = [];
  const parser = pcapngParser((frame, _length, _link, { seconds, nanoseconds }) => {
    const index = (seconds - START) * 1000 + nanoseconds / 1e6;
    expect(frame.toString('hex')).toBe(frames[index]);
    numbers.push(index + 1);
  });
  parser.write((await cli([...args, '-w', '-', pcap(frames)])).raw);
  parser.end();
  return numbers;
}

test('the handshake and the OPENs of its own connection come with a message', async () => {
  const [one, other] = [new Flow(), new Flow({ ports: [40001, 179] })];
  const frames = [
    ...one.establish(),
    ...other.establish(),
    one.send(0, colored(1)),
    other.send(0, colored(2)),
    other.send(1),
  ];
  expect(await kept(frames, '-Y', 'color == 2')).toEqual([8, 9, 10, 11, 12, 16]);
  expect(await kept(frames, '-Y', 'frame == 4')).toEqual([1, 2, 3, 4, 5]);
  expect(await kept(frames, 'policies', '-Y', 'color == 1')).toEqual([1, 2, 3, 4, 5, 15]);
});

test('every segment of a message is kept, in the order of the capture, and no retransmission', async () => {
  const flow = new Flow();
  const start = [...flow.establish(), flow.send(0, colored(1))];
  const [first, second, third] = colored(2)
    .match(/.{1,80}/g)
    .map((part) => flow.send(0, part));
  const frames = [...start, first, third, first, second, flow.send(0, colored(3))];
  expect(await kept(frames, '-Y', 'color == 2')).toEqual([1, 2, 3, 4, 5, 9, 10, 12]);
});

test('every fragment of a packet is kept', async () => {
  const flow = new Flow();
  const start = flow.establish();
  const segment = flow.send(0, colored(1)).slice(40);
  const pieces = [
    ipv4(6, segment.slice(96), { fragment: 6, id: 9 }),
    ipv4(6, segment.slice(0, 96), { fragment: 0x2000, id: 9 }),
  ];
  expect(await kept([...start, ...pieces, flow.send(0, KEEPALIVE)], '-Y', 'color')).toEqual([1, 2, 3, 4, 5, 8, 9]);
});

test('a message that the capture cut off has its frames too', async () => {
  const flow = new Flow();
  const frames = [...flow.establish(), flow.send(0, colored(1).slice(0, 60)), flow.send(0, colored(1).slice(60, 90))];
  expect(await kept(frames, 'check')).toEqual([1, 2, 3, 4, 5, 8, 9]);
});

test('in a burst, an excerpt goes back to a frame that starts with a message, and says so', async () => {
  const flow = new Flow();
  const start = flow.establish();
  const stream = hex(Array.from({ length: 400 }, (_, index) => colored(index)));
  const frames = [...start, ...stream.match(/.{1,62}/g).map((part) => flow.send(0, part))];
  expect((await kept(frames, '-Y', 'color == 399')).length).toBeLessThan(100);
  expect((await cli(['-w', '-', '-Y', 'color == 398', pcap(frames)])).stderr).toMatch(
    /\d+ earlier frames with other messages/,
  );
});

test('check puts on its frame a finding that only a later input gives', async () => {
  const inputs = ['samples/flex-algo-policies.pcap', 'samples/flex-algo-isis.pcap'];
  expect(await json('check', inputs[0])).toEqual([]);
  expect((await cli(['check', '-w', '-', ...inputs])).stdout).toContain(
    'srdissect warning node-not-in-algorithm (UPDATE',
  );
});

test('it prints nothing unless asked to, and replaces only an excerpt', async () => {
  const [input, path] = [session([policy()]), join(scratch, 'out.pcapng')];
  expect(await cli(['-w', path, input])).toMatchObject({
    stdout: '',
    stderr: expect.stringContaining('wrote 8 frames'),
  });
  expect((await cli(['-w', path, '-Y', 'color', '-e', 'color', input])).stdout).toBe('100\n');
  expect((await cli(['-w', path, '-r', path])).stderr).toContain('is an input');
  const foreign = bytes(SECTION, interfaceBlock(1));
  for (const content of [input, foreign, Buffer.concat([readFileSync(path), foreign])]) {
    const capture = saved(content);
    expect(await cli(['-w', capture, input])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('left as it is'),
    });
    expect(readFileSync(capture)).toEqual(content);
  }
});

test.each([
  [['-Y', 'color == 1', session([policy()])], 0, 'would be empty'],
  [[bytes(policy())], 2, '1 message came in no captured frame'],
  [[], 2, 'name an input too'],
])('with nothing to write it says why: %#', async (args, status, words) => {
  const path = join(scratch, 'none.pcapng');
  expect(await cli(['-w', path, ...args])).toMatchObject({ status, stderr: expect.stringContaining(words) });
  expect(existsSync(path)).toBe(false);
});

test('standard output takes the capture alone, and never on a terminal', async () => {
  expect((await cli(['-w', '-', '--json', 'samples/faults.pcap'])).stderr).toContain('nothing else can be printed');
  expect((await cli(['-w', '-', 'samples/faults.pcap'], { isTty: true })).stderr).toContain('garble');
});

test.each([
  ['requests', 'samples/request.pcap', 'status'],
  ['policies', 'samples/gobgpd.pcap', 'state'],
  ['check', 'samples/headend-disagrees.pcap', 'id'],
])('the excerpt of %s on %s gives the same answer', async (command, input, column) => {
  const answer = ['-Y', command === 'check' ? 'id == headend-disagrees' : '', '-e', column];
  const excerpt = (await cli([command, ...answer.slice(0, 2), '-w', '-', input])).raw;
  const { stdout } = await cli([command, ...answer, input]);
  expect([stdout === '', (await cli([command, ...answer, excerpt])).stdout]).toEqual([false, stdout]);
});

test('from a pipe, it names the cited frames that it lacks', async () => {
  const { stderr } = await cli(['policies', '-w', '-', '-'], { stdin: readFileSync('samples/gobgpd.pcap') });
  expect(stderr).toMatch(/lacks \d+ frames? that the lines cite \(.*58/);
});

test('it is written although the reader of the output leaves', async () => {
  const [input, path] = [saved(session(Array(3000).fill(policy()))), join(scratch, 'headed.pcapng')];
  execSync(`node bin/srdissect.js -V -w ${path} ${input} | head -1`, { stdio: 'pipe' });
  expect(await json('-Y', 'color', '-e', 'frame', path)).toHaveLength(3000);
});
