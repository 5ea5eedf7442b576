import { displayConverter, type UnitSystem } from '../../core/formula/kinds.ts'
import { withUnit } from '../../core/formula/unit-labels.ts'
import { finiteRange } from '../../core/maths/extremes.ts'
import type { Curve } from '../../core/models/simulation.ts'
import type { Chart } from './line-chart.ts'
import { COLOURS } from './series-charts.ts'

const DASHES = [undefined, [4, 2], [1, 1.5], [5, 1.5, 1, 1.5]]

/** A result that is not drawn against time, or a study's. Lines of one label share a colour. */
export function plotChart({ title, x, y, lines, categories }: Curve, units: UnitSystem): Chart {
  const [toX, toY] = [x, y].map(({ kind }) => displayConverter(kind, units))
  const labels = [...new Set(lines.map(({ label }) => label))]
  const drawn = lines.map(({ label, points, isMeasured }) => {
    const drawable = points.filter(
      ([along, up]) => !(x.logarithmic && along <= 0) && !(y.logarithmic && up <= 0),
    )
    return {
      label,
      isMeasured,
      dashes: DASHES[Math.floor(labels.indexOf(label) / COLOURS.length) % DASHES.length],
      colour: COLOURS[labels.indexOf(label) % COLOURS.length],
      places: drawable.map(([along]) => toX(along)),
      values: drawable.map(([, up]) => toY(up)),
    }
  })
  return {
    ...{ title, categories, lines: drawn },
    along: withUnit(x, units),
    quantity: withUnit(y, units),
    extent: finiteRange(drawn.map(({ places }) => places)),
    isLogarithmic: { along: x.logarithmic, quantity: y.logarithmic },
  }
}
