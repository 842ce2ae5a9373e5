import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cli, json, lines } from '../support/run.js';

const FOLDER = 'test/fixtures/version-1';
const MOVED = ['--codepoints', `${FOLDER}/codepoints.yaml`];

/** Less what depends on the framing or on our wording. */
const content = (all) =>
  all
    .filter(({ kind, type }) => kind !== 'bgp' || type === 'UPDATE')
    .map(({ frame: _frame, findings: _findings, ...rest }) => rest);

test.each(['craft.yaml', 'records.jsonl'])('%s of format version 1 opens whole', async (name) => {
  const { raw, stderr, status } = await cli(['craft', ...MOVED, `${FOLDER}/${name}`, '-o', '-']);
  expect([status, stderr]).toEqual([0, '']);
  const all = content(await json(...MOVED, raw));
  expect(all).toMatchObject(content(lines(readFileSync(`${FOLDER}/records.jsonl`, 'utf8'))));
  expect(all[1].srPolicy.segmentLists[1].segments).toMatchObject([{ type: 'O', code: 24, label: 24001 }]);
});
