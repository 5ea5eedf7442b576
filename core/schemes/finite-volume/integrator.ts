import { Team } from '../../kernels/team.ts'
import { Assembler } from './assembler.ts'
import { CutTally, type Culprit } from './cut-tally.ts'
import { BOOK_SUMS } from './ledger.ts'
import { Newton, type NewtonSettings } from './newton.ts'
import type { NodeSet, Watch } from './node-set.ts'
import { Pace } from './pace.ts'
import { solveFromTrend, wasPredictable } from './predictor.ts'
import type { Result } from './row-data.ts'
import { loadSystem, saveSystem, type Stepped } from './saved-system.ts'
import { StepControl } from './step-control.ts'
import type { State, System } from './system.ts'
import { timeError } from './time-error.ts'

/** A stage's first step, as a share of the time to its first stop. */
const FIRST_STEP = 1e-3
/** A run has stalled if this many cuts advance it by less than this share of its duration. */
const STALL = { cuts: 100, progress: 1e-5 }
/** With more cuts than this for each step, it is they that hold a run back. */
const OFTEN_CUT = 0.05

export interface IntegratorSettings extends NewtonSettings {
  readonly timeAccuracy: number
  readonly maxStep?: number
  readonly duration: number
}

/** All that a run needs to go on from an accepted state, as plain data. */
export type SavedIntegrator = ReturnType<Integrator['save']>

/** The run cannot go on. The message says where and why; the state is the last accepted one. */
export class SolverFailure extends Error {}

/** Steps systems through time by backward Euler. Each step solves them in turn, and stands or falls as a whole. */
export class Integrator implements State {
  time = 0
  steps = 0
  cuts = 0
  readonly culprits = new CutTally()
  readonly warnings: { time: number; message: string }[] = []
  private readonly parts: Stepped[]
  private readonly settings: IntegratorSettings
  private readonly control: StepControl
  private readonly pace: Pace
  private readonly watches: { readonly watch: Watch; readonly set: NodeSet; isRaised: boolean }[]
  /** The start of the stage, and its first stop. */
  private opening = { from: 0, to: 0 }
  private failures = 0
  private stallCheckedAt = 0

  constructor(systems: readonly System[], settings: IntegratorSettings, team = new Team()) {
    this.settings = settings
    this.parts = systems.map((system) => {
      const assembler = new Assembler(system, team)
      return { system, assembler, newton: new Newton(assembler, settings), isPredictable: false }
    })
    this.control = new StepControl(settings.maxStep)
    const nodeSets = systems.flatMap((system) => system.nodeSets)
    this.pace = new Pace(nodeSets[0].count, settings)
    this.watches = nodeSets.flatMap((set) => set.watches.map((watch) => ({ watch, set, isRaised: false })))
  }

  get newtonIterations(): number {
    return this.parts.reduce((count, { newton }) => count + newton.iterations, 0)
  }

  get linearIterations(): number {
    return this.parts.reduce((count, { newton }) => count + newton.linear.iterations, 0)
  }

  value(result: Result, row: number): number {
    return this.columnOf(result)[row]
  }

  values(result: Result, target: Float64Array = new Float64Array(result.set.count)): Float64Array {
    if (result.set.count > 0) target.set(this.columnOf(result))
    return target
  }

  /** Evaluates the initial state and opens the books. */
  start(): void {
    for (const { system, assembler, newton } of this.parts) {
      system.step.values[0] = 1
      this.prepare(assembler, 0)
      assembler.evaluate()
      assembler.accept()
      newton.start()
      for (const quantity of system.quantities) quantity.open()
    }
  }

  /** To be called once the stage's settings are made, with the time of its first stop. */
  beginStage(firstStop: number): void {
    this.opening = { from: this.time, to: firstStop }
    this.control.beginStage(firstStop - this.time, FIRST_STEP)
    for (const part of this.parts) {
      part.assembler.uploadSettings()
      part.system.lastStep.values[0] = 0
      part.isPredictable = false
    }
  }

  /** Leaves the run as one that has loaded a checkpoint of this moment, whether or not one is made. */
  reachCheckpoint(): void {
    for (const { newton } of this.parts) newton.linear.forget()
  }

  save() {
    const { time, steps, cuts, failures, stallCheckedAt, opening } = this
    return {
      progress: { time, steps, cuts, failures, stallCheckedAt, opening },
      control: this.control.save(),
      culprits: this.culprits.all,
      warnings: [...this.warnings],
      raised: this.watches.map(({ isRaised }) => isRaised),
      systems: this.parts.map(saveSystem),
    }
  }

  /** To be called after `start`, once the settings of the checkpoint's stage are made. */
  load(saved: SavedIntegrator): void {
    Object.assign(this, saved.progress)
    this.control.load(saved.control)
    for (const culprit of saved.culprits) this.culprits.add(culprit, culprit.count)
    this.warnings.push(...saved.warnings)
    this.watches.forEach((entry, at) => (entry.isRaised = saved.raised[at]))
    this.parts.forEach((part, at) => {
      part.assembler.uploadSettings()
      loadSystem(part, saved.systems[at], this)
    })
    this.pace.restart(this.time, this.newtonIterations)
  }

  /** Takes one step, which ends at `until` or before, cutting it as often as need be. */
  advance(until: number): void {
    const { control, parts } = this
    const takeBackBooks = this.rememberBooks()
    for (;;) {
      const step = control.next(until - this.time)
      const end = step === until - this.time ? until : this.time + step
      const trouble = this.solve(step, end, until)
      const { error, culprit } = trouble ? { error: Infinity, culprit: trouble } : this.errorOfStep(end)
      if (trouble === undefined && control.judge(step, error)) {
        this.accept(step, end)
        if (end === until || control.isAtLongest) this.pace.restart(end, this.newtonIterations)
        else this.checkPace(step, culprit)
        return
      }
      for (const part of parts) {
        part.assembler.restore()
        if (trouble !== undefined) part.isPredictable = false
      }
      takeBackBooks()
      this.cuts++
      this.culprits.add(culprit)
      if (trouble !== undefined && (!control.cut(step) || this.hasStalled())) {
        throw new SolverFailure(
          `Even in a step of ${step.toPrecision(2)} s, ${trouble.cause} in ${trouble.place}.`,
        )
      }
    }
  }

  /** Returns why the step failed, if it did. */
  private solve(step: number, end: number, until: number): Culprit | undefined {
    for (const part of this.parts) {
      const { system, newton, assembler } = part
      system.step.values[0] = step
      system.time.values[0] = end
      this.prepare(assembler, step)
      if (!solveFromTrend(part, step, until) && !newton.solve(step, until)) return newton.failure
      for (const companion of system.companions) {
        const objection = companion.afterSolve?.(this, step)
        if (objection !== undefined) return { place: 'the whole domain', cause: objection }
      }
    }
    return undefined
  }

  /** A step of zero prepares the initial state. */
  private prepare(assembler: Assembler, step: number): void {
    const { nodeSets, linkSets, companions } = assembler.system
    const mirrors = [...nodeSets, ...linkSets].flatMap((set) => [...set.mirrors.values()])
    for (const { source, copy } of mirrors) this.values(source, copy.values)
    for (const companion of companions) companion.beforeSolve?.(this, this.time, step)
    if (step === 0 || mirrors.length + companions.length > 0) assembler.uploadSettings()
  }

  /** So that what is reported after a failure is the last accepted state's. */
  private rememberBooks(): () => void {
    const quantities = this.parts.flatMap(({ system }) => system.quantities)
    const accounts = [
      ...quantities.flatMap((one) => one.accounts),
      ...this.parts.flatMap(({ system }) => system.tallies),
    ]
    const sums = quantities.map((quantity) => BOOK_SUMS.map((key) => quantity[key]))
    const rates = accounts.map(({ rate }) => rate)
    return () => {
      quantities.forEach((quantity, at) => {
        BOOK_SUMS.forEach((key, sum) => (quantity[key] = sums[at][sum]))
      })
      accounts.forEach((account, at) => (account.rate = rates[at]))
    }
  }

  private accept(step: number, end: number): void {
    for (const part of this.parts) {
      const { system, assembler } = part
      const [lastStep] = system.lastStep.values
      part.isPredictable = lastStep > 0 && wasPredictable(assembler.nodes, step / lastStep)
      assembler.accept()
      for (const quantity of system.quantities) quantity.book(step)
      for (const tally of system.tallies) tally.total += step * tally.rate
      for (const companion of system.companions) companion.afterStep?.(this, step)
      system.lastStep.values[0] = step
    }
    this.time = end
    this.steps++
    for (const entry of this.watches) {
      const { watch, set, isRaised } = entry
      if (isRaised) continue
      const node = this.columnOf(watch.flag).indexOf(1)
      if (node < 0) continue
      const message = watch.message(set.place(node))
      if (watch.isFatal) throw new SolverFailure(message)
      this.warnings.push({ time: end, message })
      entry.isRaised = true
    }
  }

  /** Blames what has cut the most steps if that is common, and otherwise what limits the last one. */
  private checkPace(step: number, limiting: Culprit): void {
    const needed = this.pace.crawlAt(this.time, this.newtonIterations)
    if (needed === undefined) return
    const { place, cause } = this.cuts > OFTEN_CUT * this.steps ? this.culprits.ranked[0] : limiting
    throw new SolverFailure(
      `Steps stay near ${step.toPrecision(2)} s, at which the run would need ${needed.toPrecision(1)} more iterations, because ${cause} in ${place}.`,
    )
  }

  private hasStalled(): boolean {
    if (++this.failures % STALL.cuts !== 0) return false
    const progress = this.time - this.stallCheckedAt
    this.stallCheckedAt = this.time
    return progress < STALL.progress * this.settings.duration
  }

  /** Where a system dilutes its errors, an early one counts in proportion to how near it is to the first stop. */
  private errorOfStep(end: number): { error: number; culprit: Culprit } {
    const { from, to } = this.opening
    const share = Math.min(1, (end - from) / (to - from))
    const { error, culprit } = this.parts
      .map(({ system, assembler }) => timeError(assembler.nodes, system.dilutesErrors ? share : 1))
      .reduce((worst, one) => (one.error > worst.error ? one : worst))
    return { error: error * this.settings.timeAccuracy, culprit }
  }

  private columnOf({ set, column }: Result): Float64Array {
    for (const { assembler } of this.parts) {
      const table = assembler.kept.get(set)
      if (table) return table.columns[column]
    }
    throw new Error('A result belongs to no system of this run.')
  }
}
