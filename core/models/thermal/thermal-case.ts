import type { Scope } from '../schema/scope.ts'
import type { Component } from './component.ts'
import { initialState, type InitialState } from './initial-state.ts'
import { readReactions, type Reaction } from './reactions.ts'
import { readComponents } from './read-components.ts'
import { readWells, type Control, type Well } from './read-wells.ts'
import { Reservoir } from './reservoir.ts'
import { readRockFluid, type RockFluid } from './rock-fluid.ts'
import type { ThermalInput } from './schema.ts'

/** A thermal case with every cross-reference checked and resolved. */
export interface ThermalCase {
  readonly input: ThermalInput
  readonly reservoir: Reservoir
  /** K; the lowest initial temperature, from which energy is counted. */
  readonly reference: number
  readonly components: readonly Component[]
  readonly rockFluid: RockFluid
  readonly reactions: readonly Reaction[]
  readonly initial: InitialState
  readonly wells: readonly Well[]
  /** By stage, then by well. */
  readonly controls: readonly (readonly (Control | undefined)[])[]
}

export function readThermalCase(input: ThermalInput, scope: Scope): ThermalCase {
  const reservoir = new Reservoir(input, scope)
  const temperature = reservoir.byCell(input.initial.temperature)
  const reference = temperature.reduce((a, b) => Math.min(a, b))
  const components = readComponents(input.components, reference, scope)
  const reactions = readReactions(input, components, scope)
  const rockFluid = readRockFluid(input, components, scope)
  const initial = initialState(input, reservoir, components, rockFluid, temperature)
  const { wells, controls } = readWells(input, reservoir, components)
  for (const [at, { name }] of wells.entries()) {
    if (!controls.some((stage) => stage[at])) scope.warn(['wells', name], 'No stage opens this well.')
  }
  return { input, reservoir, reference, components, rockFluid, reactions, initial, wells, controls }
}
