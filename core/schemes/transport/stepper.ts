import { formatQuantity } from '../../formula/kinds.ts'
import { rangeOf } from '../../maths/extremes.ts'
import { SolverFailure } from '../finite-volume/integrator.ts'
import { StepControl } from '../finite-volume/step-control.ts'
import { STEP_TOLERANCE, type Scheme, type Solution, type Stepping, type StepSettings } from './scheme.ts'

/** Of the longest stable step, when the choice is ours. */
const SAFETY = 0.9
/** How many times the root mean square of the error one cell may have. */
const PEAK_ALLOWANCE = 5
/** No stage of more steps than this would be waited for. */
const MOST_STEPS = 2e7
/** Values this many times their scale, reached by doubling in one step, are an instability. */
const RUNAWAY = 1e3

/** Chooses a scheme's steps: within its own limit, and by comparing each with the trend of the one before. */
export class Stepper implements Stepping {
  time = 0
  steps = 0
  cuts = 0
  readonly solution: Solution
  private readonly scheme: Scheme
  private readonly settings: StepSettings
  private readonly control: StepControl
  private readonly trends: { scale: number; largest: number; before: Float64Array; rates: Float64Array }[]
  private lastStep = 0
  private stageLength = 0
  private subdivision?: string

  constructor(scheme: Scheme, scales: readonly number[], settings: StepSettings) {
    this.scheme = scheme
    this.solution = scheme.solution
    this.settings = settings
    this.control = new StepControl(settings.maxStep)
    this.trends = scheme.solution.means().map((means, k) => ({
      ...{ scale: scales[k], largest: scales[k] },
      ...{ before: Float64Array.from(means), rates: new Float64Array(means.length) },
    }))
    scheme.prepare(0)
  }

  get remarks(): string[] {
    return [...(this.scheme.remarks ?? []), ...(this.subdivision === undefined ? [] : [this.subdivision])]
  }

  beginStage(length: number): void {
    this.stageLength = length
    this.control.beginStage(length)
    this.scheme.beginStage?.(length)
    for (const { rates } of this.trends) rates.fill(0)
    this.lastStep = 0
  }

  advance(until: number): void {
    const { scheme, control, settings } = this
    const remaining = until - this.time
    const stable = scheme.prepare(this.time)
    const limit = () => formatQuantity(stable, 'time', 'si')
    if (!(stable * MOST_STEPS > this.stageLength))
      throw new SolverFailure(
        `The method is stable only in steps of ${limit()}. Use larger cells, or method: fv.`,
      )
    let wanted = settings.step ?? Math.min(this.rung(control.next(settings.duration)), SAFETY * stable)
    if (wanted > stable * (1 + 1e-9)) {
      this.subdivision ??= `numerics.step is above the method's step limit of ${limit()}, so steps were subdivided.`
      wanted /= Math.ceil(wanted / stable)
    }
    for (; ; this.cuts++) {
      const parts = Math.ceil(remaining / wanted - 1e-9)
      // Steps that differ only by rounding are made equal, so that their matrices are.
      const step = Math.abs(remaining / parts / this.lastStep - 1) < 1e-11 ? this.lastStep : remaining / parts
      if (scheme.advance(this.time, step)) {
        control.judge(step, this.errorOf(step))
        this.time = parts === 1 ? until : this.time + step
        this.lastStep = step
        this.steps++
        return
      }
      if (!control.cut(step))
        throw new SolverFailure(
          'Even the shortest step could not be solved. Check the rates of reaction, or use method: fv.',
        )
      wanted = step / 4
    }
  }

  /** Steps keep to a ladder of lengths below the longest, so that one matrix serves many. */
  private rung(step: number): number {
    const { maxStep, duration } = this.settings
    const top = Math.min(maxStep ?? Infinity, duration)
    return top * 2 ** (Math.floor(3 * Math.log2(step / top) + 0.1) / 3)
  }

  /** ½ Δt² times the second derivative, where one is the target. */
  private errorOf(step: number): number {
    let error = 0
    const all = this.solution.means()
    for (const [k, trend] of this.trends.entries()) {
      const [means, { before, rates }] = [all[k], trend]
      const [low, high] = rangeOf(means)
      const size = Math.max(-low, high)
      if (!(size < Math.max(RUNAWAY * trend.scale, 2 * trend.largest)))
        throw new SolverFailure(
          'The values grew without bound. Give a shorter numerics.maxStep, or use method: fv.',
        )
      trend.largest = Math.max(trend.largest, size)
      let [squares, peak] = [0, 0]
      for (let cell = 0; cell < means.length; cell++) {
        const change = means[cell] - before[cell]
        const miss = Math.abs(change - step * rates[cell])
        squares += miss * miss
        peak = Math.max(peak, miss)
        rates[cell] = change / step
      }
      before.set(means)
      error = Math.max(
        error,
        Math.max(Math.sqrt(squares / means.length), peak / PEAK_ALLOWANCE) / trend.largest,
      )
    }
    const target = (STEP_TOLERANCE * this.scheme.stride ** 2) / this.settings.timeAccuracy
    return (error * step) / (step + this.lastStep) / target
  }
}
