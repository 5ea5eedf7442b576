import { upTo } from '../../maths/indices.ts'
import { determinant, inverse, square, type Tensor } from '../../maths/small-tensors.ts'
import { products, spread, valueAt, type Values } from '../lattice/values.ts'
import type { CellBox } from './cell-box.ts'
import type { Coefficients } from './medium.ts'
import { steadyCell } from './steady.ts'

const reciprocal = (values: Values) =>
  typeof values === 'number' ? 1 / values : values.map((value) => 1 / value)

function inverseAtPoints(a: Coefficients['a'], count: number): Values[][] {
  const d = a.length
  if (a.every((row, i) => row.every((part, j) => i === j || part === 0)))
    return square(d, (i, j) => (i === j ? reciprocal(a[i][i]) : 0))
  const all = upTo(count).map((point) => inverse(square(d, (i, j) => valueAt(a[i][j], point))))
  return square(d, (i, j) => Float64Array.from(all, (one) => one[i][j]))
}

const meanOf = (box: CellBox, a: Coefficients['a']) => square(a.length, (i, j) => box.mean(a[i][j]))

/** The harmonic and arithmetic means, between which any arrangement of the materials lies (Wiener 1912). */
export function wienerBounds(box: CellBox, { a }: Coefficients): { lower: Tensor; upper: Tensor } {
  return { lower: inverse(meanOf(box, inverseAtPoints(a, box.space.weights.length))), upper: meanOf(box, a) }
}

/**
 * Elements can only overrate a periodic cell's tensor. In a plane the stream function meets the same kind of
 * problem with a / det a (Keller 1964), and overrating that one gives a lower bound which closes in as well.
 */
export function dualBound(box: CellBox, given: Coefficients): Tensor {
  const { a } = given
  const whole = products([a[0][0], a[1][1]], [products([-1, a[0][1]]), a[1][0]])
  const share = reciprocal(spread(whole, box.space.weights.length))
  const dual = steadyCell(box, {
    ...given,
    a: square(2, (i, j) => (a[i][j] === 0 ? 0 : products([a[i][j], share]))),
  }).a
  return square(2, (i, j) => dual[i][j] / determinant(dual))
}

/** Corners between unlike materials converge slowly, but no slower than this for each halving. */
const RATIOS = [1.15, 4]
const SAFETY = 1.25

/** From a result on meshes that halve, the finest last: the grid convergence index of Roache (1994). */
export function refinementError([coarse, middle, fine]: readonly number[]): number {
  const [before, last] = [Math.abs(middle - coarse), Math.abs(fine - middle)]
  // Results that go back and forth have no order, as when a mesh cuts curved surfaces. Their scatter is all there is.
  if ((middle - coarse) * (fine - middle) <= 0) return SAFETY * Math.max(last, before / 2)
  const ratio = Math.min(RATIOS[1], Math.max(RATIOS[0], before / last))
  return (SAFETY * Math.max(last, before / RATIOS[1])) / (ratio - 1)
}
