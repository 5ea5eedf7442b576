import type { Arena } from '../kernels/arena.ts'
import {
  addressOf,
  boundsOfPart,
  forRange,
  i32,
  increase,
  itemOf,
  pair,
  slotOf,
  type Code,
} from '../kernels/instructions.ts'
import { integers, ModuleBuilder } from '../kernels/module-builder.ts'
import type { Job } from '../kernels/team.ts'
import { BlockCode } from './block-code.ts'
import type { BlockMatrix } from './block-matrix.ts'
import type { LinearProblem } from './gmres.ts'

/** A correction of more than this share of the solution would be no small one, and is not made. */
const LARGEST_SHARE = 0.15

/**
 * Solves `size` equations, given by columns with the right side last, which it replaces. An unknown that no
 * equation is left to fix, as that of a species that is nowhere, comes out as zero.
 */
function solveSmall(columns: Float64Array, size: number): void {
  const end = size * (size + 1)
  for (let row = 0; row < size; row++) {
    let largest = Number.MIN_VALUE
    for (let at = row; at < size * size; at += size) largest = Math.max(largest, Math.abs(columns[at]))
    for (let at = row; at < end; at += size) columns[at] /= largest
  }
  for (let step = 0, own = 0; step < size; step++, own += size) {
    let best = step
    for (let row = step; row < size; row++)
      if (Math.abs(columns[own + row]) > Math.abs(columns[own + best])) best = row
    const pivot = columns[own + best] || Infinity
    for (let at = 0; at < end; at += size) {
      const value = columns[at + best] / pivot
      columns[at + best] = columns[at + step]
      columns[at + step] = value
    }
    for (let row = 0; row < size; row++) {
      const factor = row === step ? 0 : columns[own + row]
      for (let at = own; at < end; at += size) columns[at + row] -= factor * columns[at + step]
    }
  }
}

/**
 * Makes each equation's residual add up to zero over the first `rows` rows, so that a rough solution still
 * conserves what they balance (after Watts 1971). Each unknown moves by one share of its own size everywhere.
 */
export class SumCorrection {
  private readonly size: number
  /** For each part: how each share moves the sums, by columns, and then the sums. */
  private readonly sums: Float64Array
  private readonly stride: number
  private readonly jobs: Job[]

  constructor(arena: Arena, matrix: BlockMatrix, rows: number) {
    const size = (this.size = matrix.blockSize)
    const { parts } = arena.team
    this.stride = size * (size + 1) + 16
    const sums = (this.sums = arena.doubles(this.stride * parts))
    const module = new ModuleBuilder()

    module.define('sumResiduals', ['i32', 'i32', 'i32'], [], ([part, x, b], newLocal) => {
      const code = new BlockCode(size, newLocal)
      const [at, end, block, operand] = integers(4, newLocal)
      const totals = Array.from({ length: size + 1 }, () => code.newVector())
      const value = newLocal('pair')
      const add = (column: number, terms: Code[]) =>
        totals[column].map((sum, index) => sum.set(pair.add(sum.get, terms[index])))
      const [from, to] = boundsOfPart(i32.constant(rows), part.get, i32.constant(parts))
      const [first, last] = [from, to].map((row) => itemOf(matrix.rowStarts, row))
      return [
        end.set(addressOf(b.get, to, code.vectorBytes)),
        forRange(
          at,
          addressOf(b.get, from, code.vectorBytes),
          end.get,
          add(size, code.load(at.get)),
          code.vectorBytes,
        ),
        block.set(addressOf(i32.constant(matrix.values.byteOffset), first, code.blockBytes)),
        end.set(slotOf(matrix.columnOffsets, last)),
        forRange(
          at,
          slotOf(matrix.columnOffsets, first),
          end.get,
          [
            operand.set(i32.add(x.get, i32.load(at.get))),
            code.accumulate(totals[size], 'subtract', block.get, operand.get),
            code.eachColumn((column) => [
              value.set(pair.abs(pair.loadBoth(operand.get, 8 * column))),
              add(
                column,
                code.load(block.get, column).map((slope) => pair.multiply(slope, value.get)),
              ),
            ]),
            increase(block, code.blockBytes),
          ],
          4,
        ),
        block.set(addressOf(i32.constant(sums.byteOffset), part.get, 8 * this.stride)),
        totals.map((total, column) =>
          code.store(
            block.get,
            total.map(({ get }) => get),
            column,
          ),
        ),
      ]
    })
    module.define('correctSums', ['i32', 'i32'], [], ([part, x], newLocal) => {
      const code = new BlockCode(size, newLocal)
      const [at, end] = integers(2, newLocal)
      const shares = code.load(i32.constant(sums.byteOffset), size)
      const [from, to] = boundsOfPart(i32.constant(matrix.pattern.rows), part.get, i32.constant(parts))
      const moved = code
        .load(at.get)
        .map((value, index) => pair.add(value, pair.multiply(shares[index], pair.abs(value))))
      return [
        end.set(addressOf(x.get, to, code.vectorBytes)),
        forRange(
          at,
          addressOf(x.get, from, code.vectorBytes),
          end.get,
          code.store(at.get, moved),
          code.vectorBytes,
        ),
      ]
    })
    this.jobs = module.share(arena).jobs
  }

  apply({ solution, rightSide }: LinearProblem): void {
    const { size, sums, stride } = this
    this.jobs[0](solution.byteOffset, rightSide.byteOffset)
    for (let at = stride; at < sums.length; at++) sums[at % stride] += sums[at]
    solveSmall(sums, size)
    for (let at = size * size; at < size * (size + 1); at++) if (!(Math.abs(sums[at]) < LARGEST_SHARE)) return
    this.jobs[1](solution.byteOffset)
  }
}
