// Compiling the command takes longer than dissecting a small capture, so the build keeps what V8 compiled. This folder
// is CommonJS, which also spares the start of Node's loader of ES modules.
const { existsSync, readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { Script } = require('node:vm');

const BUNDLE = join(__dirname, '../dist/cli.cjs');
const CACHE = `${BUNDLE}.cache`;

exports.isBuilt = () => existsSync(BUNDLE);

exports.load = () => {
  const source = `(function (module, require, __filename, __dirname) {${readFileSync(BUNDLE, 'latin1')}\n})`;
  // Another version of V8 refuses the cache, and compiles as usual.
  const script = new Script(source, {
    filename: 'srdissect/dist/cli.cjs',
    cachedData: existsSync(CACHE) ? readFileSync(CACHE) : undefined,
  });
  const bundle = { exports: {} };
  script.runInThisContext()(bundle, require('node:module').createRequire(BUNDLE), BUNDLE, join(BUNDLE, '..'));
  return { main: bundle.exports.main, saveCache: () => writeFileSync(CACHE, script.createCachedData()) };
};
