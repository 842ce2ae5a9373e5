import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bytes, KEEPALIVE, LIST, list, open, policy, sub, withdrawal } from '../support/bgp.js';
import { ACK, ipv4, pcap, SYN, tcp } from '../support/packets.js';
import { records } from '../support/run.js';
import { seeded } from '../support/seeded.js';

// The SID is sixteen bytes of 0xff, like a marker.
const STREAM = [
  open(),
  KEEPALIVE,
  policy(),
  policy(list(sub(13, '0000', 'ff'.repeat(16)).repeat(20)), { color: 2 }),
  withdrawal(),
  policy(LIST, { color: 3 }),
].join('');
const SIZE = STREAM.length / 2;
const content = (all) =>
  all.map(
    ({ frame: _f, ordinal: _o, time: _t, src: _s, srcPort: _p, dst: _d, dstPort: _q, stream: _n, ...rest }) => rest,
  );

const segmentations = fc
  .record({
    cuts: fc.uniqueArray(fc.integer({ min: 1, max: SIZE - 1 }), { maxLength: 60 }),
    repeats: fc.array(fc.tuple(fc.nat(SIZE - 1), fc.integer({ min: 1, max: 200 })), { maxLength: 10 }),
  })
  .map(({ cuts, repeats }) => {
    const bounds = [0, ...cuts.toSorted((a, b) => a - b), SIZE];
    return [
      ...bounds.slice(1).map((end, index) => [bounds[index], end]),
      ...repeats.map(([start, length]) => [start, start + length]),
    ];
  })
  .chain((ranges) => fc.oneof(fc.constant(ranges), fc.shuffledSubarray(ranges, { minLength: ranges.length })));

test('any cutting, order, overlap, first sequence number and port gives the same records', async () => {
  const expected = content(await records(bytes(STREAM)));
  expect(expected).toHaveLength(6);
  const firstSequence = fc.oneof(
    fc.nat(),
    fc.integer({ min: 2 ** 32 - SIZE, max: 2 ** 32 - 1 }),
    fc.integer({ min: 2 ** 31 - SIZE, max: 2 ** 31 }),
  );
  await fc.assert(
    fc.asyncProperty(segmentations, firstSequence, fc.constantFrom(179, 1179), async (ranges, first, port) => {
      const segments = ranges.map(([start, end]) =>
        tcp([40000, port], first + 1 + start, 0, ACK, STREAM.slice(start * 2, end * 2)),
      );
      const capture = pcap([tcp([40000, port], first, 0, SYN), ...segments].map((segment) => ipv4(6, segment)));
      expect(content(await records(capture))).toEqual(expected);
    }),
    seeded(500),
  );
});
