import { largest } from '../../maths/extremes.ts'
import { upTo } from '../../maths/indices.ts'
import { addScaled } from '../lattice/values.ts'
import type { Evolution } from './evolution.ts'
import { exchangedIn, type Stepper } from './implicit-steps.ts'

/**
 * Skips cycles of a linear system whose data repeat (Cao, Zhai and Wong, section 4). One cycle is the map
 * u → V u + g, found by stepping each unit state through it. The paper's series for log V, which diverges on
 * stiff meshes, is not needed. Returns what takes a solution through one cycle, from the start of one.
 */
export function cycleMap(
  evolution: Evolution,
  stepper: Stepper,
  cycle: number,
  steps: number,
): (until: number) => void {
  const { system, u: first } = evolution
  const n = first.length
  /** The state after a cycle, followed by the exchanges. */
  function through(start: Float64Array): Float64Array {
    let u = start
    const amounts = evolution.totals.map(() => 0)
    for (const at of upTo(steps)) {
      const step = stepper.take(u, (at * cycle) / steps, cycle / steps)
      addScaled(amounts, 1, exchangedIn(system, u, step, cycle / steps))
      u = step.end
    }
    return Float64Array.of(...u, ...amounts)
  }
  const forced = through(new Float64Array(n))
  // States as large as the forced one lose no digits when that is taken off.
  const size = largest(forced.subarray(0, n)) || 1
  const columns = upTo(n).map((row) => addScaled(through(new Float64Array(n).with(row, size)), -1, forced))
  return (until) => {
    const next = columns.reduce(
      (sum, column, row) => addScaled(sum, evolution.u[row] / size, column),
      forced.slice(),
    )
    evolution.accept(next.slice(0, n), next.slice(n), until)
  }
}
