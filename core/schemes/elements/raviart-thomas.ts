import { MAX_LOCAL, type Space } from './assembler.ts'
import type { VectorField } from './lagrange.ts'
import type { Quadrature } from './quadrature.ts'

/**
 * Lowest-order Raviart-Thomas fields, each cell apart from its neighbours: the unknowns are the flows out of
 * its faces. Hybridisation joins them.
 */
export class RaviartThomasSpace implements Space<Float64Array> {
  readonly quadrature: Quadrature
  readonly size: number
  readonly unknowns: Int32Array
  /** By Gauss point and face: x, y and z. */
  private readonly table: Float64Array
  private readonly shapes = Array.from({ length: MAX_LOCAL }, () => new Float64Array(3))

  constructor(quadrature: Quadrature) {
    this.quadrature = quadrature
    this.size = quadrature.mesh.cellFaces.length
    this.unknowns = quadrature.mesh.cellFaces.map((_, slot) => slot)
    this.table = new Float64Array(3 * MAX_LOCAL * quadrature.count)
    quadrature.each((point, reference, at, mapping) => {
      reference
        .fluxes(at)
        .forEach((flux, k) => this.table.set(mapping.flux(flux), 3 * (MAX_LOCAL * point + k)))
    })
  }

  shapesAt(point: number): readonly Float64Array[] {
    const { table, shapes } = this
    for (let k = 0, at = 3 * MAX_LOCAL * point; k < MAX_LOCAL; k++, at += 3) {
      for (let axis = 0; axis < 3; axis++) shapes[k][axis] = table[at + axis]
    }
    return shapes
  }

  /** Writes the velocity at every Gauss point. */
  interpolate(outflows: Float64Array, velocity: VectorField): void {
    const { mesh, cells, count } = this.quadrature
    for (let axis = 0; axis < 3; axis++) {
      for (let point = 0; point < count; point++) {
        const end = mesh.cornerStarts[cells[point] + 1]
        let total = 0
        for (
          let slot = mesh.cornerStarts[cells[point]], at = 3 * MAX_LOCAL * point;
          slot < end;
          slot++, at += 3
        )
          total += outflows[slot] * this.table[at + axis]
        velocity[axis][point] = total
      }
    }
  }
}
