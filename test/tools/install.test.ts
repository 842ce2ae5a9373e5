import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from '../support/run.js';

const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

/** The working tree as a repository of its own, so that packing it leaves this one's `dist` alone. */
function checkout() {
  const folder = mkdtempSync(join(scratch, 'checkout-'));
  const files = run('.', 'git', 'ls-files', '--cached', '--others', '--exclude-standard').trim().split('\n');
  for (const file of files.filter(existsSync)) cpSync(file, join(folder, file));
  run(folder, 'git', 'init');
  run(folder, 'git', 'add', '.');
  run(folder, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.com', 'commit', '-m', 'Snapshot');
  return folder;
}

function tarball() {
  const folder = checkout();
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'));
  return join(folder, run(folder, 'npm', 'pack', '--silent').trim());
}

const SCRIPT = `
import { type Policy, readPolicies, readRecords } from 'srdissect';
for await (const record of readRecords(process.argv[2]))
  if (record.kind === 'bgp' && record.srPolicy) console.log(record.announced?.[0].color);
for await (const policy of readPolicies(process.argv[2], { filter: 'color == 200' })) {
  // @ts-expect-error: were the types lost, this would compile.
  policy.colour;
  console.log((policy satisfies Policy).candidatePaths[0].state);
}
`;

test.each([
  ['a tarball', tarball],
  ['a git URL', () => `git+file://${checkout()}`],
])('installed from %s, the command and the typed library work', (_, source) => {
  const project = mkdtempSync(join(scratch, 'project-'));
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
  run(project, 'npm', 'install', '--prefer-offline', '--no-audit', source());
  const srdissect = (...args) => run(project, 'node_modules/.bin/srdissect', ...args);
  const sample = 'node_modules/srdissect/samples/types-l-to-o.pcap';

  expect(srdissect('--version')).toContain(JSON.parse(readFileSync('package.json', 'utf8')).version);
  expect(srdissect('-Y', 'segment.type == L', '-e', 'color', sample)).toBe('200\n');
  srdissect('--html', 'page.html', sample);
  expect(readFileSync(join(project, 'page.html'), 'utf8')).toContain('addEventListener');

  writeFileSync(join(project, 'colors.ts'), SCRIPT);
  const types = ['--types', 'node', '--typeRoots', resolve('node_modules/@types')];
  run(project, resolve('node_modules/.bin/tsc'), '--strict', '--module', 'nodenext', ...types, 'colors.ts');
  expect(run(project, 'node', 'colors.js', sample)).toBe('100\n200\n300\nactive\n');
  expect(existsSync(join(project, 'node_modules/zod'))).toBe(false);
});
