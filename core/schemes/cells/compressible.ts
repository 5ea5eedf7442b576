import { largest } from '../../maths/extremes.ts'
import { isPositive, square } from '../../maths/small-tensors.ts'
import { Breakdown } from '../lattice/matrix.ts'
import { dot, products } from '../lattice/values.ts'
import { column, type CellBox, type CellSolution } from './cell-box.ts'
import { lagBehind } from './large-drift.ts'

/** Negative parts below this share of the largest are rounding. */
const ROUNDING = 1e-7

/** The solution of Sᵀρ = 0 that is one at the box's anchor. */
function weightAt(box: CellBox): Float64Array {
  const weight = new Float64Array(box.space.size)
  weight[box.anchor] = 1
  return box.equations.solve(new Float64Array(weight.length), weight, [box.anchor])
}

/** Abdulle and Huber, equations 18 to 21, for a fast flow that may have sources and sinks. */
export function compressibleCell(
  box: CellBox,
  given = box.sample(),
): CellSolution & { weight: Float64Array } {
  const { space, axes } = box
  const stiffness = box.stiffness(given.a, given.b)
  box.use([1, stiffness.transposed()])
  // ρ may span many decades, and only an anchor at its peak keeps the equations well conditioned.
  const rough = weightAt(box).map(Math.abs)
  box.anchor = rough.indexOf(largest(rough))
  const unscaled = weightAt(box)
  const k = box.mean(given.k)
  const scale = k / box.mean(products([given.k, space.atPoints(unscaled)]))
  const weight = unscaled.map((value) => scale * value)
  const [rho, slope] = [space.atPoints(weight), space.gradient(weight)]
  const pull = axes.map((i) => dot(column(given.a, i), slope))
  const b = axes.map((i) => box.mean(products([1, pull[i]], [given.b[i], rho])))

  const lag = lagBehind(
    given,
    b.map((part) => part / k),
  )
  box.use([1, stiffness])
  const first = axes.map((j) => box.solve(box.load(column(given.a, j), lag[j])))
  const [values, fluxes] = [first.map((w) => space.atPoints(w)), first.map((w, j) => box.flux(given.a, j, w))]
  const a = square(axes.length, (i, j) =>
    box.mean(products([fluxes[j][i], rho], [products([lag[i], rho], [-1, pull[i]]), values[j]])),
  )
  const noise = ROUNDING * Math.max(...axes.map((i) => Math.max(a[i][i], box.mean(given.a[i][i]))))
  if (!isPositive(a, noise) || weight.some((value) => value < -1e-3 * scale)) {
    throw new Breakdown(
      'The mesh of the cell is too coarse for its flow: its weight or its tensor is not positive. Give it more cells.',
    )
  }
  axes.forEach((i) => (a[i][i] = Math.max(0, a[i][i])))
  return { a, b, r: box.mean(products([given.r, rho])), k, weight, correctors: [{ first }] }
}
