import type { NodeKernels } from './node-kernels.ts'
import type { Stepped } from './saved-system.ts'

/** The trend is followed only while it would have left less than this share of the last step's change. */
const WORTHWHILE = 0.7

/**
 * Whether carrying the unknowns on along their trend would have been a good start for the step just solved.
 * `ratio` is that step's length over the one before.
 */
export function wasPredictable(nodeSets: readonly NodeKernels[], ratio: number): boolean {
  // Steps that only a limit on changes holds back are too long for a trend.
  if (nodeSets.some(({ set }) => set.isErrorStrict)) return false
  let changed = 0
  let missed = 0
  for (const { set, unknowns, acceptedUnknowns, olderUnknowns } of nodeSets) {
    const [now, before, older] = [unknowns.values, acceptedUnknowns, olderUnknowns.values]
    for (let column = 0; column < unknowns.width; column++) {
      const weight = 1 / set.unknowns[column].scale
      for (let at = column; at < now.length; at += unknowns.width) {
        const change = now[at] - before[at]
        changed += weight * Math.abs(change)
        missed += weight * Math.abs(change - ratio * (before[at] - older[at]))
      }
    }
  }
  return missed < WORTHWHILE * changed
}

/** Returns whether the step was solved from the trend. If not, the state is the accepted one, to start from. */
export function solveFromTrend(
  { system, assembler, newton, isPredictable }: Stepped,
  step: number,
  horizon: number,
): boolean {
  if (!isPredictable) return false
  assembler.move('predict', step / system.lastStep.values[0])
  if (newton.solve(step, horizon)) return true
  assembler.restore()
  return false
}
