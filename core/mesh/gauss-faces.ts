import { TWO_POINT_OFFSET } from '../maths/gauss-legendre.ts'
import { centreOf } from './cell-mesh.ts'
import type { Grid } from './grid.ts'

/** Of a point with z the depth. */
export type Coefficient = (point: { x: number; y: number; z: number }) => number

/** A coefficient that jumps at a face is read this share of a cell to either side of it. */
const BESIDE = 1e-9

/**
 * Area × coefficient / distance at a face of a box, as the lowest-order BDM element gives it when its mass matrix is
 * integrated at the face's Gauss points (Chen and Yu). Where the coefficient jumps, the two sides are in series.
 */
export function gaussConductance(grid: Grid, face: number, coefficient: Coefficient): number {
  const { from, axis, fromDistance } = grid.faces
  const { x, y, z } = centreOf(grid, from[face])
  const size = grid.sizeOf(from[face])
  const normal = axis[face]
  const [a, b] = [0, 1, 2].filter((other) => other !== normal)
  return grid.faces.conductance(face, (cell) => {
    let total = 0
    for (const [first, second] of [
      [-1, -1],
      [-1, 1],
      [1, -1],
      [1, 1],
    ]) {
      const at = [x, y, -z]
      at[normal] += fromDistance[face] * (1 + (cell === from[face] ? -BESIDE : BESIDE))
      at[a] += first * TWO_POINT_OFFSET * size[a]
      at[b] += second * TWO_POINT_OFFSET * size[b]
      total += coefficient({ x: at[0], y: at[1], z: at[2] })
    }
    return total / 4
  })
}

/** What the coefficient's x-y part adds around one vertical edge of a box. */
export interface CrossTerm {
  /** The four cells, along x and then y. */
  readonly cells: readonly number[]
  /** The flow along x between the first two, or the last two, is `weight × dy × Σ dx × fall along y`; and so along y. */
  readonly weight: number
  readonly dx: readonly [number, number]
  readonly dy: readonly [number, number]
}

/** The terms that make five points nine, chosen to keep the matrix symmetric. */
export function crossTerms(grid: Grid, xy: Coefficient): CrossTerm[] {
  return [...grid.volumes.keys()].flatMap((cell) => {
    const [i, j, k] = grid.indicesOf(cell)
    const cells = [cell, grid.cellAt(i + 1, j, k), grid.cellAt(i, j + 1, k), grid.cellAt(i + 1, j + 1, k)]
    if (cells.includes(-1)) return []
    const [near, far] = [grid.sizeOf(cell), grid.sizeOf(cells[3])]
    const { x, y, z } = centreOf(grid, cell)
    const weight =
      (xy({ x: x + near[0] / 2, y: y + near[1] / 2, z: -z }) * near[2]) /
      ((near[0] + far[0]) * (near[1] + far[1]))
    return [{ cells, weight, dx: [near[0], far[0]] as const, dy: [near[1], far[1]] as const }]
  })
}
