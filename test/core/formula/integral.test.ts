import { expect, test } from 'vitest'
import { evaluate } from '../../../core/formula/evaluate.ts'
import { constant, symbol } from '../../../core/formula/expression.ts'
import { f } from '../../../core/formula/formula.ts'
import { integrate } from '../../../core/formula/integral.ts'

const T = symbol('T')

test('a constant integrates exactly', () => {
  const { value, error } = integrate(() => constant(4), 300, T, [1000])
  expect([evaluate(value, () => 350), error]).toEqual([200, 0])
})

test('a quintic integrates exactly, in either direction', () => {
  const { value } = integrate((x) => f`6 * ${x}^5`, 2, T, [1, 2, 3])
  expect(evaluate(value, () => 3)).toBeCloseTo(3 ** 6 - 2 ** 6, 10)
  expect(evaluate(value, () => 1)).toBeCloseTo(1 - 2 ** 6, 10)
})

test('a steep integrand gets the panels it needs', () => {
  const { value, error } = integrate((x) => f`exp(${x} / 100)`, 300, T, [300, 1500])
  const found = Math.abs(evaluate(value, () => 1500) / (100 * (Math.exp(15) - Math.exp(3))) - 1)
  expect(found).toBeLessThan(1e-4)
  expect(error).toBeCloseTo(found, 7)
})

test('a jump that the panels cannot follow shows in the error', () => {
  expect(integrate((x) => f`if(${x} < 0.3, 0, 1)`, 0, T, [1]).error).toBeGreaterThan(1e-3)
})
