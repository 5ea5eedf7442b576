import { highestOf, lowestOf } from '../../maths/extremes.ts'
import { totalOf } from '../../maths/sums.ts'
import { Conserved, type Account } from '../../schemes/finite-volume/ledger.ts'
import { StepControl } from '../../schemes/finite-volume/step-control.ts'
import type { Stencil } from '../../schemes/stencil/stencil.ts'
import type { Stepper } from '../../schemes/stencil/steppers.ts'
import { durationOf } from '../timetable.ts'
import type { FlowCase } from './flow-case.ts'
import type { Inlet } from './inlets.ts'
import { METHODS } from './methods.ts'
import { sealedRegions } from './sealed-regions.ts'

/** The error that a step may make, as a share of the range of pressure. */
const STEP_TOLERANCE = 2e-5
/** Sources in a sealed region may miss each other by this share, as a formula taken at centres does. */
const SOURCE_SLACK = { silent: 1e-9, refused: 0.05 }

/** Steps the pressure through time, and keeps the books of the fluid. */
export class PressureSolver {
  time = 0
  steps = 0
  cuts = 0
  readonly pressure: Float64Array
  readonly fluid = new Conserved('fluid', 'fluid', 'volume')
  /** For each well and open side. */
  readonly accounts: readonly Account[]
  readonly sourced: Account
  readonly stepper: Stepper
  readonly warnings = new Set<string>()
  inlets: readonly Inlet[] = []
  /** m³/s through each of them, and from the source in each cell, in the last step. */
  inflows = new Float64Array()
  readonly sources: Float64Array
  private readonly flow: FlowCase
  private readonly stencil: Stencil
  private readonly control: StepControl
  private readonly work: Record<'s' | 'rate' | 'change' | 'lastRate', Float64Array> & { felt: Float64Array[] }
  private sealed: number[][] = []
  private stable = Infinity
  private range = 0
  private lastStep = 0
  private solvedStep = NaN

  constructor(flow: FlowCase) {
    const { method, numerics } = flow.input
    this.flow = flow
    this.stencil = flow.operator.stencil()
    this.stepper = METHODS[method].create(this.stencil, numerics)
    this.control = new StepControl(numerics.maxStep)
    this.pressure = flow.initial.slice()
    const [s, rate, change, lastRate, sources, ...felt] = Array.from(
      { length: 8 },
      () => new Float64Array(this.stencil.count),
    )
    this.work = { s, rate, change, lastRate, felt }
    this.sources = sources
    this.accounts = flow.owners.map(() => this.fluid.account())
    this.sourced = this.fluid.account()
    const spread = highestOf(flow.initial) - lowestOf(flow.initial)
    this.range = spread
    this.fluid.capacity = Math.max(spread * totalOf(flow.storage), 1e-9 * totalOf(flow.poreVolumes))
    this.fluid.open()
  }

  beginStage(stage: number, length: number): void {
    const { stencil, flow, pressure } = this
    this.inlets = flow.byStage[stage]
    this.inflows = new Float64Array(this.inlets.length)
    for (const leaks of stencil.leaks) leaks.fill(0)
    for (const inlet of this.inlets) stencil.leaks[this.axisOf(inlet)][inlet.cell] += inlet.conductance
    this.fillSources(this.time)
    for (const { cell, rate, conductance, pressure: held } of this.inlets) {
      this.range = Math.max(
        this.range,
        conductance > 0 ? Math.abs(held - pressure[cell]) : Math.abs(rate) / stencil.total(cell),
      )
    }
    const sourced = this.sources.reduce(
      (most, rate, cell) => Math.max(most, Math.abs(rate * length) / flow.storage[cell]),
      0,
    )
    if (this.range === 0) this.range = 1e-3 * sourced
    this.sealed = flow.isSteady ? sealedRegions(stencil) : []
    if (flow.input.method === 'explicit')
      this.stable = flow.storage.reduce(
        (least, held, cell) => Math.min(least, held / stencil.total(cell)),
        Infinity,
      )
    this.control.beginStage(length)
    this.lastStep = 0
    this.solvedStep = NaN
  }

  /** Takes one step, which ends at `until` or before. Returns why it could not, if so. */
  advance(until: number): string | undefined {
    const { flow, control } = this
    const { step: fixed, timeAccuracy, maxStep } = flow.input.numerics
    const remaining = until - this.time
    const within = (longest: number) => remaining / Math.max(1, Math.ceil(remaining / longest - 1e-9))
    if (fixed !== undefined && fixed > this.stable)
      return `An explicit step is stable only up to ${this.stable.toPrecision(3)} s.`
    if (durationOf(flow.input.schedule) > 1e7 * this.stable) {
      return `An explicit step is stable only up to ${this.stable.toPrecision(3)} s, which would take over ten million. Use another method.`
    }
    const isControlled = fixed === undefined && !flow.isSteady
    for (;;) {
      const step = within(
        isControlled ? Math.min(control.next(remaining), this.stable) : (fixed ?? maxStep ?? Infinity),
      )
      const trouble = this.solve(step)
      if (trouble !== undefined) return trouble
      if (!isControlled || control.judge(step, timeAccuracy * this.timeError(step))) {
        this.accept(step)
        this.time = step === remaining ? until : this.time + step
        return undefined
      }
      this.cuts++
    }
  }

  private axisOf({ side }: Inlet): number {
    return this.stencil.sweepFor(Math.max(side, 0) >> 1)
  }

  private fillSources(t: number): void {
    const { source, formation } = this.flow
    if (!source || (this.steps > 0 && !this.flow.isSteady && !source.variables.includes('t'))) return
    for (let cell = 0; cell < this.sources.length; cell++) {
      this.sources[cell] = formation.grid.volumes[cell] * source.at({ ...formation.positionOf(cell), t })
    }
  }

  private solve(step: number): string | undefined {
    const { stencil, flow, pressure, work } = this
    const { s, rate, change } = work
    this.fillSources(this.time + this.stepper.sourceTime * step)
    rate.set(this.sources)
    for (const inlet of this.inlets) rate[inlet.cell] += inlet.rate + inlet.conductance * inlet.pressure
    for (let cell = 0; cell < s.length; cell++) s[cell] = flow.storage[cell] / step
    for (const cells of this.sealed) {
      const trouble = this.evenOut(cells)
      if (trouble !== undefined) return trouble
      // Holds one cell, which takes nothing since the sources cancel.
      s[cells[0]] = stencil.total(cells[0]) || 1
    }
    stencil.add(1, pressure, rate)
    const isSolved = this.stepper.advance({ ...work, isSameMatrix: step === this.solvedStep })
    this.solvedStep = step
    if (!isSolved || !change.every(Number.isFinite))
      return `Method ${flow.input.method} did not converge. Method fv takes every case.`
    for (const cells of this.sealed) {
      const total = (of: (cell: number) => number) =>
        cells.reduce((sum, cell) => sum + flow.poreVolumes[cell] * of(cell), 0)
      const mean = total((cell) => change[cell]) / total(() => 1)
      for (const cell of cells) change[cell] -= mean
    }
    return undefined
  }

  /** In a sealed region what enters must leave. */
  private evenOut(cells: readonly number[]): string | undefined {
    const { rate } = this.work
    const { formation } = this.flow
    const total = (of: (cell: number) => number) => cells.reduce((sum, cell) => sum + of(cell), 0)
    const [excess, gross, volume] = [
      total((cell) => rate[cell]),
      total((cell) => Math.abs(rate[cell])),
      total((cell) => formation.grid.volumes[cell]),
    ]
    const share = Math.abs(excess) / gross
    if (share > (this.flow.source ? SOURCE_SLACK.refused : SOURCE_SLACK.silent)) {
      return `What enters the sealed region around ${formation.place(cells[0])} does not equal what leaves, and nothing is compressible. Balance the rates, or hold a pressure.`
    }
    if (share > SOURCE_SLACK.silent)
      this.warnings.add(
        `In a sealed region the sources missed each other by ${(100 * share).toPrecision(2)} %, which was spread evenly.`,
      )
    for (const cell of cells) {
      rate[cell] -= (excess * formation.grid.volumes[cell]) / volume
      this.sources[cell] -= (excess * formation.grid.volumes[cell]) / volume
    }
    return undefined
  }

  /** That of backward Euler, which bounds the other methods' and shows when one of them rings. */
  private timeError(step: number): number {
    const { change, lastRate } = this.work
    let largest = 0
    for (let cell = 0; cell < change.length; cell++)
      largest = Math.max(largest, Math.abs(change[cell] / step - lastRate[cell]))
    return largest === 0 ? 0 : (largest * step ** 2) / (step + this.lastStep) / (STEP_TOLERANCE * this.range)
  }

  private accept(step: number): void {
    const { pressure, flow, fluid, accounts } = this
    const { change, lastRate, felt } = this.work
    for (const account of accounts) account.rate = 0
    this.inlets.forEach((inlet, at) => {
      this.inflows[at] =
        inlet.rate +
        inlet.conductance * (inlet.pressure - pressure[inlet.cell] - felt[this.axisOf(inlet)][inlet.cell])
      accounts[inlet.owner].rate += this.inflows[at]
    })
    this.sourced.rate = fluid.stored = 0
    let moved = 0
    for (let cell = 0; cell < change.length; cell++) {
      pressure[cell] += change[cell]
      lastRate[cell] = change[cell] / step
      fluid.stored += flow.storage[cell] * (pressure[cell] - flow.initial[cell])
      this.sourced.rate += this.sources[cell]
      moved += Math.abs(this.sources[cell])
      this.range = Math.max(this.range, Math.abs(pressure[cell] - flow.initial[cell]))
    }
    fluid.capacity = Math.max(fluid.capacity, step * moved)
    fluid.book(step)
    this.lastStep = step
    this.steps++
  }
}
