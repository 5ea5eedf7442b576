import { Arena } from '../../kernels/arena.ts'
import { pointwise, type Pointwise } from '../../kernels/pointwise.ts'
import { pointAt } from '../../mesh/points.ts'
import { twoPointMesh } from '../../mesh/two-point.ts'
import { SparseSystem } from '../sparse-system.ts'
import { engquistOsher } from './engquist-osher.ts'
import { mixtureOf } from './mixture.ts'
import type { TwoPhaseProblem } from './problem.ts'
import { complementaryPressure, turningSaturation } from './saturation-tables.ts'
import type { Scheme } from './scheme.ts'
import { TotalFlow } from './total-flow.ts'

/** Newton's method: the most iterations, the longest and the last change of saturation, the linear residual. */
const NEWTON = { iterations: 15, damping: 0.2, tolerance: 1e-7, linearTolerance: 1e-8 }

/**
 * The scheme of Cariaga, Concha and Sepúlveda (2007) for two incompressible phases: mixed elements for the
 * total velocity at the old saturation (29, 30), then implicit finite volumes for the saturation. Its patches
 * are drains, or give the water's flux with no leakance.
 */
export class MixedFiniteVolumes implements Scheme {
  readonly flow: TotalFlow
  readonly places: Float64Array
  readonly poreVolumes: Float64Array
  readonly saturations: Float64Array
  readonly cellSaturations: Float64Array
  readonly trial: Float64Array
  readonly outflows: Float64Array
  readonly longestStep = Infinity
  readonly hasSmeared = false
  newtonIterations = 0
  private readonly problem: TwoPhaseProblem
  private readonly cells: Pointwise<'s' | 'k' | 'conductivity' | 'weight' | 'diffusion'>
  private readonly convection: ReturnType<typeof engquistOsher>
  private readonly system: SparseSystem
  /** Of each inner face: its cells, k · area / distance, and its place among the faces of `from`. */
  private readonly links: { from: number[]; to: number[]; conductances: number[]; slots: number[] }
  private readonly thetaAt: (s: number) => number
  private readonly turnAt: (ratio: number) => number
  private readonly work: Record<'theta' | 'change' | 'storage' | 'source' | 'waterSource', Float64Array>

  constructor(problem: TwoPhaseProblem) {
    const { mesh, fluids, permeability, porosity, initial } = (this.problem = problem)
    const arena = new Arena()
    const perCell = () => new Float64Array(mesh.count)
    this.flow = new TotalFlow(arena, problem)
    this.places = mesh.centres
    this.poreVolumes = mesh.measures.map((measure, cell) => porosity[cell] * measure)
    this.saturations = perCell().map((_, cell) => initial.saturation(pointAt(mesh.centres, cell)))
    this.cellSaturations = this.saturations
    this.saturations.forEach((s, cell) => {
      this.flow.pressures[cell] = initial.airPressure(pointAt(mesh.centres, cell)) - this.flow.airExcess(s)
    })
    this.outflows = new Float64Array(problem.patches.length)
    this.work = {
      theta: perCell(),
      change: perCell(),
      storage: perCell(),
      source: perCell(),
      waterSource: perCell(),
    }
    this.thetaAt = complementaryPressure(arena, fluids)
    this.turnAt = turningSaturation(arena, fluids)
    this.cells = pointwise(arena, mesh.count, ['s', 'k'], ({ s, k }) => {
      const { conductivity, weight } = mixtureOf(fluids, s, 0, k)
      return { conductivity, weight, diffusion: mixtureOf(fluids, s, 0, 1).diffusion }
    })
    this.cells.k.set(permeability)
    this.trial = this.cells.s

    const { faces, normalZ } = twoPointMesh(mesh, 1)
    const conductances = faces.from.map((_, link) => faces.conductance(link, (cell) => permeability[cell]))
    const slots = [...mesh.faces.to.keys()]
      .filter((face) => mesh.faces.to[face] >= 0)
      .map((face) => mesh.cellFaces.indexOf(face, mesh.cornerStarts[mesh.faces.from[face]]))
    this.links = { from: faces.from, to: faces.to, conductances, slots }
    this.system = new SparseSystem(arena, mesh.count, faces, problem.linearSolver)
    this.convection = engquistOsher(arena, slots.length, fluids)
    const buoyancy = (fluids.waterDensity - fluids.airDensity) * fluids.gravity
    conductances.forEach((conductance, link) => {
      const drop = 0 - normalZ[link] * (faces.fromDistance[link] + faces.toDistance[link])
      this.convection.fall[link] = conductance * buoyancy * drop
    })
  }

  get linearIterations(): number {
    return this.flow.darcy.system.iterations + this.system.iterations
  }

  attempt(time: number, step: number): boolean {
    const { trial, system, flow } = this
    const { change } = this.work
    trial.set(this.saturations)
    if (!this.solveVelocity(time)) return false
    for (let pass = 0, largest = Infinity; largest > NEWTON.tolerance; pass++) {
      this.linearise(time, step)
      this.newtonIterations++
      if (pass === NEWTON.iterations || !system.solve(change.fill(0), NEWTON.linearTolerance)) return false
      largest = 0
      for (let cell = 0; cell < trial.length; cell++) {
        largest = Math.max(largest, Math.abs(change[cell]))
        trial[cell] = Math.max(
          0,
          trial[cell] + Math.min(Math.max(change[cell], -NEWTON.damping), NEWTON.damping),
        )
      }
      this.updateLaws()
    }
    this.outflows.fill(0)
    flow.open.forEach(({ area, patch }, at) => (this.outflows[patch] += area * flow.waterFlux(at, time)))
    return true
  }

  accept(): void {
    this.saturations.set(this.trial)
    this.flow.pressures.set(this.flow.darcy.pressures)
  }

  weightsAt(corner: number): ReadonlyMap<number, number> {
    const { corners, cornerStarts, measures } = this.problem.mesh
    const around = [...measures.keys()].filter((cell) =>
      corners.subarray(cornerStarts[cell], cornerStarts[cell + 1]).includes(corner),
    )
    const total = around.reduce((measure, cell) => measure + measures[cell], 0)
    return new Map(around.map((cell) => [cell, measures[cell] / total]))
  }

  private updateLaws(): void {
    const { boundary, open } = this.flow
    open.forEach(({ cell }, at) => (boundary.s[at] = this.trial[cell]))
    boundary.update()
    this.cells.update()
  }

  private solveVelocity(time: number): boolean {
    const { fluids, sources } = this.problem
    const { storage, source, waterSource } = this.work
    const fed = sources?.(time)
    fed?.water.forEach((water, cell) => {
      waterSource[cell] = water / fluids.waterDensity
      source[cell] = waterSource[cell] + fed.air[cell] / fluids.airDensity
    })
    this.updateLaws()
    const { conductivity, weight } = this.cells
    if (!this.flow.solve(time, { conductivity, weight, storage, source })) return false
    const { total, fall, turn } = this.convection
    for (let link = 0; link < total.length; link++) {
      total[link] = this.flow.darcy.outflows[this.links.slots[link]]
      turn[link] = this.turnAt(fall[link] === 0 ? -total[link] * Infinity : -total[link] / fall[link])
    }
    return true
  }

  /** φ |T| (s − s_old)/Δt + Σ (g(s_j, s_l) + k γ (θ_j − θ_l)) = |T| Q, and its Jacobian. */
  private linearise(time: number, step: number): void {
    const { system, trial, convection, flow, poreVolumes } = this
    const { from, to, conductances } = this.links
    const { theta, waterSource } = this.work
    const { diffusion } = this.cells
    const { rightSide } = system
    system.clear()
    for (let cell = 0; cell < trial.length; cell++) {
      theta[cell] = this.thetaAt(trial[cell])
      rightSide[cell] =
        this.problem.mesh.measures[cell] * waterSource[cell] -
        (poreVolumes[cell] * (trial[cell] - this.saturations[cell])) / step
      system.add(cell, cell, poreVolumes[cell] / step)
    }
    for (let link = 0; link < from.length; link++) {
      convection.a[link] = trial[from[link]]
      convection.b[link] = trial[to[link]]
    }
    convection.update()
    for (let link = 0; link < from.length; link++) {
      const j = from[link]
      const l = to[link]
      const water = convection.flow[link] + conductances[link] * (theta[j] - theta[l])
      const byJ = convection.byA[link] + conductances[link] * diffusion[j]
      const byL = convection.byB[link] - conductances[link] * diffusion[l]
      rightSide[j] -= water
      rightSide[l] += water
      system.add(j, j, byJ)
      system.add(j, l, byL)
      system.add(l, j, -byJ)
      system.add(l, l, -byL)
    }
    flow.open.forEach(({ cell, area, condition }, at) => {
      rightSide[cell] -= area * flow.waterFlux(at, time)
      if (condition.type === 'drain') system.add(cell, cell, area * flow.boundary.drainageSlope[at])
    })
  }
}
