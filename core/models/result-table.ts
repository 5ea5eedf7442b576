import { displayConverter, displayUnit, type Kind, type UnitSystem } from '../formula/kinds.ts'
import type { ResultTable } from './simulation.ts'

export interface ShownTable {
  readonly title: string
  /** Each with the unit of its quantities, if it has any. */
  readonly columns: readonly string[]
  readonly rows: readonly (readonly (string | number)[])[]
  /** For each column, whether it holds words and so is set to the left. */
  readonly isWordy: readonly boolean[]
}

/** With its quantities in display units. `spell` writes a unit as the medium does. */
export function shownTable(
  { title, columns, rows }: ResultTable,
  units: UnitSystem,
  spell: (kind: Kind, units: UnitSystem) => string = displayUnit,
): ShownTable {
  const cellsOf = (column: number) => rows.map((row) => row[column])
  return {
    title,
    columns: columns.map((heading, column) => {
      const quantity = cellsOf(column).find((cell) => typeof cell !== 'string')
      const unit = quantity && spell(quantity.kind, units)
      return unit ? `${heading} (${unit})` : heading
    }),
    rows: rows.map((row) =>
      row.map((cell) => (typeof cell === 'string' ? cell : displayConverter(cell.kind, units)(cell.value))),
    ),
    isWordy: columns.map(
      (_, column) =>
        column === 0 || cellsOf(column).some((cell) => typeof cell === 'string' && /^\p{L}/u.test(cell)),
    ),
  }
}

/** Without the columns in which every cell is blank. */
export function withoutBlankColumns(table: ResultTable): ResultTable {
  const isFilled = table.columns.map((_, column) => table.rows.some((row) => row[column] !== ''))
  const filled = <Cell>(cells: readonly Cell[]) => cells.filter((_, column) => isFilled[column])
  return { title: table.title, columns: filled(table.columns), rows: table.rows.map(filled) }
}
