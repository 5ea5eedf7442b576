import { partialDerivative } from '../../formula/derivative.ts'
import {
  abs,
  add,
  constant,
  dot,
  isZero,
  less,
  multiply,
  select,
  ZERO,
  type Expr,
} from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import type { NodeSet } from './node-set.ts'

/** A change of each of a node's unknowns. */
type Direction = readonly Expr[]

/**
 * The changes of a node's unknowns that meet its local equations to first order are
 * `offset + Σ y · direction`. The y are what is left to the linear solver (Coats 1980, eqs 27-29).
 */
export interface Reduction {
  readonly directions: readonly Direction[]
  readonly offset: Direction
  /** The rate of change of a formula along each direction, and last along the offset. */
  slopes(value: Expr): Expr[]
}

/** Gauss-Jordan elimination written into the graph, so that each node picks its own pivots in straight code. */
export function eliminateLocalEquations({ unknowns, equations }: NodeSet): Reduction {
  const partials = unknowns.map(({ expr }) => partialDerivative(expr))
  const gradient = (value: Expr) => partials.map((partial) => partial(value))
  /** `owners` are the unknowns that a column may stand for, depending on the pivots so far. */
  let columns = unknowns.map(({ expr, scale }, own) => ({
    owners: [expr],
    direction: unknowns.map((_, at) => (at === own ? constant(scale) : ZERO)),
  }))
  let offset: Direction = unknowns.map(() => ZERO)

  for (const { name, residual, solvedFor } of equations) {
    if (!solvedFor) continue
    const row = gradient(residual)
    const sloped = columns.map((column) => ({ ...column, slope: dot(row, column.direction) }))
    const candidates = sloped.filter(
      ({ owners, slope }) => !isZero(slope) && owners.some((x) => solvedFor.includes(x)),
    )
    if (candidates.length === 0) throw new Error(`No unknown is left to solve ${name} for.`)

    // The best so far is carried along; whichever loses a comparison stays, in the challenger's place.
    let [pivot] = candidates
    const rest = sloped.flatMap((column) => {
      if (column === candidates[0]) return []
      if (!candidates.includes(column)) return [column]
      const wins = less(abs(pivot.slope), abs(column.slope))
      const choose = (a: typeof column, b: typeof column) => ({
        owners: [...a.owners, ...b.owners],
        slope: select(wins, a.slope, b.slope),
        direction: a.direction.map((change, at) => select(wins, change, b.direction[at])),
      })
      const loser = choose(pivot, column)
      pivot = choose(column, pivot)
      return [loser]
    })

    const inverse = f`-1 / ${pivot.slope}`
    const corrected = (direction: Direction, excess: Expr) => {
      const share = multiply(excess, inverse)
      return direction.map((change, at) => add(change, multiply(share, pivot.direction[at])))
    }
    offset = corrected(offset, add(residual, dot(row, offset)))
    columns = rest.map(({ owners, direction, slope }) => ({ owners, direction: corrected(direction, slope) }))
  }

  const directions = columns.map(({ direction }) => direction)
  const slopes = (value: Expr) => {
    const row = gradient(value)
    return [...directions, offset].map((direction) => dot(row, direction))
  }
  return { directions, offset, slopes }
}
