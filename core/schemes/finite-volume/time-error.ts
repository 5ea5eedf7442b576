import type { Culprit } from './cut-tally.ts'
import type { NodeKernels } from './node-kernels.ts'

/** How many times the root mean square of the error one node may have. */
const PEAK_ALLOWANCE = 5

/** Of values that are not negative. `at` is where the largest is. */
function normsOf(values: Float64Array) {
  let [total, squares, at] = [0, 0, 0]
  for (let row = 0; row < values.length; row++) {
    total += values[row]
    squares += values[row] ** 2
    if (values[row] > values[at]) at = row
  }
  const { length } = values
  return { mean: total / length, rootMeanSquare: Math.sqrt(squares / length), largest: values[at], at }
}

/** The step's error, where one is the target, and where it is largest. `weight` scales all but strict limits. */
export function timeError(
  nodeSets: readonly NodeKernels[],
  weight: number,
): { error: number; culprit: Culprit } {
  let worst = { error: 0, set: nodeSets[0].set, node: 0 }
  for (const { set, kept, timeError, meanError } of nodeSets) {
    const [own, shared] = [timeError, meanError].map(({ column }) => normsOf(kept.columns[column]))
    const error = set.isErrorStrict
      ? own.largest
      : weight * Math.max(own.largest / PEAK_ALLOWANCE, own.rootMeanSquare)
    if (error > worst.error) worst = { error, set, node: own.at }
    if (!set.isErrorStrict && weight * shared.mean > worst.error)
      worst = { error: weight * shared.mean, set, node: shared.at }
  }
  const { error, set, node } = worst
  return { error, culprit: { place: set.place(node), cause: 'the state changed too fast for the step' } }
}
