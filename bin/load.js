// Compiling the command takes longer than dissecting a small capture, so the build keeps what V8 compiled. This folder
// is CommonJS, which also spares the start of Node's loader of ES modules.
const { existsSync, readFileSync, writeFileSync } = require('node:fs');
const { createRequire } = require('node:module');
const { dirname, join } = require('node:path');
const { Script } = require('node:vm');

const BUNDLE = join(__dirname, '../dist/cli.cjs');
const READABLE = join(__dirname, '../dist/cli.debug.cjs');
const CACHE = `${BUNDLE}.cache`;

/**
 * V8 refuses the cache of another version, but crashes on one that is damaged. So the file holds it twice: a comparison
 * takes a fraction of the time of a checksum.
 */
function readCache() {
  try {
    const file = readFileSync(CACHE);
    const code = file.subarray(0, file.length >> 1);
    return code.equals(file.subarray(code.length)) ? code : undefined;
  } catch {
    return undefined;
  }
}

exports.isBuilt = () => existsSync(BUNDLE) && existsSync(READABLE);

exports.loadReadable = () => require(READABLE);

exports.load = () => {
  const script = new Script(readFileSync(BUNDLE, 'latin1'), {
    filename: 'srdissect/dist/cli.cjs',
    cachedData: readCache(),
  });
  const bundle = { exports: {} };
  script.runInThisContext()(bundle, createRequire(BUNDLE), BUNDLE, dirname(BUNDLE));
  return {
    main: bundle.exports.main,
    isCached: script.cachedDataRejected === false,
    saveCache() {
      const code = script.createCachedData();
      writeFileSync(CACHE, Buffer.concat([code, code]));
    },
  };
};
