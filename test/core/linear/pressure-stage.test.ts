import { expect, test } from 'vitest'
import { Arena } from '../../../core/kernels/arena.ts'
import { Team } from '../../../core/kernels/team.ts'
import { BlockMatrix } from '../../../core/linear/block-matrix.ts'
import { LinearSolver } from '../../../core/linear/linear-solver.ts'
import { entryOf } from '../../../core/linear/pattern.ts'
import { SumCorrection } from '../../../core/linear/sum-correction.ts'
import { boxPattern, largestDifference, randomSystem } from './random-system.ts'

/** Poisson's equation on a cube held at one face, with layers coupled `vertical` times as strongly. */
function solvePoisson(side: number, vertical: number, parts: number) {
  const arena = new Arena(new Team(parts))
  const pattern = boxPattern(side, side, side)
  const matrix = new BlockMatrix(arena, pattern, 1)
  for (let row = 0; row < pattern.rows; row++) {
    const diagonal = entryOf(pattern, row, row)
    matrix.values[diagonal] = row % side === 0 ? 1 : 0
    for (let at = pattern.rowStarts[row]; at < pattern.rowStarts[row + 1]; at++) {
      if (at === diagonal) continue
      matrix.values[at] = Math.abs(pattern.columns[at] - row) === side ** 2 ? -vertical : -1
      matrix.values[diagonal] -= matrix.values[at]
    }
  }
  const [exact, rightSide, weights, solution] = [0, 1, 2, 3].map(() => arena.doubles(pattern.rows))
  exact.set(exact.map((_, row) => 1 + Math.sin(row / 7)))
  matrix.multiply(exact, rightSide)
  const solver = new LinearSolver(arena, matrix, 'iterative')
  const problem = { rightSide, weights: weights.fill(1), solution, tolerance: 1e-10 }
  // The first solve finds that incomplete factors are not enough.
  expect(solver.solve(problem)).toBe(true)
  const before = solver.iterations
  expect(solver.solve(problem)).toBe(true)
  expect(largestDifference(solution, exact)).toBeLessThan(1e-5)
  return solver.iterations - before
}

// Incomplete factors alone need iterations in proportion to the side (Gustafsson 1978).
test.each([
  [1, 1],
  [100, 1],
  [0.01, 1],
  [1, 4],
])('multigrid hardly feels the size of the grid, with anisotropy %d in %i parts', (vertical, parts) => {
  const [small, large] = [10, 30].map((side) => solvePoisson(side, vertical, parts))
  expect(large).toBeLessThanOrEqual(1.6 * small)
  expect(large).toBeLessThan(25)
})

test.each([1, 2, 3, 5])(
  'a corrected solution leaves residuals that add up to nothing, with blocks of %i',
  (size) => {
    const { arena, matrix, exact, problem, times } = randomSystem(boxPattern(6, 5), size, 30, 2)
    problem.solution.set(exact.map((value, at) => value + 1e-3 * Math.sin(at)))
    const sums = () => {
      const residual = times(problem.solution).map((value, at) => problem.rightSide[at] - value)
      return Array.from({ length: size }, (_, row) =>
        Math.abs(residual.reduce((sum, r, at) => sum + (at % size === row ? r : 0), 0)),
      )
    }
    expect(Math.max(...sums())).toBeGreaterThan(1e-4)
    new SumCorrection(arena, matrix, matrix.pattern.rows).apply(problem)
    expect(Math.max(...sums())).toBeLessThan(1e-11)
    expect(largestDifference(problem.solution, exact)).toBeLessThan(1e-2)
  },
)
