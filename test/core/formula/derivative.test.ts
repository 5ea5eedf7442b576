import { describe, expect, test } from 'vitest'
import { implicitRoot, partialDerivative, throughArguments } from '../../../core/formula/derivative.ts'
import { evaluate } from '../../../core/formula/evaluate.ts'
import { constant, isConstant, isZero, symbol, type Expr } from '../../../core/formula/expression.ts'
import { f } from '../../../core/formula/formula.ts'
import { runGenerated } from '../kernels/run-generated.ts'

const [x, y] = ['x', 'y'].map(symbol)
const [byX, byY] = [x, y].map(partialDerivative)
const at = (formula: Expr, ...point: number[]) => evaluate(formula, (given) => point[given === x ? 0 : 1])

test('a derivative by an absent symbol is a structural zero', () => {
  expect(isZero(byY(f`exp(${x}) / sqrt(${x}) + max(${x}, 1)^1.5`))).toBe(true)
})

test.each([f`sqrt(${x})`, f`${x}^0.3`, f`${x}^2.5`, f`${x}^${y}`])(
  'root %# has finite slopes at zero',
  (root) => {
    expect(runGenerated([byX(root), byY(root)], [x, y], [[0, 0.5]])).toEqual([[0, 0]])
  },
)

test('a varying exponent that is one leaves a slope of one at zero', () => {
  expect(at(byX(f`${x}^${y}`), 0, 1)).toBe(1)
})

describe('throughArguments', () => {
  const law = (a: Expr, b: Expr) => ({ value: f`${a}^2 * exp(${b})` })
  // (xy)² exp(x − y), at x = y = 2
  const { value } = throughArguments([f`${x} * ${y}`, f`${x} - ${y}`], law)

  test('keeps the value and follows the chain rule, in generated code too', () => {
    const formulas = [value, byX(value), byY(value), byX(byX(value))]
    expect(formulas.map((formula) => at(formula, 2, 2))).toEqual([16, 32, 0, 56])
    expect(runGenerated(formulas, [x, y], [[2, 2]])).toEqual([[16, 32, 0, 56]])
  })

  test('folds constant arguments to a constant', () => {
    const folded = throughArguments([constant(3), constant(0)], law).value
    expect([isConstant(folded), folded.value]).toEqual([true, 9])
  })

  test('tells apart two arguments that are the same term', () => {
    expect(at(byX(throughArguments([x, x], law).value), 1)).toBeCloseTo(3 * Math.E, 12)
  })
})

test('implicitRoot has the slopes of the exact root, however that was reached', () => {
  // r³ = x / y. The root is a bare number, so its slopes can only come from the equation.
  const root = implicitRoot(constant(2), [x, y], (r, a, b) => f`${b} * ${r}^3 - ${a}`)
  expect(at(root, 16, 2)).toBe(2)
  expect(at(byX(root), 16, 2)).toBeCloseTo(2 / (3 * 16), 14)
  expect(at(byY(root), 16, 2)).toBeCloseTo(-2 / (3 * 2), 14)
})
