import { readFileSync, rmSync } from 'node:fs';
import { type BuildOptions, build, type Plugin } from 'esbuild';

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

const FOR_BROWSERS: BuildOptions = {
  bundle: true,
  format: 'iife',
  target: ['chrome123', 'firefox120', 'safari17.5'],
  minify: true,
};
const entryPointsIn = (folder: string): string[] => [`${folder}/main.ts`, `${folder}/style.css`];

await build({ ...FOR_BROWSERS, entryPoints: entryPointsIn('src/render/html/page'), outdir: 'dist/page' });

// Only a page with policies carries the layout library. Its own notice points to a file that a page does not have.
const licence = readFileSync('node_modules/@dagrejs/dagre/LICENSE', 'utf8');
await build({
  ...FOR_BROWSERS,
  entryPoints: entryPointsIn('src/render/html/page/policies'),
  outdir: 'dist/page/policies',
  legalComments: 'none',
  footer: { js: `/*! Includes @dagrejs/dagre and @dagrejs/graphlib.\n\n${licence}*/` },
});
