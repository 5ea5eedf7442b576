import type { Expr } from '../formula/expression.ts'
import { f } from '../formula/formula.ts'

export interface HalfSpace {
  /** J/m³/K */
  readonly heatCapacity: number
  /** W/m/K */
  readonly conductivity: number
}

/**
 * The heat flux [W/m²] into a half space, by Vinsome and Westerveld (1980). Its face is `rise` warmer than at
 * first and warms at `warming` [K/s]; `taken` [J/m²] went in before this step.
 */
export function halfSpaceFlux(
  { heatCapacity, conductivity }: HalfSpace,
  state: Record<'rise' | 'warming' | 'taken' | 'time' | 'step', Expr>,
): Expr {
  const { rise, warming, taken, time, step } = state
  const diffusivity = conductivity / heatCapacity
  const depth = f`sqrt(${diffusivity} * max(${time}, ${step})) / 2`
  const spread = f`${diffusivity} * ${step}`
  const fitted = f`(${spread} * ${rise} / ${depth} + ${taken} / ${heatCapacity} - ${depth}^3 * ${warming} / ${diffusivity}) / (3 * ${depth}^2 + ${spread})`
  return f`${conductivity} * (${rise} / ${depth} - ${fitted})`
}
