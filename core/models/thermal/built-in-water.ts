import { evaluate } from '../../formula/evaluate.ts'
import { constant, ONE } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import { ATMOSPHERE } from '../../formula/unit-table.ts'
import { liquidWater, saturationPressure, steam, WATER, waterViscosity } from '../../laws/water.ts'
import type { Law } from '../schema/scope.ts'
import { idealVolume, type Component, type Phase } from './component.ts'

/** kg/m³, at 15.6 °C. */
const STANDARD_WATER_DENSITY = 999.02
/** K; the end of IAPWS-IF97's liquid region. */
export const HOTTEST_LIQUID = 623.15

/**
 * Water and steam from IAPWS-IF97, with enthalpies counted from the liquid at `reference` [K].
 * `ratios` let it into the oil or the solids, where it has the liquid's properties.
 */
export function builtInWater(name: string, reference: number, ratios: ReadonlyMap<Phase, Law>): Component {
  const { molarMass } = WATER
  const datum = evaluate(liquidWater(constant(ATMOSPHERE), constant(reference)).enthalpy)
  return {
    ...{ name, molarMass, master: 'water', isBuiltInWater: true, laws: [...ratios.values()] },
    phases: ['water', 'gas', ...ratios.keys()],
    standardVolume: molarMass / STANDARD_WATER_DENSITY,
    kValue: (phase, p, T) =>
      phase === 'gas' ? f`${saturationPressure(T)} / ${p}` : (ratios.get(phase)?.of({ p, T }) ?? ONE),
    stateIn(phase, p, T, fraction) {
      if (phase !== 'gas') {
        const { density, enthalpy } = liquidWater(p, T)
        const viscosity = waterViscosity(density, f`min(${T}, ${HOTTEST_LIQUID})`)
        return {
          volume: f`${molarMass} / ${density}`,
          enthalpy: f`${molarMass} * (${enthalpy} - ${datum})`,
          viscosity,
        }
      }
      const { compressibility, enthalpy } = steam(f`${fraction} * ${p}`, T)
      const volume = f`${compressibility} * ${idealVolume(p, T)}`
      const viscosity = waterViscosity(f`${molarMass} * ${fraction} / ${volume}`, T)
      return { volume, enthalpy: f`${molarMass} * (${enthalpy} - ${datum})`, viscosity }
    },
  }
}
