import { displayConverter, type UnitSystem } from '../../core/formula/kinds.ts'
import type { Output } from '../../core/models/simulation.ts'
import type { Chart } from '../charts/chart-option.ts'
import { measuredLines, seriesLine, TIME } from '../charts/run-charts.ts'
import { readableNumber } from '../parts/quantities.ts'
import type { LoadedRun } from '../results/loaded-runs.ts'

/** The same name may be a volume in one run and a mass in another, and those must not be compared. */
const keyOf = ({ name, kind }: Output) => `${kind} ${name}`
const distinct = <T extends Output>(outputs: readonly T[]) => [
  ...new Map(outputs.map((one) => [keyOf(one), one])).values(),
]

export interface Overlay {
  readonly title: string
  /** A chart for each series under that title, with a line for each run that has it. */
  readonly charts: readonly Chart[]
}

/** Runs of one case share their measurements. */
const withoutRepeats = (lines: Chart['lines']) => [
  ...new Map(lines.map((line, at) => [line.isMeasured ? String(line.points) : at, line])).values(),
]

function seriesOverlays(runs: readonly LoadedRun[]): Overlay[] {
  const all = distinct(runs.flatMap(({ layout }) => layout.series))
  return [...Map.groupBy(all, ({ chart }) => chart)].map(([title, members]) => ({
    title,
    charts: members.map((series) => ({
      title: series.label,
      x: TIME,
      y: series,
      lines: withoutRepeats(
        runs.flatMap(({ layout, rows, state }, colour) => {
          const at = layout.series.findIndex((one) => keyOf(one) === keyOf(series))
          return at < 0
            ? []
            : [seriesLine(rows, at, state.name, colour), ...measuredLines(layout, series.name, colour)]
        }),
      ),
    })),
  }))
}

/** Of the results that are not drawn against time. */
function plotOverlays(runs: readonly LoadedRun[]): Overlay[] {
  const lines = runs.flatMap(({ state }, colour) =>
    (state.outcome?.plots ?? []).flatMap((plot) =>
      plot.lines.map((line) => ({ plot, line, colour, run: state.name })),
    ),
  )
  const byPlot = Map.groupBy(lines, ({ plot }) => `${plot.x.kind} ${plot.y.kind} ${plot.title}`)
  return [...byPlot.values()].map((ofPlot) => ({
    title: ofPlot[0].plot.title,
    charts: [...Map.groupBy(ofPlot, ({ line }) => line.label)].map(([title, members]) => ({
      ...members[0].plot,
      title,
      lines: members.map(({ line, colour, run }) => ({ ...line, label: run, colour })),
    })),
  }))
}

export const overlaysOf = (runs: readonly LoadedRun[]): Overlay[] => [
  ...seriesOverlays(runs),
  ...plotOverlays(runs),
]

export interface FigureRow extends Output {
  /** For each run, in the display unit: its value, and its change from the first run's. */
  readonly cells: readonly { readonly value: string; readonly change: string }[]
}

/** Only finished runs count: the figures of one that gave up are of another time. */
export function figureRows(runs: readonly Pick<LoadedRun, 'state'>[], units: UnitSystem): FigureRow[] {
  const figures = runs.map(({ state }) => (state.outcome?.status === 'finished' ? state.outcome.figures : []))
  return distinct(figures.flat()).map((figure) => {
    const shown = displayConverter(figure.kind, units)
    const values = figures.map((own) => shown(own.find((one) => keyOf(one) === keyOf(figure))?.value ?? NaN))
    const cells = values.map((value) => {
      const change = value - values[0]
      const isChanged = Math.abs(change) > 1e-9 * Math.abs(value)
      return {
        value: readableNumber(value),
        change: isChanged ? `${change > 0 ? '+' : '−'}${readableNumber(Math.abs(change), 3)}` : '',
      }
    })
    return { ...figure, cells }
  })
}
