import type { Scope } from '../schema/scope.ts'
import type { Component } from './component.ts'
import { stageOrder } from './cycles.ts'
import { initialState, type InitialState } from './initial-state.ts'
import { checkIsothermal, checkIsothermalWells } from './isothermal.ts'
import { readReactions, type Reaction } from './reactions.ts'
import { readComponents } from './read-components.ts'
import { readWells, type Control, type Heater, type Well } from './read-wells.ts'
import { Reservoir } from './reservoir.ts'
import { checkEndPoints, readRockFluid, type RockFluid } from './rock-fluid.ts'
import type { ThermalInput } from './schema.ts'

/** Pa; no rock holds more than this, unless the case itself names pressures near it. */
const USUAL_CEILING = 100e6

/** A thermal case with every cross-reference checked and resolved. */
export interface ThermalCase {
  /** With the cycles of its schedule written out. */
  readonly input: ThermalInput
  readonly reservoir: Reservoir
  /** K; the lowest initial temperature, from which energy is counted. */
  readonly reference: number
  readonly components: readonly Component[]
  readonly rockFluid: RockFluid
  readonly reactions: readonly Reaction[]
  readonly initial: InitialState
  /** Along i, j and k; zero in rock without pores. */
  readonly permeability: readonly Float64Array[]
  /** Pa at which the run stops. */
  readonly ceiling: number
  readonly wells: readonly Well[]
  /** By stage, then by well. */
  readonly controls: readonly (readonly (Control | undefined)[])[]
  readonly heaters: readonly (readonly (Heater | undefined)[])[]
}

export function readThermalCase(input: ThermalInput, scope: Scope): ThermalCase {
  checkIsothermal(input, scope)
  if (input.numerics.enthalpyLimiter === 'none' && input.numerics.enthalpyWeight === 1)
    scope.warn(['numerics', 'enthalpyLimiter'], 'It has no effect, because enthalpyWeight is 1.')
  const reservoir = new Reservoir(input, scope)
  const temperature = reservoir.byCell(input.initial.temperature)
  const reference = temperature.reduce((a, b) => Math.min(a, b))
  const components = readComponents(input, reference, scope)
  const reactions = readReactions(input, components, scope)
  const rockFluid = readRockFluid(input, components, scope)
  checkEndPoints(rockFluid, input, reservoir, temperature)
  const initial = initialState({ input, reservoir, rockFluid, temperature }, components)
  const permeability = reservoir.permeability.map((values) =>
    values.map((value, cell) => (initial.isSealed(cell) ? 0 : value)),
  )
  const rock = { grid: reservoir.grid, radial: input.grid.radial, permeability }
  const { wells, controls, heaters } = readWells(input, rock, components)
  checkIsothermalWells(input, wells, temperature)
  for (const [at, { name }] of wells.entries()) {
    if (![...controls, ...heaters].some((stage) => stage[at]))
      scope.warn(['wells', name], 'No stage opens this well.')
  }
  reservoir.files.warnOfUnusedArrays()
  const named = [...initial.pressure, ...controls.flat().map((control) => control?.pressure ?? 0)].filter(
    Number.isFinite,
  )
  const order = stageOrder(input)
  return {
    ...{ reservoir, reference, components, rockFluid, reactions, initial, permeability, wells },
    input: { ...input, schedule: order.map((stage) => input.schedule[stage]) },
    ceiling: named.reduce((highest, p) => Math.max(highest, 2 * p), USUAL_CEILING),
    controls: order.map((stage) => controls[stage]),
    heaters: order.map((stage) => heaters[stage]),
  }
}
