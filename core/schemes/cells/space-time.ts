import { square } from '../../maths/small-tensors.ts'
import { wrapped } from '../lattice/interpolation.ts'
import { VALUE } from '../lattice/lattice-space.ts'
import { addScaled } from '../lattice/values.ts'
import { column, type CellBox, type CellSolution } from './cell-box.ts'
import { averages } from './steady.ts'

/**
 * Eckhardt and Verfürth, equation 3.6: the correctors start from zero and vanish on the box's boundary, which
 * stands in for periodicity in time and space. Fluxes are averaged over the `window` [s] by the trapezoidal rule.
 */
export function spaceTimeCell(box: CellBox, window: number, steps: number): CellSolution {
  const { axes, space, held } = box
  const rate = steps / window
  const mass = space.matrix([1, VALUE, VALUE])
  let first = axes.map((): Float64Array => new Float64Array(space.size))
  let tensor = square(axes.length, () => 0)
  for (let step = 0; step <= steps; step++) {
    const given = box.sample(wrapped(step / rate / (box.medium.cycle ?? Infinity)))
    if (step > 0) {
      box.use([rate, mass], [1, box.stiffness(given.a)])
      first = first.map((before, j) =>
        box.solve(addScaled(box.load(column(given.a, j)), rate, mass.times(before)), held),
      )
    }
    const { a } = averages(box, given, first)
    const weight = (step === 0 || step === steps ? 0.5 : 1) / steps
    tensor = tensor.map((row, i) => row.map((sum, j) => sum + weight * a[i][j]))
  }
  return { a: tensor, b: axes.map(() => 0), r: 0, k: 1, correctors: [{ first }] }
}
