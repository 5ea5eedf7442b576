// Preloaded into a measured process: writes its peak resident memory, in KiB, to descriptor 3.
const { writeSync } = require('node:fs')

// Threads inherit the preload.
if (require('node:worker_threads').isMainThread)
  process.on('exit', () => writeSync(3, `${process.resourceUsage().maxRSS}`))
