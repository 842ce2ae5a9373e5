import { readFileSync, rmSync } from 'node:fs';
import { build, type Plugin } from 'esbuild';

rmSync('dist', { recursive: true, force: true });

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

// A few chunks load several times faster than a hundred modules. Dependencies stay outside the bundle:
// anywhere but in node_modules, pcap-parser's `new Buffer` prints a deprecation warning.
await build({
  entryPoints: { index: 'src/api/index.ts', 'cli/main': 'src/cli/main.ts' },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  packages: 'external',
  plugins: [withoutSchemas],
});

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
