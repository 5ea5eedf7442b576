import type { Arena } from '../kernels/arena.ts'
import {
  addressOf,
  clear,
  forRange,
  i32,
  increase,
  itemOf,
  pair,
  slotOf,
  when,
  type Code,
  type Local,
} from '../kernels/instructions.ts'
import { integers, ModuleBuilder, type NewLocal } from '../kernels/module-builder.ts'
import { BlockCode, workspaceByPart } from './block-code.ts'
import type { BlockMatrix } from './block-matrix.ts'
import { incompletePattern, inverseOf, type FactorPattern } from './factor-pattern.ts'
import { entryOf } from './pattern.ts'
import { listsByBranch, StagedFactors, Stages } from './stages.ts'

/** What the generated code reads. Rows count in the order of elimination; `columns` are the matrix's own. */
interface Layout {
  readonly matrix: BlockMatrix
  readonly stages: Stages
  readonly values: Float64Array
  readonly work: (part: Code) => Code
  readonly rowStarts: Int32Array
  readonly diagonals: Int32Array
  readonly columns: Int32Array
  readonly order: Int32Array
  readonly rank: Int32Array
  /** The factor's entry for each entry of the matrix. */
  readonly targets: Int32Array
  /** For each part, while it eliminates a row: the address of the row's block in each column, or zero. */
  readonly addressInRow: Int32Array
}

const after = (index: Code) => i32.add(index, i32.constant(1))

/** Row by row: L is left with a unit diagonal, and the diagonal blocks of U are stored inverted. */
function writeFactor(layout: Layout, list: Local[], newLocal: NewLocal): Code {
  const { matrix, stages, rowStarts, diagonals, columns } = layout
  const code = new BlockCode(matrix.blockSize, newLocal)
  const [position, limit, row, entry, pivotRow, other, end, source, target, marks, work] = integers(
    11,
    newLocal,
  )
  const blockAt = (index: Code) => addressOf(i32.constant(layout.values.byteOffset), index, code.blockBytes)
  const markOf = (index: Code) => addressOf(marks.get, itemOf(columns, index), 4)
  const multiplier = Array.from({ length: code.size }, () => code.newVector())
  const held = (column: number) => multiplier[column].map((part) => part.get)
  const [first, last] = [0, 1].map((ahead) => itemOf(rowStarts, row.get, ahead))

  const copyRow = [
    clear(blockAt(first), i32.subtract(blockAt(last), blockAt(first))),
    other.set(itemOf(layout.order, row.get)),
    forRange(entry, itemOf(matrix.rowStarts, other.get), itemOf(matrix.rowStarts, other.get, 1), [
      source.set(addressOf(i32.constant(matrix.values.byteOffset), entry.get, code.blockBytes)),
      target.set(blockAt(itemOf(layout.targets, entry.get))),
      code.copy(target.get, source.get),
    ]),
  ]
  const findMultiplier = [
    target.set(blockAt(entry.get)),
    source.set(blockAt(itemOf(diagonals, pivotRow.get))),
    code.eachColumn((column) => {
      const [spread, element] = code.spreadElements(source.get, column)
      const product = code.product((index) => code.load(target.get, index), element)
      return [spread, product.map((part, at) => multiplier[column][at].set(part))]
    }),
    code.eachColumn((column) => code.store(target.get, held(column), column)),
  ]
  const subtractPivotRow = [
    end.set(itemOf(rowStarts, pivotRow.get, 1)),
    forRange(other, after(itemOf(diagonals, pivotRow.get)), end.get, [
      increase(source, code.blockBytes),
      when(
        target.tee(i32.load(markOf(other.get))),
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
    marks.set(slotOf(layout.addressInRow, i32.multiply(list[0].get, i32.constant(matrix.pattern.rows)))),
    work.set(layout.work(list[0].get)),
    stages.each(
      'up',
      list,
      [position, limit],
      [
        row.set(itemOf(stages.rows, position.get)),
        copyRow,
        forRange(entry, first, last, i32.store(markOf(entry.get), blockAt(entry.get))),
        forRange(entry, first, itemOf(diagonals, row.get), [
          pivotRow.set(itemOf(layout.rank, itemOf(columns, entry.get))),
          findMultiplier,
          subtractPivotRow,
        ]),
        forRange(entry, first, last, i32.store(markOf(entry.get), i32.constant(0))),
        target.set(blockAt(itemOf(diagonals, row.get))),
        code.invert(target.get, work.get),
      ],
    ),
  ]
}

function writeSweep(
  layout: Layout,
  direction: 'up' | 'down',
  [part, stage, x]: Local[],
  newLocal: NewLocal,
): Code {
  const { matrix, stages, rowStarts, diagonals } = layout
  const code = new BlockCode(matrix.blockSize, newLocal)
  const [position, limit, row, entry, end, block, own, operand] = integers(8, newLocal)
  const total = code.newVector()
  const blockAt = (index: Code) => addressOf(i32.constant(layout.values.byteOffset), index, code.blockBytes)
  const diagonal = itemOf(diagonals, row.get)
  const [from, to] =
    direction === 'up'
      ? [itemOf(rowStarts, row.get), diagonal]
      : [after(diagonal), itemOf(rowStarts, row.get, 1)]

  return stages.each(
    direction,
    [part, stage],
    [position, limit],
    [
      row.set(itemOf(stages.rows, position.get)),
      own.set(addressOf(x.get, itemOf(layout.order, row.get), code.vectorBytes)),
      code.load(own.get).map((value, at) => total[at].set(value)),
      end.set(to),
      block.set(blockAt(from)),
      forRange(entry, from, end.get, [
        operand.set(addressOf(x.get, itemOf(layout.columns, entry.get), code.vectorBytes)),
        code.accumulate(total, 'subtract', block.get, operand.get),
        increase(block, code.blockBytes),
      ]),
      direction === 'up'
        ? code.store(
            own.get,
            total.map((sum) => sum.get),
          )
        : [block.set(blockAt(diagonal)), code.store(own.get, code.times(block.get, total))],
    ],
  )
}

function factorsOn(arena: Arena, matrix: BlockMatrix, pattern: FactorPattern): StagedFactors {
  const rank = inverseOf(pattern.order)
  const { rows, rowStarts, columns } = matrix.pattern
  const targets = arena.integers(columns.length)
  for (let row = 0; row < rows; row++) {
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      targets[entry] = entryOf(pattern, rank[row], rank[columns[entry]])
    }
  }
  const layout: Layout = {
    matrix,
    targets,
    stages: new Stages(arena, listsByBranch(pattern, arena.team.parts)),
    values: arena.doubles(pattern.columns.length * matrix.blockSize ** 2),
    work: workspaceByPart(arena, matrix.blockSize),
    rowStarts: arena.integers(pattern.rowStarts),
    diagonals: arena.integers(rank.map((_, row) => entryOf(pattern, row, row))),
    columns: arena.integers(pattern.columns.map((column) => pattern.order[column])),
    order: arena.integers(pattern.order),
    rank: arena.integers(rank),
    addressInRow: arena.integers(rows * arena.team.parts),
  }
  const module = new ModuleBuilder()
  module.define('factorLU', ['i32', 'i32'], [], (list, newLocal) => writeFactor(layout, list, newLocal))
  for (const direction of ['up', 'down'] as const) {
    module.define('sweepLU', ['i32', 'i32', 'i32'], [], (parameters, newLocal) =>
      writeSweep(layout, direction, parameters, newLocal),
    )
  }
  return new StagedFactors(layout.stages, module.share(arena).jobs)
}

/** Exact block LU, on a pattern that holds all the fill. */
export const exactFactors = (arena: Arena, matrix: BlockMatrix, pattern: FactorPattern): StagedFactors =>
  factorsOn(arena, matrix, pattern)

/** ILU(0) in full. Its rows follow one another, so it gains nothing from threads. */
export const zeroFillFactors = (arena: Arena, matrix: BlockMatrix): StagedFactors =>
  factorsOn(arena, matrix, incompletePattern(matrix.pattern))
