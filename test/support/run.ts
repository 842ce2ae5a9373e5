import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { decodeMessage, readRecords } from '../../src/api/index.js';
import { main } from '../../src/cli/main.js';
import { bytes } from './bgp.js';

// The processes that tests start must not depend on the terminal or the locale of whoever runs them.
Object.assign(process.env, { LC_ALL: 'C.UTF-8', COLUMNS: '' });

export const scratch = mkdtempSync(join(tmpdir(), 'srdissect-test-'));
afterAll(() => rmSync(scratch, { recursive: true }));

let files = 0;
export function saved(content, name = `input-${files++}`) {
  writeFileSync(join(scratch, name), content);
  return join(scratch, name);
}

/** Runs the command in this process. A Buffer among the arguments becomes a file. */
export async function cli(args, { stdin = '', isTty = false, columns = {}, env = {} } = {}) {
  const out = [];
  let stderr = '';
  const status = await main(
    args.map((each) => (Buffer.isBuffer(each) ? saved(each) : each)),
    {
      async *stdin() {
        yield Buffer.from(stdin);
      },
      stdout: (chunk) => out.push(Buffer.from(chunk)),
      stderr(text) {
        stderr += text;
      },
      isTty: { stdout: isTty, stderr: false },
      columns: (stream) => columns[stream],
      env: { SRDISSECT_DEBUG: '1', ...env },
      interruption: () => new Promise(() => {}),
    },
  );
  return { status, stderr, stdout: Buffer.concat(out).toString(), raw: Buffer.concat(out) };
}

export const lines = (text) =>
  text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
export const json = async (...args) => lines((await cli([...args, '--json'])).stdout);

export async function records(input, options) {
  const all = [];
  for await (const record of readRecords(input, options)) all.push(record);
  return all;
}

export const decode = (message, options) => decodeMessage(bytes(message), options);
export const updatesIn = (all) => all.filter(({ type }) => type === 'UPDATE');
export const idsIn = (all) => [all].flat().flatMap(({ findings }) => findings.map(({ id }) => id));
export const colorsIn = (all) => all.flatMap(({ announced = [] }) => announced.map(({ color }) => color));

/** The offsets that no leaf of a tree covers. */
export function unshown(tree) {
  const isShown = new Array(tree.length).fill(false);
  const visit = (node) =>
    node.children
      ? node.children.forEach(visit)
      : node !== tree && isShown.fill(true, node.offset, node.offset + node.length);
  visit(tree);
  return isShown.flatMap((shown, offset) => (shown ? [] : offset));
}
