import { Assembler } from './assembler.ts'
import { Newton, type NewtonSettings } from './newton.ts'
import type { Watch } from './node-set.ts'
import { StepControl } from './step-control.ts'
import type { System } from './system.ts'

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

/** Steps a system through time by backward Euler. */
export class Integrator {
  time = 0
  steps = 0
  cuts = 0
  readonly assembler: Assembler
  readonly newton: Newton
  readonly warnings: { time: number; message: string }[] = []
  private readonly system: System
  private readonly settings: IntegratorSettings
  private readonly control: StepControl
  private readonly watches: Set<Watch>
  private failures = 0
  private stallCheckedAt = 0

  constructor(system: System, settings: IntegratorSettings) {
    this.system = system
    this.settings = settings
    this.assembler = new Assembler(system)
    this.newton = new Newton(this.assembler, settings)
    this.control = new StepControl(settings.maxStep)
    this.watches = new Set(system.nodeSets.flatMap(({ watches }) => watches))
  }

  /** Evaluates the initial state and opens the books. */
  start(): void {
    this.assembler.uploadSettings()
    this.system.step.values[0] = 1
    this.assembler.evaluate()
    this.assembler.accept()
    for (const quantity of this.system.quantities) quantity.initial = quantity.stored
  }

  /** To be called once the stage's settings are made. */
  beginStage(length: number): void {
    this.assembler.uploadSettings()
    this.control.beginStage(length)
    this.system.lastStep.values[0] = 0
  }

  /** Takes one step, which ends at `until` or before, cutting it as often as need be. */
  advance(until: number): void {
    const { system, control, newton } = this
    const stored = system.quantities.map((quantity) => quantity.stored)
    for (;;) {
      const step = control.next(until - this.time)
      const end = step === until - this.time ? until : this.time + step
      system.step.values[0] = step
      system.time.values[0] = end
      const converged = newton.solve(step)
      if (converged && control.judge(step, this.timeError())) {
        this.accept(step, end)
        return
      }
      this.assembler.restore()
      system.quantities.forEach((quantity, at) => (quantity.stored = stored[at]))
      this.cuts++
      if (!converged && (!control.cut(step) || this.hasStalled())) {
        throw new SolverFailure(`Even in a step of ${step.toPrecision(2)} s, ${newton.failure}.`)
      }
    }
  }

  private accept(step: number, end: number): void {
    const { system, assembler } = this
    assembler.accept()
    for (const quantity of system.quantities) quantity.book(step)
    for (const tally of system.tallies) tally.total += step * tally.rate
    system.lastStep.values[0] = step
    this.time = end
    this.steps++
    for (const watch of this.watches) {
      const node = assembler.values(watch.flag).indexOf(1)
      if (node < 0) continue
      const message = watch.message(watch.flag.set.place(node))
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

  private timeError(): number {
    let error = 0
    for (const { kept, timeError, set } of this.assembler.nodes) {
      let squares = 0
      for (let node = 0; node < set.count; node++) {
        const size = kept.values[node * kept.width + timeError.column]
        squares += size * size
        error = Math.max(error, size / PEAK_ALLOWANCE)
      }
      error = Math.max(error, Math.sqrt(squares / set.count))
    }
    return error * this.settings.timeAccuracy
  }
}
