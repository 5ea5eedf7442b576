import type { UnitSystem } from '../../core/formula/kinds.ts'
import type { RunRecord } from '../formats/run-record.ts'
import type { Picture } from './drawing.ts'
import { fieldMaps, meshPicture } from './field-maps.ts'
import { fieldProfiles } from './field-profiles.ts'
import { lineChart } from './line-chart.ts'
import { plotChart } from './plot-charts.ts'
import { seriesCharts } from './series-charts.ts'

/** A run's pictures, and what is not among them. */
export interface Gallery {
  readonly charts: readonly Picture[]
  readonly plots: readonly Picture[]
  readonly fields: readonly Picture[]
  readonly zeroSeries: readonly string[]
  readonly otherCharts: readonly string[]
  readonly otherFields: readonly string[]
}

/** How many a brief gallery has. Profiles are small, and the views of a solid take half a page. */
const BRIEF = { charts: 12, fieldsByDimension: { 1: 6, 2: 4, 3: 4 } }

function fieldPictures(record: RunRecord, units: UnitSystem, count: number): Picture[] {
  const { mesh, fields } = record.layout
  if (record.rows.length === 0 || fields.length === 0) return [meshPicture(record, units)]
  return mesh.dimension === 1
    ? fieldProfiles(record, units, count).map(lineChart)
    : fieldMaps(record, units, count)
}

export function galleryOf(record: RunRecord, units: UnitSystem, extent: 'brief' | 'whole'): Gallery {
  const { mesh, fields } = record.layout
  const { charts, zeros } = seriesCharts(record, units)
  const [chartCount, fieldCount] =
    extent === 'brief' ? [BRIEF.charts, BRIEF.fieldsByDimension[mesh.dimension]] : [Infinity, Infinity]
  return {
    charts: charts.slice(0, chartCount).map(lineChart),
    plots: (record.outcome?.plots ?? []).map((plot) => lineChart(plotChart(plot, units))),
    fields: fieldPictures(record, units, fieldCount),
    zeroSeries: zeros,
    otherCharts: charts.slice(chartCount).map(({ title }) => title),
    otherFields: record.rows.length > 0 ? fields.slice(fieldCount).map(({ label }) => label) : [],
  }
}
