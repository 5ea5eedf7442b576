import { ATMOSPHERE } from '../../formula/unit-table.ts'
import { suggestName } from '../../formula/value-error.ts'
import { InputError, type Path } from '../schema/input-error.ts'
import { HOTTEST_LIQUID } from './built-in-water.ts'
import type { Component } from './component.ts'
import { readComposition } from './composition.ts'
import type { Reservoir } from './reservoir.ts'
import type { ControlInput, ThermalInput } from './schema.ts'

/** A well without an index gets this many times permeability × cell size, so that its own resistance vanishes. */
const OPEN_FACE = 1000

export interface Well {
  readonly name: string
  /** From the top down; `index` is in m³. */
  readonly openings: readonly { readonly cell: number; readonly index: number }[]
}

/** What an open well does in one stage. */
export interface Control {
  readonly injection?: {
    readonly fractions: ReadonlyMap<Component, number>
    readonly temperature: number
    readonly quality: number
  }
  /** What one mole a second counts towards the rate limit, which is one. Absent without a limit. */
  readonly rateShare?: (component: Component) => number
  /** The highest for an injector, the lowest for a producer. */
  readonly pressure: number
}

type WellInput = NonNullable<ThermalInput['wells']>[string]

/** Peaceman (1983), for a vertical well in anisotropic rock. */
function peacemanIndex(reservoir: Reservoir, cell: number, radius: number, path: Path): number {
  const [dx, dy, dz] = reservoir.box.sizeOf(cell)
  const [kx, ky] = reservoir.permeability.map((values) => values[cell])
  if (kx * ky === 0) return 0
  const equivalent = (0.28 * Math.sqrt(ky * dx ** 2 + kx * dy ** 2)) / (Math.sqrt(kx) + Math.sqrt(ky))
  if (radius < equivalent) return (2 * Math.PI * Math.sqrt(kx * ky) * dz) / Math.log(equivalent / radius)
  throw new InputError(
    [...path, 'radius'],
    "The well is too wide for its cell in Peaceman's formula.",
    'Use wider cells, or give an index.',
  )
}

function readWell(name: string, given: WellInput, reservoir: Reservoir): Well {
  const { box } = reservoir
  const path = ['wells', name]
  const { column, radius, index } = given
  if (name === 'for') throw new InputError(path, 'A stage uses "for" for its length.', 'Choose another name.')
  if (!column === !given.cells)
    throw new InputError(path, 'A well takes "cells" or "column".', 'Give one of the two.')
  if (radius && index)
    throw new InputError([...path, 'index'], 'The radius gives an index too.', 'Keep one of the two.')
  const listed: number[][] =
    given.cells ?? Array.from({ length: box.counts[2] }, (_, layer) => [...(column ?? []), layer + 1])
  const cells = listed.map((indices, at) => {
    if (indices.every((one, axis) => one <= box.counts[axis]))
      return box.cellAt(indices[0] - 1, indices[1] - 1, indices[2] - 1)
    throw new InputError(
      [...path, ...(column ? ['column'] : ['cells', at])],
      `[${(column ?? indices).join(', ')}] lies outside the grid.`,
      `Count from 1 up to [${box.counts.join(', ')}].`,
    )
  })
  if (new Set(cells).size < cells.length)
    throw new InputError([...path, 'cells'], 'A cell is listed twice.', 'List each once.')

  const indexIn = (cell: number) => {
    if (radius) return peacemanIndex(reservoir, cell, radius, path)
    const permeability = Math.max(...reservoir.permeability.map((values) => values[cell]))
    return index ?? OPEN_FACE * permeability * Math.max(...box.sizeOf(cell))
  }
  const openings = cells.sort((a, b) => a - b).map((cell) => ({ cell, index: indexIn(cell) }))
  if (openings.some((opening) => opening.index > 0)) return { name, openings }
  throw new InputError(path, 'The rock around the well has no permeability.', 'Move the well.')
}

function readInjection(
  given: ControlInput,
  components: readonly Component[],
  path: Path,
): Control['injection'] {
  const { inject, temperature, quality } = given
  if (!inject) {
    const stray = (['temperature', 'quality'] as const).find((key) => given[key] !== undefined)
    if (stray)
      throw new InputError(
        [...path, stray],
        'Without "inject" the well produces.',
        'Remove it, or say what to inject.',
      )
    return undefined
  }
  const fractions = readComposition(inject, components, [...path, 'inject'])
  const solid = [...fractions.keys()].find(({ master }) => master === 'solid')
  if (solid)
    throw new InputError([...path, 'inject', solid.name], 'A solid cannot be injected.', 'Remove it.')
  if (temperature === undefined) {
    throw new InputError(
      [...path, 'temperature'],
      '"temperature" is missing.',
      'Add the temperature of what is injected.',
    )
  }
  const hasWater = [...fractions.keys()].some(({ isBuiltInWater }) => isBuiltInWater)
  if (quality !== undefined && !hasWater) {
    throw new InputError(
      [...path, 'quality'],
      'No built-in water is injected.',
      'Remove it, or use "fluid: water".',
    )
  }
  if (hasWater && temperature > HOTTEST_LIQUID) {
    throw new InputError(
      [...path, 'temperature'],
      'Water and steam can be injected up to 350 degC.',
      'Lower it.',
    )
  }
  return { fractions, temperature, quality: quality ?? 0 }
}

function readControl(given: ControlInput, components: readonly Component[], path: Path): Control | undefined {
  const { rate, pressure } = given
  const injection = readInjection(given, components, path)
  if (!rate && pressure === undefined) {
    throw new InputError(
      path,
      'The well has neither a rate nor a pressure.',
      'Give one or both; to shut the well, leave it out.',
    )
  }
  const limit = pressure ?? (injection ? Infinity : ATMOSPHERE)
  if (!rate) return { injection, pressure: limit }
  if (rate.value === 0) return undefined
  if (rate.kind === 'volumeRate') {
    const liquids = components.filter(({ master }) => master === 'water' || master === 'oil')
    const measured = injection ? [...injection.fractions.keys()] : liquids
    const lacking = measured.find(({ standardVolume }) => !standardVolume)
    if (lacking ?? measured.length === 0) {
      throw new InputError(
        [...path, 'rate'],
        `A volume counts liquid in the stock tank, and ${lacking ? `${lacking.name} has no standardDensity` : 'there is none'}.`,
        'Give a liquid its standardDensity; measure gas in Sm3/d, scf/d, moles or mass.',
      )
    }
  }
  const perMole = ({ molarMass, standardVolume = 0 }: Component) => ({
    molarRate: 1,
    massRate: molarMass,
    volumeRate: standardVolume,
  })
  return { injection, pressure: limit, rateShare: (component) => perMole(component)[rate.kind] / rate.value }
}

/** The wells, and for each stage the control of each: none while it is shut. */
export function readWells(
  input: ThermalInput,
  reservoir: Reservoir,
  components: readonly Component[],
): { wells: Well[]; controls: (Control | undefined)[][] } {
  const wells = Object.entries(input.wells ?? {}).map(([name, given]) => readWell(name, given, reservoir))
  const names = wells.map(({ name }) => name)
  const controls = input.schedule.map((stage, at) => {
    const stranger = Object.keys(stage).find((key) => key !== 'for' && !names.includes(key))
    if (stranger !== undefined) {
      const mend = names.length > 0 ? suggestName(stranger, names) : 'Define it under "wells".'
      throw new InputError(['schedule', at, stranger], `"${stranger}" is not a well.`, mend)
    }
    return names.map((name) =>
      Object.hasOwn(stage, name) ? readControl(stage[name], components, ['schedule', at, name]) : undefined,
    )
  })
  return { wells, controls }
}
