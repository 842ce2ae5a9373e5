// Compiling the command takes longer than dissecting a small capture, so the build keeps what V8 compiled. This folder
// is CommonJS, which also spares the start of Node's loader of ES modules.
const { existsSync, readFileSync, writeFileSync } = require('node:fs');
const { createRequire } = require('node:module');
const { dirname, join } = require('node:path');
const { Script } = require('node:vm');

const BUNDLE = join(__dirname, '../dist/cli.cjs');
const CACHE = `${BUNDLE}.cache`;
const WORD = 4;

function checksumOf(bytes) {
  const words = new Int32Array(bytes.buffer, bytes.byteOffset, Math.floor(bytes.length / WORD));
  let sum = 0;
  for (let i = 0; i < words.length; i++) sum = (sum + words[i]) | 0;
  return sum;
}

/** V8 refuses the cache of another version, but crashes on one that is damaged. */
function readCache() {
  try {
    const file = readFileSync(CACHE);
    const code = file.subarray(0, -WORD);
    return checksumOf(code) === file.readInt32LE(code.length) ? code : undefined;
  } catch {
    return undefined;
  }
}

function writeCache(code) {
  const checksum = Buffer.alloc(WORD);
  checksum.writeInt32LE(checksumOf(code));
  writeFileSync(CACHE, Buffer.concat([code, checksum]));
}

exports.isBuilt = () => existsSync(BUNDLE);

exports.load = () => {
  const source = `(function (module, require, __filename, __dirname) {${readFileSync(BUNDLE, 'latin1')}\n})`;
  const script = new Script(source, { filename: 'srdissect/dist/cli.cjs', cachedData: readCache() });
  const bundle = { exports: {} };
  script.runInThisContext()(bundle, createRequire(BUNDLE), BUNDLE, dirname(BUNDLE));
  return {
    main: bundle.exports.main,
    isCached: script.cachedDataRejected === false,
    saveCache: () => writeCache(script.createCachedData()),
  };
};
