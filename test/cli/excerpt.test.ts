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

test('a long stream whose segments never start with a message gives a small excerpt', async () => {
  const flow = new Flow();
  const start = flow.establish();
  const stream = hex(Array.from({ length: 400 }, (_, index) => colored(index)));
  const frames = [...start, ...stream.match(/.{1,62}/g).map((part) => flow.send(0, part))];
  expect((await kept(frames, '-Y', 'color == 399')).length).toBeLessThan(12);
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
  for (const content of [input, bytes(SECTION, interfaceBlock(1))]) {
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
