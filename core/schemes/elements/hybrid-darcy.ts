import type { Arena } from '../../kernels/arena.ts'
import type { LinearMethod } from '../../linear/linear-solver.ts'
import { invertInPlace } from '../../maths/positive-definite.ts'
import type { ElementMesh } from '../../mesh/element-mesh.ts'
import { dot } from '../../mesh/points.ts'
import { cellCouplings, SparseSystem } from '../sparse-system.ts'
import { assembleVector, eachCellMatrix, MAX_LOCAL } from './assembler.ts'
import type { RaviartThomasSpace } from './raviart-thomas.ts'

/** Per cell, in u = −a (∇p + w e_z) and σ p + div u = r. */
export interface DarcyCoefficients {
  /** a, m²/Pa/s */
  readonly conductivity: Float64Array
  /** w, Pa/m */
  readonly weight: Float64Array
  /** σ, 1/Pa/s */
  readonly storage: Float64Array
  /** r, 1/s */
  readonly source: Float64Array
}

const TOLERANCE = 1e-10

/**
 * The mixed method for Darcy's law, hybridised. With B the inverse of a cell's mass matrix, its outflows are
 * a B (p − λ − w ∫v·e_z). They and p are eliminated cell by cell, which leaves a symmetric positive definite
 * system for the face pressures λ. Outer faces are closed unless they are given a condition before `solve`.
 */
export class HybridDarcy {
  readonly pressures: Float64Array
  /** The unknowns of the Raviart-Thomas space. */
  readonly outflows: Float64Array
  readonly system: SparseSystem
  private readonly mesh: ElementMesh
  /** For each face of each cell: its row of B, that row's sum, and ∫v·e_z. */
  private readonly inverse: Float64Array
  private readonly rowSums: Float64Array
  private readonly rises: Float64Array
  /** A face's pressure is its multiplier plus its offset. */
  private readonly rowOf: Int32Array
  private readonly offsets: Float64Array
  private readonly multipliers: Float64Array
  private readonly heads = new Float64Array(MAX_LOCAL)

  /** The faces of each group in `tied` share one multiplier, as along a well. */
  constructor(
    arena: Arena,
    space: RaviartThomasSpace,
    method: LinearMethod,
    tied: readonly (readonly number[])[],
  ) {
    const mesh = (this.mesh = space.quadrature.mesh)
    this.pressures = new Float64Array(mesh.count)
    this.outflows = new Float64Array(space.size)
    this.inverse = new Float64Array(MAX_LOCAL * space.size)
    this.rowSums = new Float64Array(space.size)
    this.rises = assembleVector(space, (v) => v[2])
    eachCellMatrix(space, dot, (cell, size, mass) => {
      invertInPlace(mass, size, MAX_LOCAL)
      this.inverse.set(mass.subarray(0, MAX_LOCAL * size), MAX_LOCAL * mesh.cornerStarts[cell])
    })
    this.inverse.forEach((entry, at) => (this.rowSums[Math.floor(at / MAX_LOCAL)] += entry))

    const leaders = mesh.faces.from.map((_, face) => face)
    for (const faces of tied) for (const face of faces) leaders[face] = faces[0]
    let rows = 0
    const ownRows = leaders.map((leader, face) => (leader === face ? rows++ : -1))
    this.rowOf = leaders.map((leader) => ownRows[leader])
    this.offsets = new Float64Array(mesh.faces.count)
    this.multipliers = new Float64Array(rows)
    const unknowns = mesh.cellFaces.map((face) => this.rowOf[face])
    this.system = new SparseSystem(arena, rows, cellCouplings(mesh, unknowns), method)
  }

  givePressure(face: number, pressure: number): void {
    this.system.fix(this.rowOf[face], pressure)
  }

  /** u·n = flux + leakance · λ */
  giveFlux(face: number, flux: number, leakance: number): void {
    const row = this.rowOf[face]
    this.system.rightSide[row] -= this.mesh.faces.measures[face] * flux
    this.system.add(row, row, this.mesh.faces.measures[face] * leakance)
  }

  /** For a tied face: how far its pressure is above its group's multiplier. */
  giveOffset(face: number, offset: number): void {
    this.offsets[face] = offset
  }

  facePressure(face: number): number {
    return this.multipliers[this.rowOf[face]] + this.offsets[face]
  }

  /** Returns whether it succeeded. Either way, the conditions on faces are used up. */
  solve(coefficients: DarcyCoefficients): boolean {
    const { mesh, system, rowOf, inverse, rowSums, outflows } = this
    const { cornerStarts, cellFaces } = mesh
    for (let cell = 0; cell < mesh.count; cell++) {
      const a = coefficients.conductivity[cell]
      const share = a / this.recover(cell, coefficients, 0)
      for (let i = cornerStarts[cell]; i < cornerStarts[cell + 1]; i++) {
        system.rightSide[rowOf[cellFaces[i]]] += outflows[i]
        for (let j = cornerStarts[cell], at = MAX_LOCAL * i; j < cornerStarts[cell + 1]; j++, at++)
          system.add(
            rowOf[cellFaces[i]],
            rowOf[cellFaces[j]],
            a * (inverse[at] - share * rowSums[i] * rowSums[j]),
          )
      }
    }
    const isSolved = system.solve(this.multipliers, TOLERANCE)
    system.clear()
    for (let cell = 0; cell < mesh.count; cell++) this.recover(cell, coefficients, 1)
    return isSolved
  }

  /** Finds a cell's pressure and outflows, with `part` of the multipliers. Returns the pivot of its balance. */
  private recover(
    cell: number,
    { conductivity, weight, storage, source }: DarcyCoefficients,
    part: 0 | 1,
  ): number {
    const { mesh, heads, rowSums, inverse } = this
    const a = conductivity[cell]
    const first = mesh.cornerStarts[cell]
    const size = mesh.cornerStarts[cell + 1] - first
    let pivot = storage[cell] * mesh.measures[cell]
    let supply = source[cell] * mesh.measures[cell]
    for (let k = 0; k < size; k++) {
      const face = mesh.cellFaces[first + k]
      heads[k] =
        part * this.multipliers[this.rowOf[face]] + this.offsets[face] + weight[cell] * this.rises[first + k]
      pivot += a * rowSums[first + k]
      supply += a * rowSums[first + k] * heads[k]
    }
    const pressure = (this.pressures[cell] = supply / pivot)
    for (let i = first; i < first + size; i++) {
      let outflow = 0
      for (let k = 0; k < size; k++) outflow += inverse[MAX_LOCAL * i + k] * (pressure - heads[k])
      this.outflows[i] = a * outflow
    }
    return pivot
  }
}
