// Runs the default command, so that the cache holds the functions that it calls. V8 takes a cache only under
// the flags that it was made with, so this runs in a plain Node.
const { main, saveCache } = require('../bin/load.js').load();

async function warm() {
  for (const options of [[], ['--json'], ['--color', 'always']]) await main([...options, 'samples/labels.pcap']);
  saveCache();
}
warm();
