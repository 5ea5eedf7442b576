import type { Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import type { LinkSet } from '../../schemes/finite-volume/link-set.ts'
import type { PoreState } from './pore-state.ts'

/** Pa²; suctions closer than its root count as equal. */
const SAME_SUCTION = 1e-10

/** x / (1 − e^−x), by a rational function that is right to second order at zero and has the same asymptotes. */
const fitted = (x: Expr) => f`max(${x}, 0) + 1 / (1 + abs(${x}) / 2 + ${x}^2 / 6)`

/**
 * The solution's relative permeability at a face, for a potential that drops by `drop` across it.
 * It gives the exact steady flow if its logarithm is linear in the suction between the two cells (Scharfetter
 * and Gummel 1969): a mean where capillarity rules, and the upstream value where gravity or pressure does.
 * Between different ores, where `isSameOre` is zero, it is the upstream value.
 */
export function facePermeability({ from, to }: LinkSet, pores: PoreState, drop: Expr, isSameOre: Expr): Expr {
  const across = (value: Expr) => f`${from.of(value)} - ${to.of(value)}`
  const pull = f`-${across(pores.suction)}`
  const steepness = f`${isSameOre} * max(${across(pores.logPermeability)} * ${pull}, 0) / (${pull}^2 + ${SAME_SUCTION})`
  const downstream = (value: Expr) => f`if(${drop} < 0, -${value}, ${value})`
  const upstream = f`if(${drop} < 0, ${to.of(pores.liquidPermeability)}, ${from.of(pores.liquidPermeability)})`
  const push = fitted(f`${steepness} * ${downstream(f`${drop} - ${pull}`)}`)
  return f`${upstream} * ${push} / ${fitted(f`${steepness} * ${downstream(drop)}`)}`
}
