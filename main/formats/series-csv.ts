import Papa from 'papaparse'
import { displayConverter, displayUnit, type UnitSystem } from '../../core/formula/kinds.ts'
import type { Frame, Layout, Output } from '../../core/models/simulation.ts'

const TIME: Output = { name: 'time', label: 'Time', kind: 'time' }

/** A row for each report time, with units in the header. The mark at its start tells spreadsheets that it is UTF-8. */
export function seriesCsv(
  layout: Layout,
  frames: readonly Omit<Frame, 'fields'>[],
  units: UnitSystem,
): string {
  const columns = [TIME, ...layout.series]
  const converters = columns.map(({ kind }) => displayConverter(kind, units))
  const fields = columns.map(({ name, kind }) => `${name} (${displayUnit(kind, units) || '-'})`)
  const data = frames.map(({ time, series }) =>
    [time, ...series].map((value, at) => Number(converters[at](value).toPrecision(12))),
  )
  return `\ufeff${Papa.unparse({ fields, data }, { escapeFormulae: true })}\r\n`
}
