import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { expect, test } from 'vitest';

const TIERS = [
  ['wire'],
  ['capture'],
  ['paste'],
  ['net'],
  ['protocols'],
  ['pipeline'],
  ['topology'],
  ['router'],
  ['query'],
  ['render', 'explain', 'craft'],
  ['api'],
  ['cli'],
];
const tierOf = (path) => TIERS.findIndex((names) => names.includes(relative('src', path).split(sep)[0]));

const imports = readdirSync('src', { recursive: true })
  .filter((name) => name.endsWith('.ts'))
  .flatMap((name) => {
    const file = join('src', name);
    return [
      ...readFileSync(file, 'utf8').matchAll(/((?:import|export) type [^;]*?from |from |import |import\()'([^']+)'/g),
    ].map(([, how, what]) => ({
      file,
      isType: how.includes(' type '),
      isLazy: how === 'import(',
      target: what.startsWith('.') ? join(dirname(file), what.replace(/js$/, 'ts')) : what,
    }));
  });
const internal = imports.filter(({ target }) => target.startsWith('src'));

test('a folder imports only from those above it', () => {
  expect(internal.length).toBeGreaterThan(100);
  expect(internal.filter(({ file, target }) => tierOf(file) === -1 || tierOf(target) > tierOf(file))).toEqual([]);
});

test('no module imports itself, however indirectly, and not for a type either', () => {
  const done = new Set();
  const cycles = [];
  const visit = (file, path) => {
    if (path.includes(file)) cycles.push([...path.slice(path.indexOf(file)), file].join(' → '));
    else if (!done.has(file)) {
      for (const { target } of internal.filter((each) => each.file === file)) visit(target, [...path, file]);
      done.add(file);
    }
  };
  for (const { file } of internal) visit(file, []);
  expect(cycles).toEqual([]);
});

test('decoders do no I/O and know no color', () => {
  const outside = imports
    .filter(({ file, target }) => /^src.(wire|protocols)/.test(file) && !target.startsWith('src'))
    .map(({ target }) => target);
  expect(new Set(outside)).toEqual(new Set(['node:buffer', 'zod', 'fastest-levenshtein']));
});

test('only schemas load a schema, so no command waits for zod', () => {
  expect(
    internal.filter(
      ({ file, target, isType, isLazy }) =>
        target.endsWith('schema.ts') && !isType && !isLazy && !file.endsWith('schema.ts'),
    ),
  ).toEqual([]);
});
