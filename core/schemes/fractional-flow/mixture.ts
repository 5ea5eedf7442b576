import { partialDerivative } from '../../formula/derivative.ts'
import { clamp, substitution, symbol, type Expr, type Operand } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import type { Fluids } from './problem.ts'

/** d law / d s, at a saturation that may itself be a formula. */
export function slopeOf(law: (s: Expr) => Expr, s: Expr): Expr {
  const inner = symbol('s')
  return substitution((one) => (one === inner ? s : undefined))(partialDerivative(inner)(law(inner)))
}

/** The coefficients of the fractional-flow form, with the equation numbers of Chen and Ewing. */
export interface Mixture {
  readonly capillaryPressure: Expr
  /** k λ_w, and a = k (λ_w + λ_a), in m²/Pa/s. */
  readonly waterConductivity: Expr
  readonly conductivity: Expr
  /** q_w, the water's share of the total flow. */
  readonly waterShare: Expr
  /** (2.22), and c_a = (dρ_a/dp) / ρ_a. */
  readonly airDensity: Expr
  readonly compressibility: Expr
  /** The size of G in (2.4), Pa/m. */
  readonly weight: Expr
  /** k λ_a q_w, which carries the flow of the phases past each other. */
  readonly exchange: Expr
  /** D and the size of b in (2.11), in m²/s and m/s. */
  readonly diffusion: Expr
  readonly sinking: Expr
}

/** At a saturation, a global pressure and a permeability. */
export function mixtureOf(fluids: Fluids, saturation: Expr, p: Operand, k: Operand): Mixture {
  const { waterDensity, airCompressibility, gravity } = fluids
  const s = clamp(saturation, 0, 1)
  const [water, air] = [fluids.waterMobility(s), fluids.airMobility(s)]
  const waterShare = f`${water} / (${water} + ${air})`
  const compression = f`1 + ${airCompressibility} * ${p}`
  const airDensity = f`${fluids.airDensity} * ${compression}`
  const exchange = f`${k} * ${air} * ${waterShare}`
  return {
    ...{ waterShare, airDensity, exchange },
    capillaryPressure: fluids.capillaryPressure(s),
    waterConductivity: f`${k} * ${water}`,
    conductivity: f`${k} * (${water} + ${air})`,
    compressibility: f`${airCompressibility} / ${compression}`,
    weight: f`(${airDensity} + ${waterShare} * (${waterDensity} - ${airDensity})) * ${gravity}`,
    diffusion: f`-${exchange} * ${slopeOf(fluids.capillaryPressure, s)}`,
    sinking: f`${exchange} * (${waterDensity} - ${airDensity}) * ${gravity}`,
  }
}

/** (2.5): each phase's velocity, from the total velocity and the gradient of the saturation. */
export function phaseVelocities(
  { waterShare, diffusion, sinking }: Mixture,
  total: readonly Operand[],
  gradient: readonly Operand[],
): { water: Expr[]; air: Expr[] } {
  const past = gradient.map((slope, axis) => f`-${diffusion} * ${slope} - ${axis === 2 ? sinking : 0}`)
  return {
    water: total.map((u, axis) => f`${waterShare} * ${u} + ${past[axis]}`),
    air: total.map((u, axis) => f`(1 - ${waterShare}) * ${u} - ${past[axis]}`),
  }
}
