import {
  abs,
  add,
  constant,
  isConstant,
  isZero,
  max,
  multiply,
  ONE,
  sum,
  symbol,
  ZERO,
  type Expr,
} from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import type { Result as KernelResult, RowKernel, Slot, Table } from '../../kernels/row-kernel.ts'
import { entryOf } from '../../linear/pattern.ts'
import { eliminateLocalEquations } from './elimination.ts'
import type { BOOK_SUMS, Conserved } from './ledger.ts'
import type { Equation, NodeSet } from './node-set.ts'
import { tabulate, type Result } from './row-data.ts'
import { ColumnTable, type Workspace } from './workspace.ts'

/** A value in a table's column, or a constant that needs none. */
type Stored = Expr | number

/** Gathers formulas into the columns of a table. */
class Columns {
  readonly values: Expr[] = []

  add(value: Expr): Stored {
    if (isConstant(value)) return value
    const known = this.values.indexOf(value)
    return known >= 0 ? known : this.values.push(value) - 1
  }
}

/** The symbol or constant by which a kernel reads what another has stored. */
export function readStored(stored: Stored, table: Table, inputs: Map<Expr, Slot>): Expr {
  if (typeof stored !== 'number') return stored
  const input = symbol('stored')
  inputs.set(input, { table, column: stored })
  return input
}

/** The slots of the sums that a quantity's books need. */
type BookSlots = ReadonlyMap<Conserved, Record<(typeof BOOK_SUMS)[number], Slot>>

/** The tables of a node set, and the kernels that evaluate and update it. */
export class NodeKernels {
  readonly set: NodeSet
  /** The equations that enter the matrix, in the order of its rows. */
  readonly equations: readonly Equation[]
  readonly localEquations: readonly Equation[]
  readonly unknowns: Table
  readonly kept: ColumnTable
  readonly acceptedUnknowns: Float64Array
  /** As accepted a step earlier. */
  readonly olderUnknowns: Table
  readonly acceptedKept: ColumnTable
  /** Per node: the scaled residual of each local equation. */
  readonly localResiduals: Table
  /** Per node: the largest scaled change of the last update. */
  readonly changes: Table
  readonly timeError: Result
  readonly meanError: Result
  /** What links and the update read. */
  readonly exported: Table
  /** For each formula that links use: its value, its slopes along the directions, and that along the offset. */
  readonly exports = new Map<Expr, Stored[]>()
  readonly evaluate: RowKernel
  readonly update: RowKernel
  /** Carries the unknowns on by their last change, times the damping. */
  readonly predict: RowKernel

  constructor(space: Workspace, set: NodeSet, used: readonly Expr[], books: BookSlots, damping: Expr) {
    const { count } = set
    this.set = set
    this.equations = set.equations.filter(({ solvedFor }) => !solvedFor)
    this.localEquations = set.equations.filter(({ solvedFor }) => solvedFor)
    if (set.equations.length !== set.unknowns.length)
      throw new Error('Equations and unknowns differ in number.')
    this.timeError = set.result(set.timeError)
    this.meanError = set.result(set.meanError)
    this.unknowns = space.table(count, set.unknowns.length)
    this.acceptedUnknowns = new Float64Array(this.unknowns.values.length)
    this.olderUnknowns = space.table(count, set.unknowns.length)
    this.kept = new ColumnTable(space.arena, count, set.kept.length)
    this.acceptedKept = new ColumnTable(space.arena, count, set.kept.length)
    this.localResiduals = space.table(count, this.localEquations.length)
    this.changes = space.table(count, 1)
    set.unknowns.forEach(({ initial }, column) => {
      tabulate(count, initial).forEach(
        (value, node) => (this.unknowns.values[node * this.unknowns.width + column] = value),
      )
    })

    const reduction = eliminateLocalEquations(set)
    const columns = new Columns()
    for (const value of used) {
      this.exports.set(
        value,
        [value, ...reduction.slopes(value)].map((part) => columns.add(part)),
      )
    }
    const moves = [...reduction.directions, reduction.offset].map((move) =>
      move.map((part) => columns.add(part)),
    )
    this.exported = space.table(count, columns.values.length)

    const inputs = new Map<Expr, Slot>([
      ...space.dataInputs(set),
      ...set.unknowns.map(({ expr }, column): [Expr, Slot] => [expr, { table: this.unknowns, column }]),
      ...set.kept.map(({ previous }, column): [Expr, Slot] => [previous, this.acceptedKept.slot(column)]),
    ])
    const into = (table: Table, values: readonly Expr[]) =>
      values.map((value, column) => ({ table, column, value }))
    const results = [
      ...set.kept.map(({ value }, column) => ({ ...this.kept.slot(column), value })),
      ...into(
        this.localResiduals,
        this.localEquations.map(({ residual, scale }) => f`${residual} / ${scale}`),
      ),
      ...into(this.exported, columns.values),
      ...this.linearSystemResults(space, (value) => reduction.slopes(value)),
      ...this.bookResults(space, books),
    ]
    this.evaluate = { name: 'evaluateNodes', inputs, results }
    this.update = this.updateKernel(space, new Map(inputs), moves, damping)
    this.predict = this.predictKernel(new Map(inputs), damping)
  }

  private ownPart(space: Workspace, vector: Float64Array): Table {
    return { values: vector.subarray(space.firstRow(this.set) * space.blockSize), width: space.blockSize }
  }

  private linearSystemResults(space: Workspace, slopesOf: (value: Expr) => Expr[]): KernelResult[] {
    const { blockSize, matrix, arena } = space
    const first = space.firstRow(this.set)
    const via = arena.integers(
      tabulate(this.set.count, (node) => entryOf(matrix.pattern, first + node, first + node)),
    )
    const diagonal = { values: matrix.values, width: blockSize ** 2, via }
    const [residuals, rightSide, weights] = [space.residual, space.rightSide, space.weights].map((vector) =>
      this.ownPart(space, vector),
    )
    return Array.from({ length: blockSize }, (_, row) => {
      const equation = this.equations.at(row)
      const entry = (column: number, value: Expr) => ({
        table: diagonal,
        column: column * blockSize + row,
        value,
      })
      if (!equation) return [entry(row, ONE), { table: weights, column: row, value: ONE }]
      const slopes = slopesOf(equation.residual)
      const alongOffset = slopes.pop() ?? ZERO
      return [
        ...slopes.map((slope, column) => entry(column, slope)),
        { table: residuals, column: row, value: equation.residual },
        { table: rightSide, column: row, value: f`-(${equation.residual} + ${alongOffset})` },
        { table: weights, column: row, value: f`1 / ${equation.scale}` },
      ]
    }).flat()
  }

  private bookResults(space: Workspace, books: BookSlots): KernelResult[] {
    const balances = [...this.set.balances.values()].flatMap(({ quantity, stored, change, scale }) => {
      const slots = books.get(quantity)
      if (!slots) throw new Error(`${quantity.name} belongs to another system.`)
      return [
        { ...slots.stored, value: stored },
        { ...slots.change, value: change },
        { ...slots.capacity, value: scale },
        { ...slots.dormant, value: multiply(this.set.dormant, stored) },
      ]
    })
    const sources = this.set.sources.map(({ account, rate }) => ({
      ...space.totals.slotOf(account),
      value: rate,
    }))
    return [...balances, ...sources]
      .filter(({ value }) => !isZero(value))
      .map((result) => ({ ...result, accumulates: true }))
  }

  private updateKernel(
    space: Workspace,
    inputs: Map<Expr, Slot>,
    moves: Stored[][],
    damping: Expr,
  ): RowKernel {
    const solution = this.ownPart(space, space.solution)
    const shares = moves.map((_, column) =>
      column < moves.length - 1 ? readStored(column, solution, inputs) : ONE,
    )
    let largest = constant(0)
    const results = this.set.unknowns.map(({ scale }, column) => {
      const change = sum(
        moves.map((move, at) => multiply(shares[at], readStored(move[column], this.exported, inputs))),
      )
      largest = max(largest, abs(f`${change} / ${scale}`))
      return this.moved(column, multiply(damping, change))
    })
    return {
      name: 'updateNodes',
      inputs,
      results: [...results, { table: this.changes, column: 0, value: largest }],
    }
  }

  private predictKernel(inputs: Map<Expr, Slot>, share: Expr): RowKernel {
    const results = this.set.unknowns.map(({ expr }, column) =>
      this.moved(column, f`${share} * (${expr} - ${readStored(column, this.olderUnknowns, inputs)})`),
    )
    return { name: 'predictNodes', inputs, results }
  }

  private moved(column: number, change: Expr): KernelResult {
    const { expr, advance = add } = this.set.unknowns[column]
    const next = advance(expr, change)
    // What decays for long would turn subnormal, and such numbers are very slow.
    return { table: this.unknowns, column, value: f`if(abs(${next}) < 1e-100, 0, ${next})` }
  }
}
