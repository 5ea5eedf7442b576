// Preloaded into a measured process: writes its peak resident memory, in KiB, to descriptor 3.
const { readFileSync, writeSync } = require('node:fs')

// On Linux maxRSS is at least the parent's, and VmHWM is this program's own.
const peak = () =>
  process.platform === 'linux'
    ? /VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1]
    : process.resourceUsage().maxRSS

// Threads inherit the preload.
if (require('node:worker_threads').isMainThread) process.on('exit', () => writeSync(3, `${peak()}`))
