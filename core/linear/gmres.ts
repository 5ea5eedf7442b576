import type { Arena } from '../kernels/arena.ts'
import type { BlockMatrix } from './block-matrix.ts'
import { generateVectors, type Vectors } from './vectors.ts'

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

  constructor(arena: Arena, matrix: BlockMatrix) {
    this.matrix = matrix
    this.vectors = generateVectors(arena, matrix.length)
    this.basis = Array.from({ length: RESTART + 1 }, () => this.vectors.create())
    this.directions = Array.from({ length: RESTART }, () => this.vectors.create())
  }

  /** Starts from zero, and returns whether the tolerance was met within `limit` iterations. */
  solve(problem: LinearProblem, preconditioner: Preconditioner, limit: number): boolean {
    const { vectors, projected } = this
    const { rightSide, weights, solution } = problem
    const residual = this.basis[0]
    const last = this.iterations + limit
    solution.fill(0)
    vectors.multiply(residual, rightSide, weights)
    let norm = Math.sqrt(vectors.dot(residual, residual))
    const target = problem.tolerance * norm

    while (norm > target) {
      vectors.scale(residual, 1 / norm)
      projected[0] = norm
      let size = 0
      while (norm > target && size < RESTART && this.iterations < last) {
        norm = this.extendBasis(size++, weights, preconditioner)
      }
      this.addCorrection(size, solution)
      if (!(norm > target) || this.iterations >= last) break
      this.matrix.multiply(solution, residual)
      vectors.scale(residual, -1)
      vectors.addScaled(residual, 1, rightSide)
      vectors.multiply(residual, residual, weights)
      norm = Math.sqrt(vectors.dot(residual, residual))
    }
    return norm <= target && Number.isFinite(norm)
  }

  /** One Arnoldi step and its Givens rotation. Returns the residual's norm. */
  private extendBasis(step: number, weights: Float64Array, preconditioner: Preconditioner): number {
    const { vectors, basis, cosines, sines, projected } = this
    const direction = this.directions[step]
    const next = basis[step + 1]
    const column = this.hessenberg[step]
    this.iterations++
    vectors.divide(direction, basis[step], weights)
    preconditioner.solve(direction)
    this.matrix.multiply(direction, next)
    vectors.multiply(next, next, weights)
    for (let at = 0; at <= step; at++) {
      column[at] = vectors.dot(next, basis[at])
      vectors.addScaled(next, -column[at], basis[at])
    }
    const length = Math.sqrt(vectors.dot(next, next))
    if (length > 0) vectors.scale(next, 1 / length)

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
      this.vectors.addScaled(solution, weight, this.directions[step])
    }
  }
}
