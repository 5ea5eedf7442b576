import type { UnitSystem } from '../../core/formula/kinds.ts'
import type { Layout } from '../../core/models/simulation.ts'
import { seriesTable } from './columns.ts'
import { csvLines } from './csv.ts'
import type { SeriesRow } from './run-record.ts'

/** A row for each report time, with units in the header. */
export function seriesCsv(layout: Layout, frames: readonly SeriesRow[], units: UnitSystem): string {
  return [...csvLines(seriesTable(layout, frames, units))].join('')
}
