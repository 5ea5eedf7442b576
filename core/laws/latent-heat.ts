import type { Expr } from '../formula/expression.ts'
import { f } from '../formula/formula.ts'
import { ATMOSPHERE, GAS_CONSTANT } from '../formula/unit-table.ts'
import type { CriticalPoint } from './redlich-kwong.ts'

const WATSON_EXPONENT = 0.38
/** Within this of the critical temperature, as a share of it, Watson's unbounded slope is rounded off. */
const ROUNDING = 0.005
/** Riedel's formula has a pole at this reduced boiling point. */
const POLE = 0.93

/** The temperature [K] at which `kValue`, taken at one atmosphere, is one; if there is one that Riedel can use. */
export function boilingPoint(kValue: (T: number) => number, critical: CriticalPoint): number | undefined {
  let high = 0.97 * POLE * critical.temperature
  let low = high
  if (!(kValue(high) > 1)) return undefined
  while (kValue(low) > 1) {
    high = low
    low *= 0.95
    if (low < 0.2 * critical.temperature) return undefined
  }
  while (high - low > 1e-6) {
    const middle = (low + high) / 2
    if (kValue(middle) > 1) high = middle
    else low = middle
  }
  return high
}

/** J/mol: Riedel (1954) at the boiling point, carried to T by Watson (1943), as in Coats (1980). */
export function latentHeat(T: Expr, boiling: number, { pressure, temperature }: CriticalPoint): Expr {
  const reduced = boiling / temperature
  const atBoiling =
    (1.093 * GAS_CONSTANT * boiling * (Math.log(pressure / ATMOSPHERE) - 1)) / (POLE - reduced)
  const below = f`max(1 - ${T} / ${temperature}, 0)`
  const watson = f`${below} * (${below}^2 + ${ROUNDING ** 2})^${(WATSON_EXPONENT - 1) / 2}`
  return f`${atBoiling / (1 - reduced) ** WATSON_EXPONENT} * ${watson}`
}
