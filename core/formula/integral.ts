import { gaussLegendre } from '../maths/gauss-legendre.ts'
import { evaluate } from './evaluate.ts'
import { isConstant, sum, type Expr } from './expression.ts'
import { f } from './formula.ts'

/** Exact up to degree five. */
const GAUSS = gaussLegendre(3)
const PANEL_COUNTS = [1, 2, 4, 8, 16]
const REFERENCE_PANELS = 64
const TOLERANCE = 1e-4

function gauss(integrand: (x: Expr) => Expr, from: number, to: Expr, panels: number): Expr {
  const width = f`(${to} - ${from}) / ${panels}`
  const terms = Array.from({ length: panels }, (_, panel) =>
    GAUSS.map(({ at, weight }) => f`${weight} * ${integrand(f`${from} + ${panel + at} * ${width}`)}`),
  )
  return f`${width} * ${sum(terms.flat())}`
}

/**
 * ∫ integrand from `from` to `to`, with the fewest panels that hold 1e-4 at the upper limits in `trials`.
 * `error` is the largest relative error that remains there.
 */
export function integrate(
  integrand: (x: Expr) => Expr,
  from: number,
  to: Expr,
  trials: readonly number[],
): { value: Expr; error: number } {
  const direct = integrand(to)
  if (isConstant(direct)) return { value: f`${direct} * (${to} - ${from})`, error: 0 }
  const tried = (panels: number) => trials.map((end) => evaluate(gauss(integrand, from, f`${end}`, panels)))
  const reference = tried(REFERENCE_PANELS)
  const errorWith = (panels: number) =>
    Math.max(0, ...tried(panels).map((value, at) => Math.abs(value / reference[at] - 1) || 0))
  const panels = PANEL_COUNTS.find((count) => errorWith(count) <= TOLERANCE) ?? Math.max(...PANEL_COUNTS)
  return { value: gauss(integrand, from, to, panels), error: errorWith(panels) }
}
