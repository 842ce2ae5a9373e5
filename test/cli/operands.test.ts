import { expect, test } from 'vitest';
import { sourcesNamed } from '../../src/cli/files.js';
import { bytes, KEEPALIVE, LIST, policy } from '../support/bgp.js';
import { cli, colorsIn, json, saved } from '../support/run.js';

const namesOf = (operands, options = {}) =>
  sourcesNamed(operands, (name) => ({ name }), options).map(({ name }) => name);

test.each([[[policy()]], [policy().match(/../g)], [policy().match(/..../g)], [[policy(Array(200).fill(LIST))]]])(
  'hex stands in place of a file name (%#)',
  async (operands) => expect(colorsIn(await json('-V', ...operands))).toEqual([100]),
);

test('words that look like numbers stay as they are written', async () => {
  const words = ['ff'.repeat(16), '0019', '03', '0600', '1e10', '0000'];
  expect(await json('-x', ...words)).toMatchObject([{ raw: words.join('') }]);
});

test.each([
  '00000000',
  '0x0c06',
  'c0:17:40:00:0f:00',
  'deadbeef9998979695',
  '[255, 255, 0, 19, 4]',
  '[]byte{0x0c, 0x06, 0x00}',
  `received from 192.0.2.1: ${KEEPALIVE}`,
  bytes(KEEPALIVE).toString('base64'),
  bytes(LIST).toString('base64'),
])('%s is bytes', (operand) => expect(namesOf([operand])).toEqual(['the command line']));

test('a few digits are bytes once --as says what they are', () =>
  expect(namesOf(['0c0400000064'], { as: 'sub-tlvs' })).toEqual(['the command line']));

test.each(['cafe', '20240101', '2024-01-01', '20240101120000', 'dead.pcap', '192.0.2.1', 'captures/routerone/bgp'])(
  '%s is a file that is not there',
  async (name) =>
    expect(await cli([name])).toMatchObject({ status: 2, stderr: expect.stringContaining(`${name}: no such file`) }),
);

test('a file between two runs of hex keeps its place', () => {
  const file = saved(KEEPALIVE);
  expect(namesOf([KEEPALIVE, KEEPALIVE, file, KEEPALIVE])).toEqual(['the command line', file, 'the command line']);
});

test('--as names the kinds that it takes', async () =>
  expect(await cli(['--as', 'segment', KEEPALIVE])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--as takes update, attributes, tunnel, sub-tlvs, segments or nlri, not segment'),
  }));
