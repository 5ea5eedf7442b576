import { capitalised, displayConverter, inWords, type UnitSystem } from '../../core/formula/kinds.ts'
import { withUnit } from '../../core/formula/unit-labels.ts'
import { finiteRange } from '../../core/maths/extremes.ts'
import type { RunRecord } from '../formats/run-record.ts'
import type { Chart } from './line-chart.ts'

/** Okabe and Ito's colours, which readers with a colour deficiency can tell apart, less the pale yellow. */
export const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#333333']

/** Kinds whose names say nothing on an axis. */
const AXIS_WORDS: Partial<Record<string, string>> = { number: 'value', share: 'fraction' }

/** A chart for each group of series, or more if it has too many lines; and the series left out as zero. */
export function seriesCharts(
  { layout, rows }: RunRecord,
  units: UnitSystem,
): { charts: Chart[]; zeros: string[] } {
  if (rows.length === 0) return { charts: [], zeros: [] }
  const all = layout.series.map((output, at) => ({ ...output, values: rows.map(({ series }) => series[at]) }))
  const measuredOf = ({ name }: { name: string }) =>
    (layout.measured ?? []).filter(({ series }) => series === name)
  const isZero = (one: (typeof all)[number]) =>
    one.values.every((value) => value === 0) && measuredOf(one).length === 0
  const shownTime = displayConverter('time', units)
  const places = rows.map(({ time }) => shownTime(time))
  const charts: Chart[] = []
  const zeros: string[] = []
  for (const [title, members] of Map.groupBy(all, ({ chart }) => chart)) {
    const [left, drawn] = [members.filter(isZero), members.filter((one) => !isZero(one))]
    if (left.length > 0) zeros.push(`${title} (${left.map(({ label }) => label).join(', ')})`)
    const [{ kind }] = members
    const words = AXIS_WORDS[kind] ?? inWords(kind)
    const count = Math.ceil(drawn.length / COLOURS.length)
    for (let part = 0; part < count; part++) {
      const lines = drawn.slice(part * COLOURS.length, (part + 1) * COLOURS.length).flatMap((one, at) => {
        // Charts of the same things colour them alike, whichever are left out.
        const colour = COLOURS[members.length <= COLOURS.length ? members.indexOf(one) : at]
        const shown = displayConverter(kind, units)
        const measured = measuredOf(one).map(({ label, points }) => ({
          label,
          colour,
          isMeasured: true,
          places: points.map(([time]) => shownTime(time)),
          values: points.map(([, value]) => shown(value)),
        }))
        return [{ label: one.label, colour, places, values: one.values.map(shown) }, ...measured]
      })
      charts.push({
        title: count > 1 ? `${title} (${part + 1} of ${count})` : title,
        along: withUnit({ label: 'Time', kind: 'time' }, units),
        extent: finiteRange([[0], places, ...lines.map((one) => one.places)]),
        quantity: withUnit({ label: capitalised(words), kind }, units),
        lines,
      })
    }
  }
  return { charts, zeros }
}
