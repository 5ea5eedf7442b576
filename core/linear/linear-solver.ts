import type { Arena } from '../kernels/arena.ts'
import { BlockLU } from './block-lu.ts'
import type { BlockMatrix } from './block-matrix.ts'
import { completePattern, incompletePattern } from './factor-pattern.ts'
import { Gmres, type LinearProblem } from './gmres.ts'

export const LINEAR_METHODS = ['auto', 'direct', 'iterative'] as const
export type LinearMethod = (typeof LINEAR_METHODS)[number]

/** `auto` factors exactly while that takes at most this many block products a row: any section, a small box. */
const DIRECT_PRODUCTS_PER_ROW = 2500
const ITERATION_LIMIT = { direct: 10, iterative: 400 }

/**
 * Solves a run's linear systems by GMRES, preconditioned with exact or incomplete block LU. Exact factors
 * converge at once and are refined against rounding; where they are dear, older ones are tried first.
 */
export class LinearSolver {
  readonly method: 'direct' | 'iterative'
  private readonly factors: BlockLU
  private readonly gmres: Gmres
  /** How many iterations cost as much as factoring again. */
  private readonly factoringCost: number
  /** Iterations beyond the first that the present factors have needed; infinite if there are none. */
  private extraIterations = Infinity

  constructor(arena: Arena, matrix: BlockMatrix, method: LinearMethod) {
    const { pattern, blockSize } = matrix
    const budget = method === 'direct' ? Infinity : DIRECT_PRODUCTS_PER_ROW * pattern.rows
    const complete = method === 'iterative' ? undefined : completePattern(pattern, budget)
    this.method = complete ? 'direct' : 'iterative'
    this.factors = new BlockLU(arena, matrix, complete ?? incompletePattern(pattern))
    this.gmres = new Gmres(arena, matrix)
    this.factoringCost = complete ? Math.floor((blockSize * complete.columns.length) / pattern.rows / 8) : 0
  }

  get iterations(): number {
    return this.gmres.iterations
  }

  /** Returns whether the tolerance was met. */
  solve(problem: LinearProblem): boolean {
    const { gmres, factors, factoringCost } = this
    if (this.extraIterations < factoringCost) {
      const before = gmres.iterations
      const solved = gmres.solve(problem, factors, factoringCost)
      this.extraIterations += Math.max(0, gmres.iterations - before - 2)
      if (solved) return true
    }
    factors.factor()
    const solved = gmres.solve(problem, factors, ITERATION_LIMIT[this.method])
    this.extraIterations = solved ? 0 : Infinity
    return solved
  }
}
