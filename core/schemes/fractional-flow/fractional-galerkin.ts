import { Arena } from '../../kernels/arena.ts'
import { dot, pointAt } from '../../mesh/points.ts'
import { assembleMatrix, assembleVector } from '../elements/assembler.ts'
import { LagrangeSpace } from '../elements/lagrange.ts'
import { cellMeans } from '../elements/quadrature.ts'
import { cellCouplings, SparseSystem } from '../sparse-system.ts'
import { pressureCoefficients, saturationCoefficients } from './galerkin-coefficients.ts'
import type { TwoPhaseProblem } from './problem.ts'
import type { Scheme } from './scheme.ts'
import { givenSaturation, TotalFlow } from './total-flow.ts'

/** What the saturation's linear system leaves unsolved is missing from the water balance. */
const TOLERANCE = 1e-11

/**
 * Chen and Ewing's scheme for water and compressible air. A step is two linear solves: mixed elements for
 * the global pressure and the total velocity (4.5), then continuous elements for the saturation (4.6).
 */
export class FractionalGalerkin implements Scheme {
  readonly flow: TotalFlow
  readonly space: LagrangeSpace
  readonly places: Float64Array
  readonly poreVolumes: Float64Array
  readonly saturations: Float64Array
  readonly cellSaturations: Float64Array
  readonly trial: Float64Array
  readonly outflows: Float64Array
  readonly newtonIterations = 0
  longestStep = Infinity
  hasSmeared = false
  private readonly problem: TwoPhaseProblem
  private readonly cells: ReturnType<typeof pressureCoefficients>
  private readonly points: ReturnType<typeof saturationCoefficients>
  private readonly system: SparseSystem
  /** The corners whose saturation is given, each with its patch. */
  private readonly held = new Map<number, number>()

  constructor(problem: TwoPhaseProblem) {
    const { mesh, porosity, initial } = (this.problem = problem)
    const arena = new Arena()
    this.flow = new TotalFlow(arena, problem)
    const space = (this.space = new LagrangeSpace(this.flow.space.quadrature))
    this.cells = pressureCoefficients(arena, problem)
    this.points = saturationCoefficients(arena, problem, space.quadrature)
    this.system = new SparseSystem(
      arena,
      space.size,
      cellCouplings(mesh, space.unknowns),
      problem.linearSolver,
    )
    this.places = mesh.points
    // Not in the paper: the mass is lumped, since a full mass matrix undershoots ahead of a front.
    this.poreVolumes = assembleVector(space, (v, at) => porosity[at.cell] * v.value)
    this.saturations = this.poreVolumes.map((_, corner) => initial.saturation(pointAt(mesh.points, corner)))
    this.cellSaturations = this.cells.s
    this.trial = this.saturations.slice()
    this.outflows = new Float64Array(problem.patches.length)
    for (const { face, patch, condition } of this.flow.open) {
      if (condition.type !== 'pressures' && condition.type !== 'well') continue
      for (let k = 0; k < mesh.dimension; k++)
        this.held.set(mesh.faces.corners[mesh.dimension * face + k], patch)
    }
    this.start()
  }

  get linearIterations(): number {
    return this.flow.darcy.system.iterations + this.system.iterations
  }

  attempt(time: number, step: number): boolean {
    const { cells, points, flow } = this
    const sources = this.problem.sources?.(time)
    if (sources) {
      cells.waterSource.set(sources.water)
      cells.airSource.set(sources.air)
    }
    cells.step.fill(step)
    cells.p.set(flow.pressures)
    cells.update()
    if (!flow.solve(time, cells)) return false

    const { quadrature } = this.space
    flow.space.interpolate(flow.darcy.outflows, [points.ux, points.uy, points.uz])
    for (let at = 0; at < quadrature.count; at++) points.p[at] = flow.darcy.pressures[quadrature.cells[at]]
    points.update()
    return this.solveSaturation(time, step)
  }

  accept(): void {
    const { cells, points } = this
    this.saturations.set(this.trial)
    this.flow.pressures.set(this.flow.darcy.pressures)
    for (const name of ['ux', 'uy', 'uz'] as const)
      cellMeans(this.space.quadrature, points[name], cells[name])
    this.longestStep = Infinity
    for (let at = 0; at < points.s.length; at++) {
      this.longestStep = Math.min(this.longestStep, points.stableStep[at])
      this.hasSmeared ||= points.added[at] > 0
    }
    this.spread(this.saturations)
  }

  weightsAt(corner: number): ReadonlyMap<number, number> {
    return new Map([[corner, 1]])
  }

  /** (4.6) for the change δ in s: (φ δ/Δt, v) + (D ∇δ, ∇v) = (u_w, ∇v) + (f_w/ρ_w, v) − ⟨d_w, v⟩. */
  private solveSaturation(time: number, step: number): boolean {
    const { system, space, flow, saturations, trial, outflows } = this
    const { mesh, fluids, patches } = this.problem
    const { implicitDiffusion, fluxX, fluxY, fluxZ } = this.points
    const { waterSource } = this.cells
    system.clear()
    for (let row = 0; row < space.size; row++) system.add(row, row, this.poreVolumes[row] / step)
    assembleMatrix(system, space, (u, v, { point }) => implicitDiffusion[point] * dot(u.grad, v.grad))
    assembleVector(
      space,
      ({ value, grad }, { point, cell }) =>
        fluxX[point] * grad[0] +
        fluxY[point] * grad[1] +
        fluxZ[point] * grad[2] +
        (waterSource[cell] / fluids.waterDensity) * value,
      system.rightSide,
    )
    outflows.fill(0)
    flow.open.forEach(({ face, area, patch }, at) => {
      const outflow = area * flow.waterFlux(at, time)
      outflows[patch] += outflow
      for (let k = 0; k < mesh.dimension; k++)
        system.rightSide[mesh.faces.corners[mesh.dimension * face + k]] -= outflow / mesh.dimension
    })
    for (const [corner, patch] of this.held) {
      const given = givenSaturation(fluids, patches[patch].condition, pointAt(mesh.points, corner), time)
      if (given !== undefined) system.fix(corner, given - saturations[corner])
    }

    if (!system.solve(trial.fill(0), TOLERANCE)) return false
    for (const [corner, patch] of this.held) outflows[patch] += system.residual(corner, trial)
    for (let row = 0; row < space.size; row++) trial[row] += saturations[row]
    return true
  }

  /** Takes a function at the corners to the Gauss points, cells and open faces, in the saturation's place. */
  private spread(nodal: Float64Array): void {
    const { points, cells, flow, space } = this
    const { faces, dimension } = this.problem.mesh
    space.interpolate(nodal, points.s, [points.sx, points.sy, points.sz])
    for (const name of ['s', 'sx', 'sy', 'sz'] as const)
      cellMeans(space.quadrature, points[name], cells[name])
    flow.boundary.s.fill(0)
    flow.open.forEach(({ face }, at) => {
      for (let k = 0; k < dimension; k++)
        flow.boundary.s[at] += nodal[faces.corners[dimension * face + k]] / dimension
    })
  }

  /** The global pressure from (2.3), and the velocity from (2.4). */
  private start(): void {
    const { cells, flow, places } = this
    const { initial } = this.problem
    this.spread(
      this.saturations.map((s, corner) => initial.airPressure(pointAt(places, corner)) - flow.airExcess(s)),
    )
    const [pressures, px, py, pz] = [cells.s, cells.sx, cells.sy, cells.sz].map((values) => values.slice())
    flow.pressures.set(pressures)
    cells.p.set(pressures)
    this.spread(this.saturations)
    cells.update()
    cells.conductivity.forEach((a, cell) => {
      cells.ux[cell] = -a * px[cell]
      cells.uy[cell] = -a * py[cell]
      cells.uz[cell] = -a * (pz[cell] + cells.weight[cell])
    })
  }
}
