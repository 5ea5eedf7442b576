import { Faces } from './cell-mesh.ts'
import { asQuadrilateral, clipped, measureOf, type Polygon } from './polygon.ts'
import type { Footprint, Plan } from './prisms.ts'

/** Each is a right triangle whose longest side joins two wells; this is its angle [rad] at the first. */
export const PATTERN_ELEMENTS = { 'five-spot-eighth': Math.PI / 4, 'seven-spot-twelfth': Math.PI / 6 }

/** What the triangle leaves of a cell counts as nothing below this share of it. */
const SLIVER = 1e-6

/**
 * A pattern's element of symmetry, with x along the line between its wells (Coats 1980, Runs 24 and 25).
 * Each cell is the part of the triangle nearest to a node. Nodes lie on that line and in rows beside it,
 * and the triangle's three tips go to their neighbours. One row makes a wedge of equal steps along x.
 */
export function patternPlan(angle: number, distance: number, nx: number, ny: number): Plan {
  const apex = [distance * Math.cos(angle) ** 2, distance * Math.cos(angle) * Math.sin(angle)] as const
  const triangle: Polygon = [[0, 0], [distance, 0], apex]
  const size = [distance / (ny === 1 ? nx : nx + 1), apex[1] / ny] as const
  const start = (distance - nx * size[0]) / 2
  const edge = (axis: number, index: number) =>
    axis === 0 ? start + index * size[0] : (index - 0.5) * size[1]
  const counts = [nx, ny] as const
  const indicesOf = (column: number) => [column % nx, Math.floor(column / nx)]

  const shapes = Array.from({ length: nx * ny }, (_, column) =>
    indicesOf(column).reduce((whole, index, axis) => {
      const rest = index === 0 ? whole : clipped(whole, (vertex) => vertex[axis] - edge(axis, index))
      return index + 1 === counts[axis]
        ? rest
        : clipped(rest, (vertex) => edge(axis, index + 1) - vertex[axis])
    }, triangle),
  )
  const sides = new Faces()
  const footprints = shapes.map((shape, column): Footprint => {
    const { area, centroid } = measureOf(shape)
    if (!(area > SLIVER * size[0] * size[1]))
      return { area: 0, centre: [0, 0], size, outline: asQuadrilateral([[0, 0]]) }
    indicesOf(column).forEach((index, axis) => {
      if (index + 1 === counts[axis]) return
      const onSide = shape
        .filter((vertex) => Math.abs(vertex[axis] - edge(axis, index + 1)) < 1e-9 * distance)
        .map((vertex) => vertex[1 - axis])
      const length = Math.max(...onSide) - Math.min(...onSide)
      if (length > SLIVER * size[1 - axis])
        sides.add(column, column + (axis === 0 ? 1 : nx), axis, length, size[axis], size[axis])
    })
    return { area, centre: centroid, size, outline: asQuadrilateral(shape) }
  })
  return { counts, footprints, sides }
}
