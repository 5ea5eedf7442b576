import type { Expr } from '../../formula/expression.ts'
import type { Points } from '../lattice/interpolation.ts'
import type { Lattice } from '../lattice/lattice-space.ts'
import type { Matrix } from '../lattice/matrix.ts'

/** The domain and data of a run. Formulas are of x, y, z and t. */
export interface Domain extends Lattice {
  readonly initial: Expr
  readonly source: Expr
  /** The value held on each side, two to an axis with the near one first. A side without one is closed. */
  readonly sides: readonly (Expr | undefined)[]
}

/** Positions in a list of what the domain gains: from the source, by decay, with the flow, and through each side. */
export const EXCHANGE = { source: 0, decay: 1, flow: 2, firstSide: 3 } as const

/** The equations at one time. Nothing in them changes later. */
export interface Instant {
  readonly stiffness: Matrix
  readonly load: Float64Array
  /** The rate of each exchange, but for what passes through held unknowns. */
  exchanges(u: Float64Array): Float64Array
}

/** M du/dt + K(t, u) u = F(t) */
export interface Semidiscrete {
  readonly dimension: number
  readonly mass: Matrix
  /** Unknowns that have a value in place of an equation, and the exchange to which each belongs. */
  readonly held: readonly number[]
  readonly heldExchanges: readonly number[]
  readonly isNonlinear: boolean
  /** The initial state, projected in the mean square. */
  initial(): Float64Array
  /** Writes the held values. */
  hold(time: number, u: Float64Array): void
  at(time: number, u: Float64Array): Instant
  /** The mean over each brick of the solution, and then of its slope along each axis. */
  brickMeans(u: Float64Array): Float64Array[]
  probe(points: Points): (u: Float64Array) => Float64Array
}

/** Keeps the last result of `compute` while the time, or all times if it does not vary, stays the same. */
export function remembered<Result>(
  variables: readonly string[],
  compute: (time: number, u: Float64Array) => Result,
): (time: number, u: Float64Array) => Result {
  let last: { time: number; result: Result } | undefined
  return (time, u) => {
    if (!last || variables.includes('u') || (variables.includes('t') && time !== last.time))
      last = { time, result: compute(time, u) }
    return last.result
  }
}
