import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { OPTIONS, spelled } from '../../src/cli/options.js';
import { EXAMPLES, expectAsShown, PAGES } from '../support/docs.js';

test.each(EXAMPLES.filter(({ needsJq }) => !needsJq))('$page: $command', expectAsShown);

const anchorsOf = (page) =>
  [...readFileSync(page, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test('every link leads somewhere', () => {
  const links = PAGES.flatMap((page) =>
    [...readFileSync(page, 'utf8').matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].map(([, path, anchor]) => ({
      page,
      target: path ? join(dirname(page), path) : page,
      anchor,
    })),
  );
  expect(links.length).toBeGreaterThan(20);
  expect(
    links.filter(({ target, anchor }) => !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor))),
  ).toEqual([]);
});

test('the manual names every option', () => {
  const manual = readFileSync('docs/command-line.md', 'utf8');
  expect(Object.keys(OPTIONS).filter((name) => !manual.includes(`\`${spelled(name)}`))).toEqual([]);
});
