import type { NodeSet } from '../../schemes/finite-volume/node-set.ts'
import type { State, System } from '../../schemes/finite-volume/system.ts'
import type { Field, Series } from '../implicit-run.ts'
import type { Figure } from '../simulation.ts'
import type { Balances } from './balances.ts'
import type { CellState } from './cell-state.ts'
import type { Component } from './component.ts'
import type { ThermalCase } from './thermal-case.ts'
import type { Wells } from './wells.ts'

/** The equations of a run, from which its outputs are read. */
export interface Sources {
  readonly system: System
  readonly cells: NodeSet
  readonly state: CellState
  readonly balances: Balances
  readonly wells?: Wells
  readonly thermal: ThermalCase
}

/** The outputs on one subject. */
export interface Outputs {
  readonly series?: readonly Series[]
  readonly fields?: readonly Field[]
  figures?(now: State, time: number): Figure[]
}

export const highest = (values: Float64Array): number => values.reduce((a, b) => Math.max(a, b))
/** Results hold numbers only, so a ratio is zero until it has a denominator. */
export const ratio = (part: number, whole: number): number => (whole > 0 ? part / whole : 0)

export function figureOf(series: Series, now: State, label = series.label): Figure {
  return { name: series.name, label, kind: series.kind, value: series.read(now) }
}

const KINDS = {
  volume: { kind: 'volume', rateKind: 'volumeRate', by: 'stock-tank volume' },
  mass: { kind: 'mass', rateKind: 'massRate', by: 'mass' },
  gas: { kind: 'gasVolume', rateKind: 'gasRate', by: 'standard volume' },
} as const

/**
 * Oil, water and gas at the surface, where each component counts wholly to its master phase.
 * A liquid goes by stock-tank volume if all its components have one, and by mass if not.
 */
export function surfaceStreams(components: readonly Component[]) {
  return (['oil', 'water', 'gas'] as const).flatMap((phase) => {
    const members = components.filter(({ master }) => master === phase)
    const measure = phase === 'gas' ? phase : members.every((one) => one.standardVolume) ? 'volume' : 'mass'
    const size = ({ standardVolume = 0, molarMass }: Component) =>
      ({ volume: standardVolume, mass: molarMass, gas: 1 })[measure]
    const total = (moles: (component: Component) => number) =>
      members.reduce((all, one) => all + size(one) * moles(one), 0)
    return members.length > 0 ? [{ phase, members, total, ...KINDS[measure] }] : []
  })
}

export const isInjected = ({ controls }: ThermalCase, component: Component): boolean =>
  controls.flat().some((control) => control?.injection?.fractions.has(component))

/** The gas that is injected and that a reaction uses up. */
export const oxidantOf = (thermal: ThermalCase): Component | undefined =>
  thermal.components.find(
    (one) =>
      one.master === 'gas' &&
      isInjected(thermal, one) &&
      thermal.reactions.some((reaction) => reaction.yieldOf(one) < 0),
  )
