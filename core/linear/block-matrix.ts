import type { Arena } from '../kernels/arena.ts'
import { addressOf, forRange, i32, increase, pair, repeatWhile } from '../kernels/instructions.ts'
import { ModuleBuilder, type Routine } from '../kernels/module-builder.ts'
import { BlockCode } from './block-code.ts'
import type { Pattern } from './pattern.ts'

/** A sparse matrix of dense square blocks, each stored by columns, with a product generated for their size. */
export class BlockMatrix {
  readonly pattern: Pattern
  readonly blockSize: number
  readonly values: Float64Array
  private readonly product: Routine

  constructor(arena: Arena, pattern: Pattern, blockSize: number) {
    this.pattern = pattern
    this.blockSize = blockSize
    this.values = arena.doubles(pattern.columns.length * blockSize ** 2)
    const columnOffsets = arena.integers(pattern.columns.map((column) => 8 * blockSize * column))
    const rowEnds = arena.integers(
      pattern.rowStarts.slice(1).map((end) => columnOffsets.byteOffset + 4 * end),
    )

    const module = new ModuleBuilder()
    const product = module.define('multiply', ['i32', 'i32'], [], ([x, y], newLocal) => {
      const code = new BlockCode(blockSize, newLocal)
      const [row, entry, end, block, operand] = Array.from({ length: 5 }, () => newLocal('i32'))
      const total = code.newVector()
      return [
        entry.set(i32.constant(columnOffsets.byteOffset)),
        block.set(i32.constant(this.values.byteOffset)),
        forRange(row, i32.constant(0), i32.constant(pattern.rows), [
          total.map((part) => part.set(pair.constant(0))),
          end.set(i32.load(addressOf(i32.constant(rowEnds.byteOffset), row.get, 4))),
          repeatWhile(i32.less(entry.get, end.get), [
            operand.set(i32.add(x.get, i32.load(entry.get))),
            code.accumulate(total, 'add', block.get, operand.get),
            increase(entry, 4),
            increase(block, code.blockBytes),
          ]),
          code.store(
            y.get,
            total.map((part) => part.get),
          ),
          increase(y, code.vectorBytes),
        ]),
      ]
    })
    this.product = module.instantiate(arena)[product]
  }

  /** The number of scalar rows. */
  get length(): number {
    return this.pattern.rows * this.blockSize
  }

  /** y ← A x, for two different vectors in the matrix's arena. */
  multiply(x: Float64Array, y: Float64Array): void {
    this.product(x.byteOffset, y.byteOffset)
  }
}
