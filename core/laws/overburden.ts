import { sum, type Expr } from '../formula/expression.ts'
import { f } from '../formula/formula.ts'

export interface HalfSpace {
  /** J/m³/K */
  readonly heatCapacity: number
  /** W/m/K */
  readonly conductivity: number
}

/** Rates [1/s] of the modes, evenly spaced in their logarithm: from one in 900 years to one in 70 seconds. */
const MODES = { slowest: 3.5e-11, spacing: 1.8, count: 12 }

/**
 * The heat flux [W/m²] into a half space whose face is `rise` warmer than at first, and warms at `warming` [K/s].
 * It is √(λC) times the half derivative of the rise, here a sum of lags that relax towards it, good to under 1 %.
 * `lagged` keeps one from step to step, and gives its present value.
 */
export function halfSpaceFlux(
  { heatCapacity, conductivity }: HalfSpace,
  { rise, warming, step }: Record<'rise' | 'warming' | 'step', Expr>,
  lagged: (next: (before: Expr) => Expr) => Expr,
): Expr {
  const { slowest, spacing, count } = MODES
  const rates = Array.from({ length: count }, (_, mode) => slowest * Math.exp(mode * spacing))
  const modes = rates.map((rate) => {
    const lag = lagged((before) => f`${rise} + (${before} - ${rise}) / (1 + ${rate} * ${step})`)
    return f`${Math.sqrt(rate)} * (${rise} - ${lag})`
  })
  // Slower modes have not stirred and faster ones keep up, so each lot is a geometric series.
  const tail = 1 / Math.expm1(spacing / 2)
  const beyond = f`${tail * Math.sqrt(slowest)} * ${rise} + ${tail / Math.sqrt(rates[count - 1])} * ${warming}`
  return f`${(Math.sqrt(conductivity * heatCapacity) * spacing) / Math.PI} * (${sum(modes)} + ${beyond})`
}
