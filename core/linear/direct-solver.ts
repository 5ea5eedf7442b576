import type { Arena } from '../kernels/arena.ts'
import { exactFactors } from './block-lu.ts'
import type { BlockMatrix } from './block-matrix.ts'
import type { FactorPattern } from './factor-pattern.ts'
import type { Gmres, LinearProblem } from './gmres.ts'
import type { StagedFactors } from './stages.ts'

const ITERATION_LIMIT = 10

/** Exact factors, which converge at once and are refined against rounding. If dear, older ones are tried first. */
export class DirectSolver {
  private readonly gmres: Gmres
  private readonly factors: StagedFactors
  /** How many iterations cost as much as factoring again. */
  private readonly factoringCost: number
  /** Iterations beyond the first that the present factors have needed; infinite if there are none. */
  private extraIterations = Infinity

  constructor(arena: Arena, matrix: BlockMatrix, gmres: Gmres, pattern: FactorPattern) {
    this.gmres = gmres
    this.factors = exactFactors(arena, matrix, pattern)
    this.factoringCost = Math.floor((matrix.blockSize * pattern.columns.length) / pattern.rows / 8)
  }

  solve(problem: LinearProblem): boolean {
    const { gmres, factors, factoringCost } = this
    if (this.extraIterations < factoringCost) {
      const before = gmres.iterations
      const solved = gmres.solve(problem, factors, factoringCost)
      this.extraIterations += Math.max(0, gmres.iterations - before - 2)
      if (solved) return true
    }
    factors.factor()
    const solved = gmres.solve(problem, factors, ITERATION_LIMIT)
    this.extraIterations = solved ? 0 : Infinity
    return solved
  }

  forget(): void {
    this.extraIterations = Infinity
  }
}
