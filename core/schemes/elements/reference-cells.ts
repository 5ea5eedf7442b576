import { cornersOf } from '../../mesh/cell-shapes.ts'
import type { ElementMesh } from '../../mesh/element-mesh.ts'
import { byAxis, cross, difference, dot, scaled } from '../../mesh/points.ts'
import { CORNERS, nearCorners, shapeOf, type Rule } from '../../mesh/quadrature-rules.ts'
import type { Point } from '../../mesh/view-mesh.ts'

/** A cell in its own coordinates, with its corners and faces in the order of an `ElementMesh`. */
export interface ReferenceCell {
  readonly rule: Rule
  /** The linear or bilinear function of each corner. */
  values(at: Point): number[]
  gradients(at: Point): Point[]
  /** The Raviart-Thomas field of each face, with unit flow out of it and none through the others. */
  fluxes(at: Point): Point[]
}

const flat = (...pairs: [number, number][]) => pairs.map(([a, b]): Point => [a, b, 0])

const TRIANGLE: ReferenceCell = {
  rule: nearCorners('triangle'),
  values: ([a, b]) => [1 - a - b, a, b],
  gradients: () => flat([-1, -1], [1, 0], [0, 1]),
  fluxes: ([a, b]) => flat([a, b - 1], [a, b], [a - 1, b]),
}

const SQUARE: ReferenceCell = {
  rule: nearCorners('square'),
  values: ([a, b]) => [(1 - a) * (1 - b), a * (1 - b), a * b, (1 - a) * b],
  gradients: ([a, b]) => flat([b - 1, a - 1], [1 - b, -a], [b, a], [-b, 1 - a]),
  fluxes: ([a, b]) => flat([0, b - 1], [a, 0], [0, b], [a - 1, 0]),
}

const TETRAHEDRON: ReferenceCell = {
  rule: nearCorners('tetrahedron'),
  values: ([a, b, c]) => [1 - a - b - c, a, b, c],
  gradients: () => [[-1, -1, -1], ...CORNERS.tetrahedron.slice(1)],
  fluxes: (at) => CORNERS.tetrahedron.map((corner) => scaled(difference(at, corner), 2)),
}

const REFERENCES = { triangle: TRIANGLE, square: SQUARE, tetrahedron: TETRAHEDRON }

export const referenceOf = (mesh: ElementMesh, cell: number): ReferenceCell => REFERENCES[shapeOf(mesh, cell)]

const combination = (points: readonly Point[], weights: readonly number[]): Point =>
  byAxis((axis) => points.reduce((total, point, at) => total + weights[at] * point[axis], 0))

/** The map from a reference cell to a cell of the mesh, at one point. */
export class Mapping {
  readonly position: Point
  readonly determinant: number
  /** The columns of the Jacobian, and the rows of its inverse. */
  private readonly tangents: Point[]
  private readonly duals: Point[]

  constructor(mesh: ElementMesh, cell: number, at: Point) {
    const [reference, corners] = [referenceOf(mesh, cell), cornersOf(mesh, cell)]
    const gradients = reference.gradients(at)
    const tangent = (axis: number) =>
      combination(
        corners,
        gradients.map((gradient) => gradient[axis]),
      )
    // With -y as its third direction, a flat cell is right-handed and one metre thick.
    const [a, b, c]: Point[] = [tangent(0), tangent(1), mesh.dimension === 3 ? tangent(2) : [0, -1, 0]]
    this.position = combination(corners, reference.values(at))
    this.determinant = dot(a, cross(b, c))
    this.tangents = [a, b, c]
    this.duals = [cross(b, c), cross(c, a), cross(a, b)].map((row) => scaled(row, 1 / this.determinant))
  }

  gradient(reference: Point): Point {
    return combination(this.duals, reference)
  }

  /** Piola's transformation, which keeps the flow through each face. */
  flux(reference: Point): Point {
    return scaled(combination(this.tangents, reference), 1 / this.determinant)
  }

  /** A short step in space, in reference coordinates. */
  pullBack(step: Point): Point {
    return [dot(this.duals[0], step), dot(this.duals[1], step), dot(this.duals[2], step)]
  }
}
