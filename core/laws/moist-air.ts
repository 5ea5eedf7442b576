import type { Expr, Operand } from '../formula/expression.ts'
import { f } from '../formula/formula.ts'
import { ATMOSPHERE } from '../formula/unit-table.ts'
import { saturationPressure } from './water.ts'

/** kg/mol, of dry air. */
export const AIR_MOLAR_MASS = 0.028965
/** J/kg/K, of dry air. */
export const AIR_HEAT_CAPACITY = 1006
/** Near boiling the humidity would be infinite, so vapour is held to this share of the pressure. */
const MOST_VAPOUR = 0.9

/** Pa at an altitude [m] in the standard atmosphere (ISO 2533). */
export const pressureAtAltitude = (altitude: number): number =>
  ATMOSPHERE * (1 - 2.25577e-5 * altitude) ** 5.25588

/** Pa, at a relative humidity. */
export const vapourPressure = (T: Expr, humidity: Operand, pressure: number): Expr =>
  f`min(${humidity} * ${saturationPressure(T)}, ${MOST_VAPOUR * pressure})`

/** kg of vapour per kg of dry air. */
export const humidityRatio = (vapour: Expr, pressure: number): Expr =>
  f`0.622 * ${vapour} / (${pressure} - ${vapour})`

/** J/kg: the vapour's enthalpy less the liquid's, both linear in T from 0 °C. */
export const heatOfEvaporation = (T: Expr): Expr => f`2.501e6 + (1860 - 4186) * (${T} - 273.15)`
