import { implicitRoot, partialDerivative } from '../formula/derivative.ts'
import { less, min, substitution, sum, symbol, type Expr } from '../formula/expression.ts'
import { f } from '../formula/formula.ts'
import { GAS_CONSTANT } from '../formula/unit-table.ts'

export interface CriticalPoint {
  readonly pressure: number
  readonly temperature: number
}

const OMEGA_A = 1 / (9 * (Math.cbrt(2) - 1))
const OMEGA_B = (Math.cbrt(2) - 1) / 3
/** Enough for rounding error up to the limit on the attraction. */
const ITERATIONS = 10

const cubic = (z: Expr, a: Expr, b: Expr) =>
  f`((${z} - 1) * ${z} + ${a} - ${b} - ${b}^2) * ${z} - ${a} * ${b}`

/**
 * The vapour's compressibility factor by Redlich and Kwong (1949). Whatever the fractions leave is ideal.
 * `departure` [J/mol] is its enthalpy less that of the ideal gas (Coats 1980, eq. A-11).
 * `isCondensing` holds where the vapour root is about to be lost; the attraction is limited there.
 */
export function redlichKwong(
  p: Expr,
  T: Expr,
  members: readonly { fraction: Expr; critical: CriticalPoint }[],
): { compressibility: Expr; departure: Expr; isCondensing: Expr } {
  const mixed = (weight: (critical: CriticalPoint) => number) =>
    sum(members.map(({ fraction, critical }) => f`${weight(critical)} * ${fraction}`))
  const root = mixed(({ pressure, temperature }) => Math.sqrt((OMEGA_A * temperature ** 2.5) / pressure))
  const b = f`${mixed(({ pressure, temperature }) => (OMEGA_B * temperature) / pressure)} * ${p} / ${T}`
  const attraction = f`${root}^2 * ${p} / (${T}^2 * sqrt(${T}))`
  // Just inside the spinodal, and beyond the critical point the isotherm 3 % above it.
  const limit = f`max(0.22 + 2.2 * ${b}, 4.7 * ${b})`
  const a = min(attraction, limit)

  const x = symbol('z')
  const equation = cubic(x, a, b)
  const improved = f`${x} - ${equation} / ${partialDerivative(x)(equation)}`
  let z = f`1 + ${b}`
  for (let pass = 0; pass < ITERATIONS; pass++) {
    const last = z
    z = substitution((other) => (other === x ? last : undefined))(improved)
  }
  const compressibility = implicitRoot(z, [a, b], cubic)
  // ln(1 + u) / u, by its series where the gas is nearly ideal and the quotient would lose its digits.
  const u = f`${b} / ${compressibility}`
  const crowding = f`if(${u} < 1e-4, 1 - ${u} / 2 + ${u}^2 / 3, log(1 + ${u}) / max(${u}, 1e-4))`
  const departure = f`${GAS_CONSTANT} * ${T} * (${compressibility} - 1 - 1.5 * ${a} / ${compressibility} * ${crowding})`
  return { compressibility, departure, isCondensing: less(limit, attraction) }
}
