import type { Arena } from '../kernels/arena.ts'
import {
  addressOf,
  forRange,
  i32,
  increase,
  pair,
  repeatWhile,
  when,
  type Code,
  type Local,
} from '../kernels/instructions.ts'
import { ModuleBuilder, type NewLocal, type Routine } from '../kernels/module-builder.ts'
import { BlockCode } from './block-code.ts'
import type { BlockMatrix } from './block-matrix.ts'
import { inverseOf, type FactorPattern } from './factor-pattern.ts'
import { entryOf } from './pattern.ts'

/** What the generated code reads. Rows count in the order of elimination; `columns` are the matrix's own. */
interface Layout {
  readonly matrix: BlockMatrix
  readonly values: Float64Array
  readonly work: Float64Array
  readonly rowStarts: Int32Array
  readonly diagonals: Int32Array
  readonly columns: Int32Array
  readonly order: Int32Array
  readonly rank: Int32Array
  /** The factor's entry for each entry of the matrix. */
  readonly targets: Int32Array
  /** While a row is eliminated, the address of its block in each column, or zero. */
  readonly addressInRow: Int32Array
}

const slot = (array: Int32Array, index: Code) => addressOf(i32.constant(array.byteOffset), index, 4)
const item = (array: Int32Array, index: Code, ahead = 0) => i32.load(slot(array, index), 4 * ahead)
const integers = (count: number, newLocal: NewLocal) => Array.from({ length: count }, () => newLocal('i32'))
const after = (index: Code) => i32.add(index, i32.constant(1))

/** Row by row: L is left with a unit diagonal, and the diagonal blocks of U are stored inverted. */
function writeFactor(layout: Layout, newLocal: NewLocal): Code {
  const { matrix, rowStarts, diagonals, columns, addressInRow } = layout
  const code = new BlockCode(matrix.blockSize, newLocal)
  const [row, entry, pivotRow, other, end, source, target] = integers(7, newLocal)
  const blockAt = (index: Code) => addressOf(i32.constant(layout.values.byteOffset), index, code.blockBytes)
  const multiplier = Array.from({ length: code.size }, () => code.newVector())
  const held = (column: number) => multiplier[column].map((part) => part.get)

  const copyMatrix = forRange(entry, i32.constant(0), i32.constant(layout.targets.length), [
    source.set(addressOf(i32.constant(matrix.values.byteOffset), entry.get, code.blockBytes)),
    target.set(blockAt(item(layout.targets, entry.get))),
    code.eachColumn((column) => code.store(target.get, code.load(source.get, column), column)),
  ])
  const markRow = (address: Code) =>
    forRange(entry, item(rowStarts, row.get), item(rowStarts, row.get, 1), [
      i32.store(slot(addressInRow, item(columns, entry.get)), address),
    ])
  const findMultiplier = [
    target.set(blockAt(entry.get)),
    source.set(blockAt(item(diagonals, pivotRow.get))),
    code.eachColumn((column) => {
      const [spread, element] = code.spreadElements(source.get, column)
      const product = code.product((index) => code.load(target.get, index), element)
      return [spread, product.map((part, at) => multiplier[column][at].set(part))]
    }),
    code.eachColumn((column) => code.store(target.get, held(column), column)),
  ]
  const subtractPivotRow = [
    end.set(item(rowStarts, pivotRow.get, 1)),
    forRange(other, after(item(diagonals, pivotRow.get)), end.get, [
      increase(source, code.blockBytes),
      when(
        target.tee(item(addressInRow, item(columns, other.get))),
        code.eachColumn((column) => {
          const [spread, element] = code.spreadElements(source.get, column)
          const product = code.product(held, element)
          const rest = code.load(target.get, column).map((part, at) => pair.subtract(part, product[at]))
          return [spread, code.store(target.get, rest, column)]
        }),
      ),
    ]),
  ]

  return [
    copyMatrix,
    forRange(row, i32.constant(0), i32.constant(matrix.pattern.rows), [
      markRow(blockAt(entry.get)),
      forRange(entry, item(rowStarts, row.get), item(diagonals, row.get), [
        pivotRow.set(item(layout.rank, item(columns, entry.get))),
        findMultiplier,
        subtractPivotRow,
      ]),
      markRow(i32.constant(0)),
      target.set(blockAt(item(diagonals, row.get))),
      code.invert(target.get, i32.constant(layout.work.byteOffset)),
    ]),
  ]
}

function writeSolve(layout: Layout, [x]: Local[], newLocal: NewLocal): Code {
  const { matrix, rowStarts, diagonals } = layout
  const code = new BlockCode(matrix.blockSize, newLocal)
  const [row, entry, end, block, own, operand] = integers(6, newLocal)
  const total = code.newVector()
  const blockAt = (index: Code) => addressOf(i32.constant(layout.values.byteOffset), index, code.blockBytes)

  const subtractEntries = (from: Code, to: Code) => [
    own.set(addressOf(x.get, item(layout.order, row.get), code.vectorBytes)),
    code.load(own.get).map((part, at) => total[at].set(part)),
    end.set(to),
    block.set(blockAt(from)),
    forRange(entry, from, end.get, [
      operand.set(addressOf(x.get, item(layout.columns, entry.get), code.vectorBytes)),
      code.accumulate(total, 'subtract', block.get, operand.get),
      increase(block, code.blockBytes),
    ]),
  ]
  const timesInverse = code.product(
    (column) => code.load(block.get, column),
    (index) => pair.spread(index % 2, total[index >> 1].get),
  )

  return [
    forRange(row, i32.constant(0), i32.constant(matrix.pattern.rows), [
      subtractEntries(item(rowStarts, row.get), item(diagonals, row.get)),
      code.store(
        own.get,
        total.map((part) => part.get),
      ),
    ]),
    repeatWhile(row.get, [
      increase(row, -1),
      subtractEntries(after(item(diagonals, row.get)), item(rowStarts, row.get, 1)),
      block.set(blockAt(item(diagonals, row.get))),
      code.store(own.get, timesInverse),
    ]),
  ]
}

/** Block LU factors on a given pattern: exact if it holds all the fill, incomplete if not. */
export class BlockLU {
  private readonly values: Float64Array
  private readonly factorRoutine: Routine
  private readonly solveRoutine: Routine

  constructor(arena: Arena, matrix: BlockMatrix, pattern: FactorPattern) {
    const rank = inverseOf(pattern.order)
    const { rows, rowStarts, columns } = matrix.pattern
    const targets = arena.integers(columns.length)
    for (let row = 0; row < rows; row++) {
      for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
        targets[entry] = entryOf(pattern, rank[row], rank[columns[entry]])
      }
    }
    this.values = arena.doubles(pattern.columns.length * matrix.blockSize ** 2)
    const layout: Layout = {
      matrix,
      targets,
      values: this.values,
      work: arena.doubles(matrix.blockSize ** 2),
      rowStarts: arena.integers(pattern.rowStarts),
      diagonals: arena.integers(rank.map((_, row) => entryOf(pattern, row, row))),
      columns: arena.integers(pattern.columns.map((column) => pattern.order[column])),
      order: arena.integers(pattern.order),
      rank: arena.integers(rank),
      addressInRow: arena.integers(rows),
    }
    const module = new ModuleBuilder()
    module.define('factor', [], [], (_, newLocal) => writeFactor(layout, newLocal))
    module.define('solve', ['i32'], [], (parameters, newLocal) => writeSolve(layout, parameters, newLocal))
    ;[this.factorRoutine, this.solveRoutine] = module.instantiate(arena)
  }

  /** Factors the matrix's present values. A singular block shows as numbers that are not finite in `solve`. */
  factor(): void {
    this.values.fill(0)
    this.factorRoutine()
  }

  /** x ← (LU)⁻¹ x */
  solve(x: Float64Array): void {
    this.solveRoutine(x.byteOffset)
  }
}
