import { definiteInverse } from '../maths/positive-definite.ts'
import { scalarProduct } from '../maths/sums.ts'

const MAX_ITERATIONS = 60
/** Of a coordinate. A run's own step control is noise that shorter probes would magnify. */
const PROBE = 0.01
const LONGEST_MOVE = 1
/** Shares by which the sum of squares must fall for one-sided slopes to stay, and for the search to go on. */
const GAIN = { rough: 0.02, last: 2e-4 }

/** The residuals at each point; nothing where the model gave none. */
export type Residuals<Request, Answer> = (
  points: readonly (readonly number[])[],
) => Generator<Request, (number[] | undefined)[], Answer>

export interface Optimum {
  readonly x: number[]
  readonly residuals: number[]
  /** For each coordinate, the slope of each residual. */
  readonly slopes: number[][]
  readonly hasConverged: boolean
}

export const normalMatrix = (slopes: readonly (readonly number[])[], damping: number): number[][] =>
  slopes.map((a, i) =>
    slopes.map((b, j) => (i === j ? (1 + damping) * scalarProduct(a, a) + 1e-300 : scalarProduct(a, b))),
  )

/** Levenberg and Marquardt's method within bounds, in coordinates for which one is a large change. */
export function* leastSquares<Request, Answer>(
  residualsAt: Residuals<Request, Answer>,
  start: Pick<Optimum, 'x' | 'residuals'>,
  bounds: readonly (readonly [low: number, high: number])[],
): Generator<Request, Optimum, Answer> {
  let { x, residuals } = start
  const inside = (point: readonly number[]) =>
    point.map((value, at) => Math.min(Math.max(value, bounds[at][0]), bounds[at][1]))

  function* slopesAt(isCentral: boolean): Generator<Request, number[][], Answer> {
    const probe = (at: number, way: number) => inside(x.with(at, x[at] + way * PROBE))
    const ahead = x.map((_, at) => probe(at, 1))
    const wanted = isCentral ? [...ahead, ...x.map((_, at) => probe(at, -1))] : ahead
    const found = yield* residualsAt(wanted)
    if (!isCentral && x.some((value, at) => !found[at] || ahead[at][at] === value))
      return yield* slopesAt(true)
    return x.map((value, at) => {
      const [high, low] = [at, at + x.length].map((index) => ({
        at: found.at(index) ? wanted[index][at] : value,
        values: found.at(index) ?? residuals,
      }))
      return residuals.map((_, row) =>
        high.at === low.at ? 0 : (high.values[row] - low.values[row]) / (high.at - low.at),
      )
    })
  }

  function moved(slopes: readonly number[][], damping: number): number[] {
    const pulls = slopes.map((column) => -scalarProduct(column, residuals))
    const free = [...x.keys()].filter((at) => pulls[at] !== 0 && x[at] !== bounds[at][pulls[at] > 0 ? 1 : 0])
    const moves = definiteInverse(
      normalMatrix(
        free.map((at) => slopes[at]),
        damping,
      ),
    ).map((row) =>
      scalarProduct(
        row,
        free.map((at) => pulls[at]),
      ),
    )
    return inside(
      x.map(
        (value, at) => value + Math.max(-LONGEST_MOVE, Math.min(LONGEST_MOVE, moves[free.indexOf(at)] ?? 0)),
      ),
    )
  }

  let [damping, isCentral] = [1e-2, false]
  for (let iteration = 0; ; iteration++) {
    const slopes = yield* slopesAt(isCentral)
    const before = scalarProduct(residuals, residuals)
    if (iteration === MAX_ITERATIONS) return { x, residuals, slopes, hasConverged: false }
    const ideal = moved(slopes, 1e-9)
    const promised = residuals.map(
      (value, row) =>
        value +
        scalarProduct(
          slopes.map((column) => column[row]),
          ideal.map((to, at) => to - x[at]),
        ),
    )
    if (isCentral && Math.abs(before - scalarProduct(promised, promised)) <= GAIN.last * before)
      return { x, residuals, slopes, hasConverged: true }

    let gain = 0
    for (let attempt = 0; attempt < 4 && gain === 0; attempt++) {
      const dampings = [damping / 10, damping]
      const points = dampings.map((one) => moved(slopes, one))
      damping *= 100
      for (const [at, found] of (yield* residualsAt(points)).entries()) {
        if (!found || !(1 - scalarProduct(found, found) / before > gain)) continue
        ;[gain, x, residuals, damping] = [
          1 - scalarProduct(found, found) / before,
          points[at],
          found,
          Math.max(dampings[at], 1e-7),
        ]
      }
    }
    if (isCentral && gain < GAIN.last) return { x, residuals, slopes, hasConverged: true }
    if (gain === 0) damping = 1e-2
    isCentral ||= gain < GAIN.rough
  }
}
