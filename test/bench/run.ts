import { cpus, loadavg } from 'node:os'
import { benchBlockProduct } from './block-product.ts'
import { benchWholeRuns } from './whole-runs.ts'

console.log(
  `${cpus()[0].model}, ${cpus().length} cores, load ${loadavg()[0].toFixed(1)}, Node ${process.version}`,
)
// First, while this process is small: on Linux a child inherits its peak memory.
benchWholeRuns()
benchBlockProduct()
