import { pointAt } from '../../mesh/points.ts'
import type { Point } from '../../mesh/view-mesh.ts'
import { StepControl } from '../finite-volume/step-control.ts'
import type { Scheme } from './scheme.ts'

/** The error in saturation that a step aims for. */
const STEP_ERROR = 1e-3
/** Continuous elements undershoot beside obtuse cells. Nothing may overfill by more than the linear solver's error. */
const BOUNDS = { low: -0.05, high: 1 + 1e-6 }
/** If a saturation this close to a bound crosses it, no shorter step would help. */
const NEAR = 5e-4

/** Why a run cannot go on, and where. */
export interface Halt {
  readonly reason: 'flooded' | 'dry' | 'unsolved'
  readonly place: Point
}

/** Chooses a scheme's steps, by comparing each with the trend of the one before. */
export class Stepper {
  time = 0
  steps = 0
  cuts = 0
  /** The length of the last step in this stage, or zero. */
  lastStep = 0
  private readonly scheme: Scheme
  private readonly control: StepControl
  private readonly target: number
  private readonly rates: Float64Array
  /** Where the last error was largest. */
  private worst = 0

  constructor(scheme: Scheme, { timeAccuracy, maxStep }: { timeAccuracy: number; maxStep?: number }) {
    this.scheme = scheme
    this.control = new StepControl(maxStep)
    this.target = STEP_ERROR / timeAccuracy
    this.rates = new Float64Array(scheme.saturations.length)
  }

  beginStage(length: number): void {
    this.control.beginStage(length)
    this.rates.fill(0)
    this.lastStep = 0
  }

  /** Takes one step towards `end`, or says why none can be taken. */
  advance(end: number): Halt | undefined {
    const { scheme, control } = this
    const { trial, saturations, places } = scheme
    for (; ; this.cuts++) {
      const remaining = end - this.time
      const step = Math.min(
        control.next(remaining),
        remaining / Math.ceil(remaining / scheme.longestStep || 1),
      )
      if (!scheme.attempt(this.time + step, step)) {
        if (control.cut(step)) continue
        return { reason: 'unsolved', place: pointAt(places, this.worst) }
      }
      const stray = trial.findIndex((s) => s > BOUNDS.high || s < BOUNDS.low)
      if (stray >= 0) {
        const isFull = trial[stray] > 1
        const room = Math.abs(saturations[stray] - (isFull ? BOUNDS.high : BOUNDS.low))
        if (room > NEAR && control.cut(step)) continue
        return { reason: isFull ? 'flooded' : 'dry', place: pointAt(places, stray) }
      }
      if (!control.judge(step, this.errorOf(step))) continue
      for (let at = 0; at < trial.length; at++) this.rates[at] = (trial[at] - saturations[at]) / step
      scheme.accept()
      this.time = step === remaining ? end : this.time + step
      this.lastStep = step
      this.steps++
      return undefined
    }
  }

  /** In units of the target. */
  private errorOf(step: number): number {
    const { trial, saturations } = this.scheme
    let largest = 0
    for (let at = 0; at < trial.length; at++) {
      const miss = Math.abs(trial[at] - saturations[at] - step * this.rates[at])
      if (miss <= largest) continue
      largest = miss
      this.worst = at
    }
    return (largest * step) / (step + this.lastStep) / this.target
  }
}
