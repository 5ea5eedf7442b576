import { constant, isConstant, symbol, type Expr } from '../../formula/expression.ts'

export type RowValues = number | ((row: number) => number)

export function tabulate(count: number, values: RowValues): Float64Array {
  const column = new Float64Array(count)
  if (typeof values === 'number') return column.fill(values)
  for (let row = 0; row < count; row++) column[row] = values(row)
  return column
}

/** A value that the host may change between steps, as a schedule does. */
export interface Setting {
  readonly expr: Expr
  /** One for each row. */
  readonly values: Float64Array
}

/** A value kept for each row of a set, by its column. */
export interface Result {
  readonly set: RowData
  readonly column: number
}

/** Numbers that differ from row to row of a set of nodes or links, as symbols for its formulas. */
export class RowData {
  readonly count: number
  readonly columns: Setting[] = []
  /** Evaluated with every state. For a node, `previous` stands for the value at the last accepted one. */
  readonly kept: { value: Expr; readonly previous: Expr }[] = []
  /** The column that answered each request for one. Which formulas share a column depends on the schedule. */
  readonly requests: number[] = []
  readonly mirrors = new Map<Expr, { readonly source: Result; readonly copy: Setting }>()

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

  result(value: Expr): Result {
    const known = this.kept.findIndex((entry) => entry.value === value)
    const column = known >= 0 ? known : this.kept.push({ value, previous: symbol('previous') }) - 1
    this.requests.push(column)
    return { set: this, column }
  }

  /**
   * A formula of the same rows in another system, as that last evaluated it:
   * in this step if it is solved earlier, and in the step before if later.
   */
  mirror(other: RowData, value: Expr): Expr {
    const source = other.result(value)
    if (isConstant(value)) return value
    const mirror = this.mirrors.get(value) ?? { source, copy: this.setting() }
    this.mirrors.set(value, mirror)
    return mirror.copy.expr
  }

  private addColumn(values: Float64Array): Setting {
    const column = { expr: symbol('data'), values }
    this.columns.push(column)
    return column
  }
}
