import { valueBetween } from '../formula/interpolation.ts'
import { normalQuantile, percentile } from '../maths/quantiles.ts'
import { latinHypercube } from '../maths/random.ts'
import type { Curve } from '../models/simulation.ts'
import { countFigures, failureWarnings, memberTable } from './member-table.ts'
import type { MemberResult } from './member.ts'
import type { StudyOf } from './schema.ts'
import { chosenResults, valueOf, type Study } from './study.ts'
import { cellsOf, endsOf, settingsOf, type Shown } from './sweeps.ts'
import type { Variable } from './variables.ts'

/** So many in a hundred members lie below. */
const PERCENTILES = [10, 50, 90]
/** With fewer members the outer two rest on a handful. */
const FEW = 50

function drawn(
  variable: Variable,
  distribution: StudyOf<'monte-carlo'>['vary'][number]['distribution'],
  share: number,
): number {
  const scale = distribution.startsWith('log') ? 'logarithmic' : 'linear'
  if (distribution.endsWith('uniform')) return variable.between(share, scale)
  if (distribution.endsWith('normal'))
    return variable.between(0.5 + (0.5 * normalQuantile(share)) / normalQuantile(0.9), scale)
  const peak = (variable.start - variable.from) / (variable.to - variable.from)
  return variable.between(share < peak ? Math.sqrt(share * peak) : 1 - Math.sqrt((1 - share) * (1 - peak)))
}

/** At the first member's times, for as long as all members last. */
function bands(name: string, results: readonly MemberResult[]): Curve[] {
  const lines = results.flatMap(({ series }) => series.filter((one) => one.name === name))
  if (lines.length === 0) return []
  const end = lines.reduce((first, { points }) => Math.min(first, points[points.length - 1][0]), Infinity)
  const samples = lines[0].points
    .filter(([time]) => time <= end)
    .map(([time]) => ({ time, values: lines.map(({ points }) => valueBetween(points, time)) }))
  const band = (rank: number) => ({
    label: `P${rank}`,
    points: samples.map(({ time, values }) => [time, percentile(values, rank / 100)] as const),
  })
  return [{ title: `${name}, with its band`, x: lines[0].x, y: lines[0].y, lines: PERCENTILES.map(band) }]
}

export function monteCarlo(
  { vary, members, seed }: StudyOf<'monte-carlo'>,
  variables: readonly Variable[],
  shown: Shown,
): Study {
  return {
    size: members,
    trials: endsOf(variables),
    *conduct() {
      const points = latinHypercube(members, vary.length, seed).map((shares) =>
        variables.map((one, at) => drawn(one, vary[at].distribution, shares[at])),
      )
      const results = yield {
        members: points.map((values) => settingsOf(variables, values)),
        wanted: shown.series,
      }
      const outputs = chosenResults(shown.results, results)
      const figures = outputs.flatMap(({ name, label, kind }) => {
        const values = results.flatMap((result) => valueOf(result, name) ?? [])
        const of = values.length < members ? `, of the ${values.length} that have it` : ''
        return PERCENTILES.map((rank) => ({
          name: `${name}.P${rank}`,
          label: `${label}, P${rank}${of}`,
          kind,
          value: percentile(values, rank / 100),
        }))
      })
      return {
        figures: [...figures, ...countFigures(results)],
        plots: shown.series.flatMap((name) => bands(name, results)),
        tables: [
          memberTable(
            variables.map(({ path }) => path),
            results.map((result, at) => ({ cells: cellsOf(variables, points[at]), result })),
            outputs,
          ),
        ],
        warnings: [
          ...failureWarnings(results, ', so the percentiles lean towards those that did'),
          ...(members < FEW ? [`With ${members} members, P10 and P90 are rough. Take ${FEW} or more.`] : []),
        ],
      }
    },
  }
}
