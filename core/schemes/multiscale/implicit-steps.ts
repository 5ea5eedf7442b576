import type { Arena } from '../../kernels/arena.ts'
import { largest, largestGap } from '../../maths/extremes.ts'
import { totalOf } from '../../maths/sums.ts'
import { Breakdown, Equations, type Term } from '../lattice/matrix.ts'
import { addScaled } from '../lattice/values.ts'
import type { Instant, Semidiscrete } from './semidiscrete.ts'

/** M (end − start) = step · Σ weight · (F − K state), in every row that is not held. */
export interface Step {
  readonly end: Float64Array
  readonly stages: readonly {
    readonly weight: number
    readonly instant: Instant
    readonly state: Float64Array
  }[]
}

export interface Stepper {
  readonly iterations: number
  take(start: Float64Array, time: number, step: number): Step
}

/** A Runge-Kutta method, with the end as a sum of multiples of the start and the stages. */
export interface Tableau {
  readonly a: readonly (readonly number[])[]
  readonly b: readonly number[]
  readonly end: readonly number[]
}

export const TABLEAUS = {
  implicit: { a: [[1]], b: [1], end: [0, 1] },
  /** The implicit midpoint rule, which for fixed coefficients is Crank and Nicolson's. */
  midpoint: { a: [[1 / 2]], b: [1], end: [-1, 2] },
  /** Radau IIA, of order three. */
  radau: {
    a: [
      [5 / 12, -1 / 12],
      [3 / 4, 1 / 4],
    ],
    b: [3 / 4, 1 / 4],
    end: [0, 0, 1],
  },
} satisfies Record<string, Tableau>

const MAX_PASSES = 100
const SETTLED = 1e-9

/** Picard's iteration: repeats `improve` on `u` until coefficients that depend on it have settled. */
function settled<Result>({ isNonlinear }: Semidiscrete, u: Float64Array, improve: () => Result): Result {
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const before = u.slice()
    const result = improve()
    if (!isNonlinear || largestGap(u, before) <= SETTLED * largest(u)) return result
  }
  throw new Breakdown('The coefficients that depend on the solution did not settle. Take shorter steps.')
}

/** Solves all stages together (Abdulle and Vilmart, equations 18 and 19). */
export class ImplicitStepper implements Stepper {
  private readonly system: Semidiscrete
  private readonly tableau: Tableau
  private readonly equations: Equations

  constructor(arena: Arena, system: Semidiscrete, tableau: Tableau) {
    this.system = system
    this.tableau = tableau
    this.equations = new Equations(arena, system.mass.pattern, system.dimension, tableau.b.length)
  }

  get iterations(): number {
    return this.equations.iterations
  }

  take(start: Float64Array, time: number, step: number): Step {
    const { system } = this
    const { a, b, end } = this.tableau
    const n = start.length
    const all = new Float64Array(n * b.length)
    const states = b.map((_, i) => all.subarray(n * i, n * (i + 1)))
    const times = a.map((row) => time + step * totalOf(row))
    const held = b.flatMap((_, i) => system.held.map((row) => row + n * i))
    states.forEach((state, i) => {
      state.set(start)
      system.hold(i + 1 < b.length ? times[i] : time + step, state)
    })
    // The last stage is held where it makes the end meet the boundary's value.
    const last = states[b.length - 1]
    for (const row of system.held) last[row] = (last[row] - end[0] * start[row]) / end[b.length]

    const stored = system.mass.times(start)
    const instants = settled(system, all, () => {
      const now = states.map((state, j) => system.at(times[j], state))
      const load = new Float64Array(all.length)
      a.forEach((row, i) =>
        load.set(
          now.reduce<Float64Array>((sum, one, j) => addScaled(sum, step * row[j], one.load), stored.slice()),
          n * i,
        ),
      )
      const terms = a.flatMap((row, i): Term[] => [
        [1, system.mass, i, i],
        ...now.map(({ stiffness }, j): Term => [step * row[j], stiffness, i, j]),
      ])
      this.equations.set(...terms).solve(load, all, held)
      return now
    })
    return {
      end: [start, ...states].reduce((sum, state, at) => addScaled(sum, end[at], state), new Float64Array(n)),
      stages: b.map((weight, j) => ({ weight, instant: instants[j], state: states[j] })),
    }
  }
}

/** K u = F, as one stage. */
export function steadyState(arena: Arena, system: Semidiscrete): Step {
  const equations = new Equations(arena, system.mass.pattern, system.dimension)
  const state = system.initial()
  system.hold(0, state)
  const instant = settled(system, state, () => {
    const now = system.at(0, state)
    equations.set([1, now.stiffness]).solve(now.load, state, system.held)
    return now
  })
  return { end: state, stages: [{ weight: 1, instant, state }] }
}

/** What the domain gains by each exchange in a step. A held unknown takes whatever its equation lacks. */
export function exchangedIn(
  { mass, held, heldExchanges }: Semidiscrete,
  start: Float64Array,
  { end, stages }: Step,
  step: number,
): Float64Array {
  const parts = stages.map(({ instant, state }) => instant.exchanges(state))
  const amounts = parts.reduce(
    (sum, rates, j) => addScaled(sum, step * stages[j].weight, rates),
    parts[0].map(() => 0),
  )
  held.forEach((row, at) => {
    let lacking = mass.rowTimes(row, end) - mass.rowTimes(row, start)
    for (const { weight, instant, state } of stages)
      lacking += step * weight * (instant.stiffness.rowTimes(row, state) - instant.load[row])
    amounts[heldExchanges[at]] += lacking
  })
  return amounts
}
