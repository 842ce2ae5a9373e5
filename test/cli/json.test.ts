import { readdirSync, readFileSync } from 'node:fs';
import Ajv from 'ajv/dist/2020.js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readRecords } from '../../src/api/index.js';
import { writeJsonLine } from '../../src/render/json-writer.js';
import { Output } from '../../src/render/output.js';
import { bytes, KEEPALIVE } from '../support/bgp.js';
import { json, records } from '../support/run.js';
import { schemaErrors } from '../support/schema.js';
import { seeded } from '../support/seeded.js';

const INPUTS = ['samples', 'test/fixtures/speakers'].flatMap((folder) =>
  readdirSync(folder)
    .filter((name) => /\.(pcap|pcapng|bmp|mrt)$/.test(name))
    .map((name) => `${folder}/${name}`),
);
const isValid = new Ajv().compile(JSON.parse(readFileSync('schema/srdissect.schema.json', 'utf8')));

test.each([
  ['Record', ['-V', '-x']],
  ['CheckLine', ['check']],
  ['Policy', ['policies']],
  ['PolicyChange', ['policies', '--history']],
  ['ColoredRoute', ['policies', '--routes']],
  ['Request', ['requests']],
])('real output keeps to the schema as %s', async (name, args) => {
  const all = await json(...args, ...INPUTS, 'samples/flex-algo-policies.pcap');
  expect(all.length).toBeGreaterThan(0);
  for (const line of all) expect([schemaErrors(name, line), isValid(line)]).toEqual([[], true]);
});

test('the schema refuses a wrong type, and allows a key of a later release', () => {
  const record = { kind: 'bgp', type: 'KEEPALIVE', length: 19, findings: [] };
  expect([isValid({ ...record, length: '19' }), isValid({ ...record, later: 1 })]).toEqual([false, true]);
});

test('the library gives what --json prints', async () =>
  expect(await records('samples/gobgpd.pcap')).toStrictEqual(await json('samples/gobgpd.pcap')));

test('the library reads only as far as records are taken', async () => {
  let pulled = 0;
  async function* endless() {
    for (;;) yield bytes(KEEPALIVE.repeat(++pulled));
  }
  for await (const _record of readRecords(endless())) break;
  expect(pulled).toBe(1);
});

test('our JSON writer agrees with JSON.stringify', () => {
  fc.assert(
    fc.property(
      fc.array(fc.oneof(fc.jsonValue({ stringUnit: 'binary' }), fc.nat(2 ** 32), fc.constant('x'.repeat(70_000)))),
      (value) => {
        const written = [];
        const output = new Output((chunk) => written.push(Buffer.from(chunk)));
        writeJsonLine(output, value);
        output.flush();
        expect(JSON.stringify(JSON.parse(Buffer.concat(written)))).toBe(JSON.stringify(value));
      },
    ),
    seeded(300),
  );
});

test.each([
  ['samples/faults.pcap', { addPath: 'off' }, 'addPath must be true, false or left out'],
  ['samples/faults.pcap', { asSize: '4' }, 'asSize must be 2, 4 or left out'],
  [new ArrayBuffer(8), {}, 'an input must be a path'],
])('the library refuses wrong arguments %#', (input, options, words) =>
  expect(records(input, options)).rejects.toThrow(words),
);

test('reading bytes in memory lets the event loop turn', async () => {
  let hasTurned = false;
  setImmediate(() => {
    hasTurned = true;
  });
  await records(bytes(KEEPALIVE));
  expect(hasTurned).toBe(true);
});
