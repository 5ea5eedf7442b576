import type { SparseSystem } from '../sparse-system.ts'
import type { Quadrature } from './quadrature.ts'

/** No cell has more corners or faces. */
export const MAX_LOCAL = 4

/** Functions with one unknown for each corner, or each face, of a cell. */
export interface Space<Shape> {
  readonly quadrature: Quadrature
  readonly size: number
  /** The unknowns of each cell, laid out as the mesh's corners. */
  readonly unknowns: Int32Array
  /** The cell's functions at a Gauss point. The next call overwrites them. */
  shapesAt(point: number): readonly Shape[]
}

/** Where an integrand is being taken. */
export interface Site {
  readonly cell: number
  readonly point: number
}

/** The integrand of a weak form, with trial function u and test function v. */
export type BilinearForm<Shape> = (u: Shape, v: Shape, at: Site) => number
export type LinearForm<Shape> = (v: Shape, at: Site) => number

/** Hands `take` each cell's matrix, with rows of `MAX_LOCAL` for test functions. The array is reused. */
export function eachCellMatrix<Shape>(
  space: Space<Shape>,
  form: BilinearForm<Shape>,
  take: (cell: number, size: number, matrix: Float64Array) => void,
): void {
  const { mesh, starts, weights } = space.quadrature
  const matrix = new Float64Array(MAX_LOCAL ** 2)
  for (const at = { cell: 0, point: 0 }; at.cell < mesh.count; at.cell++) {
    const size = mesh.cornerStarts[at.cell + 1] - mesh.cornerStarts[at.cell]
    matrix.fill(0)
    for (; at.point < starts[at.cell + 1]; at.point++) {
      const shapes = space.shapesAt(at.point)
      const weight = weights[at.point]
      for (let i = 0; i < size; i++) {
        for (let j = 0; j < size; j++) matrix[MAX_LOCAL * i + j] += weight * form(shapes[j], shapes[i], at)
      }
    }
    take(at.cell, size, matrix)
  }
}

/** Adds to the system's matrix. */
export function assembleMatrix<Shape>(
  system: SparseSystem,
  space: Space<Shape>,
  form: BilinearForm<Shape>,
): void {
  const { unknowns } = space
  const { cornerStarts } = space.quadrature.mesh
  eachCellMatrix(space, form, (cell, size, matrix) => {
    const first = cornerStarts[cell]
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++)
        system.add(unknowns[first + i], unknowns[first + j], matrix[MAX_LOCAL * i + j])
    }
  })
}

/** Adds to `vector`, and returns it. */
export function assembleVector<Shape>(
  space: Space<Shape>,
  form: LinearForm<Shape>,
  vector: Float64Array = new Float64Array(space.size),
): Float64Array {
  const { mesh, cells, weights, count } = space.quadrature
  for (const at = { cell: 0, point: 0 }; at.point < count; at.point++) {
    at.cell = cells[at.point]
    const shapes = space.shapesAt(at.point)
    const first = mesh.cornerStarts[at.cell]
    for (let slot = first; slot < mesh.cornerStarts[at.cell + 1]; slot++)
      vector[space.unknowns[slot]] += weights[at.point] * form(shapes[slot - first], at)
  }
  return vector
}
