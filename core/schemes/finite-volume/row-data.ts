import { constant, symbol, type Expr } from '../../formula/expression.ts'

export type RowValues = number | ((row: number) => number)

export function tabulate(count: number, values: RowValues): Float64Array {
  return typeof values === 'number'
    ? new Float64Array(count).fill(values)
    : Float64Array.from({ length: count }, (_, row) => values(row))
}

/** A value that the host may change between steps, as a schedule does. */
export interface Setting {
  readonly expr: Expr
  /** One for each row. */
  readonly values: Float64Array
}

/** Numbers that differ from row to row of a set of nodes or links, as symbols for its formulas. */
export class RowData {
  readonly count: number
  readonly columns: Setting[] = []

  constructor(count: number) {
    this.count = count
  }

  /** Values that never change. If all are the same they fold into the formulas. */
  data(values: RowValues): Expr {
    const column = tabulate(this.count, values)
    if (column.every((value) => value === column[0])) return constant(column.at(0) ?? 0)
    return this.addColumn(column).expr
  }

  setting(): Setting {
    return this.addColumn(new Float64Array(this.count))
  }

  private addColumn(values: Float64Array): Setting {
    const column = { expr: symbol('data'), values }
    this.columns.push(column)
    return column
  }
}
