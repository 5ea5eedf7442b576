import type { Arena } from '../../kernels/arena.ts'
import { largest } from '../../maths/extremes.ts'
import { Breakdown } from '../lattice/matrix.ts'
import { addScaled, inner } from '../lattice/values.ts'
import { ChebyshevStepper } from './chebyshev.ts'
import { exchangedIn, ImplicitStepper, steadyState, TABLEAUS, type Stepper } from './implicit-steps.ts'
import type { Semidiscrete } from './semidiscrete.ts'

export const STEPPINGS = ['implicit', 'midpoint', 'radau', 'chebyshev'] as const
export type Stepping = (typeof STEPPINGS)[number]

export const stepperFor = (arena: Arena, system: Semidiscrete, stepping: Stepping): Stepper =>
  stepping === 'chebyshev'
    ? new ChebyshevStepper(system)
    : new ImplicitStepper(arena, system, TABLEAUS[stepping])

/** A solution as it goes, with its books. Amounts are integrals over the domain of capacity times the unknown. */
export class Evolution {
  readonly system: Semidiscrete
  u: Float64Array
  time = 0
  steps = 0
  /** By exchange. In a steady state they are rates. */
  totals: Float64Array
  readonly books = { initial: 0, gained: 0, lost: 0 }
  /** The content at the start, had the unknown no sign. */
  readonly initialSize: number
  private readonly capacities: Float64Array

  constructor(system: Semidiscrete) {
    this.system = system
    this.u = system.initial()
    this.capacities = system.mass.transposed().rowSums()
    this.totals = system.at(0, this.u).exchanges(this.u).fill(0)
    this.books.initial = this.content()
    this.initialSize = this.content(this.u.map(Math.abs))
  }

  content(u = this.u): number {
    return inner(this.capacities, u)
  }

  step(stepper: Stepper, length: number, until = this.time + length): void {
    const step = stepper.take(this.u, this.time, length)
    this.accept(step.end, exchangedIn(this.system, this.u, step, length), until)
  }

  /** In equal steps, the last of which ends at `until`. */
  march(stepper: Stepper, until: number, steps: number): this {
    const length = (until - this.time) / steps
    for (let left = steps - 1; left >= 0; left--) this.step(stepper, length, until - left * length)
    return this
  }

  settle(arena: Arena): this {
    const step = steadyState(arena, this.system)
    this.accept(step.end, exchangedIn(this.system, step.end, step, 1), 0)
    return this
  }

  accept(u: Float64Array, amounts: Float64Array, time: number): void {
    if (!Number.isFinite(largest(u) + largest(amounts)))
      throw new Breakdown(
        'The solution is no longer finite. Check the formulas of the source and the sides, or take shorter steps.',
      )
    this.u = u
    this.time = time
    this.steps++
    addScaled(this.totals, 1, amounts)
    for (const amount of amounts) this.books[amount > 0 ? 'gained' : 'lost'] += Math.abs(amount)
  }
}
