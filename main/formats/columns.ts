import { displayConverter, displayUnit, type UnitSystem } from '../../core/formula/kinds.ts'
import { inCaseAxes } from '../../core/mesh/case-axes.ts'
import { shownTable } from '../../core/models/result-table.ts'
import type { Curve, Layout, Output, ResultTable } from '../../core/models/simulation.ts'
import type { RunRecord, SeriesRow } from './run-record.ts'

/** Numbers in display units, and perhaps texts, under headers that state them. Rows are made as they are drawn. */
export interface NumberTable {
  readonly headers: readonly string[]
  readonly rows: Iterable<readonly (number | string)[]>
}

type Column = Pick<Output, 'name' | 'kind'>

export const headerOf = ({ name, kind }: Column, units: UnitSystem): string =>
  `${name} (${displayUnit(kind, units) || '-'})`

/** Twelve digits drop the noise that a change of unit leaves, as in 19.999999999999996 d. */
export const withoutNoise = (value: number): number => Number(value.toPrecision(12))

function tableOf(columns: readonly Column[], rowsInSI: Iterable<number[]>, units: UnitSystem): NumberTable {
  const converters = columns.map(({ kind }) => displayConverter(kind, units))
  function* rows() {
    for (const row of rowsInSI) yield row.map((value, at) => withoutNoise(converters[at](value)))
  }
  return { headers: columns.map((column) => headerOf(column, units)), rows: rows() }
}

export function seriesTable(layout: Layout, frames: readonly SeriesRow[], units: UnitSystem): NumberTable {
  const rows = frames.map(({ time, series }) => [time, ...series])
  return tableOf([{ name: 'time', kind: 'time' }, ...layout.series], rows, units)
}

/** A row for each cell: its number from 1, its centre and the last frame's fields. No frame, no rows. */
export function finalFieldsTable(record: RunRecord, units: UnitSystem): NumberTable {
  const { fields, mesh, cells } = record.layout
  function* rows() {
    if (record.rows.length === 0) return
    const values = fields.map((_, field) => record.field(record.rows.length - 1, field))
    const centres = inCaseAxes(mesh, mesh.centres)
    for (let cell = 0; cell < cells; cell++)
      yield [cell + 1, ...centres.subarray(3 * cell, 3 * cell + 3), ...values.map((one) => one[cell])]
  }
  const centre = ['x', 'y', 'z'].map((name): Column => ({ name, kind: 'length' }))
  return tableOf([{ name: 'cell', kind: 'number' }, ...centre, ...fields], rows(), units)
}

function plotTable({ title, x, y, lines, categories }: Curve): ResultTable {
  const rows = lines.flatMap(({ label, points }) =>
    points.map(([along, up]) => [
      label,
      { value: along, kind: x.kind },
      categories?.[up] ?? { value: up, kind: y.kind },
    ]),
  )
  return { title, columns: ['Line', x.label, y.label || 'Input'], rows }
}

/** The run's own tables, and then the points of its plots. */
export function outcomeTables(
  { outcome }: RunRecord,
  units: UnitSystem,
): (NumberTable & { title: string })[] {
  return [...(outcome?.tables ?? []), ...(outcome?.plots ?? []).map(plotTable)].map((table) => {
    const { title, columns, rows } = shownTable(table, units)
    return {
      title,
      headers: columns,
      rows: rows.map((row) => row.map((cell) => (typeof cell === 'string' ? cell : withoutNoise(cell)))),
    }
  })
}
