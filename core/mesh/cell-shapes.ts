import { pointAt } from './points.ts'
import type { Point, ViewMesh } from './view-mesh.ts'

export type CellShape = 'triangle' | 'quadrilateral' | 'tetrahedron' | 'hexahedron'

/** The corners of each face, anticlockwise from outside, of a cell whose corners are in VTK's order. */
export const FACE_CORNERS: Record<CellShape, readonly (readonly number[])[]> = {
  triangle: [[0, 1, 2]],
  quadrilateral: [[0, 1, 2, 3]],
  /** Each lies opposite to the corner of its own number. */
  tetrahedron: [
    [1, 2, 3],
    [0, 3, 2],
    [0, 1, 3],
    [0, 2, 1],
  ],
  hexahedron: [
    [0, 3, 2, 1],
    [4, 5, 6, 7],
    [0, 1, 5, 4],
    [1, 2, 6, 5],
    [2, 3, 7, 6],
    [3, 0, 4, 7],
  ],
}

/** Steps along x, y and z from a brick's first corner to each of them, in VTK's order. */
export const BRICK_CORNERS = ['000', '100', '110', '010', '001', '101', '111', '011'].map((steps) =>
  Array.from(steps, Number),
)

export function cellShape(
  { cornerStarts, dimension }: Pick<ViewMesh, 'cornerStarts' | 'dimension'>,
  cell: number,
): CellShape {
  const corners = cornerStarts[cell + 1] - cornerStarts[cell]
  if (corners === 8) return 'hexahedron'
  if (corners === 4) return dimension === 3 ? 'tetrahedron' : 'quadrilateral'
  if (corners === 3) return 'triangle'
  throw new Error(`Cell ${cell + 1} has ${corners} corners, which make no known shape.`)
}

export function cornersOf(
  { points, corners, cornerStarts }: Pick<ViewMesh, 'points' | 'corners' | 'cornerStarts'>,
  cell: number,
): Point[] {
  const found: Point[] = []
  for (let at = cornerStarts[cell]; at < cornerStarts[cell + 1]; at++)
    found.push(pointAt(points, corners[at]))
  return found
}
