import { isZero } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import { hasElements, type FaceMesh } from '../../mesh/face-mesh.ts'
import { pointAt } from '../../mesh/points.ts'
import { isGrid } from '../../mesh/tensor-meshes.ts'
import type { Point } from '../../mesh/view-mesh.ts'
import { Integrator } from '../finite-volume/integrator.ts'
import type { NodeSet } from '../finite-volume/node-set.ts'
import { System } from '../finite-volume/system.ts'
import { Context, type Place } from '../forms/sites.ts'
import { discontinuous } from '../forms/spaces.ts'
import { vector } from '../forms/tensors.ts'
import { BoundedFluxes } from './bounded-fluxes.ts'
import { Cells } from './cells.ts'
import { mixedFlow } from './darcy.ts'
import { Elements } from './elements.ts'
import { throughFaces, twoPointFlow } from './face-flow.ts'
import { cellVolumes, ports, type Port } from './ports.ts'
import type { TransportProblem } from './problem.ts'
import { STEP_TOLERANCE, type Solution, type Stepping, type StepSettings } from './scheme.ts'

/** Where the limiter acts, a value follows the step's length, so single cells may err by more than the mean. */
const LIMITER_ALLOWANCE = 5
/** Implicit convection smears a front by its whole error in every step, which centred convection does not. */
const LAG_PENALTY = 30
const BALANCE_TOLERANCE = 1e-10
/** Bounds hold to about this share of a scale. */
const RESIDUAL_TOLERANCE = 1e-9

/** Two points find the flow between rectangles and bricks. Other meshes take mixed elements. */
export function cellsOf(problem: TransportProblem<FaceMesh>): { cells: Cells; context: Context } {
  const { mesh } = problem
  if (hasElements(mesh) && !isGrid(mesh)) {
    const elements = new Elements({ ...problem, mesh }, discontinuous(mesh, 0), 2)
    const [{ context }, c] = [elements, elements.c.map(({ values }) => values)]
    return { context, cells: new Cells(context, problem, c, throughFaces(elements, mixedFlow(elements, 0))) }
  }
  const context = new Context()
  const c = problem.components.map(() => context.arena.doubles(mesh.count))
  return { context, cells: new Cells(context, problem, c, twoPointFlow(context, problem, c)) }
}

function placeOf({ centres }: FaceMesh, system: System, nodes: NodeSet): Place {
  const known = new Map<Float64Array, Place['time']>()
  return {
    position: vector((axis) => nodes.data((cell) => centres[3 * cell + axis])),
    // Sources are taken at the middle of the step.
    time: f`max(${system.clock.time} - ${system.clock.step} / 2, 0)`,
    cell(values) {
      const found = known.get(values) ?? nodes.data((cell) => values[cell])
      known.set(values, found)
      return found
    },
  }
}

/** All components and their reactions together on the implicit engine, in the flow at the start of each step. */
export class FiniteVolumes implements Stepping {
  readonly solution: Solution
  readonly remarks: string[] = []
  private readonly cells: Cells
  private readonly fluxes: BoundedFluxes
  private readonly ports: () => readonly Port[]
  private readonly integrator: Integrator
  private readonly parts
  private longest = Infinity
  private changes = 0
  private isNewStage = true

  constructor(
    problem: TransportProblem<FaceMesh>,
    settings: StepSettings,
    describe: (point: Point) => string,
  ) {
    const { cells, context } = cellsOf(problem)
    const { mesh, components } = problem
    this.cells = cells
    this.fluxes = new BoundedFluxes(cells)
    this.ports = ports(problem, cellVolumes(mesh), cells.flow.fluxes)
    const system = new System()
    system.residualTolerance = RESIDUAL_TOLERANCE
    system.dilutesErrors = true
    const nodes = system.nodes(mesh.count, (cell) => `the cell at ${describe(pointAt(mesh.centres, cell))}`)
    const [behind, before] = [mesh.faces.from, mesh.faces.to].map((ends) =>
      cells.inner.map((face) => ends[face]),
    )
    const links = system.links(nodes, behind, nodes, before)
    const at = placeOf(mesh, system, nodes)
    const c = components.map(({ scale }, k) => nodes.unknown({ initial: (cell) => cells.c[k][cell], scale }))
    this.parts = components.map((component, k) => {
      const quantity = system.conserved(`${k}`, component.label, 'amount')
      const [moved, lag, entering, leaving] = [0, 1, 2, 3].map(() => nodes.setting())
      const [forward, backward] = [links.setting(), links.setting()]
      const [held, made] = [at.cell(cells.held[k]), quantity.account()]
      nodes.balance(quantity, f`${held} * ${c[k]}`, f`${held} * ${component.scale}`)
      nodes.receive(quantity, moved.expr)
      nodes.source(quantity, quantity.account(), f`${entering.expr} - ${leaving.expr} * ${c[k]}`)
      const source = component.source(at, c)
      if (!isZero(source)) system.dilutesErrors = false
      nodes.source(quantity, made, f`${at.cell(mesh.measures)} * ${source}`)
      links.flow(
        quantity,
        f`${forward.expr} * ${links.from.of(c[k])} - ${backward.expr} * ${links.to.of(c[k])}`,
      )
      const size = f`max(${component.scale}, abs(${c[k]}))`
      nodes.monitorMean(c[k], f`${STEP_TOLERANCE / 2} * ${size} / (1 + ${LAG_PENALTY} * ${lag.expr})`)
      nodes.monitor(c[k], f`${LIMITER_ALLOWANCE * STEP_TOLERANCE} * ${size}`)
      const terms = {
        forward: forward.values,
        backward: backward.values,
        moved: moved.values,
        lag: lag.values,
      }
      return { terms, made, entering: entering.values, leaving: leaving.values, result: nodes.result(c[k]) }
    })
    system.companions.push({
      beforeSolve: (_, time, step) => this.prepare(time, step),
      afterStep: (_, step) => this.book(step),
    })
    const { linearSolver } = problem
    const integrator = new Integrator([system], {
      ...settings,
      linearSolver,
      balanceTolerance: BALANCE_TOLERANCE,
    })
    this.integrator = integrator
    this.solution = cells.solution({
      get newtonIterations() {
        return integrator.newtonIterations
      },
      get linearIterations() {
        return integrator.linearIterations + context.linearIterations
      },
    })
    this.findFlow()
    integrator.start()
  }

  get time(): number {
    return this.integrator.time
  }

  get steps(): number {
    return this.integrator.steps
  }

  get cuts(): number {
    return this.integrator.cuts
  }

  beginStage(): void {
    this.isNewStage = true
    this.changes = 0
  }

  advance(until: number): void {
    if (this.isNewStage) this.integrator.beginStage(until)
    this.isNewStage = false
    this.findFlow()
    const parts = Math.ceil((until - this.time) / this.longest)
    this.integrator.advance(parts > 1 ? this.time + (until - this.time) / parts : until)
  }

  private findFlow(): void {
    if (!this.cells.update(this.time)) return
    // The first change in a stage is that of the stage itself.
    const isChanging = ++this.changes > 1
    this.longest = Math.min(...this.parts.map((_, k) => this.fluxes.longestStep(k, isChanging)))
  }

  /** Visits each port with the two terms of its inflow, entering − leaving · c. */
  private eachPort(
    k: number,
    time: number,
    visit: (port: Port, entering: number, leaving: number) => void,
  ): void {
    const { conductances } = this.cells.dispersion[k]
    for (const port of this.ports()) {
      const { face, outflow, carried, position } = port
      // Liquid leaves with the value held on the face, as far as dispersion keeps that monotone.
      const conductance = carried[k].isFixed ? Math.max(conductances[face] - Math.max(outflow, 0), 0) : 0
      const brought = Math.max(-outflow, 0) + conductance
      visit(
        port,
        brought > 0 ? brought * carried[k].value(position, time) : 0,
        Math.max(outflow, 0) + conductance,
      )
    }
  }

  private prepare(time: number, step: number): void {
    if (step === 0) return
    this.parts.forEach(({ terms, entering, leaving }, k) => {
      this.fluxes.prepare(k, step, this.ports(), terms)
      entering.fill(0)
      leaving.fill(0)
      this.eachPort(k, time + step / 2, ({ node }, amount, share) => {
        entering[node] += amount
        leaving[node] += share
      })
    })
  }

  private book(step: number): void {
    const { c, exchange } = this.cells
    this.parts.forEach(({ result, made }, k) => {
      this.integrator.values(result, c[k])
      exchange.made[k] = made.rate
      const gained = exchange.gained[k].fill(0)
      this.eachPort(
        k,
        this.time + step / 2,
        ({ node, opening }, amount, share) => (gained[opening] += amount - share * c[k][node]),
      )
    })
  }
}
