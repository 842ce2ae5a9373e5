import { describe, expect, test } from 'vitest';
import { int, KEEPALIVE, LIST, policy, sizeOf } from '../support/bgp.js';
import { ACK, Flow, ipv4, pcap, RST, START, SYN, tcp } from '../support/packets.js';
import { colorsIn, idsIn, records, saved } from '../support/run.js';

const updates = [1, 2, 3].map((color) => policy(LIST, { color }));
const STREAM = updates.join('');
const SIZE = sizeOf(updates[0]);
/** The bytes of the stream from `from` to `to`, after a SYN with sequence number 0. */
const piece = (from, to, ports = [40000, 179]) => ipv4(6, tcp(ports, 1 + from, 0, ACK, STREAM.slice(from * 2, to * 2)));
const syn = (payload = '') => ipv4(6, tcp([40000, 179], 0, 0, SYN, payload));
const read = (...packets) => records(pcap(packets));
const story = (all) =>
  all.map((record) =>
    record.kind === 'notice'
      ? record.findings.map(({ id }) => id).join()
      : (record.announced?.[0].color ?? record.type),
  );

test('a message belongs to the frame that completes it', async () => {
  expect(
    (await read(syn(), piece(10, SIZE + 5), piece(0, 10), piece(SIZE + 5, 3 * SIZE))).map(({ frame }) => frame),
  ).toEqual([3, 4, 4]);
});

test('a keepalive probe is not data', async () => {
  const probe = ipv4(6, tcp([40000, 179], SIZE, 0, ACK, '00'));
  expect(story(await read(syn(), piece(0, SIZE), probe, piece(SIZE, 2 * SIZE)))).toEqual([1, 2]);
  expect(story(await read(probe, piece(SIZE, 2 * SIZE)))).toEqual([2]);
});

test.each([
  [1, 'takes a sequence number'],
  [0, 'takes none'],
])('a SYN with data that %i %s', async (taken) => {
  expect(story(await read(syn(updates[0]), ipv4(6, tcp([40000, 179], taken + SIZE, 0, ACK, updates[1]))))).toEqual([
    1, 2,
  ]);
});

test('a start inside a message says how much was skipped, on any port', async () => {
  for (const ports of [
    [40000, 179],
    [40000, 1179],
  ]) {
    expect(await read(piece(30, 3 * SIZE, ports))).toMatchObject([
      { skipped: SIZE - 30 },
      { announced: [{ color: 2 }] },
      { announced: [{ color: 3 }] },
    ]);
  }
});

test('data that looks like a header is not taken for one', async () => {
  const decoy = `aa${'ff'.repeat(16)}001304${'bb'.repeat(30)}`;
  expect(story(await read(new Flow().send(0, decoy + STREAM)))).toEqual(['stream-resync', 1, 2, 3]);
});

test('without a SYN, the first segments may still be out of order', async () => {
  expect(story(await read(piece(SIZE + 9, 3 * SIZE), piece(0, SIZE + 9)))).toEqual([1, 2, 3]);
});

describe('loss', () => {
  test('inside a message: how much is missing, what there is of it, and the next one whole', async () => {
    const all = await read(syn(), piece(0, 60), piece(70, 3 * SIZE));
    expect(story(all)).toEqual(['stream-gap', 2, 3]);
    expect(all[0]).toMatchObject({ missing: 10, partial: { type: 'UPDATE', announced: [{ color: 1 }] } });
    expect(all[0].partial).not.toHaveProperty('verdict');
  });

  test('across a header', async () =>
    expect(story(await read(syn(), piece(0, 60), piece(SIZE + 30, 3 * SIZE)))).toEqual([
      'stream-gap',
      'stream-resync',
      3,
    ]));

  test('a short snap length', async () => {
    const all = await records(
      pcap([syn(), piece(0, SIZE), ipv4(6, tcp([40000, 179], 1 + SIZE, 0, ACK, KEEPALIVE))], { snap: 100 }),
    );
    expect(all).toMatchObject([
      { missing: SIZE - 60, partial: { announced: [{ color: 1 }] }, findings: [{ id: 'snaplen' }] },
      { type: 'KEEPALIVE' },
    ]);
  });

  test('of the last segment, which only an acknowledgement shows', async () => {
    const flow = new Flow();
    const sent = [...flow.handshake(), flow.send(0, updates[0]), flow.send(0, updates[1]), flow.send(1)];
    expect(story(await read(...sent.toSpliced(4, 1)))).toEqual([1, 'stream-gap']);
  });

  test('a segment that turns up after its hole was given up is still decoded', async () => {
    const flow = new Flow();
    const [opening, first, second, reply] = [
      flow.handshake(),
      flow.send(0, updates[0]),
      flow.send(0, updates[1]),
      flow.send(1, KEEPALIVE),
    ];
    expect(colorsIn(await read(...opening, second, reply, first, first)).toSorted()).toEqual([1, 2]);
  });
});

test('reused ports start a new connection', async () => {
  const [first, second] = [new Flow(), new Flow()];
  const all = await read(
    ...first.handshake(),
    first.send(0, STREAM.slice(0, 2 * SIZE + 80)),
    first.send(0, '', RST),
    ...second.handshake(),
    second.send(0, updates[2]),
  );
  expect(story(all)).toEqual([1, 'incomplete-message', 3]);
  expect(all.map(({ stream }) => stream)).toEqual([0, 0, 1]);
});

describe('several files', () => {
  test('a connection goes on across rotated files, whose frames count from 1', async () => {
    const files = [
      saved(pcap([syn(), piece(0, SIZE + 9)])),
      saved(pcap([piece(5, SIZE + 9), piece(SIZE + 9, 2 * SIZE)], { start: START + 1 })),
    ];
    expect(await records(files)).toMatchObject([
      { file: files[0], frame: 2 },
      { file: files[1], frame: 2, announced: [{ color: 2 }] },
    ]);
  });

  test.each([
    ['with', [syn()]],
    ['without', []],
  ])('the same capture twice, %s a SYN, is not a retransmission', async (_name, opening) => {
    const capture = pcap([...opening, piece(0, SIZE), piece(SIZE, 2 * SIZE)]);
    expect(story(await records([capture, capture]))).toEqual([1, 2, 1, 2]);
  });
});

describe('limits', () => {
  test('a hole that never fills is given up at 64 MiB, and nothing after it is lost', async () => {
    const filler = `${'ff'.repeat(16)}${int(60000, 2)}03 0600${'00'.repeat(59979)}`;
    const one = pcap([ipv4(6, tcp([40000, 179], 0, 0, ACK, filler))]).subarray(24);
    async function* capture() {
      yield pcap([syn()]);
      for (let index = 1; index <= 1200; index++) {
        const copy = Buffer.from(one);
        copy.writeUInt32BE(1 + index * 60000, 16 + 24);
        yield copy;
      }
    }
    const [notice, ...rest] = await records(capture());
    expect(notice.findings[0].message).toContain('the limit on data held');
    expect(rest).toHaveLength(1200);
  });

  test('too many open connections give a notice', async () => {
    const packets = Array.from({ length: 65537 }, (_, index) =>
      ipv4(6, tcp([1024 + (index % 60000), 179], 1, 1, ACK, KEEPALIVE), { src: `10.0.0.${Math.floor(index / 60000)}` }),
    );
    const all = await records(pcap(packets));
    expect([idsIn(all), all.length]).toEqual([['limit-reached'], 65538]);
  });

  test('too many unfinished datagrams give a notice', async () => {
    const packets = Array.from({ length: 1100 }, (_, id) => ipv4(17, '00'.repeat(8), { id, fragment: 0x2000 }));
    expect(idsIn(await records(pcap(packets)))).toEqual(['limit-reached']);
  });
});

test('a reset outside the window ends nothing', async () => {
  expect(story(await read(syn(), piece(0, 9), ipv4(6, tcp([40000, 179], 1 << 30, 0, RST)), piece(9, SIZE)))).toEqual([
    1,
  ]);
});

test('a marker inside other traffic does not make it BGP', async () => {
  const flow = new Flow({ ports: [40000, 80] });
  expect(
    await read(
      ...flow.handshake(),
      flow.send(1, `48545450${KEEPALIVE}`),
      flow.send(1, `00${KEEPALIVE}${'00'.repeat(99)}`),
    ),
  ).toEqual([]);
});

test.each([[[5]], [[6]], [[5, 6]]])('with frames %j lost, neither direction overtakes the other', async (lost) => {
  const flow = new Flow();
  const start = flow.establish().filter((_, index) => !lost.includes(index));
  const turns = [1, 0, 1, 1, 0].map((side, color) => flow.send(side, policy(LIST, { color })));
  expect(colorsIn(await records(pcap([...start, ...turns])))).toEqual([0, 1, 2, 3, 4]);
});
