import { ATMOSPHERE } from '../../formula/unit-table.ts'
import { suggestName } from '../../formula/value-error.ts'
import { InputError, type Path } from '../schema/input-error.ts'
import { HOTTEST_LIQUID } from './built-in-water.ts'
import { carrierOf, type Component } from './component.ts'
import { readComposition } from './composition.ts'
import { readOpenings, type Opening, type WellRock } from './read-openings.ts'
import type { ThermalInput } from './schema.ts'
import type { ControlInput } from './well-schema.ts'

export interface Well {
  readonly name: string
  /** From the top down. */
  readonly openings: readonly Opening[]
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

export type Heater = NonNullable<ControlInput['heater']>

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
  const solid = [...fractions.keys()].find((component) => !carrierOf(component))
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
    if (given.heater && !injection) return undefined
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

/** The wells, and for each stage as it is written the control and the heater of each. A shut well has no control. */
export function readWells(input: ThermalInput, rock: WellRock, components: readonly Component[]) {
  const wells = Object.entries(input.wells ?? {}).map(([name, given]): Well => {
    const path = ['wells', name]
    if (name === 'for')
      throw new InputError(path, 'A stage uses "for" for its length.', 'Choose another name.')
    return { name, openings: readOpenings(given, rock, path) }
  })
  const names = wells.map(({ name }) => name)
  const stages = input.schedule.map((stage, at) => {
    const stranger = Object.keys(stage).find((key) => key !== 'for' && !names.includes(key))
    if (stranger !== undefined) {
      const mend = names.length > 0 ? suggestName(stranger, names) : 'Define it under "wells".'
      throw new InputError(['schedule', at, stranger], `"${stranger}" is not a well.`, mend)
    }
    return names.map((name) => (Object.hasOwn(stage, name) ? stage[name] : undefined))
  })
  const controls = stages.map((stage, at) =>
    stage.map((given, well) => given && readControl(given, components, ['schedule', at, names[well]])),
  )
  const tight = wells.find(
    ({ openings }, well) =>
      controls.some((stage) => stage[well]) && openings.every(({ index }) => index === 0),
  )
  if (tight)
    throw new InputError(
      ['wells', tight.name],
      'The rock around the well has no permeability.',
      'Move the well.',
    )
  return { wells, controls, heaters: stages.map((stage) => stage.map((given) => given?.heater)) }
}
