import { composed, inverse, square, type Tensor } from '../../maths/small-tensors.ts'
import { dot } from '../lattice/values.ts'
import { column, type CellBox, type CellSolution } from './cell-box.ts'
import type { Coefficients } from './medium.ts'

/** The tensor that turns the box's mean gradients into its mean fluxes, and the same for b·∇u. */
export function averages(
  box: CellBox,
  { a, b }: Coefficients,
  first: readonly Float64Array[],
): { a: Tensor; b: number[] } {
  const slopes = first.map((w, j) => box.slope(j, w))
  const fluxes = square(first.length, (i, j) => box.mean(dot(a[i], slopes[j])))
  const carried = slopes.map((slope) => box.mean(dot(b, slope)))
  if (box.options.boundary !== 'oversampled') return { a: fluxes, b: carried }
  // Only part of the mesh is averaged, so the mean gradients are not the imposed ones (Wu, Efendiev and Hou 2002).
  const undone = inverse(square(first.length, (i, j) => box.mean(slopes[j][i])))
  return {
    a: composed(fluxes, undone),
    b: box.axes.map((j) => carried.reduce((sum, part, k) => sum + part * undone[k][j], 0)),
  }
}

/**
 * ∫ a (eⱼ + ∇ψⱼ)·∇v = 0. The velocity plays no part in it, but is averaged against the corrected gradient
 * (Abdulle and Vilmart, equations 30 and 32; Abdulle and Huber, equations 13 and 15).
 */
export function steadyCell(box: CellBox, given = box.sample()): CellSolution {
  box.use([1, box.stiffness(given.a)])
  const first = box.axes.map((j) => box.solve(box.load(column(given.a, j))))
  return {
    ...averages(box, given, first),
    r: box.mean(given.r),
    k: box.mean(given.k),
    correctors: [{ first }],
  }
}
