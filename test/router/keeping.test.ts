import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readPolicies } from '../../src/api/index.js';
import { sourceOf } from '../../src/pipeline/inputs/source.js';
import { Pipeline } from '../../src/pipeline/pipeline.js';
import { ATTRIBUTE_CODES } from '../../src/protocols/bgp/attribute-header.js';
import { LeanMap } from '../../src/router/lean-map.js';
import { isSame } from '../../src/router/plain-data.js';
import { FOR_A_TABLE } from '../../src/router/retention.js';
import { Router } from '../../src/router/router.js';
import { TupleMap } from '../../src/router/tuple-map.js';
import { bytes, list, typeA } from '../support/bgp.js';
import { damaged } from '../support/damage.js';
import { seeded } from '../support/seeded.js';
import { fromSpeakers, path, pathsIn } from './support.js';

const CAPTURES = ['samples', 'test/fixtures/speakers', 'test/fixtures/lab'].flatMap((folder) =>
  readdirSync(folder)
    .filter((name) => /\.(pcap|bmp|mrt)$/.test(name))
    .map((name) => readFileSync(`${folder}/${name}`)),
);

const viewOf = ({ record, parts }) =>
  JSON.stringify([record, parts.rangeOf(ATTRIBUTE_CODES.tunnel), parts.rangeOf(ATTRIBUTE_CODES.reach)]);

/** Gives how many of the input's UPDATEs were made anew. */
async function expectKeptWhole(input) {
  const seen = [];
  const onRecord = ({ update, record }) => update && seen.push({ update, record, view: viewOf(update) });
  for await (const _step of new Pipeline(
    [sourceOf(input)],
    {},
    new Router({ retention: FOR_A_TABLE, onRecord }),
  ).steps());
  expect(seen.map(({ update }) => viewOf(update))).toEqual(seen.map(({ view }) => view));
  return seen.filter(({ update, record }) => update.record !== record).length;
}

test('a packed UPDATE reads as it did when it came', async () => {
  let packed = 0;
  for (const capture of CAPTURES) packed += await expectKeptWhole(capture);
  expect(packed).toBeGreaterThan(100);
});

test('so does a damaged one', () =>
  fc.assert(
    fc.asyncProperty(damaged(CAPTURES.filter(({ length }) => length < 8000)), async (input) => {
      await expectKeptWhole(input);
    }),
    seeded(500),
  ));

test('each of very many paths of one policy keeps its own segments', async () => {
  const numbers = Array.from({ length: 300 }, (_, index) => index + 1);
  const sends = numbers.map((n) => path(n, n, {}, list(typeA(16000 + n))));
  const paths = await pathsIn(fromSpeakers([{ address: '192.0.2.1', sends }]));
  expect(paths.map(({ segmentLists }) => segmentLists[0].segments[0].label)).toEqual(
    numbers.map((n) => 16000 + n).reverse(),
  );
});

test('a stream may fill the same memory again', async () => {
  async function* inOneBuffer() {
    const buffer = Buffer.alloc(200);
    for (const value of [10, 20, 30]) yield buffer.subarray(0, bytes(path(value, value)).copy(buffer));
    buffer.fill(0);
  }
  const preferences = [];
  for await (const { candidatePaths } of readPolicies(inOneBuffer()))
    preferences.push(...candidatePaths.map((each) => each.preference));
  expect(preferences).toEqual([30, 20, 10]);
});

const part = fc.constantFrom(1, 2, '1', undefined);
const changes = (key) => fc.array(fc.tuple(fc.boolean(), key), { maxLength: 40 });

test('a LeanMap does what a Map does', () =>
  fc.assert(
    fc.property(changes(part), (all) => {
      const [lean, model] = [new LeanMap(), new Map()];
      for (const [index, [isSet, key]] of all.entries()) {
        for (const map of [lean, model]) isSet ? map.set(key, { index }) : map.delete(key);
        const stateOf = (map) => [map.size, [...map.values()], [1, 2, '1', undefined].map((each) => map.get(each))];
        expect(stateOf(lean)).toEqual(stateOf(model));
      }
    }),
    seeded(300),
  ));

test('a TupleMap does what a Map with joined keys does, and keeps nothing of a deleted key', () =>
  fc.assert(
    fc.property(changes(fc.tuple(part, part, part)), (all) => {
      const [tuples, model] = [new TupleMap(), new Map()];
      for (const [index, [isSet, key]] of all.entries()) {
        if (isSet) tuples.set(key, model.set(JSON.stringify(key), { index }).get(JSON.stringify(key)));
        else {
          tuples.delete(key);
          model.delete(JSON.stringify(key));
        }
      }
      expect(all.map(([, key]) => tuples.get(key))).toEqual(all.map(([, key]) => model.get(JSON.stringify(key))));
      for (const [, key] of all) tuples.delete(key);
      expect(tuples.isEmpty).toBe(true);
    }),
    seeded(300),
  ));

test.each([
  [{ a: [1, { b: 'x' }] }, { a: [1, { b: 'x' }] }, true],
  [{ a: [1, { b: 'x' }] }, { a: [1, { b: 'y' }] }, false],
  [{ a: [1] }, { a: [1, 2] }, false],
  [{ a: 1 }, { a: 1, b: 2 }, false],
  [{ a: 1, b: 2 }, { b: 2, a: 1 }, false],
  [{ a: {} }, { a: [] }, false],
])('attributes %j and %j may be shared: %s', (one, other, expected) =>
  expect([isSame(one, other), isSame(other, one)]).toEqual([expected, expected]),
);
