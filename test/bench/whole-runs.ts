import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { median } from './median.ts'

const CASES = ['heap-wetting', 'oxygen-fireflood']
const ROUNDS = 5
const ROOT = join(import.meta.dirname, '../..')

function runNode(...args: string[]) {
  const start = performance.now()
  const { status, stdout, stderr, output } = spawnSync(
    process.execPath,
    ['--require', join(import.meta.dirname, 'report-memory.cjs'), ...args],
    { cwd: ROOT, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe', 'pipe'], maxBuffer: Infinity },
  )
  const seconds = (performance.now() - start) / 1000
  if (status !== 0) throw new Error(`"node ${args.join(' ')}" failed:\n${stderr}`)
  return { seconds, megabytes: (Number(output[3]) * 1024) / 1e6, stdout }
}

function measure(name: string) {
  const runCase = () => runNode('bin/porefront.js', 'run', `assets/examples/${name}.yaml`, '--json')
  // The first run fills the compile cache, so it is not timed.
  const { cells, steps, newtonIterations } = JSON.parse(runCase().stdout)
  const rounds = Array.from({ length: ROUNDS }, () => ({ empty: runNode('--eval', '0'), run: runCase() }))
  const seconds = median(rounds.map(({ run }) => run.seconds))
  return {
    cells,
    steps,
    iterations: newtonIterations,
    seconds: Number(seconds.toFixed(2)),
    'empty Node starts': Math.round(seconds / median(rounds.map(({ empty }) => empty.seconds))),
    'peak MB': Math.round(Math.max(...rounds.map(({ run }) => run.megabytes))),
  }
}

export function benchWholeRuns(): void {
  console.log(`\nWhole runs, from the start of the process to its end: median of ${ROUNDS}`)
  console.log('Targets: about 1 s, and under 300 MB')
  console.table(Object.fromEntries(CASES.map((name) => [name, measure(name)])))
}
