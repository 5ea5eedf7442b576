import type { Expr } from '../../formula/expression.ts'
import type { FaceMesh } from '../../mesh/face-mesh.ts'
import { pointAt } from '../../mesh/points.ts'
import type { Point } from '../../mesh/view-mesh.ts'
import type { ElementSites } from '../forms/element-sites.ts'
import { samples } from '../forms/gauges.ts'
import type { Context, Sites } from '../forms/sites.ts'
import type { Conditions, Patch, TransportProblem } from './problem.ts'

/** The conditions at sites on faces. Flags are one or zero, and all is zero on inner and closed faces. */
export interface Rim {
  readonly isPressure: Expr
  readonly pressure: Expr
  /** u·n, where no pressure is given. */
  readonly outflow: Expr
  readonly isFixed: readonly Expr[]
  readonly value: readonly Expr[]
}

/** A problem's patches and wells as arrays that kernels read. */
export class Openings {
  /** For each face, its patch or -1. */
  private readonly patchOf: Int32Array
  private readonly outflows: Float64Array
  private readonly problem: TransportProblem<FaceMesh>
  private readonly context: Context
  /** Per unit of each cell's measure: the liquid injected and produced, and each component fed. */
  private readonly wellRates: Float64Array[]
  private readonly rims = new Map<ElementSites, { rim: Rim; fill(time: number): void }>()
  private conditions?: Conditions

  constructor(context: Context, problem: TransportProblem<FaceMesh>) {
    const { mesh, components } = problem
    this.context = context
    this.problem = problem
    this.patchOf = new Int32Array(mesh.faces.count)
    this.outflows = new Float64Array(mesh.faces.count)
    this.wellRates = Array.from({ length: 2 + components.length }, () => context.arena.doubles(mesh.count))
    this.update(0)
  }

  wells(at: Sites): { injection: Expr; production: Expr; fed: Expr[] } {
    const [injection, production, ...fed] = this.wellRates.map((rates) => at.variable(rates, at.cells))
    return { injection, production, fed }
  }

  /** The patch of an outer face, unless it is sure that no liquid enters there. */
  inletAt(face: number): Patch | undefined {
    if (this.patchOf[face] < 0) return undefined
    const patch = this.problem.conditions().patches[this.patchOf[face]]
    return 'pressure' in patch.flow || this.outflows[face] < 0 ? patch : undefined
  }

  rim(at: ElementSites): Rim {
    let found = this.rims.get(at)
    if (!found) this.rims.set(at, (found = this.rimAt(at)))
    return found.rim
  }

  /** Takes the conditions of the present stage, with the values that they have at a time. */
  update(time: number): void {
    const { mesh } = this.problem
    const conditions = this.problem.conditions()
    if (conditions !== this.conditions) {
      this.conditions = conditions
      this.patchOf.fill(-1)
      conditions.patches.forEach(({ faces, flow }, patch) => {
        faces.forEach((face, at) => {
          this.patchOf[face] = patch
          this.outflows[face] = 'outflows' in flow ? flow.outflows[at] : 0
        })
      })
    }
    const [injection, production, ...fed] = this.wellRates
    for (const { cells } of conditions.wells)
      for (const cell of cells) for (const rates of this.wellRates) rates[cell] = 0
    for (const { cells, rates, feed } of conditions.wells) {
      cells.forEach((cell, at) => {
        const rate = rates[at] / mesh.measures[cell]
        if (rate < 0) production[cell] -= rate
        else injection[cell] += rate
        if (rate > 0) fed.forEach((amounts, k) => (amounts[cell] += rate * feed[k](time)))
      })
    }
    for (const rim of this.rims.values()) rim.fill(time)
  }

  private rimAt(at: ElementSites) {
    const { problem, patchOf } = this
    const column = () => this.context.arena.doubles(at.count)
    const [isPressure, pressure, outflow] = [column(), column(), column()]
    const [isFixed, value] = [problem.components.map(column), problem.components.map(column)]
    const [xs, ys, zs] = samples(at, at.position).read()
    const outer = [...at.faces.keys()].filter((site) => problem.mesh.faces.to[at.faces[site]] < 0)
    const points = outer.map((site): Point => pointAt([xs[site], ys[site], zs[site]], 0))
    const fill = (time: number) => {
      const { patches } = problem.conditions()
      outer.forEach((site, one) => {
        const face = at.faces[site]
        if (patchOf[face] < 0) return
        const { flow, carried } = patches[patchOf[face]]
        isPressure[site] = Number('pressure' in flow)
        pressure[site] = 'pressure' in flow ? flow.pressure(points[one]) : 0
        outflow[site] = this.outflows[face]
        for (let k = 0; k < carried.length; k++) {
          isFixed[k][site] = Number(carried[k].isFixed)
          value[k][site] = carried[k].value(points[one], time)
        }
      })
    }
    fill(0)
    const read = (values: Float64Array) => at.variable(values)
    const rim = {
      ...{ isPressure: read(isPressure), pressure: read(pressure), outflow: read(outflow) },
      ...{ isFixed: isFixed.map(read), value: value.map(read) },
    }
    return { rim, fill }
  }
}
