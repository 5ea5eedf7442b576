import { Assembler } from './assembler.ts'
import { CutTally, type Culprit } from './cut-tally.ts'
import { BOOK_SUMS } from './ledger.ts'
import { Newton, type NewtonSettings } from './newton.ts'
import type { NodeSet, Watch } from './node-set.ts'
import type { Result } from './row-data.ts'
import { StepControl } from './step-control.ts'
import type { State, System } from './system.ts'

/** How many times the root mean square of the error one node may have. */
const PEAK_ALLOWANCE = 5
/** A run has stalled if this many cuts advance it by less than this share of its duration. */
const STALL = { cuts: 100, progress: 1e-5 }

export interface IntegratorSettings extends NewtonSettings {
  readonly timeAccuracy: number
  readonly maxStep?: number
}

/** The run cannot go on. The message says where and why; the state is the last accepted one. */
export class SolverFailure extends Error {}

/** Steps systems through time by backward Euler. Each step solves them in turn, and stands or falls as a whole. */
export class Integrator implements State {
  time = 0
  steps = 0
  cuts = 0
  readonly culprits = new CutTally()
  readonly warnings: { time: number; message: string }[] = []
  private readonly parts: { system: System; assembler: Assembler; newton: Newton }[]
  private readonly settings: IntegratorSettings
  private readonly control: StepControl
  private readonly watches: Map<Watch, NodeSet>
  private failures = 0
  private stallCheckedAt = 0

  constructor(systems: readonly System[], settings: IntegratorSettings) {
    this.settings = settings
    this.parts = systems.map((system) => {
      const assembler = new Assembler(system)
      return { system, assembler, newton: new Newton(assembler, settings) }
    })
    this.control = new StepControl(settings.maxStep)
    const nodeSets = systems.flatMap((system) => system.nodeSets)
    this.watches = new Map(nodeSets.flatMap((set) => set.watches.map((watch) => [watch, set])))
  }

  get newtonIterations(): number {
    return this.parts.reduce((count, { newton }) => count + newton.iterations, 0)
  }

  get linearIterations(): number {
    return this.parts.reduce((count, { newton }) => count + newton.linear.iterations, 0)
  }

  value({ set, column }: Result, row: number): number {
    const { values, width } = this.keptBy(set)
    return values[row * width + column]
  }

  values({ set, column }: Result, target: Float64Array = new Float64Array(set.count)): Float64Array {
    if (set.count === 0) return target
    const { values, width } = this.keptBy(set)
    for (let row = 0; row < set.count; row++) target[row] = values[row * width + column]
    return target
  }

  /** Evaluates the initial state and opens the books. */
  start(): void {
    for (const { system, assembler } of this.parts) {
      system.step.values[0] = 1
      this.prepare(assembler, 0)
      assembler.evaluate()
      assembler.accept()
      for (const quantity of system.quantities) quantity.open()
    }
  }

  /** To be called once the stage's settings are made. */
  beginStage(length: number): void {
    this.control.beginStage(length)
    for (const { system, assembler } of this.parts) {
      assembler.uploadSettings()
      system.lastStep.values[0] = 0
    }
  }

  /** Takes one step, which ends at `until` or before, cutting it as often as need be. */
  advance(until: number): void {
    const { control, parts } = this
    const takeBackBooks = this.rememberBooks()
    for (;;) {
      const step = control.next(until - this.time)
      const end = step === until - this.time ? until : this.time + step
      const trouble = this.solve(step, end)
      const { error, culprit } = trouble ? { error: Infinity, culprit: trouble } : this.timeError()
      if (trouble === undefined && control.judge(step, error)) {
        this.accept(step, end)
        return
      }
      for (const { assembler } of parts) assembler.restore()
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
  private solve(step: number, end: number): Culprit | undefined {
    for (const { system, assembler, newton } of this.parts) {
      system.step.values[0] = step
      system.time.values[0] = end
      this.prepare(assembler, step)
      if (!newton.solve(step)) return newton.failure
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
    for (const { system, assembler } of this.parts) {
      assembler.accept()
      for (const quantity of system.quantities) quantity.book(step)
      for (const tally of system.tallies) tally.total += step * tally.rate
      for (const companion of system.companions) companion.afterStep?.(this, step)
      system.lastStep.values[0] = step
    }
    this.time = end
    this.steps++
    for (const [watch, set] of this.watches) {
      let node = 0
      while (node < set.count && this.value(watch.flag, node) === 0) node++
      if (node === set.count) continue
      const message = watch.message(set.place(node))
      if (watch.isFatal) throw new SolverFailure(message)
      this.warnings.push({ time: end, message })
      this.watches.delete(watch)
    }
  }

  private hasStalled(): boolean {
    if (++this.failures % STALL.cuts !== 0) return false
    const progress = this.time - this.stallCheckedAt
    this.stallCheckedAt = this.time
    return progress < STALL.progress * this.settings.duration
  }

  /** The step's error, where one is the target, and where it is largest. */
  private timeError(): { error: number; culprit: Culprit } {
    let error = 0
    const worst = { size: 0, set: this.parts[0].system.nodeSets[0], node: 0 }
    for (const { kept, timeError, set } of this.parts.flatMap(({ assembler }) => assembler.nodes)) {
      let squares = 0
      for (let node = 0; node < set.count; node++) {
        const size = kept.values[node * kept.width + timeError.column]
        squares += size * size
        error = Math.max(error, set.isErrorStrict ? size : size / PEAK_ALLOWANCE)
        if (size > worst.size) Object.assign(worst, { size, set, node })
      }
      error = Math.max(error, Math.sqrt(squares / set.count))
    }
    const culprit = { place: worst.set.place(worst.node), cause: 'the state changed too fast for the step' }
    return { error: error * this.settings.timeAccuracy, culprit }
  }

  private keptBy(set: Result['set']) {
    for (const { assembler } of this.parts) {
      const table = assembler.kept.get(set)
      if (table) return table
    }
    throw new Error('A result belongs to no system of this run.')
  }
}
