import type { Arena } from '../kernels/arena.ts'
import type { BlockMatrix } from './block-matrix.ts'
import { clearPadding, generateVectors, type Vectors } from './vectors.ts'

const RESTART = 40

export interface Preconditioner {
  /** x ← M⁻¹ x */
  solve(x: Float64Array): void
}

/** A x = b, to be met within `tolerance` of |weights · b| in the two-norm of weights · (b − A x). */
export interface LinearProblem {
  readonly rightSide: Float64Array
  readonly weights: Float64Array
  readonly solution: Float64Array
  tolerance: number
}

/** Restarted flexible GMRES, preconditioned on the right (Saad 1993). */
export class Gmres {
  /** Over all solves. */
  iterations = 0
  private readonly matrix: BlockMatrix
  private readonly vectors: Vectors
  private readonly basis: Float64Array[]
  private readonly directions: Float64Array[]
  private readonly hessenberg = Array.from({ length: RESTART }, () => new Float64Array(RESTART + 1))
  private readonly cosines = new Float64Array(RESTART)
  private readonly sines = new Float64Array(RESTART)
  private readonly projected = new Float64Array(RESTART + 1)
  /** Of the newest vector of the basis, which is normalised only if it is used. */
  private length = 0

  constructor(arena: Arena, matrix: BlockMatrix) {
    this.matrix = matrix
    this.vectors = generateVectors(arena, matrix.length)
    // Pages that no iteration reaches are never touched, and so take no memory.
    this.basis = Array.from({ length: RESTART + 1 }, () => arena.doubles(matrix.length))
    this.directions = Array.from({ length: RESTART }, () => arena.doubles(matrix.length))
  }

  /** Starts from zero, and returns whether the tolerance was met within `limit` iterations. */
  solve(problem: LinearProblem, preconditioner: Preconditioner, limit: number): boolean {
    const { vectors, projected } = this
    const { rightSide, weights, solution } = problem
    const residual = this.basis[0]
    const last = this.iterations + limit
    solution.fill(0)
    clearPadding(solution)
    residual.fill(0)
    let norm = Math.sqrt(vectors.weigh(residual, 0, rightSide, weights))
    const target = problem.tolerance * norm

    while (norm > target) {
      projected[0] = this.length = norm
      let size = 0
      while (norm > target && size < RESTART && this.iterations < last) {
        norm = this.extendBasis(size++, weights, preconditioner)
      }
      if (!Number.isFinite(norm)) break
      this.addCorrection(size, solution)
      if (!(norm > target) || this.iterations >= last) break
      this.matrix.multiply(solution, residual)
      norm = Math.sqrt(vectors.weigh(residual, -1, rightSide, weights))
    }
    if (Number.isFinite(norm)) return norm <= target
    for (const vector of [...this.basis, ...this.directions]) clearPadding(vector)
    return false
  }

  /** One Arnoldi step and its Givens rotation. Returns the residual's norm. */
  private extendBasis(step: number, weights: Float64Array, preconditioner: Preconditioner): number {
    const { vectors, basis, cosines, sines, projected } = this
    const direction = this.directions[step]
    const next = basis[step + 1]
    const column = this.hessenberg[step]
    this.iterations++
    vectors.normalise(basis[step], 1 / this.length, direction, weights)
    preconditioner.solve(direction)
    this.matrix.multiply(direction, next)
    column[0] = vectors.weighAndDot(next, weights, basis[0])
    for (let at = 0; at <= step; at++) {
      column[at + 1] = vectors.addAndDot(next, -column[at], basis[at], basis[at + 1])
    }
    const length = (this.length = Math.sqrt(column[step + 1]))

    for (let at = 0; at < step; at++) {
      const rotated = cosines[at] * column[at] + sines[at] * column[at + 1]
      column[at + 1] = cosines[at] * column[at + 1] - sines[at] * column[at]
      column[at] = rotated
    }
    const radius = Math.hypot(column[step], length)
    cosines[step] = column[step] / radius
    sines[step] = length / radius
    column[step] = radius
    projected[step + 1] = -sines[step] * projected[step]
    projected[step] *= cosines[step]
    return Math.abs(projected[step + 1])
  }

  private addCorrection(size: number, solution: Float64Array): void {
    const { hessenberg, projected } = this
    for (let step = size - 1; step >= 0; step--) {
      const weight = projected[step] / hessenberg[step][step]
      for (let at = 0; at < step; at++) projected[at] -= weight * hessenberg[step][at]
      this.vectors.addAndDot(solution, weight, this.directions[step], solution)
    }
  }
}
