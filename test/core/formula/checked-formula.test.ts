import { expect, test } from 'vitest'
import { checkFormula } from '../../../core/formula/checked-formula.ts'
import { formatDimension } from '../../../core/formula/dimension.ts'
import { evaluate } from '../../../core/formula/evaluate.ts'
import { symbol } from '../../../core/formula/expression.ts'
import { parseQuantity } from '../../../core/formula/units.ts'
import { refusal } from './refusal.ts'

const NAMES: Record<string, string> = { x: '3', T: '400 K', p: '2 bar', 'c.acid': '4 mol/m3' }

const check = (text: string) =>
  checkFormula(text, (name) => ({ expr: symbol(name), dimension: parseQuantity(NAMES[name]).dimension }))
const valueOf = (text: string) => evaluate(check(text).expr, ({ name }) => parseQuantity(NAMES[name]).value)

test.each([
  ['-x^2', -9],
  ['-3^2', -9],
  ['(-x)^2', 9],
  ['2^x^2', 512],
  ['2^-x * 4', 0.5],
  ['10 - x - 2', 5],
  ['36 / x / 2', 6],
  ['1 + 2 * x', 7],
  ['2 × −x', -6],
  ['x²', 9],
  ['min(5, x, 4) + max(1, 2) + abs(-x)', 8],
  ['log(exp(x)) + cos(pi)', 2],
  ['sin(30[deg])', 0.5],
  ['if(x < 3, 1, 2) + if(x <= 3, 10, 20) + if(x > 3, 100, 200) + if(x >= 3, 1000, 2000)', 1212],
  ['T - -10[degC]', 136.85],
  ['p - 0[psig]', 98675],
  ['exp(-50[kJ/mol] / (R * T)) * 1e6', 1e6 * Math.exp(-5e4 / (8.314462618 * 400))],
])('%s', (text, value) => {
  expect(valueOf(text)).toBeCloseTo(value, 8)
})

test.each([
  ['p / (R * T)', 'mol/m3'],
  ['sqrt(2[m2])', 'm'],
  ['c.acid^(3/2) / sqrt(c.acid)', 'mol/m3'],
  ['max(0, p - 65[psi])', 'kg/m/s2'],
  ['if(T > 300[K], 0, 1[1/s])', '1/s'],
])('%s is in %s', (text, dimension) => {
  expect(formatDimension(check(text).dimension)).toBe(dimension)
})

test.each([
  ['p + T', /joins pressure.*with temperature/],
  ['p - 65', /joins pressure.*with a pure number/],
  ['if(T > 300, 1, 2)', /joins temperature/],
  ['if(x > 1, p, T)', /"if" joins/],
  ['exp(-5000 / T)', /argument of exp must be a pure number/],
  ['2^T', /exponent must be a pure number/],
  ['p^x', /base of a varying exponent/],
  ['x < 1', /outside the condition/],
  ['if(x, 1, 2)', /comparison and two values/],
  ['ln(x)', /Write log/],
  ['sqr(x)', /"sqrt"/],
  ['exp(1,5)', /one argument/],
  ['min(x)', /two or more/],
  ['x ** 2', /power with \^/],
  ['65 psi', /in brackets/],
  ['(x + 1', /closing bracket/],
  ['x +', /ends where/],
  ['', /ends where/],
  ['x; 1', /";"/],
])('"%s" is refused', (text, message) => {
  expect(refusal(() => check(text))).toMatch(message)
})

test('the longest formula is read, and a longer or deeper one refused', () => {
  expect(valueOf(`x${'+x'.repeat(999)}`)).toBe(3000)
  expect(refusal(() => check(`x${'+x'.repeat(1000)}`))).toMatch(/longer than/)
  expect(refusal(() => check(`${'('.repeat(900)}x${')'.repeat(900)}`))).toMatch(/nested/)
})
