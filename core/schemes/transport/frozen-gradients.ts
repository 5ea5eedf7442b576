import type { Arena } from '../../kernels/arena.ts'
import { exactFactors } from '../../linear/block-lu.ts'
import type { BlockMatrix } from '../../linear/block-matrix.ts'
import { completePattern } from '../../linear/factor-pattern.ts'
import type { LinearProblem } from '../../linear/gmres.ts'
import { generateVectors } from '../../linear/vectors.ts'
import type { Solver } from '../sparse-system.ts'

/** A solve of more iterations shows that the matrix has drifted too far from its factors. */
const STALE = 25

/** Conjugate gradients, preconditioned with the exact factors of an earlier matrix, and stopped early. */
export class FrozenGradients {
  /** Of the error in the energy norm, which the preconditioned residual measures. */
  reduction = 0
  factorisations = 0
  /** Of each solve. */
  readonly counts: number[] = []
  private isStale = true

  /** The next solve factors its own matrix. */
  thaw(): void {
    this.isStale = true
  }

  readonly solverFor = (arena: Arena, matrix: BlockMatrix): Solver => {
    const fill = completePattern(matrix.pattern, Infinity)
    if (!fill) throw new Error('Factors without a limit on their cost were not found.')
    const factors = exactFactors(arena, matrix, fill)
    const vectors = generateVectors(arena, matrix.length)
    const [r, z, p, q] = [0, 1, 2, 3].map(() => arena.doubles(matrix.length))
    const ones = arena.doubles(matrix.length).fill(1)
    const precondition = () => {
      z.set(r)
      factors.solve(z)
      return vectors.weighAndDot(r, ones, z)
    }
    const iterate = ({ rightSide, solution }: LinearProblem): boolean => {
      if (this.isStale) factors.factor()
      this.factorisations += Number(this.isStale)
      this.isStale = false
      solution.fill(0)
      r.set(rightSide)
      let size = precondition()
      const target = this.reduction ** 2 * size
      p.set(z)
      let count = 0
      for (; size > target && count < STALE; count++) {
        matrix.multiply(p, q)
        const length = size / vectors.weighAndDot(p, ones, q)
        vectors.addAndDot(solution, length, p, p)
        vectors.addAndDot(r, -length, q, q)
        const before = size
        size = precondition()
        vectors.weigh(p, size / before, z, ones)
      }
      solver.iterations += count
      this.counts.push(count)
      return size <= target
    }
    const solver = {
      iterations: 0,
      solve: (problem: LinearProblem) => {
        if (iterate(problem)) return true
        this.thaw()
        return iterate(problem)
      },
    }
    return solver
  }
}
