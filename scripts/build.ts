import { rmSync } from 'node:fs';
import { build } from 'esbuild';

rmSync('dist', { recursive: true, force: true });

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
});

await build({
  entryPoints: ['src/render/html/page/main.ts', 'src/render/html/page/style.css'],
  outdir: 'dist/page',
  bundle: true,
  format: 'iife',
  target: ['chrome123', 'firefox120', 'safari17.5'],
  minify: true,
});
