import { add, clamp, sum, type Expr } from './expression.ts'
import { f } from './formula.ts'

export type Points = readonly (readonly [x: number, y: number])[]

/** Straight lines between points of rising x, level beyond the first and the last. */
export function interpolate(x: Expr, points: Points): Expr {
  const rises = points.slice(1).map(([to, y], at) => {
    const [from, start] = points[at]
    // Each piece is closed on the left only, so that at a point just one of two pieces has a slope.
    return f`${(y - start) / (to - from)} * (if(${x} < ${to}, ${clamp(x, from, to)}, ${to}) - ${from})`
  })
  return add(points[0][1], sum(rises))
}

/** The same lines, at one value. */
export function valueBetween(points: Points, x: number): number {
  let [low, high] = [0, points.length - 1]
  if (x <= points[low][0]) return points[low][1]
  if (x >= points[high][0]) return points[high][1]
  while (high - low > 1) {
    const middle = (low + high) >> 1
    if (points[middle][0] > x) high = middle
    else low = middle
  }
  const [[from, start], [to, end]] = [points[low], points[high]]
  return start + ((end - start) * (x - from)) / (to - from)
}
