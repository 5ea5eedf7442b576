/** Shares of a stage's length. */
const FIRST_STEP = 1e-5
const SHORTEST_STEP = 1e-13
/** Below this share a step is not taken back for its error, which is then a jump and not a curve. */
const SHORTEST_CHECKED_STEP = 1e-8
const SAFETY = 0.9
const MAX_GROWTH = 3
/** A step is taken back if its error is this many times the target. */
const REJECTED_ERROR = 4
const CUT = 0.25

/** Chooses the length of steps from their estimated error, where one is the target. */
export class StepControl {
  private wanted = 0
  private stageLength = 0
  private growth = MAX_GROWTH
  private readonly longest: number

  constructor(longest = Infinity) {
    this.longest = longest
  }

  /** Rates jump at a change of stage, so the past says nothing of the next step. */
  beginStage(length: number, firstShare = FIRST_STEP): void {
    this.stageLength = length
    this.wanted = firstShare * length
  }

  save() {
    return { wanted: this.wanted, stageLength: this.stageLength, growth: this.growth }
  }

  load(saved: ReturnType<StepControl['save']>): void {
    Object.assign(this, saved)
  }

  /** Whether it is the longest step allowed, and not the error, that sets the next one. */
  get isAtLongest(): boolean {
    return this.wanted >= this.longest
  }

  /** The next step, of equal ones that end exactly after `remaining`. */
  next(remaining: number): number {
    return remaining / Math.ceil(remaining / Math.min(this.wanted, this.longest) - 1e-9)
  }

  /** Returns whether a converged step stands. The error of backward Euler goes with the square of the step. */
  judge(step: number, error: number): boolean {
    const shortest = SHORTEST_CHECKED_STEP * this.stageLength
    const fitting = Math.max((SAFETY * step) / Math.sqrt(error), 0.1 * step, Math.min(shortest, 2 * step))
    if (error > REJECTED_ERROR && step > 2 * shortest) {
      this.wanted = fitting
      return false
    }
    this.wanted = Math.min(fitting, this.growth * Math.max(step, Math.min(this.wanted, 2 * step)))
    this.growth = Math.min(MAX_GROWTH, 1.15 * this.growth)
    return true
  }

  /** After a step that did not converge. Returns whether a shorter one is worth trying. */
  cut(step: number): boolean {
    this.wanted = CUT * step
    this.growth = 1.3
    return this.wanted >= SHORTEST_STEP * this.stageLength
  }
}
