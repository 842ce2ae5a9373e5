import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { slices } from '../../src/capture/chunks.js';
import { decompressorFor } from '../../src/capture/decompress.js';
import { bytes } from '../support/bgp.js';

const NOISE = createHash('shake256', { outputLength: 2048 }).update('noise').digest();
/** Noise is stored as it is, so the magic number shows in the compressed file. */
const WITH_XZ_MAGIC = Buffer.concat([NOISE.subarray(0, 1024), bytes('fd377a585a00'), NOISE.subarray(1024)]);
const LINES = Buffer.from(Array.from({ length: 30000 }, (_, index) => `line ${index % 97}\n`).join(''));

const fixture = (name) => readFileSync(`test/fixtures/compressed/${name}`);
const digest = (...parts) => parts.reduce((hash, part) => hash.update(part), createHash('sha256')).digest('hex');

async function* inPieces(whole, size = 1 << 16) {
  yield* slices(whole, size);
}

async function drained(chunks) {
  const output = [];
  try {
    for await (const chunk of chunks) output.push(chunk);
    return { content: digest(...output) };
  } catch (error) {
    return { content: digest(...output), fault: `${error.name}: ${error.message}` };
  }
}
const opened = (file, size) => decompressorFor(file)(inPieces(file, size));
const decoded = (file, size) => drained(opened(file, size));

const CHECKED = [
  ['gzip', gzipSync(NOISE), NOISE],
  ['zstd', fixture('noise.zst'), NOISE],
  ['zstd --ultra -22', fixture('ultra.zst'), LINES],
  ['xz -C crc32', fixture('crc32.xz'), WITH_XZ_MAGIC],
  ['xz -C crc64', fixture('crc64.xz'), WITH_XZ_MAGIC],
  ['xz -C sha256', fixture('sha256.xz'), WITH_XZ_MAGIC],
  ['xz -T2 -C sha256 --block-size=100000', fixture('blocks.xz'), LINES],
  ['bzip2 -1', fixture('blocks.bz2'), LINES],
];

describe.each([...CHECKED, ['xz -C none', fixture('none.xz'), WITH_XZ_MAGIC]])('%s', (_command, file, content) => {
  test('is read in a row and with padding, in pieces of any size', async () => {
    const row = Buffer.concat([file, file, Buffer.alloc(8), file, Buffer.alloc(512)]);
    for (const size of [7, file.length, row.length])
      expect(await decoded(row, size)).toEqual({ content: digest(content, content, content) });
  });

  test('loses nothing to what follows it', async () =>
    expect(await decoded(Buffer.concat([file, Buffer.alloc(4), Buffer.from('logout\n')]))).toEqual({
      content: digest(content),
      fault: expect.stringContaining('followed by something else'),
    }));

  test('is cut short wherever it is cut', async () => {
    for (const length of [4, 11, 13, 30, file.length >> 1, file.length - 13, file.length - 1])
      expect((await decoded(file.subarray(0, length))).fault).toMatch(/^InputError.*unexpected end of file/);
  });
});

test.each(CHECKED)('%s: a flipped bit never gives other bytes quietly', async (_command, file, content) => {
  for (let at = 4; at < file.length; at += at < 24 || at > file.length - 40 ? 1 : file.length >> 4) {
    const flipped = Buffer.from(file);
    flipped[at] ^= 1 << (at % 8);
    const result = await decoded(flipped);
    if (result.fault) expect(result.fault).toMatch(/^InputError/);
    else expect(result.content).toBe(digest(content));
  }
});

test.each(CHECKED.filter(([, , content]) => content !== LINES))('%s names a wrong checksum', async (_command, file) => {
  const flipped = Buffer.from(file);
  flipped[1000] ^= 1;
  expect((await decoded(flipped)).fault).toContain('checksum does not match');
});

test('zstd --long: matches 100 MiB back', async () => {
  const shuffled = [...slices(NOISE, 256)].reverse();
  expect(await decoded(fixture('far-match.zst'))).toEqual({
    content: digest(NOISE, Buffer.alloc(100 << 20), ...shuffled),
  });
});

test('skippable zstd frames (RFC 8878 §3.1.2) are passed over, whatever they hold', async () => {
  const [skippable, frame] = [bytes('5a2a4d18 04000000 28b52ffd'), fixture('noise.zst')];
  const file = Buffer.concat([skippable, frame, bytes('502a4d18 00000000'), frame, skippable]);
  expect(await decoded(file, 3)).toEqual({ content: digest(NOISE, NOISE) });
});

test.each([
  ['zstd --long=28', 'noise.zst', 'large-window.zst', NOISE, 'window is above the limit of 128 MiB'],
  ['zstd -D', 'noise.zst', 'dictionary.zst', NOISE, 'made with a dictionary'],
  ['xz --x86 --lzma2', 'blocks.xz', 'bcj.xz', LINES, 'a BCJ filter'],
  ['xz --delta --lzma2', 'blocks.xz', 'delta.xz', LINES, 'the delta filter'],
  ['xz --lzma2=dict=128MiB', 'blocks.xz', 'large-dictionary.xz', LINES, 'dictionary above 64 MiB'],
])('%s is refused, also in a later stream, and not called damaged', async (_command, first, second, kept, words) => {
  const { content, fault } = await decoded(Buffer.concat([fixture(first), fixture(second)]));
  expect([content, fault]).toEqual([digest(kept), expect.stringContaining(words)]);
  expect(fault).not.toContain('damaged');
});

test('xz within xz', async () =>
  expect(await drained(decompressorFor(fixture('blocks.xz'))(opened(fixture('blocks.xz.xz'))))).toEqual({
    content: digest(LINES),
  }));

test.each(['blocks.xz', 'ultra.zst', 'blocks.bz2'])('a reader of %s that waits disturbs no other', async (name) => {
  const waiting = opened(fixture(name));
  const { value: first } = await waiting.next();
  expect(await decoded(fixture(name))).toEqual({ content: digest(LINES) });
  expect(await drained(waiting)).toEqual({ content: digest(LINES.subarray(first.length)) });
});
