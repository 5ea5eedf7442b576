import { Arena } from '../../kernels/arena.ts'
import type { Slot, Table } from '../../kernels/row-kernel.ts'
import type { Team } from '../../kernels/team.ts'
import { BlockMatrix } from '../../linear/block-matrix.ts'
import { patternOf } from '../../linear/pattern.ts'
import type { Expr } from '../../formula/expression.ts'
import { BOOK_SUMS, type Account } from './ledger.ts'
import type { NodeSet } from './node-set.ts'
import type { RowData } from './row-data.ts'
import type { System } from './system.ts'

/** Doubles in a cache line. */
const LINE = 8

/** Sums over all rows, which kernels add to and the host reads. Each part of the work has its own. */
class Totals {
  readonly table: Table
  private readonly stride: number
  private readonly readers: ((total: number) => void)[] = []
  private readonly accounts = new Map<Account, Slot>()

  constructor(arena: Arena, capacity: number) {
    this.stride = capacity + 2 * LINE
    this.table = { values: arena.doubles(this.stride * arena.team.parts), width: 0, partStride: this.stride }
  }

  add(reader: (total: number) => void): Slot {
    return { table: this.table, column: this.readers.push(reader) - 1 }
  }

  slotOf(account: Account): Slot {
    let slot = this.accounts.get(account)
    if (!slot) this.accounts.set(account, (slot = this.add((total) => (account.rate = total))))
    return slot
  }

  publish(): void {
    const { values } = this.table
    for (let column = 0; column < this.readers.length; column++) {
      let total = 0
      for (let at = column; at < values.length; at += this.stride) total += values[at]
      this.readers[column](total)
    }
  }
}

/** A table stored column after column, so that the host reads or writes a column in one piece. */
export class ColumnTable {
  readonly values: Float64Array
  readonly columns: readonly Float64Array[]
  private readonly table: Table
  private readonly stride: number

  /** With `width` zero, the one row stands for every row of a kernel. */
  constructor(arena: Arena, rows: number, columns: number, width: 0 | 1 = 1) {
    // An odd number of cache lines keeps the columns from competing for one set of the cache.
    const stride = (this.stride = width === 0 ? 1 : LINE * (Math.ceil(rows / LINE) | 1))
    const values = (this.values = arena.doubles(stride * columns))
    this.table = { values, width }
    this.columns = Array.from({ length: columns }, (_, at) =>
      values.subarray(at * stride, at * stride + rows),
    )
  }

  slot(column: number): Slot {
    return { table: this.table, column: column * this.stride }
  }
}

/** The memory of a run, and the linear system over all its nodes. Small nodes are padded to the largest block. */
export class Workspace {
  readonly arena: Arena
  readonly blockSize: number
  readonly matrix: BlockMatrix
  readonly residual: Float64Array
  /** The residual as the local equations' corrections leave it, negated. */
  readonly rightSide: Float64Array
  readonly weights: Float64Array
  readonly solution: Float64Array
  readonly totals: Totals
  private readonly firstRows = new Map<NodeSet, number>()
  private readonly dataTables = new Map<RowData, ColumnTable>()
  private readonly system: System

  constructor(system: System, team: Team) {
    this.arena = new Arena(team)
    this.system = system
    let rows = 0
    for (const set of system.nodeSets) {
      this.firstRows.set(set, rows)
      rows += set.count
    }
    const couplings = system.linkSets.map(({ from, to }) => ({
      from: this.rowsOf(from.set, from.nodes),
      to: this.rowsOf(to.set, to.nodes),
    }))
    this.blockSize = Math.max(
      1,
      ...system.nodeSets.map((set) => set.equations.filter((one) => !one.solvedFor).length),
    )
    this.matrix = new BlockMatrix(this.arena, patternOf(rows, couplings), this.blockSize)
    ;[this.residual, this.rightSide, this.weights, this.solution] = [0, 1, 2, 3].map(() =>
      this.arena.doubles(this.matrix.length),
    )
    const sums = system.quantities.reduce(
      (count, { accounts }) => count + BOOK_SUMS.length + accounts.length,
      system.tallies.length,
    )
    this.totals = new Totals(this.arena, sums)
  }

  firstRow(set: NodeSet): number {
    return this.firstRows.get(set) ?? 0
  }

  /** The matrix rows of some nodes. */
  rowsOf(set: NodeSet, nodes: ArrayLike<number>): Int32Array {
    const first = this.firstRow(set)
    const rows = new Int32Array(nodes)
    for (let at = 0; at < rows.length; at++) rows[at] += first
    return rows
  }

  table(rows: number, width: number): Table {
    return { values: this.arena.doubles(rows * width), width }
  }

  /** Where a kernel over these rows finds their data and the shared values. */
  dataInputs(rows: RowData): [Expr, Slot][] {
    return [this.system.shared, rows].flatMap((data) => {
      const table = this.dataTable(data)
      return data.columns.map(({ expr }, column): [Expr, Slot] => [expr, table.slot(column)])
    })
  }

  /** Copies the host's values to where kernels read them. */
  upload(data: RowData): void {
    this.dataTable(data).columns.forEach((column, at) => {
      column.set(data.columns[at].values)
    })
  }

  private dataTable(data: RowData): ColumnTable {
    let table = this.dataTables.get(data)
    if (!table) {
      table = new ColumnTable(
        this.arena,
        data.count,
        data.columns.length,
        data === this.system.shared ? 0 : 1,
      )
      this.dataTables.set(data, table)
    }
    return table
  }
}
