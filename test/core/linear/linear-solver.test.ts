import { describe, expect, test } from 'vitest'
import { Arena } from '../../../core/kernels/arena.ts'
import { BlockMatrix } from '../../../core/linear/block-matrix.ts'
import { Gmres } from '../../../core/linear/gmres.ts'
import { LinearSolver } from '../../../core/linear/linear-solver.ts'
import { BLOCK_SIZES, boxPattern, largestDifference, randomSystem } from './random-system.ts'

const UNPRECONDITIONED = { solve: () => undefined }

describe.each(['direct', 'iterative'] as const)('the %s method', (method) => {
  test.each(BLOCK_SIZES)('finds a known solution with blocks of %i', (size) => {
    const { arena, matrix, exact, problem } = randomSystem(boxPattern(5, 3, 3), size)
    const solver = new LinearSolver(arena, matrix, method)
    expect(solver.solve(problem)).toBe(true)
    expect(largestDifference(problem.solution, exact)).toBeLessThan(1e-9)
    expect(solver.iterations === 1).toBe(method === 'direct')
  })

  test('follows a matrix that changes a little, then wholly', () => {
    const { arena, matrix, exact, problem } = randomSystem(boxPattern(6, 5, 3), 4)
    const solver = new LinearSolver(arena, matrix, method)
    const x = arena.doubles(matrix.length)
    x.set(exact)
    for (const change of [0, 1e-4, 1e-4, 0.9, 0]) {
      matrix.values.set(matrix.values.map((value, at) => value + change * Math.sin(at)))
      matrix.multiply(x, problem.rightSide)
      expect(solver.solve(problem)).toBe(true)
      expect(largestDifference(problem.solution, exact)).toBeLessThan(1e-9)
    }
  })

  test.each([0, NaN])('fails on a matrix full of %d, and recovers', (value) => {
    const { arena, matrix, exact, problem } = randomSystem(boxPattern(3, 3), 3)
    const solver = new LinearSolver(arena, matrix, method)
    const sound = matrix.values.slice()
    matrix.values.fill(value)
    expect(solver.solve(problem)).toBe(false)
    matrix.values.set(sound)
    expect(solver.solve(problem)).toBe(true)
    expect(largestDifference(problem.solution, exact)).toBeLessThan(1e-9)
  })

  test('answers zero to a right side of zero', () => {
    const { arena, matrix, problem } = randomSystem(boxPattern(3), 1)
    problem.rightSide.fill(0)
    problem.solution.fill(5)
    expect(new LinearSolver(arena, matrix, method).solve(problem)).toBe(true)
    expect([...problem.solution]).toEqual([0, 0, 0])
  })
})

test('auto factors a section exactly and iterates on a large box', () => {
  const methods = [boxPattern(100, 40), boxPattern(32, 32, 10)].map((pattern) => {
    const arena = new Arena()
    return new LinearSolver(arena, new BlockMatrix(arena, pattern, 1), 'auto').method
  })
  expect(methods).toEqual(['direct', 'iterative'])
})

describe('GMRES', () => {
  test('meets its tolerance in the weighted norm, across restarts', () => {
    const { arena, matrix, times, problem } = randomSystem(boxPattern(15, 15), 1, 1.9)
    problem.weights.set(problem.weights.map((_, at) => 1 + (at % 7)))
    const gmres = new Gmres(arena, matrix)
    expect(gmres.solve(problem, UNPRECONDITIONED, 2000)).toBe(true)
    expect(gmres.iterations).toBeGreaterThan(40)
    const norm = (values: number[]) => Math.hypot(...values.map((value, at) => value * problem.weights[at]))
    const residual = times(problem.solution).map((value, at) => problem.rightSide[at] - value)
    expect(norm(residual) / norm([...problem.rightSide])).toBeLessThan(1.01 * problem.tolerance)
  })

  test('stops at its limit and says that it failed', () => {
    const { arena, matrix, problem } = randomSystem(boxPattern(15, 15), 1)
    const gmres = new Gmres(arena, matrix)
    expect(gmres.solve(problem, UNPRECONDITIONED, 3)).toBe(false)
    expect(gmres.iterations).toBe(3)
  })
})
