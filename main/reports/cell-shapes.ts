import { finiteRange, type Range } from '../../core/maths/extremes.ts'
import type { Point, ViewMesh } from '../../core/mesh/view-mesh.ts'

export type Axis = 0 | 1 | 2
export const AXES = [0, 1, 2] as const
export const AXIS_NAMES = ['x', 'y', 'z'] as const

/** For a view along an axis: the axes that run across and up the page. */
export const PAGE_AXES = [
  [1, 2],
  [0, 2],
  [0, 1],
] as const

/** Hands over convex polygons, each with the cell whose value colours it. */
export type Surface = (visit: (cell: number, polygon: readonly Point[]) => void) => void

/** In VTK's order of corners. */
const FACES = {
  triangle: [[0, 1, 2]],
  quadrilateral: [[0, 1, 2, 3]],
  tetrahedron: [
    [0, 2, 1],
    [0, 1, 3],
    [1, 2, 3],
    [2, 0, 3],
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

export function cornersOf({ cornerStarts, corners, points }: ViewMesh, cell: number): Point[] {
  const found: Point[] = []
  for (let at = cornerStarts[cell]; at < cornerStarts[cell + 1]; at++) {
    const start = 3 * corners[at]
    found.push([points[start], points[start + 1], points[start + 2]])
  }
  return found
}

function facesOf(corners: readonly Point[], { dimension }: ViewMesh): Point[][] {
  const four = dimension === 3 ? FACES.tetrahedron : FACES.quadrilateral
  const faces = corners.length === 8 ? FACES.hexahedron : corners.length === 4 ? four : FACES.triangle
  return faces.map((face) => face.map((corner) => corners[corner]))
}

/** Of the points that cells use: a mesh may list others. */
export function boundsOf({ corners, points }: ViewMesh): Range[] {
  return AXES.map((axis) => finiteRange([new Float64Array(corners).map((point) => points[3 * point + axis])]))
}

export function allFaces(mesh: ViewMesh): Surface {
  return (visit) => {
    for (let cell = 0; cell < mesh.cornerStarts.length - 1; cell++)
      for (const face of facesOf(cornersOf(mesh, cell), mesh)) visit(cell, face)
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
      const cuts = facesOf(corners, mesh).flatMap((face) =>
        face.flatMap((from, at): Point[] => {
          const to = face[(at + 1) % face.length]
          if (isBelow(from) === isBelow(to)) return []
          const share = (level - from[axis]) / (to[axis] - from[axis])
          const [x, y, z] = AXES.map((one) => from[one] + share * (to[one] - from[one]))
          return [[x, y, z]]
        }),
      )
      const [u, v] = [across, up].map((one) => cuts.reduce((sum, cut) => sum + cut[one], 0) / cuts.length)
      const angle = (cut: Point) => Math.atan2(cut[up] - v, cut[across] - u)
      visit(
        cell,
        cuts.sort((a, b) => angle(a) - angle(b)),
      )
    }
  }
}
