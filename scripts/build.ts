import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { type BuildOptions, build, type Plugin } from 'esbuild';
import { unicodeEscape } from '../src/wire/text.js';

// The types are slow to make, so they have a script of their own, and stay.
for (const name of existsSync('dist') ? readdirSync('dist') : [])
  if (name !== 'index.d.ts') rmSync(`dist/${name}`, { recursive: true });

/** Only the generator asks a descriptor for its schema. Left in, those would make the package depend on zod. */
const withoutSchemas: Plugin = {
  name: 'without-schemas',
  setup(bundler) {
    bundler.onResolve({ filter: /\/schema\.js$/ }, ({ kind }) =>
      kind === 'dynamic-import' ? { path: 'schema', namespace: 'left-out' } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: 'left-out' }, () => ({ contents: '' }));
  },
};

const FOR_NODE: BuildOptions = { bundle: true, platform: 'node', target: 'node20', plugins: [withoutSchemas] };

await build({
  ...FOR_NODE,
  entryPoints: ['src/api/index.ts'],
  outdir: 'dist',
  format: 'esm',
  splitting: true,
  packages: 'external',
});

/** What an everyday run loads is in the bundle. pcap-parser is not: outside node_modules, its `new Buffer` prints a warning. */
const LOADED_AT_START = ['yargs', 'chalk', 'fastest-levenshtein', 'flatqueue', 'ipaddr.js'];
const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8')) as { dependencies: Record<string, string> };

const COMMAND: BuildOptions = {
  ...FOR_NODE,
  entryPoints: ['src/cli/main.ts'],
  format: 'cjs',
  external: Object.keys(dependencies).filter((name) => !LOADED_AT_START.includes(name) && name !== 'string-width'),
  // The ES modules of yargs find their files in a way that a bundle breaks.
  alias: { 'yargs/yargs': createRequire(import.meta.url).resolve('yargs/yargs') },
  supported: { 'dynamic-import': false },
  define: { 'import.meta.url': '__filename' },
  legalComments: 'none',
};

// With its names, for stack traces and profiles.
await build({ ...COMMAND, outfile: 'dist/cli.debug.cjs' });

/** The command is one function, so that `bin/load.js` can keep it compiled. */
const { metafile } = await build({
  ...COMMAND,
  outfile: 'dist/cli.cjs',
  banner: { js: '(function (module, require, __filename, __dirname) {' },
  footer: { js: '})' },
  minify: true,
  metafile: true,
});

// esbuild leaves the characters of a regular expression as they are. A script in ASCII needs no decoding.
writeFileSync('dist/cli.cjs', readFileSync('dist/cli.cjs', 'utf8').replace(/[\u0080-\uffff]/g, unicodeEscape));

function licenceOf(folder: string): string {
  const file = readdirSync(folder).find((name) => /^licen[sc]e/i.test(name));
  if (file === undefined) throw new Error(`${folder} has no licence to go with its code`);
  return `${folder.split('node_modules/').at(-1)}\n\n${readFileSync(`${folder}/${file}`, 'utf8')}`;
}
const bundled = Object.keys(metafile.inputs).flatMap((path) => /^.*node_modules\/[^/]+/.exec(path) ?? []);
writeFileSync('dist/cli.licences.txt', [...new Set(bundled)].map(licenceOf).join('\n\n'));
execFileSync(process.execPath, ['scripts/warm-cache.cjs'], { stdio: 'pipe' });

/** A page is passed on alone, so it holds the licence of each library in its script. */
async function buildPage(folder: string, licenceFiles: Record<string, string>): Promise<void> {
  const notices = Object.entries(licenceFiles).map(
    ([names, file]) => `/*! Includes ${names}.\n\n${readFileSync(`node_modules/${file}`, 'utf8')}*/`,
  );
  await build({
    entryPoints: ['main.ts', 'style.css'].map((name) => `src/render/html/${folder}/${name}`),
    outdir: `dist/${folder}`,
    bundle: true,
    format: 'iife',
    target: ['chrome123', 'firefox120', 'safari17.5'],
    minify: true,
    // A library's own notice points to a file that a page does not have.
    legalComments: 'none',
    // A browser reads CR LF as LF, and the script would then no longer fit its hash.
    footer: { js: notices.join('\n').replaceAll('\r', '') },
  });
}

const FILTER_LIBRARIES = { 'ipaddr.js': 'ipaddr.js/LICENSE', 'fastest-levenshtein': 'fastest-levenshtein/LICENSE.md' };

await buildPage('page', FILTER_LIBRARIES);
// Only a page with policies carries the layout library.
await buildPage('page/policies', {
  ...FILTER_LIBRARIES,
  '@dagrejs/dagre and @dagrejs/graphlib': '@dagrejs/dagre/LICENSE',
});
