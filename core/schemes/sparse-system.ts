import type { Arena } from '../kernels/arena.ts'
import { BlockMatrix } from '../linear/block-matrix.ts'
import type { LinearProblem } from '../linear/gmres.ts'
import { LinearSolver, type LinearMethod } from '../linear/linear-solver.ts'
import { entryOf, patternOf, type Couplings, type Pattern } from '../linear/pattern.ts'

/** Every pair of unknowns that share a cell. Cell c has those from `cornerStarts[c]` up to `cornerStarts[c + 1]`. */
export function cellCouplings(
  { cornerStarts }: { cornerStarts: Int32Array },
  unknowns: Int32Array,
): Couplings {
  let pairs = 0
  for (let cell = 1; cell < cornerStarts.length; cell++) {
    const size = cornerStarts[cell] - cornerStarts[cell - 1]
    pairs += (size * (size - 1)) / 2
  }
  const [from, to] = [new Int32Array(pairs), new Int32Array(pairs)]
  for (let cell = 0, pair = 0; cell + 1 < cornerStarts.length; cell++) {
    for (let i = cornerStarts[cell]; i < cornerStarts[cell + 1]; i++) {
      for (let j = cornerStarts[cell]; j < i; j++, pair++) {
        from[pair] = unknowns[i]
        to[pair] = unknowns[j]
      }
    }
  }
  return { from, to }
}

export type Solver = Pick<LinearSolver, 'solve' | 'iterations'>
/** One of the usual methods, or what makes a solver of a scheme's own. */
export type SolverChoice = LinearMethod | ((arena: Arena, matrix: BlockMatrix) => Solver)

/** A x = b in scalars, on a fixed pattern, to be filled and solved again and again. */
export class SparseSystem {
  readonly rightSide: Float64Array
  private readonly pattern: Pattern
  /** As assembled. The solver's own matrix has the rows of fixed unknowns replaced. */
  private readonly values: Float64Array
  /** NaN where an unknown is free. */
  private readonly fixed: Float64Array
  private readonly diagonals: Int32Array
  private readonly matrix: BlockMatrix
  private readonly solver: Solver
  private readonly correction: LinearProblem

  constructor(arena: Arena, size: number, couplings: Couplings, method: SolverChoice) {
    this.pattern = patternOf(size, [couplings])
    this.rightSide = new Float64Array(size)
    this.values = new Float64Array(this.pattern.columns.length)
    this.fixed = new Float64Array(size).fill(NaN)
    this.matrix = new BlockMatrix(arena, this.pattern, 1)
    this.solver =
      typeof method === 'string' ? new LinearSolver(arena, this.matrix, method) : method(arena, this.matrix)
    this.diagonals = this.pattern.rowStarts.slice(1).map((_, row) => this.entry(row, row))
    const [rightSide, weights, solution] = [0, 1, 2].map(() => arena.doubles(size))
    this.correction = { rightSide, weights, solution, tolerance: 0 }
  }

  get iterations(): number {
    return this.solver.iterations
  }

  clear(): void {
    this.values.fill(0)
    this.rightSide.fill(0)
    this.fixed.fill(NaN)
  }

  add(row: number, column: number, value: number): void {
    this.values[entryOf(this.pattern, row, column)] += value
  }

  /** Where a coefficient is stored, for one who adds to it in every step. */
  entry(row: number, column: number): number {
    return entryOf(this.pattern, row, column)
  }

  addAt(entry: number, value: number): void {
    this.values[entry] += value
  }

  /** Gives an unknown its value, in place of its equation. NaN frees it. */
  fix(row: number, value: number): void {
    this.fixed[row] = value
  }

  /** b − A x in one row as it was assembled. For a fixed unknown, that is the flow which holds it. */
  residual(row: number, x: Float64Array): number {
    const { rowStarts, columns } = this.pattern
    let residual = this.rightSide[row]
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) residual -= this.values[at] * x[columns[at]]
    return residual
  }

  /** Improves `x`, and returns whether the residual fell to `tolerance` of b, or of the first if that is more. */
  solve(x: Float64Array, tolerance: number): boolean {
    const { pattern, fixed, matrix, correction } = this
    matrix.values.set(this.values)
    for (let row = 0; row < x.length; row++) if (!Number.isNaN(fixed[row])) x[row] = fixed[row]
    let [left, whole] = [0, 0]
    for (let row = 0; row < x.length; row++) {
      const diagonal = this.diagonals[row]
      const isFree = Number.isNaN(fixed[row])
      if (!isFree) {
        matrix.values.fill(0, pattern.rowStarts[row], pattern.rowStarts[row + 1])
        matrix.values[diagonal] = Math.abs(this.values[diagonal]) || 1
      }
      correction.weights[row] = 1 / Math.abs(matrix.values[diagonal])
      correction.rightSide[row] = isFree ? this.residual(row, x) : 0
      left += (correction.weights[row] * correction.rightSide[row]) ** 2
      whole += (isFree ? correction.weights[row] * this.rightSide[row] : x[row]) ** 2
    }
    if (!Number.isFinite(left)) return false
    if (left <= tolerance ** 2 * whole) return true
    correction.tolerance = tolerance * Math.max(1, Math.sqrt(whole / left))
    if (!this.solver.solve(correction)) return false
    for (let row = 0; row < x.length; row++) x[row] += correction.solution[row]
    return true
  }
}
