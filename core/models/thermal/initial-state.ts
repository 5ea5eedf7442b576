import { evaluate } from '../../formula/evaluate.ts'
import { constant, ONE } from '../../formula/expression.ts'
import type { FluidPhase } from '../../laws/relative-permeability.ts'
import { InputError } from '../schema/input-error.ts'
import type { Component, Phase } from './component.ts'
import { findComponent } from './composition.ts'
import { checkEquilibrium, equilibrium, readFillings, type Equilibrium } from './equilibrium.ts'
import { presentIn, readArrangement, type Setting } from './initial-fluids.ts'
import { mixture } from './mixture.ts'
import type { ThermalInput } from './schema.ts'

/** The porosity that stands in for none. The fluid in it is sealed off and keeps its state, so every cell has the same equations. */
export const SEALED_POROSITY = 1e-9

/** Cell by cell. Saturations, the solids' too, are shares of the whole pore volume. */
export interface InitialState {
  readonly pressure: Float64Array
  readonly temperature: Float64Array
  readonly porosity: Float64Array
  /** J/m³/K of the grains; empty in an isothermal case. */
  readonly heatCapacity: Float64Array
  /** Whether the cell is rock without pores. */
  isSealed(cell: number): boolean
  saturation(phase: FluidPhase, cell: number): number
  solidSaturation(solid: Component, cell: number): number
  /** The mole fraction that it has in a phase, or would have if that were there. */
  fraction(component: Component, phase: Phase, cell: number): number
}

/** mol per bulk volume of each solid that is there at first. */
function readSolids(input: ThermalInput, components: readonly Component[]): Map<Component, number> {
  const path = ['initial', 'solid']
  const amounts = Object.entries(input.initial.solid ?? {}).map(([name, { value, kind }]) => {
    const solid = findComponent(components, name, path)
    if (solid.master !== 'solid')
      throw new InputError(
        [...path, name],
        `${name} is not a solid.`,
        `List it under initial.${solid.master}.`,
      )
    return [solid, kind === 'density' ? value / solid.molarMass : value] as const
  })
  return new Map(amounts.filter(([, moles]) => moles > 0))
}

/** m³ per mole of a solid, with what it has taken up from the fluids. */
function solidVolume(solid: Component, state: Equilibrium, p: number, T: number): number {
  const volumeOf = (one: Component) => evaluate(one.stateIn('solid', constant(p), constant(T), ONE).volume)
  const guests = [...state.fractionsIn('solid')].filter(([{ master }]) => master !== 'solid')
  const own = guests.reduce((rest, [, share]) => rest - share, 1)
  if (own > 0)
    return guests.reduce(
      (volume, [guest, share]) => volume + (share * volumeOf(guest)) / own,
      volumeOf(solid),
    )
  throw new InputError(
    ['initial', 'solid', solid.name],
    'What enters the solid leaves no room for it.',
    'Lower k.solid.',
  )
}

export function initialState(setting: Setting, components: readonly Component[]): InitialState {
  const { input, reservoir, temperature } = setting
  const arrangement = readArrangement(setting)
  const amounts = readSolids(input, components)
  const first = [...amounts.keys()]
  const contents = {
    components,
    solids: first,
    fillings: readFillings(input, components, first, arrangement),
  }
  const laws = components.flatMap((component) => component.laws)
  const { pressure, shares } = arrangement.settle((phase, present, cell, p) => {
    const T = temperature[cell]
    for (const law of laws.filter(({ kind }) => kind === 'density'))
      law.checkedAt({ p, T }, ` in ${reservoir.place(cell)} at the start`)
    const fractions = [...equilibrium(contents, present, p, T).fractionsIn(phase)]
    const mixed = mixture(
      phase,
      constant(p),
      constant(T),
      new Map(fractions.map(([one, share]) => [one, constant(share)])),
    )
    return evaluate(mixed.molarMass) / evaluate(mixed.volume)
  })

  // Cells in the same state share the work.
  const known = new Map<string, Equilibrium>()
  const equilibria = Array.from(pressure, (p, cell) => {
    const [T, present] = [temperature[cell], presentIn(shares, cell)]
    const key = `${p} ${T} ${present.join()}`
    let state = known.get(key)
    if (state) return state
    const where = ` in ${reservoir.place(cell)} at the start`
    for (const law of laws) law.checkedAt({ p, T }, where)
    known.set(key, (state = equilibrium(contents, present, p, T)))
    checkEquilibrium(state, present, where)
    return state
  })

  const stateOf = (cell: number) => ({
    ...{ p: pressure[cell], T: temperature[cell] },
    ...{ sw: shares.water[cell], so: shares.oil[cell], sg: shares.gas[cell], ss: 0 },
  })
  for (const law of [reservoir.heat?.conductivity, reservoir.permeabilityFactor])
    if (law) reservoir.tabulated(law, stateOf)
  const given =
    reservoir.porosity instanceof Float64Array
      ? reservoir.porosity
      : reservoir.tabulated(reservoir.porosity, stateOf)
  const isSealed = (cell: number) => given[cell] <= SEALED_POROSITY
  const porosity = given.map((pores) => Math.max(pores, SEALED_POROSITY))
  if (given.every((_, cell) => isSealed(cell)))
    throw new InputError(['rock', 'porosity'], 'No cell has pores.', 'Give a porosity above 0 somewhere.')

  const solids = new Map(
    [...amounts].map(([solid, moles]) => [
      solid,
      porosity.map((pores, cell) =>
        isSealed(cell)
          ? 0
          : (moles * solidVolume(solid, equilibria[cell], pressure[cell], temperature[cell])) / pores,
      ),
    ]),
  )
  const open = porosity.map((_, cell) =>
    [...solids.values()].reduce((rest, filled) => rest - filled[cell], 1),
  )
  if (open.some((share) => share < 0.05))
    throw new InputError(
      ['initial', 'solid'],
      'The solids fill the pores.',
      'Give less; amounts are per bulk volume.',
    )
  return {
    ...{ pressure, temperature, porosity, isSealed },
    heatCapacity: reservoir.heat
      ? reservoir.tabulated(reservoir.heat.heatCapacity, stateOf)
      : new Float64Array(),
    saturation: (phase, cell) => shares[phase][cell] * open[cell],
    solidSaturation: (solid, cell) => solids.get(solid)?.[cell] ?? 0,
    fraction: (component, phase, cell) => equilibria[cell].fractionOf(component, phase),
  }
}
