import { evaluate } from '../../formula/evaluate.ts'
import { lift, ZERO, type Expr, type Operand } from '../../formula/expression.ts'
import { f } from '../../formula/formula.ts'
import {
  coreyStone,
  measuredStone,
  residualGas,
  type Curves,
  type FluidPhase,
} from '../../laws/relative-permeability.ts'
import { InputError } from '../schema/input-error.ts'
import type { Property } from '../schema/property.ts'
import type { Law, Scope } from '../schema/scope.ts'
import { FLUID_PHASES, type Component } from './component.ts'
import type { Reservoir } from './reservoir.ts'
import type { ThermalInput } from './schema.ts'
import { measuredCurves } from './tabulated-curves.ts'

type ByPhase = Record<FluidPhase, Expr>
/** The temperature and the position. */
export type Site = Readonly<Record<'T' | 'x' | 'y' | 'z', Operand>>

/** How the phases share the pores. */
export interface RockFluid {
  /** Those that some component can form. */
  readonly phases: readonly FluidPhase[]
  /** The user's end points, which may move with the temperature. */
  readonly laws: readonly Law[]
  readonly hasHysteresis: boolean
  residualOf(phase: FluidPhase, site: Site): number
  /** What the residual saturations leave to flow. */
  mobileShare(site: Site): Expr
  /** Of saturations that add up to one. `mostGas` is the highest that the gas has had. */
  relativePermeabilities(saturations: ByPhase, site: Site, mostGas?: Expr): ByPhase
  /** How far each phase's pressure lies below that of the gas. */
  capillaryDrops(variables: Record<'sw' | 'so' | 'sg' | 'ss' | 'T', Operand>): ByPhase
}

export const LEAST_MOBILE_SHARE = 0.01
const NO_RESIDUALS = { water: 0, oilToWater: 0, oilToGas: 0, gas: 0 }
const CURVE_NAMES = Object.keys(NO_RESIDUALS)

/** The phases without which a key means nothing. */
const PHASES_OF_KEY: Record<string, FluidPhase[]> = {
  water: ['water'],
  oil: ['oil'],
  gas: ['gas'],
  oilToWater: ['oil', 'water'],
  oilToGas: ['oil', 'gas'],
  oilWater: ['water'],
  gasOil: ['gas'],
  trappedGas: ['gas'],
}

function mapValues<Key extends string, From, To>(
  given: Partial<Record<Key, From>>,
  change: (value: From) => To,
) {
  const entries = Object.entries(given) as [Key, From][]
  return Object.fromEntries(entries.map(([key, value]) => [key, change(value)])) as Partial<Record<Key, To>>
}

export function readRockFluid(
  input: ThermalInput,
  components: readonly Component[],
  scope: Scope,
): RockFluid {
  const phases = FLUID_PHASES.filter((phase) =>
    components.some((component) => component.phases.includes(phase)),
  )
  const absentFor = (key: string) => PHASES_OF_KEY[key].find((phase) => !phases.includes(phase))
  function applies(part: object, key: string): boolean {
    const absent = absentFor(key)
    if (absent)
      scope.warn(scope.pathOf(part, key), `It has no effect, because no component can form ${absent}.`)
    return !absent
  }
  /** Without the keys of phases that the case cannot have. */
  const applicable = <Given extends object>(given: Given) =>
    Object.fromEntries(Object.entries(given).filter(([key]) => applies(given, key))) as Given
  const lawsOf = <Key extends string>(given: Partial<Record<Key, Property>>) =>
    mapValues(applicable(given), (property: Property) => scope.law(property))

  const given = input.relativePermeability
  const residuals = lawsOf(given.residual)
  const endPoints = given.law === 'corey-stone' ? lawsOf(given.endPoint) : {}
  const exponents = given.law === 'corey-stone' ? applicable(given.exponent) : {}
  const lacking = CURVE_NAMES.find((name) => 'curves' in given && !absentFor(name) && !(name in given.curves))
  if (lacking) {
    const mend = `Add its table: the case can have ${phases.join(' and ')}.`
    throw new InputError(['relativePermeability', 'curves', lacking], `"${lacking}" is missing.`, mend)
  }
  const measured = given.law === 'table-stone' ? measuredCurves(lawsOf(given.curves)) : undefined
  const trapped =
    given.trappedGas !== undefined && applies(given, 'trappedGas') ? given.trappedGas : undefined
  const at = <Key extends string>(laws: Partial<Record<Key, Law>>, site: Site) =>
    mapValues(laws, (law: Law) => law.of(site))
  const residualAt = (site: Site): Curves<Operand> => ({
    ...(measured?.residual ?? NO_RESIDUALS),
    ...at(residuals, site),
  })

  const { oilWater, gasOil } = lawsOf(input.capillaryPressure ?? {})
  return {
    phases,
    laws: [...Object.values(residuals), ...Object.values<Law>(endPoints)],
    hasHysteresis: trapped !== undefined,
    residualOf: (phase, site) => evaluate(lift(residualAt(site)[phase === 'oil' ? 'oilToWater' : phase])),
    mobileShare(site) {
      const { water, oilToWater, oilToGas, gas } = residualAt(site)
      return f`1 - ${water} - max(${oilToWater}, ${oilToGas} + max(${gas}, ${trapped ?? 0}))`
    },
    relativePermeabilities(saturations, site, mostGas) {
      const residual = residualAt(site)
      if (mostGas && trapped !== undefined)
        residual.gas = residualGas(residual, trapped, saturations.gas, mostGas)
      if (measured) return measuredStone(measured, residual, saturations)
      const endPoint = { water: 1, oil: 1, gas: 1, ...at(endPoints, site) }
      const exponent = { water: 2, oilToWater: 2, oilToGas: 2, gas: 2, ...exponents }
      return coreyStone({ residual, endPoint, exponent }, saturations)
    },
    capillaryDrops(variables) {
      const oil = gasOil?.of(variables) ?? ZERO
      return { gas: ZERO, oil, water: f`${oil} + ${oilWater?.of(variables) ?? ZERO}` }
    },
  }
}

/** Refuses end points that make no sense at the initial temperature. */
export function checkEndPoints(
  rockFluid: RockFluid,
  { relativePermeability: { trappedGas } }: ThermalInput,
  reservoir: Reservoir,
  temperature: Float64Array,
): void {
  for (const law of rockFluid.laws) reservoir.tabulated(law, (cell) => ({ T: temperature[cell] }))
  const isUniform = rockFluid.laws.every(({ variables }) => variables.length === 0)
  for (let cell = 0; cell < (isUniform ? 1 : temperature.length); cell++) {
    const site = { ...reservoir.positionOf(cell), T: temperature[cell] }
    const where = isUniform ? '' : ` in ${reservoir.place(cell)}`
    if (evaluate(rockFluid.mobileShare(site)) < LEAST_MOBILE_SHARE) {
      throw new InputError(
        ['relativePermeability', 'residual'],
        `The residual saturations leave nothing that can flow${where}.`,
        'Keep water + oilToWater, and water + oilToGas + gas or trappedGas, below 1.',
      )
    }
    if (trappedGas !== undefined && trappedGas < rockFluid.residualOf('gas', site)) {
      const cause = `It is below the saturation at which gas starts to flow${where}.`
      throw new InputError(
        ['relativePermeability', 'trappedGas'],
        cause,
        'Give at least the residual of the gas.',
      )
    }
  }
}
