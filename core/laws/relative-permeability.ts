import { clamp, type Expr } from '../formula/expression.ts'
import { f } from '../formula/formula.ts'

export type Curves<T> = Record<'water' | 'oilToWater' | 'oilToGas' | 'gas', T>
export type FluidPhase = 'water' | 'oil' | 'gas'

export interface CoreyStone {
  readonly residual: Curves<number>
  readonly endPoint: Record<FluidPhase, number>
  readonly exponent: Curves<number>
}

/** Stone's formula can leave oil mobile where there is none, so below this saturation it fades out. */
const LAST_OIL = 0.01

/** Corey's curves joined by Stone's second model, normalised (Coats 1980). Saturations are shares of the open pores. */
export function coreyStone(
  { residual, endPoint, exponent }: CoreyStone,
  { water: sw, oil: so, gas: sg }: Record<FluidPhase, Expr>,
): Record<FluidPhase, Expr> {
  const waterSpan = 1 - residual.water - residual.oilToWater
  const gasSpan = 1 - residual.water - residual.oilToGas
  const water = f`min(${endPoint.water} * max((${sw} - ${residual.water}) / ${waterSpan}, 0)^${exponent.water}, 1)`
  const gas = f`min(${endPoint.gas} * max((${sg} - ${residual.gas}) / ${gasSpan - residual.gas}, 0)^${exponent.gas}, 1)`
  const toWater = f`${clamp(f`(${1 - residual.oilToWater} - ${sw}) / ${waterSpan}`, 0, 1)}^${exponent.oilToWater}`
  const toGas = f`${clamp(f`1 - ${sg} / ${gasSpan}`, 0, 1)}^${exponent.oilToGas}`
  const stone = f`max((${toWater} + ${water}) * (${toGas} + ${gas}) - ${water} - ${gas}, 0)`
  const left = clamp(f`${so} / ${LAST_OIL}`, 0, 1)
  return { water, gas, oil: f`${endPoint.oil} * ${stone} * ${left} * (2 - ${left})` }
}
