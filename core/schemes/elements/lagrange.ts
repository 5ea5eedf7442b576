import type { ElementMesh } from '../../mesh/element-mesh.ts'
import { difference } from '../../mesh/points.ts'
import type { Point } from '../../mesh/view-mesh.ts'
import { MAX_LOCAL, type Space } from './assembler.ts'
import type { Quadrature } from './quadrature.ts'
import { Mapping, referenceOf } from './reference-cells.ts'

export interface ScalarShape {
  value: number
  readonly grad: Float64Array
}

/** The x, y and z parts of a vector at many places. */
export type VectorField = readonly [Float64Array, Float64Array, Float64Array]

/** Continuous functions, linear on triangles and tetrahedra (P1) and bilinear on quadrilaterals (Q1). */
export class LagrangeSpace implements Space<ScalarShape> {
  readonly quadrature: Quadrature
  readonly size: number
  readonly unknowns: Int32Array
  /** By Gauss point and corner: the value and the three parts of the gradient. */
  private readonly table: Float64Array
  private readonly shapes = Array.from({ length: MAX_LOCAL }, () => ({
    value: 0.5,
    grad: new Float64Array(3),
  }))

  constructor(quadrature: Quadrature) {
    this.quadrature = quadrature
    this.size = quadrature.mesh.points.length / 3
    this.unknowns = quadrature.mesh.corners
    this.table = new Float64Array(4 * MAX_LOCAL * quadrature.count)
    quadrature.each((point, reference, at, mapping) => {
      const values = reference.values(at)
      reference.gradients(at).forEach((gradient, k) => {
        this.table[4 * (MAX_LOCAL * point + k)] = values[k]
        this.table.set(mapping.gradient(gradient), 4 * (MAX_LOCAL * point + k) + 1)
      })
    })
  }

  shapesAt(point: number): readonly ScalarShape[] {
    const { table, shapes } = this
    for (let k = 0, at = 4 * MAX_LOCAL * point; k < MAX_LOCAL; k++, at += 4) {
      shapes[k].value = table[at]
      for (let axis = 0; axis < 3; axis++) shapes[k].grad[axis] = table[at + 1 + axis]
    }
    return shapes
  }

  /** Writes a function's value and gradient at every Gauss point. */
  interpolate(nodal: Float64Array, values: Float64Array, gradient: VectorField): void {
    const { table, unknowns } = this
    const { mesh, cells, count } = this.quadrature
    for (let part = 0; part < 4; part++) {
      const into = part === 0 ? values : gradient[part - 1]
      for (let point = 0; point < count; point++) {
        const end = mesh.cornerStarts[cells[point] + 1]
        let total = 0
        for (
          let slot = mesh.cornerStarts[cells[point]], at = 4 * MAX_LOCAL * point;
          slot < end;
          slot++, at += 4
        )
          total += nodal[unknowns[slot]] * table[at + part]
        into[point] = total
      }
    }
  }
}

/** Newton's method inverts a bilinear map to rounding within so many passes. */
const INVERSION_PASSES = 8

/** Where a point of a cell lies in the reference cell. */
export function localCoordinates(mesh: ElementMesh, cell: number, point: Point): Point {
  let { at } = referenceOf(mesh, cell).rule[0]
  for (let pass = 0; pass < INVERSION_PASSES; pass++) {
    const mapping = new Mapping(mesh, cell, at)
    at = difference(at, mapping.pullBack(difference(mapping.position, point)))
  }
  return at
}

/** The weight of each corner of a cell in the value at a point of it. */
export function nodalWeights(mesh: ElementMesh, cell: number, point: Point): Map<number, number> {
  const values = referenceOf(mesh, cell).values(localCoordinates(mesh, cell, point))
  return new Map(values.map((value, k) => [mesh.corners[mesh.cornerStarts[cell] + k], value]))
}
