import { formatNumber, type Kind } from '../formula/kinds.ts'
import { definiteInverse } from '../maths/positive-definite.ts'
import { studentFactor } from '../maths/quantiles.ts'
import { rootMeanSquare, scalarProduct } from '../maths/sums.ts'
import type { Curve, Figure } from '../models/simulation.ts'
import { normalMatrix, type Optimum } from './least-squares.ts'
import { drawnPoints, type Measurement } from './measurements.ts'
import type { MemberLine } from './member.ts'
import type { Findings } from './study.ts'
import type { Variable } from './variables.ts'

/** Past these, a correlation or an error as a share of its value draws a warning. */
const ALARM = { correlation: 0.95, error: 0.5, trend: 0.7 }
/** A share of a value below which its change with the length of the steps is not worth a warning. */
const SLIGHT_SHIFT = 0.01

export interface Comparison {
  readonly measurement: Measurement
  readonly line: MemberLine
  /** The model less each measurement; of their logarithms, on a logarithmic plot. */
  readonly misses: readonly number[]
}

export interface Fitted {
  readonly variable: Variable
  readonly value: number
  /** Of the value against its coordinate. */
  readonly slope: number
  readonly isAtBound: boolean
}

/** A difference of temperatures has no offset, so it cannot be shown as a temperature is. */
const spanKind = (kind: Kind): Kind => (kind === 'temperature' ? 'temperatureChange' : kind)
const missKind = ({ y }: MemberLine): Kind => (y.logarithmic ? 'number' : spanKind(y.kind))

function plotsOf({ measurement, line, misses }: Comparison): Curve[] {
  const { label, points } = measurement
  const range = line.points.filter(
    ([x]) => measurement.isOfTime || (x >= 0.5 * points[0].x && x <= 2 * points[points.length - 1].x),
  )
  return [
    {
      title: `Fit to ${label}`,
      x: line.x,
      y: line.y,
      lines: [
        { label: 'Fitted', points: range },
        { label: 'Measured', isMeasured: true, points: drawnPoints(measurement) },
      ],
    },
    {
      title: `Residuals of ${label}`,
      x: line.x,
      y: {
        label: line.y.logarithmic ? 'ln of fitted over measured' : 'Fitted less measured',
        kind: missKind(line),
      },
      lines: [
        { label: 'Residual', isMeasured: true, points: points.map(({ x }, at) => [x, misses[at]] as const) },
      ],
    },
  ]
}

/** Standard errors come from the slopes at the optimum, and hold for independent errors and a model that is right. */
export function fitFindings(
  fitted: readonly Fitted[],
  optimum: Optimum,
  comparisons: readonly Comparison[],
  failures: readonly string[],
  finer?: { accuracy: number; residuals: readonly number[] },
): Findings {
  const { residuals, slopes } = optimum
  const freedom = residuals.length - fitted.length
  const spread = definiteInverse(normalMatrix(slopes, 1e-12))
  const isFelt = slopes.map((column) => rootMeanSquare(column) > 1e-9)
  const errors = fitted.map(({ slope }, at) =>
    isFelt[at]
      ? slope * Math.sqrt((spread[at][at] * scalarProduct(residuals, residuals)) / freedom)
      : Infinity,
  )
  const correlation = (i: number, j: number) =>
    isFelt[i] && isFelt[j] ? spread[i][j] / Math.sqrt(spread[i][i] * spread[j][j]) : 0
  const factor = studentFactor(freedom)
  const paths = fitted.map(({ variable }) => variable.path)

  const pulls = slopes.map(
    (column) => scalarProduct(column, residuals) - scalarProduct(column, finer?.residuals ?? residuals),
  )
  const shifts = fitted.flatMap(({ value, slope }, at) => {
    const shift = slope * scalarProduct(spread[at], pulls)
    return Math.abs(shift) > Math.max(errors[at], SLIGHT_SHIFT * Math.abs(value))
      ? [`${paths[at]} by about ${formatNumber((100 * shift) / Math.abs(value), 2)} %`]
      : []
  })

  const bySeries = [...Map.groupBy(comparisons, ({ measurement }) => measurement.name)].map(
    ([name, same]): Figure => ({
      ...{ name: `rmse.${name}`, label: `Root mean square miss of ${name}`, kind: missKind(same[0].line) },
      value: rootMeanSquare(same.flatMap(({ misses }) => misses)),
    }),
  )
  const warnings = [
    ...(optimum.hasConverged
      ? []
      : ['The fit had not settled when it was stopped. Start it again from these values.']),
    ...(finer && shifts.length > 0
      ? [
          `Shorter time steps would move ${shifts.join(' and ')}, which is more than the data do. Fit again with numerics.timeAccuracy: ${finer.accuracy}.`,
        ]
      : []),
    ...fitted.flatMap(({ value, isAtBound }, at) => {
      if (!isFelt[at])
        return [`${paths[at]} changes nothing that was measured, so the data say nothing of it.`]
      if (isAtBound) return [`${paths[at]} lies on its bound, where its standard error means little.`]
      return errors[at] > ALARM.error * Math.abs(value)
        ? [
            `The data barely determine ${paths[at]}: its standard error is ${formatNumber((100 * errors[at]) / Math.abs(value), 2)} % of it.`,
          ]
        : []
    }),
    ...paths.flatMap((path, i) =>
      paths
        .slice(0, i)
        .flatMap((other, j) =>
          Math.abs(correlation(i, j)) > ALARM.correlation
            ? [
                `The data cannot tell ${other} and ${path} apart: their correlation is ${correlation(i, j).toFixed(3)}. Fix one, or add an experiment that differs.`,
              ]
            : [],
        ),
    ),
    ...comparisons
      .filter(
        ({ misses }) =>
          misses.length >= 10 &&
          scalarProduct(misses.slice(1), misses) > ALARM.trend * scalarProduct(misses, misses),
      )
      .map(
        ({ measurement }) =>
          `The residuals of ${measurement.label} run in a trend, so the model misses something and the standard errors are too small.`,
      ),
    ...(failures.length > 0
      ? [
          `${failures.length} trial runs gave no result, and the fit went round them. The first said: ${failures[0]}`,
        ]
      : []),
  ]

  return {
    settings: fitted.map(({ variable, value }) => variable.setting(value, 6)),
    figures: [
      ...fitted.flatMap(({ variable, value }, at): Figure[] => [
        variable.figure(value),
        {
          name: `${paths[at]}.standardError`,
          label: `${variable.label}, standard error`,
          kind: spanKind(variable.kind),
          value: errors[at],
        },
      ]),
      { ...bySeries[0], name: 'rmse' },
      ...bySeries.slice(1),
    ],
    tables: [
      {
        title: 'Fitted values',
        columns: ['Input', 'Started at', 'Fitted', 'Standard error', '95 % within'],
        rows: fitted.map(({ variable, value }, at) => [
          paths[at],
          variable.written(variable.start, 4),
          variable.written(value, 4),
          variable.writtenSpan(errors[at]),
          `± ${variable.writtenSpan(factor * errors[at])}`,
        ]),
      },
      ...(paths.length > 1
        ? [
            {
              title: 'Correlations',
              columns: ['Input', ...paths.map((_, at) => String(at + 1))],
              rows: paths.map((path, i) => [
                `${i + 1}: ${path}`,
                ...paths.map((_, j) => correlation(i, j).toFixed(2)),
              ]),
            },
          ]
        : []),
    ],
    plots: comparisons.flatMap(plotsOf),
    warnings,
  }
}
