import { call, pair, type Code, type Local } from './instructions.ts'
import type { ModuleBuilder, NewLocal } from './module-builder.ts'

const { add, subtract, multiply, divide, less, select } = pair

/** ln 2 and π in parts whose products with a small integer are exact (Cody and Waite 1980). */
const LN2_PARTS = [0.6931471803691238, 1.9082149292705877e-10]
const PI_PARTS = [3.1415926534682512, 1.2154201012607932e-10, 4.044532497591901e-21]
/** Added to a small integer, it leaves that integer in the low bits. */
const SHIFTER = 2 ** 52 + 2 ** 51

const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1))
const terms = (count: number, coefficient: (k: number) => number) =>
  Array.from({ length: count }, (_, k) => coefficient(k))

export type ElementaryFunctions = Record<'exp' | 'log' | 'power' | 'sin' | 'cos', number>

/** Adds exp, log, power, sin and cos on pairs to a module. `number` gives the code of a constant. */
export function defineElementaryFunctions(
  module: ModuleBuilder,
  number: (value: number) => Code,
): ElementaryFunctions {
  const ofPair = (name: string, write: (x: Local, newLocal: NewLocal) => Code) =>
    module.define(name, ['pair'], ['pair'], ([x], newLocal) => write(x, newLocal))

  /** Estrin's scheme, whose short chains of dependent operations keep the processor busy. */
  function polynomial(x: Local, coefficients: Code[], newLocal: NewLocal): Code {
    if (coefficients.length === 1) return coefficients[0]
    const paired = coefficients.flatMap((low, k) => {
      if (k % 2 === 1) return []
      return [k + 1 < coefficients.length ? add(low, multiply(coefficients[k + 1], x.get)) : low]
    })
    const square = newLocal('pair')
    return [square.set(multiply(x.get, x.get)), polynomial(square, paired, newLocal)]
  }

  const reduce = (x: Code, multiple: Code, parts: number[]) =>
    parts.reduce((rest, part) => subtract(rest, multiply(multiple, number(part))), x)
  const twoToThe = (k: Code) => pair.shiftLeft(add(k, number(SHIFTER + 1023)), 52)

  const exp = ofPair('exp', (x, newLocal) => {
    const [k, half] = [newLocal('pair'), newLocal('pair')]
    const series = terms(14, (n) => 1 / factorial(n)).map(number)
    return [
      x.set(pair.min(pair.max(x.get, number(-750)), number(710))),
      k.set(pair.nearest(multiply(x.get, number(Math.LOG2E)))),
      x.set(reduce(x.get, k.get, LN2_PARTS)),
      // Scaling in two halves overflows and underflows where the true result does.
      half.set(pair.nearest(multiply(k.get, number(0.5)))),
      multiply(
        multiply(polynomial(x, series, newLocal), twoToThe(half.get)),
        twoToThe(subtract(k.get, half.get)),
      ),
    ]
  })

  const log = ofPair('log', (x, newLocal) => {
    const [scaled, mask, exponent, mantissa, s, square] = Array.from({ length: 6 }, () => newLocal('pair'))
    const series = terms(11, (n) => 2 / (2 * n + 1)).map(number)
    const biasedExponent = subtract(
      pair.or(pair.shiftRight(scaled.get, 52), number(2 ** 52)),
      number(2 ** 52),
    )
    const ordinary = add(
      multiply(exponent.get, number(Math.LN2)),
      multiply(s.get, polynomial(square, series, newLocal)),
    )
    return [
      mask.set(less(x.get, number(2 ** -1022))),
      scaled.set(multiply(x.get, select(number(2 ** 54), number(1), mask.get))),
      exponent.set(subtract(biasedExponent, select(number(1023 + 54), number(1023), mask.get))),
      mantissa.set(pair.or(pair.and(scaled.get, pair.bits(2n ** 52n - 1n)), number(1))),
      mask.set(less(number(Math.SQRT2), mantissa.get)),
      mantissa.set(select(multiply(mantissa.get, number(0.5)), mantissa.get, mask.get)),
      exponent.set(add(exponent.get, pair.and(mask.get, number(1)))),
      // log m = 2 atanh s
      s.set(divide(subtract(mantissa.get, number(1)), add(mantissa.get, number(1)))),
      square.set(multiply(s.get, s.get)),
      select(
        select(ordinary, x.get, less(x.get, number(Infinity))),
        select(number(-Infinity), number(NaN), pair.equal(x.get, number(0))),
        less(number(0), x.get),
      ),
    ]
  })

  /** The sign bit alone if `k` is odd, and zero if it is even or not whole. */
  function signOfParity(k: Code): Code {
    const half = multiply(k, number(0.5))
    return pair.shiftLeft(pair.equal(pair.abs(subtract(half, pair.nearest(half))), number(0.5)), 63)
  }

  const power = module.define('power', ['pair', 'pair'], ['pair'], ([base, exponent], newLocal) => {
    const size = newLocal('pair')
    const isWhole = pair.equal(pair.nearest(exponent.get), exponent.get)
    const isReal = pair.or(isWhole, pair.equal(base.get, number(-Infinity)))
    const ofNegative = select(pair.xor(size.get, signOfParity(exponent.get)), number(NaN), isReal)
    return [
      size.set(call(exp, multiply(exponent.get, call(log, pair.abs(base.get))))),
      select(
        number(1),
        select(ofNegative, size.get, less(base.get, number(0))),
        pair.equal(exponent.get, number(0)),
      ),
    ]
  })

  /** sin(x + shift · π) = ±sin(x − (k − shift) π) */
  const shiftedSine = (name: string, shift: number) =>
    ofPair(name, (x, newLocal) => {
      const [k, square] = [newLocal('pair'), newLocal('pair')]
      const series = terms(12, (n) => (-1) ** n / factorial(2 * n + 1)).map(number)
      return [
        k.set(pair.nearest(add(multiply(x.get, number(1 / Math.PI)), number(shift)))),
        x.set(reduce(x.get, subtract(k.get, number(shift)), PI_PARTS)),
        // Rounding leaves a huge angle unreduced, where the series would run far beyond ±1.
        x.set(pair.min(pair.max(x.get, number(-2)), number(2))),
        square.set(multiply(x.get, x.get)),
        pair.xor(multiply(x.get, polynomial(square, series, newLocal)), signOfParity(k.get)),
      ]
    })

  return { exp, log, power, sin: shiftedSine('sin', 0), cos: shiftedSine('cos', 0.5) }
}
