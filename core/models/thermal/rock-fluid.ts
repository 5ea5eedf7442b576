import { ZERO, type Expr } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import { coreyStone, type CoreyStone, type FluidPhase } from '../../laws/relative-permeability.ts'
import { InputError } from '../schema/input-error.ts'
import type { Scope } from '../schema/scope.ts'
import { FLUID_PHASES, type Component } from './component.ts'
import type { ThermalInput } from './schema.ts'

type ByPhase = Record<FluidPhase, Expr>

/** How the phases share the pores. */
export interface RockFluid {
  /** Those that some component can form. */
  readonly phases: readonly FluidPhase[]
  residualOf(phase: FluidPhase): number
  /** Of saturations that add up to one. */
  relativePermeabilities(saturations: ByPhase): ByPhase
  /** How far each phase's pressure lies below that of the gas. */
  capillaryDrops(variables: Record<'sw' | 'so' | 'sg' | 'T', Expr>): ByPhase
}

/** The phases without which a key means nothing. */
const PHASES_OF_KEY: Record<string, FluidPhase[]> = {
  water: ['water'],
  oil: ['oil'],
  gas: ['gas'],
  oilToWater: ['oil', 'water'],
  oilToGas: ['oil', 'gas'],
  oilWater: ['water'],
  gasOil: ['gas'],
}

export function readRockFluid(
  input: ThermalInput,
  components: readonly Component[],
  scope: Scope,
): RockFluid {
  const phases = FLUID_PHASES.filter((phase) =>
    components.some((component) => component.phases.includes(phase)),
  )
  /** Without the keys of phases that the case cannot have. */
  function applicable<Given extends object>(given: Given): Given {
    const entries = Object.entries(given).filter(([key]) => {
      const absent = PHASES_OF_KEY[key].find((phase) => !phases.includes(phase))
      if (absent)
        scope.warn(scope.pathOf(given, key), `It has no effect, because no component can form ${absent}.`)
      return !absent
    })
    return Object.fromEntries(entries) as Given
  }

  const given = input.relativePermeability
  const curves: CoreyStone = {
    residual: { water: 0, oilToWater: 0, oilToGas: 0, gas: 0, ...applicable(given.residual) },
    endPoint: { water: 1, oil: 1, gas: 1, ...applicable(given.endPoint) },
    exponent: { water: 2, oilToWater: 2, oilToGas: 2, gas: 2, ...applicable(given.exponent) },
  }
  const { residual } = curves
  if (residual.water + Math.max(residual.oilToWater, residual.oilToGas + residual.gas) > 0.99) {
    throw new InputError(
      ['relativePermeability', 'residual'],
      'The residual saturations leave nothing that can flow.',
      'Keep water + oilToWater, and water + oilToGas + gas, below 1.',
    )
  }
  const capillary = applicable(input.capillaryPressure ?? {})
  const [oilWater, gasOil] = [capillary.oilWater, capillary.gasOil].map(
    (property) => property && scope.law(property),
  )
  return {
    phases,
    residualOf: (phase) => (phase === 'oil' ? residual.oilToWater : residual[phase]),
    relativePermeabilities: (saturations) => coreyStone(curves, saturations),
    capillaryDrops(variables) {
      const oil = gasOil?.of(variables) ?? ZERO
      return { gas: ZERO, oil, water: f`${oil} + ${oilWater?.of(variables) ?? ZERO}` }
    },
  }
}
