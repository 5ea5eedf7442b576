import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { partialDerivative } from '../../../core/formula/derivative.ts'
import { evaluate } from '../../../core/formula/evaluate.ts'
import { constant, symbol, type Expr } from '../../../core/formula/expression.ts'
import { f } from '../../../core/formula/formula.ts'
import { runGenerated } from './run-generated.ts'

const SYMBOLS = ['x', 'y', 'z'].map(symbol)
const RUNS = { seed: 1997, numRuns: 300 }

/** Each stays inside its domain, so that few samples are lost to NaN. */
const STEPS: ((a: Expr, b: Expr, c: Expr) => Expr)[] = [
  (a, b) => f`${a} + ${b}`,
  (a, b) => f`${a} - ${b}`,
  (a, b) => f`${a} * ${b}`,
  (a, b) => f`${a} / (0.5 + ${b}^2)`,
  (a) => f`-${a}`,
  (a) => f`${a}^3 / 4`,
  (a) => f`(1 + abs(${a}))^-5`,
  (a) => f`(0.2 + ${a}^2)^0.7`,
  (a, b) => f`(1.5 + sin(${a}))^cos(${b})`,
  (a) => f`exp(min(${a}, 2))`,
  (a) => f`log(0.1 + ${a}^2)`,
  (a) => f`sqrt(0.3 + ${a}^2)`,
  (a) => f`sin(${a})`,
  (a) => f`cos(${a})`,
  (a, b) => f`max(${a}, ${b})`,
  (a, b, c) => f`if(${a} < 0.123, ${b}, ${c})`,
  (a, b, c) => f`if(${a} >= -0.321, ${b}, ${c})`,
]

/** Each step reads earlier ones, so terms are shared within and between the last four, which are returned. */
const formulas = fc
  .array(fc.tuple(fc.nat(STEPS.length - 1), fc.nat(7), fc.nat(7), fc.nat(7)), {
    minLength: 6,
    maxLength: 24,
    size: 'max',
  })
  .map((steps) => {
    const terms = [constant(0), constant(1), constant(-1.7), ...SYMBOLS]
    for (const [step, ...back] of steps) {
      const [a, b, c] = back.map((distance) => terms[terms.length - 1 - (distance % terms.length)])
      terms.push(STEPS[step](a, b, c))
    }
    return terms.slice(-4)
  })
const coordinate = fc.noBias(fc.integer({ min: -2e6, max: 2e6 })).map((millionths) => millionths / 1e6)
const points = fc.array(fc.tuple(coordinate, coordinate, coordinate), { minLength: 3, maxLength: 6 })

const valueAt = (formula: Expr, point: number[]) => evaluate(formula, (x) => point[SYMBOLS.indexOf(x)])
const distance = (a: number, b: number) => Math.abs(a - b) / (1 + Math.abs(b))

test('generated code agrees with the plain evaluator at every sample', async () => {
  await fc.assert(
    fc.property(formulas, points, (roots, rows) => {
      runGenerated(roots, SYMBOLS, rows).forEach((values, row) => {
        values.forEach((value, at) => {
          expect(distance(value, valueAt(roots[at], rows[row]))).toBeLessThan(1e-10)
        })
      })
    }),
    RUNS,
  )
})

test('generated derivatives agree with central differences', async () => {
  const count = { all: 0, compared: 0, notZero: 0 }
  await fc.assert(
    fc.property(formulas, points, fc.nat(2), (roots, rows, by) => {
      runGenerated(roots.map(partialDerivative(SYMBOLS[by])), SYMBOLS, rows).forEach((slopes, row) => {
        const point = rows[row]
        slopes.forEach((slope, at) => {
          const [below, here, above] = [-1e-6, 0, 1e-6].map((step) =>
            valueAt(roots[at], point.with(by, point[by] + step)),
          )
          count.all++
          // One-sided differences disagree at a kink or a jump, where there is no derivative to compare.
          if (distance((above - here) / 1e-6, (here - below) / 1e-6) > 1e-3) return
          count.compared++
          if (slope !== 0) count.notZero++
          expect(distance(slope, (above - below) / 2e-6)).toBeLessThan(1e-6)
        })
      })
    }),
    RUNS,
  )
  expect(count.compared / count.all).toBeGreaterThan(0.95)
  expect(count.notZero).toBeGreaterThan(1000)
})
