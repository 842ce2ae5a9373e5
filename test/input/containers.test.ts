import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { bytes, hex, int, KEEPALIVE, LIST, open, policy, SR_FAMILIES, sizeOf, text } from '../support/bgp.js';
import {
  block,
  bmp,
  bmpPeer,
  ethernet,
  Flow,
  interfaceBlock,
  mrt,
  mrtPeer,
  option,
  packetBlock,
  pcap,
  peerUp,
  SECTION,
  START,
  session,
} from '../support/packets.js';
import { cli, colorsIn, lines, records } from '../support/run.js';

const packets = (count) => {
  const flow = new Flow();
  return Array.from({ length: count }, (_, index) => flow.send(0, policy(LIST, { color: index + 1 })));
};

async function* inPieces(whole, size) {
  for (let at = 0; at < whole.length; at += size) yield whole.subarray(at, at + size);
}

test.each([
  [true, 'a1b2c3d4', '.001000Z'],
  [false, 'a1b2c3d4', '.001000Z'],
  [true, 'a1b23c4d', '.000001000Z'],
  [false, 'a1b23c4d', '.000001000Z'],
])('pcap, little-endian %s, magic %s, in pieces of any size', async (isLittle, magic, fraction) => {
  for (const size of [1, 7, 150, 1000]) {
    const all = await records(inPieces(pcap(packets(2), { isLittle, magic }), size));
    expect(all).toMatchObject([
      { frame: 1 },
      { frame: 2, time: `2026-01-01T00:00:00${fraction}`, announced: [{ color: 2 }] },
    ]);
  }
});

test('an FCS is not taken for data, even where the IP length is zero', async () => {
  const frames = packets(2).map((packet) => `${ethernet(0x0800, packet.replace(/^4500..../, '45000000'))}deadbeef`);
  expect(await records(pcap(frames, { link: 0x24000001 }))).toMatchObject([{ type: 'UPDATE' }, { type: 'UPDATE' }]);
});

test('pcapng with sections, mixed links, resolutions, offsets and every kind of packet block', async () => {
  const [a, b, c, d] = packets(4);
  const all = await records(
    bytes(
      SECTION,
      interfaceBlock(101, option(9, '09')),
      interfaceBlock(1, option(9, '8a'), option(14, int(START, 8))),
      block(0x0bad, 'aabbccdd'),
      packetBlock(0, BigInt(START) * 10n ** 9n + 7n, a),
      packetBlock(1, 1536, ethernet(0x0800, b)),
      SECTION,
      interfaceBlock(101),
      block(3, int(sizeOf(c), 4), c),
      block(2, '0000 0000', int(START * 1e6, 8), int(sizeOf(d), 4), int(sizeOf(d), 4), d),
    ),
  );
  expect(colorsIn(all)).toEqual([1, 2, 3, 4]);
  expect(all.map(({ time }) => time)).toEqual([
    '2026-01-01T00:00:00.000000007Z',
    '2026-01-01T00:00:01.5000Z',
    undefined,
    '2026-01-01T00:00:00.000000Z',
  ]);
});

// As tshark 4.0 numbers them.
test.each([
  ['a custom block', 0x0bad, 3],
  ['a custom block that is not to be copied', 0x40000bad, 3],
  ['a journal entry', 9, 3],
  ['a Sysdig event', 0x204, 3],
  ['a Sysdig event of version 2', 0x216, 3],
  ['a large Sysdig event', 0x221, 3],
  ['name resolution', 4, 2],
  ['statistics', 5, 2],
  ['secrets', 10, 2],
  ['a block for local use', 0x80000001, 2],
])('in pcapng, the second packet after %s (%i) is frame %i', async (_name, type, frame) => {
  const [first, second] = packets(2).map((packet) => packetBlock(0, 0, packet));
  const all = await records(bytes(SECTION, interfaceBlock(101), first, block(type, '00'.repeat(32)), second));
  expect(all.map((record) => record.frame)).toEqual([1, frame]);
});

describe.each([
  ['gzip', gzipSync(readFileSync('samples/gobgpd.pcap'))],
  ...[
    ['xz', 'xz'],
    ['bzip2', 'bz2'],
    ['zstd', 'zst'],
  ].map(([name, suffix]) => [name, readFileSync(`test/fixtures/gobgpd.pcap.${suffix}`)]),
])('%s', (name, compressed) => {
  test('gives the records of the plain file', async () => {
    const plain = await records('samples/gobgpd.pcap');
    expect(await records(compressed)).toEqual(plain);
    expect(await records(inPieces(compressed, 5))).toEqual(plain);
  });

  test('does not stop after the first of two streams', async () => {
    // The second stream is another pcap header, which is no frame, so reading it shows as an error.
    expect((await cli([Buffer.concat([compressed, compressed])])).status).toBe(2);
  });

  test('cut short is an error that names the cause', async () => {
    const { status, stderr } = await cli([compressed.subarray(0, -20)]);
    expect([status, stderr]).toEqual([2, expect.stringContaining(`${name} data is damaged or cut short`)]);
  });
});

test.each([
  ['a wrong checksum', (whole) => [whole.subarray(0, -8), bytes('00000000'), whole.subarray(-4)]],
  ['text after it', (whole) => [whole, Buffer.from('Connection closed.\n')]],
  ['a damaged second member', (whole) => [whole, whole.subarray(0, 10), bytes('ff ff ff ff')]],
])('gzip with %s loses no record', async (_, damage) => {
  const { stdout, status } = await cli(['--json', Buffer.concat(damage(gzipSync(pcap(packets(3)))))]);
  expect([status, colorsIn(lines(stdout))]).toEqual([2, [1, 2, 3]]);
});

test.each([
  ['pcap', pcap(packets(3)).subarray(0, -5), 'into frame 3: it was cut short'],
  [
    'pcap with a corrupt length',
    Buffer.concat([pcap(packets(2)), Buffer.alloc(16, 0x7f)]),
    'frame 3 claims 2,139,062,143 bytes',
  ],
  [
    'pcapng',
    bytes(
      SECTION,
      interfaceBlock(101),
      packets(3).map((packet) => packetBlock(0, 0, packet)),
    ).subarray(0, -5),
    'into a pcapng block',
  ],
  [
    'MRT',
    bytes([1, 2, 3].map((color) => mrt(16, 4, mrtPeer(), policy(LIST, { color })))).subarray(0, -5),
    'into an MRT record',
  ],
  [
    'BMP',
    bytes([1, 2, 3].map((color) => bmp(0, bmpPeer(), policy(LIST, { color })))).subarray(0, -5),
    'inside a BMP message',
  ],
  ['a BGP stream', bytes([1, 2, 3].map((color) => policy(LIST, { color }))).subarray(0, -5), 'inside a BGP message'],
])('%s that ends in a record gives what came before, then status 2', async (_name, input, words) => {
  const { stdout, stderr, status } = await cli(['--json', input]);
  expect([status, colorsIn(lines(stdout)), stderr]).toEqual([2, [1, 2], expect.stringContaining(words)]);
});

test.each([
  [Buffer.alloc(0), 'it is empty'],
  [bytes('89504e470d0a1a0a', '00'.repeat(40)), 'a picture'],
  [bytes('00'.repeat(100)), 'not pcap, pcapng'],
  [Buffer.from('Dear all,\nthe policy is ignored.\n'), 'no hex'],
  [Buffer.from('dead beef 800e 1600 0149 04c0 0002 6400\n'), 'sixteen bytes of ff'],
  [[1, 2, 3, 4, 5].reduce((inner) => gzipSync(inner), pcap([])), 'more than 4 times'],
  [bytes('28b52ffd 00 a8', '00'.repeat(20)), 'zstd window'],
])('unreadable input %# is named, and the next is still read', async (input, words) => {
  const { stdout, stderr, status } = await cli(['--json', input, session([policy()])]);
  expect([status, colorsIn(lines(stdout)), stderr]).toEqual([2, [100], expect.stringContaining(words)]);
});

describe('BMP', () => {
  const capabilities = `${SR_FAMILIES} 4504 00014903`;
  const stream = hex(
    bmp(4, '0002 0002', text('r2')),
    peerUp(open({ id: '192.0.2.2', capabilities }), open({ capabilities })),
    bmp(0, bmpPeer(), policy(LIST, { pathId: 0x60000001 })),
    bmp(1, bmpPeer(), '00000001 0000 0004 00000009'),
  );

  test('Peer Up sets the capabilities and the receiver of what the peer sends', async () => {
    expect(await records(bytes(stream))).toMatchObject([
      { kind: 'bmp', type: 'INITIATION', information: [{ text: 'r2' }] },
      { type: 'PEER-UP' },
      { type: 'OPEN', src: '198.51.100.2' },
      { type: 'OPEN', src: '198.51.100.1' },
      {
        kind: 'bgp',
        via: 'bmp',
        src: '198.51.100.1',
        dst: '198.51.100.2',
        time: '2026-01-01T00:00:00.000005Z',
        announced: [{ pathId: 0x60000001 }],
        findings: [],
      },
      { type: 'STATISTICS', statistics: [{ code: 0, value: 9 }] },
    ]);
  });

  test('is found in a capture on any port, even from inside a message', async () => {
    const flow = new Flow({ ports: [50000, 1790] });
    const monitoring = [1, 2].map((color) => bmp(0, bmpPeer(), policy(LIST, { color }))).join('');
    expect(await records(pcap([flow.send(0, monitoring.slice(40))]))).toMatchObject([
      { kind: 'notice' },
      { via: 'bmp', announced: [{ color: 2 }] },
    ]);
  });
});

test('MRT with extended timestamps, ADD-PATH, 2-octet AS numbers and local messages', async () => {
  const all = await records(
    bytes(
      mrt(17, 9, int(5, 4), mrtPeer(), policy(LIST, { pathId: 7 })),
      mrt(16, 1, mrtPeer(2), policy(LIST, { path: '40020a 0202006400c80201012c' })),
      mrt(16, 7, mrtPeer(), KEEPALIVE),
      mrt(32, 0),
      mrt(32, 0),
    ),
  );
  expect(all).toMatchObject([
    { via: 'mrt', time: '2026-01-01T00:00:00.000005Z', src: '198.51.100.1', announced: [{ pathId: 7 }], findings: [] },
    { time: '2026-01-01T00:00:00Z', attributes: { asPath: [{ asns: [100, 200] }, { asns: [300] }] } },
    { src: '198.51.100.2' },
    { kind: 'notice' },
  ]);
});
