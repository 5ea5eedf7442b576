import type { LatticeSpace } from '../lattice/lattice-space.ts'
import type { Matrix } from '../lattice/matrix.ts'
import { valueAt, type Values } from '../lattice/values.ts'

/** At the centroid of the face between two dual cells: the weight of each of their nodes, by dimension. */
const FACE_WEIGHTS = [1 / 2, 5 / 12, 13 / 36]

/**
 * Adds the flow of b u out of each barycentric dual cell, with the exact linear u on its faces and no upwinding
 * (Shen, Cao and Wong, equation 47). `space` has simplices with one point each.
 */
export function addDualFlows(matrix: Matrix, space: LatticeSpace, b: readonly Values[]): void {
  const { local, unknowns, axes, weights } = space
  const slopes = axes.map((axis) => space.table(axis))
  const near = FACE_WEIGHTS[axes.length - 1]
  const far = (1 - 2 * near) / Math.max(1, local - 2)
  for (let element = 0; element < space.count; element++) {
    const [piece, first] = [element % space.pieces.length, element * local]
    for (let pair = 0; pair < local ** 2; pair++) {
      const [i, j] = [pair % local, Math.floor(pair / local)]
      // The face from i to j has the area vector |T| (∇λⱼ − ∇λᵢ) / (d + 1).
      let flow = 0
      for (const axis of axes)
        flow += valueAt(b[axis], element) * (slopes[axis][piece][j] - slopes[axis][piece][i])
      flow *= weights[element] / local
      for (let k = 0; k < local && flow !== 0; k++)
        matrix.add(unknowns[first + i], unknowns[first + k], flow * (k === i || k === j ? near : far))
    }
  }
}
