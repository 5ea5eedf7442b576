import { mkdtempSync, rmSync } from 'node:fs'
import { cpus, loadavg, tmpdir } from 'node:os'
import { join } from 'node:path'
import { benchAgainstFlow } from './against-flow.ts'
import { benchBlockProduct } from './block-product.ts'
import { benchCombustion } from './combustion.ts'
import { benchHeapYear } from './heap-year.ts'
import { benchMultiscale } from './multiscale.ts'
import { benchProjects } from './projects.ts'
import { benchScaling } from './scaling.ts'
import { benchStudies } from './studies.ts'
import { benchTransport } from './transport.ts'
import { benchWholeRuns } from './whole-runs.ts'

const MEASUREMENTS: Record<string, (folder: string) => void | Promise<void>> = {
  'whole-runs': benchWholeRuns,
  'against-flow': benchAgainstFlow,
  scaling: benchScaling,
  'heap-year': benchHeapYear,
  combustion: benchCombustion,
  studies: benchStudies,
  projects: benchProjects,
  transport: benchTransport,
  multiscale: benchMultiscale,
  'block-product': benchBlockProduct,
}

const wanted = process.argv.slice(2)
const unknown = wanted.find((name) => !Object.hasOwn(MEASUREMENTS, name))
if (unknown !== undefined) {
  console.error(`There is no measurement "${unknown}". Choose from ${Object.keys(MEASUREMENTS).join(', ')}.`)
  process.exit(2)
}

console.log(
  `${cpus()[0].model}, ${cpus().length} cores, load ${loadavg()[0].toFixed(1)}, Node ${process.version}`,
)
const folder = mkdtempSync(join(tmpdir(), 'porefront-bench-'))
try {
  for (const [name, measure] of Object.entries(MEASUREMENTS))
    if (wanted.length === 0 || wanted.includes(name)) await measure(folder)
} finally {
  rmSync(folder, { recursive: true })
}
