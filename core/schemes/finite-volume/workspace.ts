import { Arena } from '../../kernels/arena.ts'
import type { Slot, Table } from '../../kernels/row-kernel.ts'
import { BlockMatrix } from '../../linear/block-matrix.ts'
import { patternOf } from '../../linear/pattern.ts'
import type { Expr } from '../../formula/expression.ts'
import { BOOK_SUMS, type Account } from './ledger.ts'
import type { NodeSet } from './node-set.ts'
import type { RowData } from './row-data.ts'
import type { System } from './system.ts'

/** Sums over all rows, which kernels add to and the host reads. */
class Totals {
  readonly table: Table
  private readonly readers: ((total: number) => void)[] = []
  private readonly accounts = new Map<Account, Slot>()

  constructor(arena: Arena, capacity: number) {
    this.table = { values: arena.doubles(capacity), width: 0 }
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
    for (let at = 0; at < this.readers.length; at++) this.readers[at](this.table.values[at])
  }
}

/** The memory of a run, and the linear system over all its nodes. Small nodes are padded to the largest block. */
export class Workspace {
  readonly arena = new Arena()
  readonly blockSize: number
  readonly matrix: BlockMatrix
  readonly residual: Float64Array
  /** The residual as the local equations' corrections leave it, negated. */
  readonly rightSide: Float64Array
  readonly weights: Float64Array
  readonly solution: Float64Array
  readonly totals: Totals
  private readonly firstRows = new Map<NodeSet, number>()
  private readonly dataTables = new Map<RowData, Table>()
  private readonly system: System

  constructor(system: System) {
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
    return Int32Array.from(nodes, (node) => first + node)
  }

  table(rows: number, width: number): Table {
    return { values: this.arena.doubles(rows * width), width }
  }

  /** Where a kernel over these rows finds their data and the shared values. */
  dataInputs(rows: RowData): [Expr, Slot][] {
    return [this.system.shared, rows].flatMap((data) => {
      const table = this.dataTable(data)
      return data.columns.map(({ expr }, column): [Expr, Slot] => [expr, { table, column }])
    })
  }

  /** Copies the host's values to where kernels read them. */
  upload(data: RowData): void {
    const { values } = this.dataTable(data)
    const { columns, count } = data
    for (let column = 0; column < columns.length; column++) {
      for (let row = 0; row < count; row++)
        values[row * columns.length + column] = columns[column].values[row]
    }
  }

  private dataTable(data: RowData): Table {
    let table = this.dataTables.get(data)
    if (!table) {
      table = this.table(data.count, data.columns.length)
      if (data === this.system.shared) table = { ...table, width: 0 }
      this.dataTables.set(data, table)
    }
    return table
  }
}
