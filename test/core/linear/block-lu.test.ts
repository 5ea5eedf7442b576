import * as fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { incompleteFactors } from '../../../core/linear/block-ilu.ts'
import { exactFactors } from '../../../core/linear/block-lu.ts'
import { completePattern } from '../../../core/linear/factor-pattern.ts'
import { patternOf, type Pattern } from '../../../core/linear/pattern.ts'
import { BLOCK_SIZES, boxPattern, largestDifference, randomSystem } from './random-system.ts'

const allFill = (pattern: Pattern) => completePattern(pattern, Infinity)!

function errorOfSolve(pattern: Pattern, size: number, kind = 'exact', parts = 1): number {
  const { arena, matrix, exact, problem } = randomSystem(pattern, size, undefined, parts)
  const factors =
    kind === 'exact' ? exactFactors(arena, matrix, allFill(pattern)) : incompleteFactors(arena, matrix)
  // The second factorisation must not see what the first left.
  factors.factor()
  factors.factor()
  factors.solve(problem.rightSide)
  return largestDifference(problem.rightSide, exact)
}

describe.each(BLOCK_SIZES)('blocks of %i', (size) => {
  test('complete factors solve a box exactly', () => {
    expect(errorOfSolve(boxPattern(5, 3, 3), size)).toBeLessThan(1e-11)
  })

  test.each([2, 3, 8])('and so they do in %i parts', (parts) => {
    expect(errorOfSolve(boxPattern(9, 7), size, 'exact', parts)).toBeLessThan(1e-11)
  })

  test('compact factors are as good as 32 bits allow', () => {
    const { arena, matrix, exact, problem } = randomSystem(boxPattern(11), size)
    const factors = incompleteFactors(arena, matrix, true)
    factors.factor()
    factors.solve(problem.rightSide)
    expect(largestDifference(problem.rightSide, exact)).toBeLessThan(2 ** -22)
  })

  test('incomplete factors are exact on a column, which has no fill', () => {
    expect(errorOfSolve(boxPattern(11), size, 'incomplete')).toBeLessThan(1e-12)
  })
})

test('complete factors solve on any graph, connected or not', async () => {
  const links = fc.array(fc.tuple(fc.nat(), fc.nat()), { maxLength: 60, size: 'max' })
  await fc.assert(
    fc.property(fc.integer({ min: 1, max: 30 }), links, (rows, pairs) => {
      const [from, to] = [0, 1].map((end) => pairs.map((pair) => pair[end] % rows))
      expect(errorOfSolve(patternOf(rows, [{ from, to }]), 3)).toBeLessThan(1e-10)
    }),
    { seed: 1978, numRuns: 60 },
  )
})

test('equations that differ in scale by thirty orders lose no accuracy', () => {
  const { arena, matrix, exact, problem } = randomSystem(boxPattern(4, 4), 3)
  const scaled = (value: number, at: number) => value * [1e15, 1, 1e-15][at % 3]
  matrix.values.set(matrix.values.map(scaled))
  problem.rightSide.set(problem.rightSide.map(scaled))
  const factors = exactFactors(arena, matrix, allFill(matrix.pattern))
  factors.factor()
  factors.solve(problem.rightSide)
  expect(largestDifference(problem.rightSide, exact)).toBeLessThan(1e-12)
})

test('the fill of a square grid is within the bound of nested dissection', () => {
  // 31/4 n² log2 n entries in L for an n by n grid (George 1973); a band holds n³, which is more here.
  const n = 100
  expect(allFill(boxPattern(n, n)).columns.length / 2).toBeLessThan((31 / 4) * n ** 2 * Math.log2(n))
})
