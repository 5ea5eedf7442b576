import { median } from './median.ts'
import { examplePath, runCase, runNode } from './processes.ts'

const CASES = ['copper-column', 'heap-wetting', 'oxygen-fireflood']
const ROUNDS = 5

function measure(name: string) {
  const run = () => runCase(examplePath(name), 2)
  // The first run fills the compile cache, so it is not timed.
  const { cells, steps, newtonIterations } = run().result
  const rounds = Array.from({ length: ROUNDS }, () => ({ empty: runNode('--eval', '0'), run: run() }))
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
