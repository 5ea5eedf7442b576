import { upTo } from '../../maths/indices.ts'
import { randomNumbers } from '../../maths/random.ts'
import { Breakdown, type Matrix } from '../lattice/matrix.ts'
import { inner, products } from '../lattice/values.ts'
import type { Step, Stepper } from './implicit-steps.ts'
import type { Semidiscrete } from './semidiscrete.ts'

/** Keeps the amplification below 0.95, at the cost of 3 % of the step. */
export const DAMPING = 0.05
const MAX_STAGES = 2000
/** Of the power method, from a random start and from the last result. The first leaves about 0.1 % of the radius. */
const PASSES = { first: 500, later: 15 }
/** A damped step is stable up to 1.93 s² / ρ; the rest allows for a radius that is estimated from below. */
const DAMPED_REACH = 1.75

/** Yⱼ = μ Yⱼ₋₁ − ν Yⱼ₋₂ + κ Δt G(t + c Δt, Yⱼ₋₁), where G has the weight b in the whole step. */
function chebyshevStages(
  count: number,
  damping: number,
): Record<'mu' | 'nu' | 'kappa' | 'c' | 'b', number>[] {
  const w0 = 1 + damping / count ** 2
  const [T, slopes] = [
    [1, w0],
    [0, 1],
  ]
  for (let j = 2; j <= count; j++) {
    T.push(2 * w0 * T[j - 1] - T[j - 2])
    slopes.push(2 * T[j - 1] + 2 * w0 * slopes[j - 1] - slopes[j - 2])
  }
  const w1 = T[count] / slopes[count]
  const stages = upTo(count).map((j) => {
    const ratio = ((j === 0 ? 1 : 2) * T[j]) / T[j + 1]
    return {
      mu: w0 * ratio,
      nu: j === 0 ? 0 : T[j - 1] / T[j + 1],
      kappa: w1 * ratio,
      c: (w1 * slopes[j]) / T[j],
      b: 0,
    }
  })
  const reach = upTo(count + 2).map((j) => Number(j === count))
  for (let j = count - 1; j >= 0; j--) {
    reach[j] = stages[j].mu * reach[j + 1] - (stages.at(j + 1)?.nu ?? 0) * reach[j + 2]
    stages[j].b = stages[j].kappa * reach[j + 1]
  }
  return stages
}

/** Explicit steps whose stable length grows as the square of their stages (Abdulle and Vilmart, equations 24 to 26). */
export class ChebyshevStepper implements Stepper {
  readonly iterations = 0
  private readonly system: Semidiscrete
  private readonly damping: number
  private readonly masses: Float64Array
  private mode: Float64Array
  private known?: { stiffness: Matrix; radius: number }

  /** The system's mass must be lumped. */
  constructor(system: Semidiscrete, damping = DAMPING) {
    const random = randomNumbers(1)
    this.system = system
    this.damping = damping
    this.masses = system.mass.rowSums()
    this.mode = this.masses.map(() => random() - 0.5)
  }

  /** Of M⁻¹ K, in 1/s. */
  spectralRadius(stiffness: Matrix): number {
    if (this.known?.stiffness === stiffness) return this.known.radius
    let radius = 0
    for (let pass = this.known ? PASSES.later : PASSES.first; pass > 0; pass--) {
      const next = stiffness.times(this.mode)
      for (let row = 0; row < next.length; row++) next[row] /= this.masses[row]
      for (const row of this.system.held) next[row] = 0
      radius = Math.sqrt(inner(next, products([this.masses, next])))
      if (radius === 0) break
      for (let row = 0; row < next.length; row++) next[row] /= radius
      this.mode = next
    }
    return (this.known = { stiffness, radius }).radius
  }

  take(start: Float64Array, time: number, step: number): Step {
    const { system, masses } = this
    let [state, before]: Float64Array[] = [start.slice(), start]
    system.hold(time, state)
    const radius = Math.max(
      ...[time, time + step].map((when) => this.spectralRadius(system.at(when, state).stiffness)),
    )
    const count = Math.round(Math.sqrt((step * radius) / (this.damping > 0 ? DAMPED_REACH : 2)) + 1)
    if (!(count <= MAX_STAGES))
      throw new Breakdown(
        `A step would need more than ${MAX_STAGES} stages. Take shorter steps, or implicit ones.`,
      )
    const stages = chebyshevStages(count, this.damping).map(({ mu, nu, kappa, c, b }) => {
      system.hold(time + c * step, state)
      const stage = { weight: b, instant: system.at(time + c * step, state), state }
      const next = stage.instant.stiffness.times(state)
      for (let row = 0; row < next.length; row++)
        next[row] =
          mu * state[row] -
          nu * before[row] +
          (kappa * step * (stage.instant.load[row] - next[row])) / masses[row]
      before = state
      state = next
      return stage
    })
    system.hold(time + step, state)
    if (
      system.isNonlinear &&
      step * this.spectralRadius(system.at(time + step, state).stiffness) > 2 * count ** 2
    )
      throw new Breakdown(
        'The diffusivity grew too much within a step for its stages. Take shorter steps, or implicit ones.',
      )
    return { end: state, stages }
  }
}
