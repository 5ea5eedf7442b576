import { dot, type Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import { rangeOf } from '../../maths/extremes.ts'
import type { ElementSites } from '../../schemes/forms/element-sites.ts'
import { totals } from '../../schemes/forms/gauges.ts'
import { cellSites } from '../../schemes/forms/gauss-sites.ts'
import type { Place } from '../../schemes/forms/sites.ts'
import { plus, times, type Vector } from '../../schemes/forms/tensors.ts'
import type { Elements } from '../../schemes/transport/elements.ts'
import type { Scheme } from '../../schemes/transport/scheme.ts'
import { lawOf, vectorLaw } from './transport-cases.ts'

/** Equal steps, as a study of orders needs. Returns the extremes reached, and how far the first balance is out. */
export function march(scheme: Scheme, end: number, steps: number, afterStep?: (count: number) => void) {
  const { solution } = scheme
  const step = end / steps
  scheme.beginStage?.(end)
  scheme.prepare(0)
  let [low, high] = rangeOf(solution.values()[0])
  let [[expected], throughput] = [solution.stored(), 0]
  for (let count = 1; count <= steps; count++) {
    if (!scheme.advance((count - 1) * step, step)) throw new Error(`Step ${count} could not be solved.`)
    ;[low, high] = rangeOf(solution.values()[0], Float64Array.of(low, high))
    for (const rate of [solution.exchange.made[0], ...solution.exchange.gained[0]]) {
      expected += step * rate
      throughput += (step * Math.abs(rate)) / 2
    }
    afterStep?.(count)
  }
  return { low, high, imbalance: Math.abs(solution.stored()[0] - expected) / throughput }
}

/** Makes a reader of L2 norms, at the time of the last step, by a rule finer than the schemes' own. */
export function normsOf<Label extends string>(
  { context, mesh }: Pick<Elements, 'context' | 'mesh'>,
  parts: (at: ElementSites) => Record<Label, Expr | Vector>,
  degree = 7,
): () => Record<Label, number> {
  const at = cellSites(context, mesh, degree)
  const named = Object.entries<Expr | Vector>(parts(at))
  const squares = totals(
    at,
    named.map(([, one]) => dot([one].flat(), [one].flat())),
  )
  return () =>
    Object.fromEntries(squares().map((square, one) => [named[one][0], Math.sqrt(square)])) as Record<
      Label,
      number
    >
}

export const missOf = (at: Place, found: Expr, exact: Expr): Expr => f`${found} - ${lawOf(exact)(at)}`

export const vectorMiss = (at: Place, found: Vector, exact: Vector): Vector =>
  plus(found, times(-1, vectorLaw(exact)(at)))
