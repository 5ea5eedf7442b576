import { gaussLegendre, TWO_POINT_OFFSET } from '../maths/gauss-legendre.ts'
import type { ElementMesh } from './element-mesh.ts'
import { byAxis, meanOf } from './points.ts'
import type { Point } from './view-mesh.ts'

export type Shape = 'line' | 'triangle' | 'square' | 'tetrahedron'

/** Points of a reference cell, with weights that add up to its measure. */
export type Rule = readonly { readonly at: Point; readonly weight: number }[]

const cornersAt = (...places: string[]) => places.map(([a, b, c]): Point => [+a, +b, +c])

/** In the order of an `ElementMesh`. */
export const CORNERS: Record<Shape, readonly Point[]> = {
  line: cornersAt('000', '100'),
  triangle: cornersAt('000', '100', '010'),
  square: cornersAt('000', '100', '110', '010'),
  tetrahedron: cornersAt('000', '100', '010', '001'),
}
export const MEASURES: Record<Shape, number> = { line: 1, triangle: 1 / 2, square: 1, tetrahedron: 1 / 6 }

/** The corners, each drawn towards the centre until it keeps `share` of its distance. */
function drawnCorners(shape: Shape, share: number): Rule {
  const corners = CORNERS[shape]
  const centre = meanOf(corners)
  const points = (share === 0 ? corners.slice(0, 1) : corners).map((corner) =>
    byAxis((axis) => centre[axis] + share * (corner[axis] - centre[axis])),
  )
  return points.map((at) => ({ at, weight: MEASURES[shape] / points.length }))
}

const CORNER_SHARES: Record<Shape, number> = {
  line: 2 * TWO_POINT_OFFSET,
  triangle: 1 / 2,
  square: 2 * TWO_POINT_OFFSET,
  tetrahedron: 1 / Math.sqrt(5),
}

/** A Gauss point near each corner, in their order. Exact up to degree two. */
export const nearCorners = (shape: Shape): Rule => drawnCorners(shape, CORNER_SHARES[shape])

/** Exact up to `degree`; on a square, in each direction. `corners` is the trapezoidal rule. */
export function ruleOf(shape: Shape, degree: number | 'corners'): Rule {
  if (degree === 'corners') return drawnCorners(shape, 1)
  if (degree <= 1) return drawnCorners(shape, 0)
  if (degree === 2 && (shape === 'triangle' || shape === 'tetrahedron')) return nearCorners(shape)
  const line = (extra: number) => gaussLegendre(Math.ceil((degree + extra + 1) / 2))
  if (shape === 'line') return line(0).map(({ at, weight }) => ({ at: [at, 0, 0], weight }))
  // A simplex is a square or a cube with one side collapsed (Duffy 1982).
  const [base, axis] = shape === 'tetrahedron' ? (['triangle', 2] as const) : (['line', 1] as const)
  return line(shape === 'square' ? 0 : axis).flatMap((level) => {
    const shrink = shape === 'square' ? 1 : 1 - level.at
    return ruleOf(base, degree).map(({ at: [a, b], weight }) => ({
      at: axis === 1 ? [shrink * a, level.at, 0] : [shrink * a, shrink * b, level.at],
      weight: weight * level.weight * shrink ** axis,
    }))
  })
}

export function shapeOf({ dimension, cornerStarts }: ElementMesh, cell: number): Exclude<Shape, 'line'> {
  if (dimension === 3) return 'tetrahedron'
  return cornerStarts[cell + 1] - cornerStarts[cell] === 3 ? 'triangle' : 'square'
}
