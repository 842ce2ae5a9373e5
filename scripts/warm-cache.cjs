// Runs the default command, so that the cache holds the functions that it calls. V8 takes a cache only under
// the flags that it was made with, so this runs in a plain Node.
const { setFlagsFromString } = require('node:v8');
const { main, saveCache } = require('../bin/load.js').load();

async function warm() {
  // A function that got machine code here would get it at its first call in every run, however short.
  setFlagsFromString('--no-sparkplug');
  for (const options of [[], ['--json'], ['--color', 'always']])
    for (const sample of ['labels', 'srv6']) await main([...options, `samples/${sample}.pcap`]);
  setFlagsFromString('--sparkplug');
  saveCache();
}
warm();
