import { expect, test } from 'vitest'
import { partialDerivative } from '../../../core/formula/derivative.ts'
import { evaluate } from '../../../core/formula/evaluate.ts'
import { symbol } from '../../../core/formula/expression.ts'
import { interpolate } from '../../../core/formula/interpolation.ts'
import { runGenerated } from '../kernels/run-generated.ts'

const x = symbol('x')
const table = interpolate(x, [
  [1, 10],
  [2, 14],
  [4, 12],
])

test.each([
  [0, 10, 0],
  [1, 10, 4],
  [1.5, 12, 4],
  [2, 14, -1],
  [3, 13, -1],
  [4, 12, 0],
  [9, 12, 0],
])('at %d a table gives %d, with the slope to its right, %d', (at, value, slope) => {
  expect(evaluate(table, () => at)).toBe(value)
  expect(evaluate(partialDerivative(x)(table), () => at)).toBeCloseTo(slope, 14)
})

test('a table of one point is a constant', () => {
  expect(evaluate(interpolate(x, [[1, 7]]))).toBe(7)
})

test('a table of thousands of points compiles with its slope', () => {
  const squares = interpolate(
    x,
    Array.from({ length: 5000 }, (_, n) => [n, n * n]),
  )
  expect(runGenerated([squares, partialDerivative(x)(squares)], [x], [[100.5]])).toEqual([[10100.5, 201]])
})
