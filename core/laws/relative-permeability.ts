import { clamp, ONE, ZERO, type Expr, type Operand } from '../formula/expression.ts'
import { f } from '../formula/formula.ts'

export type Curves<T> = Record<'water' | 'oilToWater' | 'oilToGas' | 'gas', T>
export type FluidPhase = 'water' | 'oil' | 'gas'
type ByPhase = Record<FluidPhase, Expr>

export interface CoreyStone {
  readonly residual: Curves<Operand>
  readonly endPoint: Record<FluidPhase, Operand>
  readonly exponent: Curves<number>
}

/** Two-phase curves as they were measured, against the saturation of water or of gas. */
export interface MeasuredCurves {
  readonly residual: Curves<number>
  /** The oil's relative permeability at connate water. */
  readonly oilEndPoint: number
  /** Nothing for a curve of a phase that does not exist. */
  curve(name: keyof Curves<unknown>, saturation: Expr): Expr | undefined
}

/** Stone's formula can leave oil mobile where there is none, so below this saturation it fades out. */
const LAST_OIL = 0.01

/** The saturations over which water, and gas, displace the oil that can move. */
function spansOf({ water, oilToWater, oilToGas }: Curves<Operand>): { waterSpan: Expr; gasSpan: Expr } {
  return { waterSpan: f`1 - ${water} - ${oilToWater}`, gasSpan: f`1 - ${water} - ${oilToGas}` }
}

/** Stone's second model, normalised (Coats 1980, eq. A-27). The oil's two curves are shares of its end point. */
function stone({ water, gas, oilToWater, oilToGas }: Curves<Expr>, endPoint: Operand, so: Expr): ByPhase {
  const share = f`max((${oilToWater} + ${water}) * (${oilToGas} + ${gas}) - ${water} - ${gas}, 0)`
  const left = clamp(f`${so} / ${LAST_OIL}`, 0, 1)
  return { water, gas, oil: f`${endPoint} * ${share} * ${left} * (2 - ${left})` }
}

/** Corey's curves (Coats 1980, eqs A-23 to A-26). Saturations are shares of the open pores. */
export function coreyStone(
  { residual, endPoint, exponent }: CoreyStone,
  { water: sw, oil: so, gas: sg }: ByPhase,
): ByPhase {
  const { waterSpan, gasSpan } = spansOf(residual)
  const curves = {
    water: f`min(${endPoint.water} * max((${sw} - ${residual.water}) / ${waterSpan}, 0)^${exponent.water}, 1)`,
    gas: f`min(${endPoint.gas} * max((${sg} - ${residual.gas}) / (${gasSpan} - ${residual.gas}), 0)^${exponent.gas}, 1)`,
    oilToWater: f`${clamp(f`(1 - ${residual.oilToWater} - ${sw}) / ${waterSpan}`, 0, 1)}^${exponent.oilToWater}`,
    oilToGas: f`${clamp(f`1 - ${sg} / ${gasSpan}`, 0, 1)}^${exponent.oilToGas}`,
  }
  return stone(curves, endPoint.oil, so)
}

/** Measured curves, stretched along the saturation so that they end at `residual`. */
export function measuredStone(
  measured: MeasuredCurves,
  residual: Curves<Operand>,
  { water: sw, oil: so, gas: sg }: ByPhase,
): ByPhase {
  const { residual: own, oilEndPoint } = measured
  const [from, to] = [spansOf(residual), spansOf(own)]
  const wet = f`${own.water} + (${sw} - ${residual.water}) * (${to.waterSpan} / ${from.waterSpan})`
  const stretch = f`(${to.gasSpan} - ${own.gas}) / (${from.gasSpan} - ${residual.gas})`
  function read(name: keyof Curves<unknown>, share: Expr, absent: Expr, endPoint = 1): Expr {
    const value = measured.curve(name, clamp(share, 0, 1))
    return value ? f`max(${value}, 0) / ${endPoint}` : absent
  }
  const curves = {
    water: read('water', wet, ZERO),
    gas: read('gas', f`${own.gas} + (${sg} - ${residual.gas}) * ${stretch}`, ZERO),
    oilToWater: read('oilToWater', wet, ONE, oilEndPoint),
    oilToGas: read('oilToGas', f`${sg} * (${to.gasSpan} / ${from.gasSpan})`, ONE, oilEndPoint),
  }
  return stone(curves, oilEndPoint, so)
}

/**
 * The residual gas saturation with hysteresis (Coats 1980, eqs A-28 to A-30): the critical one while the gas is
 * at its `most`, and as it retreats a share of `trapped` that grows with how far it came.
 */
export function residualGas(residual: Curves<Operand>, trapped: number, sg: Expr, most: Expr): Expr {
  const left = f`max(min(${trapped} * ${most} / ${spansOf(residual).gasSpan}, ${trapped}), ${residual.gas})`
  const retreat = clamp(f`(${most} - ${sg}) / max(${most} - ${left}, 1e-6)`, 0, 1)
  return f`${residual.gas} + ${retreat} * (${left} - ${residual.gas})`
}
