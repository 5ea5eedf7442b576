import type { CellEquations } from './cell-equations.ts'

// Static condensation: the first `own` unknowns of each cell belong to it alone, and are eliminated within it.
// Fluxes come before potentials, so every pivot is safe without a search, whatever the units.

/** In place. What remains of the other rows and columns is the Schur complement. */
export function eliminate({ cells, size, matrices }: CellEquations, own: number): void {
  for (let first = 0; first < cells * size * size; first += size * size) {
    for (let k = 0; k < own; k++) {
      const pivotRow = first + k * size
      // The functions that a triangle among quadrilaterals lacks have empty rows.
      const inverse = matrices[pivotRow + k] === 0 ? 0 : 1 / matrices[pivotRow + k]
      matrices[pivotRow + k] = inverse
      for (let row = pivotRow + size; row < first + size * size; row += size) {
        const factor = (matrices[row + k] *= inverse)
        if (factor !== 0)
          for (let j = k + 1; j < size; j++) matrices[row + j] -= factor * matrices[pivotRow + j]
      }
    }
  }
}

/** Does to the residuals what `eliminate` did to the rows. */
export function reduce({ cells, size, matrices, residuals }: CellEquations, own: number): void {
  if (own === 0) return
  for (let first = 0; first < cells * size; first += size) {
    for (let i = 1; i < size; i++) {
      const row = (first + i) * size
      const end = i < own ? i : own
      let rest = residuals[first + i]
      for (let k = 0; k < end; k++) rest -= matrices[row + k] * residuals[first + k]
      residuals[first + i] = rest
    }
  }
}

/** Given Newton's change of the shared unknowns in place of their residuals, finds that of a cell's own. */
export function recover({ cells, size, matrices, residuals }: CellEquations, own: number): void {
  for (let first = 0; first < cells * size; first += size) {
    for (let i = own - 1; i >= 0; i--) {
      const row = (first + i) * size
      let rest = residuals[first + i]
      for (let j = i + 1; j < size; j++) rest += matrices[row + j] * residuals[first + j]
      residuals[first + i] = -rest * matrices[row + i]
    }
  }
}
