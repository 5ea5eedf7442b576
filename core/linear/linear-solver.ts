import type { Arena } from '../kernels/arena.ts'
import type { BlockMatrix } from './block-matrix.ts'
import { DirectSolver } from './direct-solver.ts'
import { completePattern } from './factor-pattern.ts'
import { Gmres, type LinearProblem } from './gmres.ts'
import { IterativeSolver, type SolverMemory } from './iterative-solver.ts'
import type { Pressure } from './pressure-stage.ts'

export const LINEAR_METHODS = ['auto', 'direct', 'iterative'] as const
export type LinearMethod = (typeof LINEAR_METHODS)[number]

/** `auto` factors exactly while that takes at most this many block products a row: a section, a small box. */
const DIRECT_PRODUCTS_PER_ROW = 2500
/** Larger blocks make fill dear, so beyond this many multiplications in all they are allowed fewer. */
const SMALL_FACTORING = 3e7

function directBudget({ blockSize, pattern }: BlockMatrix): number {
  const budget = DIRECT_PRODUCTS_PER_ROW * pattern.rows
  return Math.min(budget, Math.max(budget / blockSize ** 2, SMALL_FACTORING / blockSize ** 3))
}

/** A scalar equation is its own pressure equation. */
const scalarPressure = ({ blockSize, pattern }: BlockMatrix): Pressure | 'none' =>
  blockSize === 1 ? { column: 0, cells: pattern.rows, scales: Float64Array.of(1) } : 'none'

/** Solves a run's linear systems by GMRES, preconditioned with exact block LU or with CPR and incomplete LU. */
export class LinearSolver {
  readonly method: 'direct' | 'iterative'
  private readonly solver: DirectSolver | IterativeSolver
  private readonly gmres: Gmres

  constructor(arena: Arena, matrix: BlockMatrix, method: LinearMethod, pressure = scalarPressure(matrix)) {
    const { pattern } = matrix
    const budget = method === 'direct' ? Infinity : directBudget(matrix)
    const complete = method === 'iterative' ? undefined : completePattern(pattern, budget)
    this.method = complete ? 'direct' : 'iterative'
    this.gmres = new Gmres(arena, matrix)
    this.solver = complete
      ? new DirectSolver(arena, matrix, this.gmres, complete)
      : new IterativeSolver(arena, matrix, this.gmres, pressure === 'none' ? undefined : pressure)
  }

  get iterations(): number {
    return this.gmres.iterations
  }

  /** Returns whether the tolerance was met. */
  solve(problem: LinearProblem): boolean {
    return this.solver.solve(problem)
  }

  /** Drops what is too large to save, so that later solves are those of a solver that has loaded the rest. */
  forget(): void {
    this.solver.forget()
  }

  save(): SavedSolver {
    const { solver, iterations } = this
    return { iterations, memory: solver instanceof IterativeSolver ? { ...solver.memory } : undefined }
  }

  load({ iterations, memory }: SavedSolver): void {
    this.gmres.iterations = iterations
    if (memory && this.solver instanceof IterativeSolver) this.solver.recall(memory)
  }
}

export interface SavedSolver {
  readonly iterations: number
  readonly memory?: SolverMemory
}
