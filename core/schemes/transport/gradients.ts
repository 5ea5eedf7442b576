import type { FaceMesh } from '../../mesh/face-mesh.ts'
import { cross, difference, dot, pointAt, scaled } from '../../mesh/points.ts'
import type { Point } from '../../mesh/view-mesh.ts'

/** Beside sums of unit size: it leaves a gradient zero in a direction in which there is no neighbour. */
const RIDGE = 1e-7

/** For values at the ends of some offsets, less the value at their start: the weight of each in the gradient. */
export function leastSquares(offsets: readonly Point[], weightOf: (offset: Point) => number): Point[] {
  const weights = offsets.map(weightOf)
  const sums = [0, 1, 2].map((i) =>
    [0, 1, 2].map((j) => offsets.reduce((all, one, at) => all + weights[at] * one[i] * one[j], 0)),
  )
  const ridge = RIDGE * (sums[0][0] + sums[1][1] + sums[2][2]) || 1
  const [a, b, c] = sums.map((row, i) => pointAt(row.with(i, row[i] + ridge), 0))
  const inverse = [cross(b, c), cross(c, a), cross(a, b)]
  const determinant = dot(a, inverse[0])
  return offsets.map((offset, at) =>
    scaled(
      pointAt(
        inverse.map((row) => dot(row, offset)),
        0,
      ),
      weights[at] / determinant,
    ),
  )
}

/** Gradients in cells from the values in their neighbours, exact for a linear field on any mesh. */
export class Gradients {
  /** x, y and z for each cell, after `update`. */
  readonly values: Float64Array
  private readonly mesh: FaceMesh
  /** For each half of each face: x, y and z of the weight of the rise across it. */
  private readonly weights: Float64Array

  constructor(mesh: FaceMesh) {
    const { from, to } = mesh.faces
    this.mesh = mesh
    this.values = new Float64Array(3 * mesh.count)
    this.weights = new Float64Array(6 * from.length)
    const halvesOf = Array.from({ length: mesh.count }, (): number[] => [])
    to.forEach((other, face) => {
      if (other < 0) return
      halvesOf[from[face]].push(2 * face)
      halvesOf[other].push(2 * face + 1)
    })
    const line = (half: number) =>
      difference(pointAt(mesh.centres, to[half >> 1]), pointAt(mesh.centres, from[half >> 1]))
    for (const halves of halvesOf)
      leastSquares(halves.map(line), (one) => 1 / dot(one, one)).forEach((weight, at) =>
        this.weights.set(weight, 3 * halves[at]),
      )
  }

  update(c: Float64Array): Float64Array {
    const { values, weights } = this
    const { from, to } = this.mesh.faces
    values.fill(0)
    for (let face = 0; face < from.length; face++) {
      if (to[face] < 0) continue
      const rise = c[to[face]] - c[from[face]]
      for (let axis = 0; axis < 3; axis++) {
        values[3 * from[face] + axis] += weights[6 * face + axis] * rise
        values[3 * to[face] + axis] += weights[6 * face + 3 + axis] * rise
      }
    }
    return values
  }
}
