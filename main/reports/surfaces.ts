import { cellShape, cornersOf, FACE_CORNERS } from '../../core/mesh/cell-shapes.ts'
import { byAxis, meanOf } from '../../core/mesh/points.ts'
import type { Point, ViewMesh } from '../../core/mesh/view-mesh.ts'

export type Axis = 0 | 1 | 2

/** For a view along an axis: the axes that run across and up the page. */
export const PAGE_AXES = [
  [1, 2],
  [0, 2],
  [0, 1],
] as const

/** Hands over convex polygons, each with the cell whose value colours it. */
export type Surface = (visit: (cell: number, polygon: readonly Point[]) => void) => void

const facesOf = (mesh: ViewMesh, cell: number, corners = cornersOf(mesh, cell)): Point[][] =>
  FACE_CORNERS[cellShape(mesh, cell)].map((face) => face.map((corner) => corners[corner]))

export function allFaces(mesh: ViewMesh): Surface {
  return (visit) => {
    for (let cell = 0; cell < mesh.cornerStarts.length - 1; cell++)
      for (const face of facesOf(mesh, cell)) visit(cell, face)
  }
}

/** Where the plane with `axis` at `level` cuts the cells. */
export function slice(mesh: ViewMesh, axis: Axis, level: number): Surface {
  const [across, up] = PAGE_AXES[axis]
  const isBelow = (point: Point) => point[axis] < level
  return (visit) => {
    for (let cell = 0; cell < mesh.cornerStarts.length - 1; cell++) {
      const corners = cornersOf(mesh, cell)
      if (corners.every(isBelow) || !corners.some(isBelow)) continue
      const cuts = facesOf(mesh, cell, corners).flatMap((face) =>
        face.flatMap((from, at): Point[] => {
          const to = face[(at + 1) % face.length]
          if (isBelow(from) === isBelow(to)) return []
          const share = (level - from[axis]) / (to[axis] - from[axis])
          return [byAxis((one) => from[one] + share * (to[one] - from[one]))]
        }),
      )
      const middle = meanOf(cuts)
      const angle = (cut: Point) => Math.atan2(cut[up] - middle[up], cut[across] - middle[across])
      visit(
        cell,
        cuts.sort((a, b) => angle(a) - angle(b)),
      )
    }
  }
}
