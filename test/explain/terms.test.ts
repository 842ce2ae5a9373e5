import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { renderPage } from '../../src/explain/page.js';
import { terms } from '../../src/explain/terms.js';
import { pageFor, topicNames } from '../../src/explain/topics.js';
import { PIPE } from '../../src/render/screen.js';
import { NO_CODEPOINTS } from '../../src/wire/reader.js';
import { cli } from '../support/run.js';

const pageOf = (topic) => pageFor(topic, NO_CODEPOINTS);

test.each([
  ['Candidate Paths', 'Candidate path'],
  ['candidatepath', 'Candidate path'],
  ['head-end', 'Headend'],
  ['head ends', 'Headend'],
  ['SR policies', 'SR Policy'],
  ['SIDs', 'Segment and SID'],
  ['Adj SID', 'Adjacency SID'],
  ['flexalgo', 'Flexible Algorithm'],
  ['flexible algorithms', 'Flexible Algorithm'],
  ['SR Global Block', 'SR Global Block (SRGB)'],
  ['route_targets', 'Route Target'],
  ['segment lists', 'Segment List'],
  ['segments', 'Segment types'],
  ['typeM', 'Type M'],
  ['AS', undefined],
])('%s leads to %s', (written, title) => expect(pageOf(written)?.title).toBe(title));

test.each([
  ['color', 'nlri'],
  ['endpoint', 'nlri'],
  ['distinguisher', 'nlri'],
])('%s is defined, and then has the page of %s', (term, topic) => {
  const [{ title, blocks }, whole] = [pageOf(term), pageOf(topic)];
  expect(renderPage({ title, blocks: blocks.slice(-whole.blocks.length) }, PIPE)).toBe(renderPage(whole, PIPE));
  expect(blocks[0].text).toMatch(new RegExp(`^${term}: `, 'i'));
});

test('the index lists every term, and every name of a term leads to its definition', async () => {
  const index = (await cli(['explain'])).stdout;
  for (const { topic, aliases = [], text } of terms) {
    expect(index).toMatch(new RegExp(`^ +${topic}\\b`, 'm'));
    for (const name of [topic, ...aliases]) expect(pageOf(name).blocks[0].text, name).toContain(text.slice(1, -1));
  }
});

test('every related topic exists', () =>
  expect(terms.flatMap(({ related }) => related).filter((topic) => !topicNames.includes(topic))).toEqual([]));

test('every term that the tour defines is a topic', () => {
  const defined = [...readFileSync('docs/tour.md', 'utf8').matchAll(/\*\*([^*]+)\*\*/g)].map(([, term]) => term);
  expect(defined.length).toBeGreaterThan(30);
  expect(defined.filter((term) => !pageOf(term))).toEqual([]);
});
