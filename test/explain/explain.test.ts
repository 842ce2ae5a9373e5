import { expect, test } from 'vitest';
import { topicNames } from '../../src/explain/topics.js';
import { rules } from '../../src/router/registry.js';
import { cli } from '../support/run.js';

const page = async (...words) => (await cli(['explain', ...words])).stdout;

test.each(
  Object.entries({
    A: '6',
    B: '18 or 26',
    C: '6 or 10',
    D: '18 or 22',
    E: '10 or 14',
    F: '10 or 14',
    G: '42 or 46',
    H: '34 or 38',
    I: '18, 34 or 42',
    J: '42, 58 or 66',
    K: '34, 50 or 58',
    L: '10 or 14',
    M: '10 or 14',
    N: '42 or 46',
    O: '34 or 38',
    'binding-sid': '2, 6 or 18',
    synchronization: '2 + 4n',
    'path-attributes': '14 or more',
    'include-route': '6, 10, 14, 18, 22, 34, 38, 42 or 46',
    'isis.adj-sid-algo': '6 or 7',
    'isis.lan-adj-sid-algo': '12 or 13',
    'ospfv2.adj-sid-algo': '7 or 8',
    'ospfv3.lan-adj-sid-algo': '11 or 12',
  }),
)('%s has the lengths of its specification, %s', async (topic, lengths) =>
  expect(await page(topic)).toContain(`Length     ${lengths},`),
);

test("the figure of type L is the draft's", async () => {
  expect((await page('type-l')).match(/^ {2}\|.*/gm)).toEqual([
    '  |     Type      |    Length     |V|A|S|B| Flags | SR Algorithm  |',
    '  |                      Local Interface ID                       |',
    '  |                         Node address                          |',
    '  |           Label (optional)            | TC  |S|      TTL      |',
  ]);
});

test('P leads to Type O and explains the letters, while M stays M', async () => {
  expect(await page('P')).toMatch(/^Type O\n[\s\S]*calls this type P/);
  expect(await page('Type', 'M')).toMatch(/^Type M\n/);
});

test('segment-flags is the table of RFC 9831 §2.10', async () => {
  const rows = (await page('segment-flags')).match(/^ {2}[A-O] +yes.*/gm).map((row) => row.trim().split(/ +/));
  const having = (column) =>
    rows
      .filter((row) => row[column] === 'yes')
      .map(([letter]) => letter)
      .join('');
  expect([1, 2, 3, 4].map(having)).toEqual(['ABCDEFGHIJKLMNO', 'CDIJKLMNO', 'CDEFGHIJKLMNO', 'BIJK']);
});

test('every finding id is a topic, and the index lists it', async () => {
  const index = await page();
  for (const id of rules.keys()) expect([(await page(id)).split('\n')[0], index.includes(id)]).toEqual([id, true]);
});

test('every example is free of faults, and every page but its example fits 100 columns', async () => {
  for (const topic of topicNames) {
    const text = await page(topic);
    expect(text).not.toMatch(/undefined|Undecoded|Value: /);
    expect(
      text
        .split('\nExample\n')[0]
        .split('\n')
        .filter(({ length }) => length > 100),
    ).toEqual([]);
  }
});

test('a page shows a code that the user has moved', async () =>
  expect(await page('codepoints', '--codepoint', 'segment.L=40')).toMatch(/segment\.L +40 +moved by you from 20/));

test('a misspelt topic gets a suggestion', async () => {
  expect(await cli(['explain', 'inclde-route'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('did you mean include-route?'),
  });
});
