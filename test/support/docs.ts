import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { expect } from 'vitest';
import { scratch } from './run.js';

export const PAGES = [
  'README.md',
  'samples/README.md',
  ...readdirSync('docs', { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => join('docs', name)),
];

/** A folder as a reader of the page would have it: the samples, the package, and the files that the page shows. */
function folderFor(text) {
  const folder = mkdtempSync(join(scratch, 'page-'));
  mkdirSync(join(folder, 'node_modules/.bin'), { recursive: true });
  symlinkSync(resolve('.'), join(folder, 'node_modules/srdissect'));
  symlinkSync(resolve('bin/srdissect.js'), join(folder, 'node_modules/.bin/srdissect'));
  symlinkSync(resolve('samples'), join(folder, 'samples'));
  for (const [, name, content] of text.matchAll(/^```\w+ file=(\S+)\n(.*?)^```/gms))
    writeFileSync(join(folder, name), content);
  return folder;
}

export const EXAMPLES = PAGES.flatMap((page) => {
  const text = readFileSync(page, 'utf8');
  const folder = folderFor(text);
  return [...text.matchAll(/^```console\n(.*?)^```/gms)]
    .flatMap(([, block]) => block.split(/^\$ /m).slice(1))
    .map((example) => {
      const [command, ...shown] = example.trimEnd().split('\n');
      return { page, folder, command, shown, needsJq: command.includes('| jq ') };
    });
});

export function expectAsShown({ folder, command, shown }) {
  const { status, stdout, stderr } = spawnSync('sh', ['-c', command], {
    cwd: folder,
    encoding: 'utf8',
    env: { ...process.env, PATH: join(folder, 'node_modules/.bin') + delimiter + process.env.PATH },
  });
  expect(status, stderr).toBe(command.startsWith('srdissect check') && stdout.includes('✗ error') ? 1 : 0);
  const literal = (line) =>
    line.replace(/[^\w\s]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
  const pattern = shown.map((line) => (line === '...' ? '(.*\n)+' : `${literal(line)}\n`)).join('');
  expect(stdout).toMatch(new RegExp(`^${pattern}\n*$`));
}
