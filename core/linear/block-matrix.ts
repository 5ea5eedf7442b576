import type { Arena } from '../kernels/arena.ts'
import {
  addressOf,
  boundsOfPart,
  forRange,
  i32,
  increase,
  itemOf,
  pair,
  repeatWhile,
  slotOf,
} from '../kernels/instructions.ts'
import { integers, ModuleBuilder } from '../kernels/module-builder.ts'
import type { Job } from '../kernels/team.ts'
import { BlockCode } from './block-code.ts'
import type { Pattern } from './pattern.ts'

/** About what a processor's last cache keeps for one program. */
const CACHE_BYTES = 12e6

/** A sparse matrix of dense square blocks, each stored by columns, with a product generated for their size. */
export class BlockMatrix {
  readonly pattern: Pattern
  readonly blockSize: number
  readonly values: Float64Array
  /** In the arena: each row's first entry, and where in a vector each entry's column lies, in bytes. */
  readonly rowStarts: Int32Array
  readonly columnOffsets: Int32Array
  private readonly product: Job

  constructor(arena: Arena, pattern: Pattern, blockSize: number) {
    this.pattern = pattern
    this.blockSize = blockSize
    this.values = arena.doubles(pattern.columns.length * blockSize ** 2)
    this.columnOffsets = arena.integers(pattern.columns.map((column) => 8 * blockSize * column))
    this.rowStarts = arena.integers(pattern.rowStarts)

    const module = new ModuleBuilder()
    const product = module.define('multiply', ['i32', 'i32', 'i32'], [], ([part, x, y], newLocal) => {
      const code = new BlockCode(blockSize, newLocal)
      const [row, last, entry, end, block, operand] = integers(6, newLocal)
      const total = code.newVector()
      const [from, to] = boundsOfPart(i32.constant(pattern.rows), part.get, i32.constant(arena.team.parts))
      return [
        last.set(to),
        entry.set(slotOf(this.columnOffsets, itemOf(this.rowStarts, from))),
        block.set(
          addressOf(i32.constant(this.values.byteOffset), itemOf(this.rowStarts, from), code.blockBytes),
        ),
        y.set(addressOf(y.get, from, code.vectorBytes)),
        forRange(row, from, last.get, [
          total.map((part) => part.set(pair.constant(0))),
          end.set(slotOf(this.columnOffsets, itemOf(this.rowStarts, row.get, 1))),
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
    this.product = module.share(arena).jobs[product]
  }

  /** The number of scalar rows. */
  get length(): number {
    return this.pattern.rows * this.blockSize
  }

  /** Whether a pass over it waits for memory, so that a compact copy of what the pass needs is worth making. */
  get outgrowsCache(): boolean {
    return this.values.byteLength > CACHE_BYTES
  }

  /** y ← A x, for two different vectors in the matrix's arena. */
  multiply(x: Float64Array, y: Float64Array): void {
    this.product(x.byteOffset, y.byteOffset)
  }
}
