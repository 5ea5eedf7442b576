import { describe, expect, test } from 'vitest'
import { apply, OPERATIONS, symbol } from '../../../core/formula/expression.ts'
import { runGenerated } from './run-generated.ts'

type Name = 'exp' | 'log' | 'power' | 'sin' | 'cos'

const spaced = (from: number, to: number, count = 2001) =>
  Array.from({ length: count }, (_, at) => from + ((to - from) * at) / (count - 1))
const alone = (values: number[]) => values.map((value) => [value])
const crossed = (first: number[], second: number[]) => first.flatMap((a) => second.map((b) => [a, b]))

/** The arguments at which generated code and Math differ by more than the tolerances. */
function disagreements(name: Name, rows: number[][], relative: number, absolute = Number.MIN_VALUE) {
  const symbols = rows[0].map(() => symbol('x'))
  const reference: (...args: number[]) => number = OPERATIONS[name]
  return runGenerated([apply(name, symbols)], symbols, rows)
    .map(([found], row) => ({ args: rows[row], found, expected: reference(...rows[row]) }))
    .filter(({ found, expected }) =>
      Number.isFinite(expected)
        ? !(Math.abs(found - expected) <= absolute + relative * Math.abs(expected))
        : !Object.is(found, expected),
    )
}

const NOT_FINITE = [NaN, Infinity, -Infinity]
const EDGES = [0, 1, -1, 5e-324, 1e-310, 1e-300, -1e-300, 1e300, -1e300, Number.MAX_VALUE, ...NOT_FINITE]

describe('against Math', () => {
  test('exp, from underflow to overflow', () => {
    const values = [...spaced(-760, 720), ...spaced(-1, 1), 709.78, 709.79, -745.1, -745.2, ...EDGES]
    expect(disagreements('exp', alone(values), 1e-15)).toEqual([])
  })

  test('log, over all magnitudes and close to one', () => {
    const values = [...spaced(-744, 709).map(Math.exp), ...spaced(0.5, 2), 1 + 1e-15, 1 - 1e-15, -0, ...EDGES]
    expect(disagreements('log', alone(values), 1e-15)).toEqual([])
  })

  test('power, of positive bases', () => {
    const rows = crossed(spaced(-20, 20, 81).map(Math.exp), spaced(-7.3, 7.3, 41))
    expect(disagreements('power', rows, 1e-13)).toEqual([])
  })

  test('power, of zero, negative, huge and not finite bases and exponents', () => {
    const values = [...EDGES, 2, -2, 3, -3, 0.3, -0.3, 2 ** 51 + 1, 2 ** 52 + 1, 2 ** 53 + 2]
    expect(disagreements('power', crossed(values, values), 1e-12)).toEqual([])
  })

  test.each(['sin', 'cos'] as const)('%s, up to a million radians', (name) => {
    const values = [...spaced(-7, 7), ...spaced(-1e6, 1e6), 0, 1e-300, Math.PI, Math.PI / 2, ...NOT_FINITE]
    expect(disagreements(name, alone(values), 0, 1e-15)).toEqual([])
  })

  test.each(['sin', 'cos'] as const)('%s of a huge angle loses no more than its last digit holds', (name) => {
    for (const angle of [1e8, -1e11, 1e14, 1e17, -1e30, 1e300]) {
      expect(disagreements(name, [[angle]], 0, Math.min(2, Math.abs(angle) * 2 ** -52))).toEqual([])
    }
  })
})
