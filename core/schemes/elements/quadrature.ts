import type { ElementMesh } from '../../mesh/element-mesh.ts'
import type { Point } from '../../mesh/view-mesh.ts'
import { Mapping, referenceOf, type ReferenceCell } from './reference-cells.ts'

/** The Gauss points of a whole mesh, cell after cell. Coefficients of forms are arrays in this order. */
export class Quadrature {
  readonly mesh: ElementMesh
  readonly count: number
  /** Cell c has the points from `starts[c]` up to `starts[c + 1]`. */
  readonly starts: Int32Array
  readonly cells: Int32Array
  /** m² or m³ */
  readonly weights: Float64Array
  /** x, y and z of each point. */
  readonly positions: Float64Array

  constructor(mesh: ElementMesh) {
    this.mesh = mesh
    this.starts = new Int32Array(mesh.count + 1)
    for (let cell = 0; cell < mesh.count; cell++)
      this.starts[cell + 1] = this.starts[cell] + referenceOf(mesh, cell).rule.length
    this.count = this.starts[mesh.count]
    this.cells = new Int32Array(this.count)
    this.weights = new Float64Array(this.count)
    this.positions = new Float64Array(3 * this.count)
    for (let cell = 0; cell < mesh.count; cell++)
      this.cells.fill(cell, this.starts[cell], this.starts[cell + 1])
    this.each((point, reference, _, { determinant, position }) => {
      this.weights[point] = determinant * reference.rule[point - this.starts[this.cells[point]]].weight
      this.positions.set(position, 3 * point)
    })
  }

  /** For a space to tabulate its functions with, once. */
  each(visit: (point: number, reference: ReferenceCell, at: Point, mapping: Mapping) => void): void {
    this.cells.forEach((cell, point) => {
      const reference = referenceOf(this.mesh, cell)
      const { at } = reference.rule[point - this.starts[cell]]
      visit(point, reference, at, new Mapping(this.mesh, cell, at))
    })
  }
}

/** Writes the mean over each cell of values at the Gauss points. */
export function cellMeans(
  { mesh, starts, weights }: Quadrature,
  values: Float64Array,
  means: Float64Array,
): void {
  for (let cell = 0; cell < mesh.count; cell++) {
    let total = 0
    for (let point = starts[cell]; point < starts[cell + 1]; point++) total += weights[point] * values[point]
    means[cell] = total / mesh.measures[cell]
  }
}
