#!/usr/bin/env node
import { existsSync } from 'node:fs';

const entry = new URL('../dist/cli/main.js', import.meta.url);
if (!existsSync(entry)) {
  console.error('srdissect: not built yet; run npm ci in its folder');
  process.exit(2);
}
const { main } = await import(entry.href);
// All output is written by now. An open standard input would otherwise keep the process alive.
process.exit(await main(process.argv.slice(2)));
