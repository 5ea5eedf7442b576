// Run as a process of its own: runs a case on one thread, and prints the time that its steps took.
import { loadCase } from '../../main/cli/load-case.ts'

const [path, ...settings] = process.argv.slice(2)
const { simulation } = loadCase(path, settings)
let start: number | undefined
for (const event of simulation.run()) {
  // The first frame comes once the case is compiled.
  start ??= performance.now()
  if (event.type !== 'end') continue
  const { steps, newtonIterations, failure } = event.outcome
  if (failure) throw new Error(failure)
  const seconds = (performance.now() - start) / 1000
  console.log(JSON.stringify({ cells: simulation.layout.cells, steps, newtonIterations, seconds }))
}
