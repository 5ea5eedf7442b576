import { f } from '../../formula/formula.ts'
import type { Arena } from '../../kernels/arena.ts'
import { pointwise } from '../../kernels/pointwise.ts'
import { pointAt } from '../../mesh/points.ts'
import type { Point } from '../../mesh/view-mesh.ts'
import { HybridDarcy, type DarcyCoefficients } from '../elements/hybrid-darcy.ts'
import { Quadrature } from '../elements/quadrature.ts'
import { RaviartThomasSpace } from '../elements/raviart-thomas.ts'
import { mixtureOf, slopeOf } from './mixture.ts'
import type { Condition, Fluids, TwoPhaseProblem } from './problem.ts'
import { airExcess } from './saturation-tables.ts'

/** An outer face that is not closed. */
export interface OpenFace {
  readonly face: number
  readonly cell: number
  readonly area: number
  readonly centre: Point
  readonly patch: number
  readonly condition: Condition
}

/** The saturation that a condition gives, if it gives one. */
export function givenSaturation(
  fluids: Fluids,
  condition: Condition,
  at: Point,
  time: number,
): number | undefined {
  if (condition.type === 'well') return condition.saturation
  if (condition.type !== 'pressures') return undefined
  return fluids.saturationAt(condition.air(at, time) - condition.water(at, time))
}

function boundaryKernel(
  arena: Arena,
  { fluids, mesh, permeability }: TwoPhaseProblem,
  open: readonly OpenFace[],
) {
  const boundary = pointwise(arena, open.length, ['s', 'k', 'normalZ'], ({ s, k, normalZ }) => {
    const { capillaryPressure, weight } = mixtureOf(fluids, s, 0, k)
    const drive = f`max(-${normalZ}, 0) * ${fluids.waterDensity * fluids.gravity}`
    const drainage = (x: typeof s) => f`${drive} * ${mixtureOf(fluids, x, 0, k).waterConductivity}`
    return { capillaryPressure, weight, drainage: drainage(s), drainageSlope: slopeOf(drainage, s) }
  })
  boundary.k.set(open.map(({ cell }) => permeability[cell]))
  boundary.normalZ.set(open.map(({ face }) => mesh.faces.normals[3 * face + 2]))
  return boundary
}

/** The global pressure and the total velocity, under the conditions (7.5) to (7.10) of Chen and Ewing. */
export class TotalFlow {
  readonly space: RaviartThomasSpace
  readonly darcy: HybridDarcy
  /** In each cell, after the last step that stood. */
  readonly pressures: Float64Array
  readonly airExcess: (s: number) => number
  readonly open: readonly OpenFace[]
  /** In the order of `open`. A scheme writes `s`, the saturation on each face. */
  readonly boundary: ReturnType<typeof boundaryKernel>
  private readonly fluids: Fluids
  private readonly patchAreas: number[]

  constructor(arena: Arena, problem: TwoPhaseProblem) {
    const { mesh, patches } = problem
    const { from, measures, centres } = mesh.faces
    const wells = patches.filter(({ condition }) => condition.type === 'well').map(({ faces }) => faces)
    this.fluids = problem.fluids
    this.space = new RaviartThomasSpace(new Quadrature(mesh))
    this.darcy = new HybridDarcy(arena, this.space, problem.linearSolver, wells)
    this.pressures = new Float64Array(mesh.count)
    this.airExcess = airExcess(arena, problem.fluids)
    this.open = patches.flatMap(({ faces, condition }, patch) =>
      faces.map((face) => {
        return {
          face,
          cell: from[face],
          area: measures[face],
          centre: pointAt(centres, face),
          patch,
          condition,
        }
      }),
    )
    this.boundary = boundaryKernel(arena, problem, this.open)
    this.patchAreas = patches.map(({ faces }) => faces.reduce((area, face) => area + measures[face], 0))
  }

  /** With the boundary data at `time`. Returns whether it succeeded. */
  solve(time: number, coefficients: DarcyCoefficients): boolean {
    const { darcy, boundary } = this
    this.open.forEach(({ condition, centre }, at) => {
      boundary.s[at] = givenSaturation(this.fluids, condition, centre, time) ?? boundary.s[at]
    })
    boundary.update()
    this.open.forEach(({ face, centre, patch, condition }, at) => {
      const excess = this.airExcess(boundary.s[at])
      switch (condition.type) {
        case 'pressures':
        case 'surface':
          darcy.givePressure(face, condition.air(centre, time) - excess)
          break
        case 'fluxes': {
          const { water, air } = condition
          const atZero = this.waterFlux(at, time, 0) + air.flux(centre, time, face) + air.leakance * excess
          darcy.giveFlux(face, atZero, water.leakance + air.leakance)
          break
        }
        case 'well':
          // What fills the well stands still. Tied faces share one equation, so only the sum of flows counts.
          darcy.giveOffset(face, -boundary.weight[at] * centre[2])
          darcy.giveFlux(face, condition.outflow / this.patchAreas[patch], 0)
          break
        case 'drain':
          darcy.giveFlux(face, boundary.drainage[at], 0)
      }
    })
    return darcy.solve(coefficients)
  }

  /** d_w, in m/s out of an open face at a global pressure. Zero where the saturation is given instead. */
  waterFlux(at: number, time: number, pressure = this.darcy.facePressure(this.open[at].face)): number {
    const { condition, centre, face } = this.open[at]
    if (condition.type === 'drain') return this.boundary.drainage[at]
    if (condition.type === 'pressures' || condition.type === 'well') return 0
    const waterPressure = pressure + this.airExcess(this.boundary.s[at]) - this.boundary.capillaryPressure[at]
    return condition.water.flux(centre, time, face) + condition.water.leakance * waterPressure
  }
}
