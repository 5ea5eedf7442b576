import { dimensionOf } from '../formula/kinds.ts'
import { ValueError } from '../formula/value-error.ts'
import { latinHypercube } from '../maths/random.ts'
import { scalarProduct } from '../maths/sums.ts'
import { InputError } from '../models/schema/input-error.ts'
import { countFigures, failureWarnings, memberTable } from './member-table.ts'
import type { MemberResult } from './member.ts'
import type { StudyOf } from './schema.ts'
import { chosenResults, valueOf, type Batch, type Study } from './study.ts'
import { cellsOf, endsOf, settingsOf } from './sweeps.ts'
import { quantityLike, type Variable } from './variables.ts'

/** Shares of each range: the first stride, and that at which the search has converged. */
const STRIDE = { first: 0.25, last: 2e-3 }
/** Shares of a stride by which to stay inside the limits, which may curve. */
const MARGINS = [0.01, 0.15]
const PROJECTION_ROUNDS = 500

interface Trial {
  readonly shares: readonly number[]
  readonly result: MemberResult
}

/** A result taken as linear about a point. */
interface Plane {
  readonly value: number
  readonly slopes: readonly number[]
}

/**
 * Goes far down the last plane, and is projected back to where the others are `margin` below zero, within `room`
 * (Dykstra's alternating projections).
 */
function bestOnPlanes(
  centre: readonly number[],
  room: readonly (readonly [number, number])[],
  planes: readonly Plane[],
  margin: number,
): number[] {
  const reach = 10 * Math.max(...room.map(([low, high]) => high - low))
  const downhill = planes[planes.length - 1].slopes
  const projections = [
    ...planes.slice(0, -1).map(({ value, slopes }) => (point: number[]) => {
      const size = Math.hypot(...slopes) || Infinity
      const beyond = Math.max(
        0,
        (value + scalarProduct(slopes, point) - scalarProduct(slopes, centre)) / size + margin,
      )
      return point.map((share, axis) => share - (beyond * slopes[axis]) / size)
    }),
    (point: number[]) => point.map((share, axis) => Math.min(Math.max(share, room[axis][0]), room[axis][1])),
  ]
  let point = centre.map((share, axis) => share - (reach * downhill[axis]) / (Math.hypot(...downhill) || 1))
  const owed = projections.map(() => centre.map(() => 0))
  for (let round = 0; round < PROJECTION_ROUNDS; round++) {
    for (const [at, project] of projections.entries()) {
      const before = point.map((share, axis) => share + owed[at][axis])
      point = project(before)
      owed[at] = before.map((share, axis) => share - point[axis])
    }
  }
  return point
}

/**
 * A sample of the whole box, then a pattern search from the best of it. Its polls along the axes give slopes, by
 * which it also steps along a limit that slants. A member within the limits beats any that is not.
 */
export function search(input: StudyOf<'search'>, variables: readonly Variable[]): Study {
  const goal = input.maximise ?? input.minimise
  if (goal === undefined || (input.maximise !== undefined && input.minimise !== undefined)) {
    throw new InputError(['study'], 'A search has one goal.', 'Give "maximise" or "minimise".')
  }
  const limits = [
    ...Object.entries(input.atMost ?? {}).map((pair) => [...pair, 1] as const),
    ...Object.entries(input.atLeast ?? {}).map((pair) => [...pair, -1] as const),
  ]
  const valuesOf = (shares: readonly number[]) =>
    variables.map((one, at) => one.between(shares[at], input.vary[at].scale))

  return {
    size: input.members,
    trials: endsOf(variables),
    *conduct() {
      const tried: Trial[] = []
      function* attempt(
        points: readonly (readonly number[])[],
      ): Generator<Batch, void, readonly MemberResult[]> {
        const distinct = [...new Map(points.map((shares) => [shares.join(), shares])).values()]
        const fresh = distinct
          .filter((shares) => !tried.some((old) => old.shares.join() === shares.join()))
          .slice(0, input.members - tried.length)
        const results = yield { members: fresh.map((shares) => settingsOf(variables, valuesOf(shares))) }
        tried.push(...results.map((result, at) => ({ shares: fresh[at], result })))
      }
      yield* attempt(
        latinHypercube(
          Math.min(4 + 4 * variables.length, Math.ceil(input.members / 3)),
          variables.length,
          input.seed,
        ),
      )
      const outputs = chosenResults(
        [goal, ...limits.map(([name]) => name)],
        tried.map(({ result }) => result),
      )
      const bounds = limits.map(([name, text], at) =>
        quantityLike(text, dimensionOf(outputs[at + 1].kind), name),
      )
      const excess = ({ result }: Trial) =>
        limits.reduce(
          (sum, [name, , way], at) =>
            sum +
            Math.max(0, way * ((valueOf(result, name) ?? way * Infinity) - bounds[at])) /
              (Math.abs(bounds[at]) || 1),
          valueOf(result, goal) === undefined ? Infinity : 0,
        )
      const cost = ({ result }: Trial) =>
        (input.maximise === undefined ? 1 : -1) * (valueOf(result, goal) ?? 0)
      const best = () =>
        tried.reduce((a, b) =>
          excess(b) < excess(a) || (excess(b) === excess(a) && cost(b) < cost(a)) ? b : a,
        )

      /** Each limit as a value that must not be above zero, and last the cost. */
      const measures = (trial: Trial) => [
        ...limits.map(([name, , way], at) => way * ((valueOf(trial.result, name) ?? NaN) - bounds[at])),
        valueOf(trial.result, goal) === undefined ? NaN : cost(trial),
      ]
      let stride = STRIDE.first
      while (stride > STRIDE.last && tried.length < input.members) {
        const centre = best()
        const room = centre.shares.map(
          (share) => [Math.max(0, share - stride), Math.min(1, share + stride)] as const,
        )
        const polls = room.map((ends, axis) => ends.map((end) => centre.shares.with(axis, end)))
        yield* attempt(polls.flat())
        const planes = measures(centre).map((value, which) => ({
          value,
          slopes: polls.map((ends, axis) => {
            const [low, high] = ends.map(
              (shares) =>
                tried.find(
                  (one) => one.shares.join() === shares.join() && !Number.isNaN(measures(one)[which]),
                ) ?? centre,
            )
            return low === high
              ? 0
              : (measures(high)[which] - measures(low)[which]) / (high.shares[axis] - low.shares[axis])
          }),
        }))
        if (planes.every(({ value }) => Number.isFinite(value)))
          yield* attempt(MARGINS.map((margin) => bestOnPlanes(centre.shares, room, planes, margin * stride)))
        if (best() === centre) stride /= 2
      }

      const found = best()
      const [results, values] = [tried.map(({ result }) => result), valuesOf(found.shares)]
      if (excess(found) > 0) {
        const nearest = variables.map((one, at) => `${one.path} = ${one.written(values[at], 4)}`).join(', ')
        throw new ValueError(
          `None of ${tried.length} members meets the limits; the nearest has ${nearest}.`,
          'Loosen them, or widen the ranges.',
        )
      }
      const edges = variables.filter((_, at) => found.shares[at] === 0 || found.shares[at] === 1)
      return {
        settings: variables.map((one, at) => one.setting(values[at], 6)),
        figures: [
          ...chosenResults(
            outputs.map(({ name }) => name),
            [found.result],
          ),
          ...variables.map((one, at) => one.figure(values[at])),
          ...countFigures(results),
        ],
        tables: [
          memberTable(
            variables.map(({ path }) => path),
            tried.map(({ shares, result }) => ({ cells: cellsOf(variables, valuesOf(shares)), result })),
            outputs,
          ),
        ],
        warnings: [
          ...failureWarnings(results),
          ...edges.map(({ path }) => `The best ${path} lies at the end of its range.`),
          ...(stride > STRIDE.last
            ? [
                `The search used its ${input.members} members while still taking strides of ${(100 * stride).toPrecision(2)} % of the ranges.`,
              ]
            : []),
        ],
      }
    },
  }
}
