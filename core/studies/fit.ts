import { valueBetween } from '../formula/interpolation.ts'
import { ValueError } from '../formula/value-error.ts'
import { rootMeanSquare } from '../maths/sums.ts'
import { InputError } from '../models/schema/input-error.ts'
import { fitFindings, type Comparison } from './fit-findings.ts'
import { leastSquares } from './least-squares.ts'
import { checkKind, type Measurement } from './measurements.ts'
import type { MemberLine, MemberResult } from './member.ts'
import type { Batch, Study } from './study.ts'
import { settingsOf } from './sweeps.ts'
import type { Variable } from './variables.ts'

/** With more times than this a run's own reports are interpolated, and no step is made to end on each. */
const MOST_EXACT_TIMES = 2000
/** Iterations that a fit usually takes, for its progress bar. */
const USUAL_ITERATIONS = 8
const MOST_ACCURACY = 1000

/** A positive value is fitted by its logarithm, and any other against its range. */
function coordinateOf(variable: Variable, at: number) {
  const { start, from, to, path } = variable
  const refuse = (cause: string, mend: string) => new InputError(['study', 'vary', at], cause, mend)
  if (variable.isWhole) throw refuse(`${path} is a whole number.`, 'Sweep it instead.')
  if (start < from || start > to)
    throw refuse(`The case starts ${path} outside its range.`, 'Change the case, or the range.')
  if (start > 0 && (from > 0 || from === -Infinity)) {
    return {
      value: (x: number) => start * Math.exp(x),
      slope: (x: number) => start * Math.exp(x),
      bounds: [Math.log(Math.max(from, 0) / start), Math.log(to / start)] as const,
    }
  }
  const size = Math.max(Math.abs(start), Number.isFinite(to - from) ? (to - from) / 10 : 0)
  if (size === 0)
    throw refuse(
      `${path} starts at zero, which says nothing of its size.`,
      'Start it from a guess, or give "from" and "to".',
    )
  return {
    value: (x: number) => Math.min(Math.max(start + size * x, from), to),
    slope: () => size,
    bounds: [(from - start) / size, (to - start) / size] as const,
  }
}

function compare(measurement: Measurement, result: MemberResult): Comparison {
  const { name, label, isOfTime, dimensions, points } = measurement
  const line: MemberLine | undefined = (isOfTime ? result.series : result.lines).find(
    (one) => one.name === name,
  )
  if (!line)
    throw new ValueError(
      `The run has no plot with a line "${name}".`,
      'Check the name, or match a series against time.',
    )
  checkKind(`The x of "${label}"`, dimensions.x, line.x.kind, line.x.label)
  checkKind(`The column "${label}"`, dimensions.y, line.y.kind, name)
  // Where x stands still, as the leach ratio does in a rest, the first value counts.
  const rising = line.points.filter(([x], at) => at === 0 || x > line.points[at - 1][0])
  const scaled = (value: number) => (line.y.logarithmic ? Math.log(Math.max(value, 1e-300)) : value)
  const misses = points.map(({ x, value, bound }) => {
    const miss = scaled(valueBetween(rising, x)) - scaled(value)
    return bound === 'below' ? Math.max(miss, 0) : bound === 'above' ? Math.min(miss, 0) : miss
  })
  return { measurement, line, misses }
}

/**
 * Least squares over all measurements. Those of one series, or from one column, share a weight, which follows from
 * their own scatter.
 * Given the case's time accuracy, the best fit is run once more in shorter steps, to see what its values owe to them.
 */
export function fit(
  variables: readonly Variable[],
  measurements: readonly Measurement[],
  timeAccuracy?: number,
): Study {
  const count = measurements.reduce((all, { points }) => all + points.length, 0)
  if (count <= variables.length) {
    throw new InputError(
      [count === 0 ? 'study' : 'measured'],
      `There are ${count} measured values for ${variables.length} inputs.`,
      'Give more under "measured", or vary fewer.',
    )
  }
  const coordinates = variables.map(coordinateOf)
  const experiments = [...Map.groupBy(measurements, ({ settings }) => settings.join('\n')).values()].map(
    (same) => {
      const times = [
        ...new Set(same.filter(({ isOfTime }) => isOfTime).flatMap(({ points }) => points.map(({ x }) => x))),
      ]
      const stops =
        times.length > 0 && times.length <= MOST_EXACT_TIMES
          ? [`report.at=${JSON.stringify(times.map((time) => `${time} s`))}`]
          : []
      return { same, settings: [...same[0].settings, ...stops] }
    },
  )
  const fixed = variables.findIndex(({ path }) =>
    experiments.some(({ settings }) => settings.some((one) => one.startsWith(`${path}=`))),
  )
  if (fixed >= 0)
    throw new InputError(
      ['study', 'vary', fixed],
      'An experiment sets it too.',
      'Vary it or set it, not both.',
    )
  const wanted = [...new Set(measurements.map(({ name }) => name))]
  const groupOf = ({ source, name }: Measurement) =>
    measurements.find((one) => one.source === source)?.name ?? name
  const groups = [...new Set(measurements.map(groupOf))]
  const valuesAt = (x: readonly number[]) => coordinates.map(({ value }, at) => value(x[at]))

  return {
    size: USUAL_ITERATIONS * (variables.length + 3) * experiments.length,
    trials: [],
    *conduct() {
      const compared = new Map<string, Comparison[]>()
      const failures: string[] = []
      function* comparisonsAt(
        points: readonly (readonly number[])[],
        more: readonly string[] = [],
      ): Generator<Batch, (Comparison[] | undefined)[], readonly MemberResult[]> {
        const members = points.flatMap((x) =>
          experiments.map(({ settings }) => [...settings, ...settingsOf(variables, valuesAt(x)), ...more]),
        )
        const results = yield { members, wanted }
        failures.push(...results.flatMap(({ failure }) => failure ?? []))
        return points.map((x, at) => {
          const own = results.slice(at * experiments.length, (at + 1) * experiments.length)
          if (own.some(({ failure }) => failure !== undefined)) return undefined
          const comparisons = experiments.flatMap(({ same }, index) =>
            same.map((measurement) => compare(measurement, own[index])),
          )
          if (more.length === 0) compared.set(x.join(), comparisons)
          return comparisons
        })
      }

      let x = variables.map(() => 0)
      const [first] = yield* comparisonsAt([x])
      if (!first)
        throw new ValueError(
          `The case does not run from its own values: ${failures[0]}`,
          'Start from values with which it does.',
        )
      const ofSeries = (values: (one: Comparison) => readonly number[], among: Comparison[]) =>
        new Map(
          groups.map((name) => [
            name,
            rootMeanSquare(among.filter((one) => groupOf(one.measurement) === name).flatMap(values)) || 1,
          ]),
        )
      let scales = ofSeries(
        ({ measurement, line }) => measurement.points.map(({ value }) => (line.y.logarithmic ? 1 : value)),
        first,
      )
      const weighted = (comparisons: Comparison[]) =>
        comparisons.flatMap(({ measurement, misses }) => {
          const scale = scales.get(groupOf(measurement)) ?? 1
          return misses.map((miss) => miss / scale)
        })
      function* residualsAt(points: readonly (readonly number[])[]) {
        return (yield* comparisonsAt(points)).map((one) => one && weighted(one))
      }
      const at = (point: readonly number[]) => compared.get(point.join()) ?? first

      for (let passes = groups.length > 1 ? 2 : 1; ; passes--) {
        const optimum = yield* leastSquares(
          residualsAt,
          { x, residuals: weighted(at(x)) },
          coordinates.map(({ bounds }) => bounds),
        )
        x = optimum.x
        if (passes === 1) {
          const fitted = variables.map((variable, index) => {
            const { value, slope, bounds } = coordinates[index]
            return {
              variable,
              value: value(x[index]),
              slope: slope(x[index]),
              isAtBound: bounds.includes(x[index]),
            }
          })
          const accuracy = Math.min(MOST_ACCURACY, 10 * (timeAccuracy ?? MOST_ACCURACY))
          const [finer] =
            timeAccuracy === undefined ? [] : yield* comparisonsAt([x], [`numerics.timeAccuracy=${accuracy}`])
          return fitFindings(
            fitted,
            optimum,
            at(x),
            failures,
            finer && { accuracy, residuals: weighted(finer) },
          )
        }
        const sizes = scales
        scales = new Map(
          [...ofSeries(({ misses }) => misses, at(x))].map(([name, scatter]) => [
            name,
            Math.max(scatter, 1e-4 * (sizes.get(name) ?? 1)),
          ]),
        )
      }
    },
  }
}
