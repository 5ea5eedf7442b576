import type { Arena } from '../kernels/arena.ts'
import { Scratch } from '../kernels/scratch.ts'
import { partsOf } from '../kernels/team.ts'
import { interpolation, productPattern, rowsOf, transpose, type Sparse } from './coarsening.ts'
import { SparseCode } from './sparse-code.ts'

type Shape = Omit<Sparse, 'values'>

/** A matrix whose rows hold the diagonal, then the earlier columns of the same part, then from `rest` the others. */
interface Level extends Sparse {
  readonly rest: Int32Array
  readonly rightSide: Float64Array
  readonly solution: Float64Array
}

/** Algebraic multigrid for a scalar matrix: V-cycles with a sweep of Gauss-Seidel before and after. */
export class Multigrid {
  /** The caller fills its values and right side, and reads its solution. */
  readonly finest: Level
  private readonly code: SparseCode
  private readonly scratch: Scratch
  private updates: (() => void)[] = []
  private passes: (() => void)[] = []

  /** Every row must hold its diagonal. */
  constructor(arena: Arena, shape: Shape) {
    this.code = new SparseCode(arena)
    this.scratch = new Scratch(arena)
    this.finest = this.level(arena, shape)
  }

  /** Chooses the coarse levels to suit the finest's present values. */
  build(): void {
    const { scratch, code } = this
    scratch.reset()
    this.updates = []
    const descent: (() => void)[] = []
    const ascent: (() => void)[] = []
    for (let level = this.finest; ;) {
      const { weights, count } = interpolation(level)
      const { first, residual, ...smoothing } = this.smoothing(level)
      descent.push(smoothing.before)
      ascent.unshift(smoothing.after)
      if (count === 0) break

      const [up, down] = [weights, transpose(weights, count)].map((matrix) => this.place(matrix))
      const half = this.place(productPattern(level, up, count))
      const coarse = this.level(scratch, productPattern(down, half, count))
      const updates = [
        code.product(scratch, level, up, half, count),
        code.product(scratch, down, half, coarse, count),
      ]
      for (const update of updates) update()
      this.updates.push(...updates)
      descent.push(
        smoothing.findResidual,
        code.pass(scratch, {
          kind: 'gather',
          matrix: down,
          operands: this.addresses(down, residual),
          target: coarse.rightSide,
        }),
      )
      ascent.unshift(
        code.pass(scratch, {
          kind: 'add',
          matrix: up,
          operands: this.addresses(up, coarse.solution),
          target: first,
        }),
      )
      level = coarse
    }
    this.passes = [...descent, ...ascent]
  }

  /** Carries new values of the finest level down to the others, with the interpolation as it was. */
  update(): void {
    for (const update of this.updates) update()
  }

  cycle(): void {
    for (const pass of this.passes) pass()
  }

  /**
   * The sweep before starts from zero and gives `first`; the sweep after reads that and gives the solution.
   * So no part reads what another is writing.
   */
  private smoothing(matrix: Level) {
    const { scratch, code } = this
    const { rowStarts, columns, rest, rightSide: source, solution } = matrix
    const rows = rowsOf(matrix)
    const [first, residual] = [scratch.doubles(rows), scratch.doubles(rows)]
    const operands = this.addresses(matrix, first)
    const newest = scratch.integers(operands)
    const owners = partsOf(rows, code.partsFor(matrix))
    const from = scratch.integers(rows)
    const { byteOffset } = solution
    for (let row = 0; row < rows; row++) {
      from[row] = rowStarts[row] + 1
      for (let at = rest[row]; at < rowStarts[row + 1]; at++) {
        if (owners[columns[at]] === owners[row]) newest[at] = byteOffset + 8 * columns[at]
      }
    }
    return {
      first,
      residual,
      before: code.pass(scratch, {
        kind: 'relaxUp',
        matrix,
        operands,
        from,
        to: rest,
        source,
        target: first,
      }),
      findResidual: code.pass(scratch, { kind: 'negate', matrix, operands, from: rest, target: residual }),
      after: code.pass(scratch, {
        kind: 'relaxDown',
        matrix,
        operands: newest,
        from,
        source,
        target: solution,
      }),
    }
  }

  private addresses({ columns }: Shape, { byteOffset }: Float64Array): Int32Array {
    const addresses = this.scratch.integers(columns.length)
    for (let at = 0; at < columns.length; at++) addresses[at] = byteOffset + 8 * columns[at]
    return addresses
  }

  private place(matrix: Shape & Partial<Sparse>): Sparse {
    const { scratch } = this
    const values = scratch.doubles(matrix.columns.length)
    if (matrix.values) values.set(matrix.values)
    return {
      rowStarts: scratch.integers(matrix.rowStarts),
      columns: scratch.integers(matrix.columns),
      values,
    }
  }

  private level(memory: Arena | Scratch, shape: Shape): Level {
    const rows = shape.rowStarts.length - 1
    const owners = partsOf(rows, this.code.partsFor(shape))
    const [rowStarts, columns, rest] = [shape.rowStarts, shape.columns.length, rows].map((contents) =>
      memory.integers(contents),
    )
    for (let row = 0; row < rows; row++) {
      let front = rowStarts[row]
      let back = rowStarts[row + 1]
      columns[front++] = row
      for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) {
        const column = shape.columns[at]
        if (column < row && owners[column] === owners[row]) columns[front++] = column
        else if (column !== row) columns[--back] = column
      }
      rest[row] = front
    }
    const [values, rightSide, solution] = [columns.length, rows, rows].map((length) => memory.doubles(length))
    return { rowStarts, columns, values, rest, rightSide, solution }
  }
}
