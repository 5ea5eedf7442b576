import { expect, test } from 'vitest'
import { BLOCK_SIZES, boxPattern, largestDifference, randomSystem } from './random-system.ts'

test.each(BLOCK_SIZES)('the product with blocks of %i is the dense product', (size) => {
  const { arena, matrix, vector, times, exact } = randomSystem(boxPattern(5, 3, 3), size)
  const product = arena.doubles(matrix.length + 1).fill(7)
  matrix.multiply(vector(exact), product)
  expect(largestDifference(times(exact), product)).toBeLessThan(1e-13)
  expect(product[matrix.length]).toBe(7)
})
