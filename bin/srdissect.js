#!/usr/bin/env node
const { isBuilt, load, loadReadable } = require('./load.js');

if (!isBuilt()) {
  console.error('srdissect: not built yet; run npm ci in its folder');
  process.exit(2);
}
const { main } = process.env.SRDISSECT_DEBUG ? loadReadable() : load();
// All output is written by then. An open standard input would otherwise keep the process alive.
main(process.argv.slice(2)).then(process.exit);
