import { add, clamp, sum, type Expr } from './expression.ts'
import { f } from './formula.ts'

/** Straight lines between points of rising x, level beyond the first and the last. */
export function interpolate(x: Expr, points: readonly (readonly [x: number, y: number])[]): Expr {
  const rises = points.slice(1).map(([to, y], at) => {
    const [from, start] = points[at]
    // Each piece is closed on the left only, so that at a point just one of two pieces has a slope.
    return f`${(y - start) / (to - from)} * (if(${x} < ${to}, ${clamp(x, from, to)}, ${to}) - ${from})`
  })
  return add(points[0][1], sum(rises))
}
