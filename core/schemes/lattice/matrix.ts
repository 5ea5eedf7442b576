import type { Arena } from '../../kernels/arena.ts'
import { entryOf, type Pattern } from '../../linear/pattern.ts'
import { SparseSystem } from '../sparse-system.ts'

const TOLERANCE = 1e-11
/** In a plane, exact factors of so many unknowns fit in memory. Unlike iteration, they mind no contrast or flow. */
const MAX_FACTORED = 300_000

/** A solve that cannot go on. The message says why, and what to try. */
export class Breakdown extends Error {}

/** One term of a system, such as its mass or stiffness, kept apart so that terms can be combined anew. */
export class Matrix {
  readonly pattern: Pattern
  readonly values: Float64Array

  constructor(pattern: Pattern) {
    this.pattern = pattern
    this.values = new Float64Array(pattern.columns.length)
  }

  add(row: number, column: number, value: number): void {
    this.values[entryOf(this.pattern, row, column)] += value
  }

  rowTimes(row: number, x: Float64Array): number {
    const { rowStarts, columns } = this.pattern
    let sum = 0
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) sum += this.values[at] * x[columns[at]]
    return sum
  }

  times(x: Float64Array): Float64Array {
    const y = new Float64Array(x.length)
    for (let row = 0; row < y.length; row++) y[row] = this.rowTimes(row, x)
    return y
  }

  each(visit: (row: number, column: number, value: number) => void): void {
    const { rows, rowStarts, columns } = this.pattern
    for (let row = 0; row < rows; row++)
      for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) visit(row, columns[at], this.values[at])
  }

  rowSums(): Float64Array {
    return this.times(new Float64Array(this.pattern.rows).fill(1))
  }

  /** With each row's sum on the diagonal. */
  lumped(): Matrix {
    const lumped = new Matrix(this.pattern)
    this.rowSums().forEach((sum, row) => lumped.add(row, row, sum))
    return lumped
  }

  transposed(): Matrix {
    const transposed = new Matrix(this.pattern)
    this.each((row, column, value) => transposed.add(column, row, value))
    return transposed
  }
}

/** A multiple of a matrix, in the given block of a system with several stages. */
export type Term = readonly [scale: number, matrix: Matrix, rowStage?: number, columnStage?: number]

/** A sum of matrices, solved for one right side after another. Stages follow each other in a vector. */
export class Equations {
  private readonly system: SparseSystem
  private readonly rows: number
  private terms: readonly Term[] = []

  constructor(arena: Arena, pattern: Pattern, dimension: number, stages = 1) {
    const { rows } = pattern
    const [from, to]: number[][] = [[], []]
    for (let block = 0; block < stages ** 2; block++) {
      new Matrix(pattern).each((row, column) => {
        if (column > row) return
        from.push(row + rows * (block % stages))
        to.push(column + rows * Math.floor(block / stages))
      })
    }
    this.rows = rows
    this.system = new SparseSystem(
      arena,
      stages * rows,
      { from, to },
      dimension < 3 && stages * rows <= MAX_FACTORED ? 'direct' : 'auto',
    )
  }

  get iterations(): number {
    return this.system.iterations
  }

  /** A matrix must not change once it has been given, since the same terms are not summed again. */
  set(...terms: readonly Term[]): this {
    const { system, rows } = this
    const isKept = (term: Term, at: number) => term.every((part, k) => part === this.terms[at][k])
    if (terms.length === this.terms.length && terms.every(isKept)) return this
    this.terms = terms
    system.clear()
    for (const [scale, matrix, rowStage = 0, columnStage = 0] of terms)
      matrix.each((row, column, value) =>
        system.add(row + rows * rowStage, column + rows * columnStage, scale * value),
      )
    return this
  }

  /** Improves `x` and returns it. The `held` unknowns keep their values. */
  solve(rightSide: Float64Array, x: Float64Array, held: readonly number[] = []): Float64Array {
    const { system } = this
    system.rightSide.set(rightSide)
    for (const row of held) system.fix(row, x[row])
    const isSolved = system.solve(x, TOLERANCE)
    for (const row of held) system.fix(row, NaN)
    if (isSolved) return x
    throw new Breakdown(
      'The linear equations did not converge. Lessen the contrast between materials, or change the number of cells.',
    )
  }
}
