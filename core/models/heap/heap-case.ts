import { InputError } from '../schema/input-error.ts'
import type { Scope } from '../schema/scope.ts'
import { readChemistry, type Chemistry } from './chemistry/read-chemistry.ts'
import { pipeAreas, exposureOf } from './exposure.ts'
import { heapGeometry, type HeapGeometry } from './geometry.ts'
import { readOres, type Ores } from './ores.ts'
import { readPonds, type PondPlan } from './read-ponds.ts'
import type { HeapInput } from './schema.ts'
import { readStages, type Stage } from './stages.ts'
import { readWeather, ROOM_TEMPERATURE, type Weather } from './weather.ts'

/**
 * Multiply the errors that a step may make. A column costs little, and its outflow is compared with a test's, point
 * by point. In a section the fronts of solutes are blurred by the larger cells, and by the spread of their paths.
 */
const STEP_ERROR = { column: { flow: 0.1, chemistry: 0.25 }, other: { flow: 1, chemistry: 8 } }

/** A heap case with every cross-reference checked and resolved. */
export interface HeapCase {
  readonly input: HeapInput
  readonly geometry: HeapGeometry
  readonly ores: Ores
  readonly stages: readonly Stage[]
  readonly weather: Weather
  readonly stepError: (typeof STEP_ERROR)['column']
  /** K, at the start. */
  readonly temperature: number
  /** Where there is aeration: the area [m²] that each cell serves. */
  readonly pipes?: Float64Array
  readonly ponds?: PondPlan
  readonly chemistry?: Chemistry
}

export function readHeapCase(input: HeapInput, scope: Scope): HeapCase {
  if (input.gravity === 0)
    throw new InputError(['gravity'], 'A heap drains by gravity.', 'Give a value above zero.')
  if (input.air && input.air.density >= input.solution.density) {
    throw new InputError(
      ['air', 'density'],
      'The air is as dense as the solution.',
      'Check both densities and their units.',
    )
  }
  const geometry = heapGeometry(input, scope)
  const ores = readOres(input, geometry, scope)
  const stages = readStages(input, geometry, scope)
  const isAerated = stages.some(({ given }) => given.aeration)
  const chemistry = readChemistry(input, geometry, ores, scope)
  if (input.initial.temperature !== undefined && !input.heat && !chemistry?.feelsTemperature) {
    scope.warn(['initial', 'temperature'], 'It has no effect, because nothing depends on it without "heat".')
  }
  return {
    ...{ input, geometry, ores, stages, chemistry },
    stepError: geometry.view.dimension === 1 ? STEP_ERROR.column : STEP_ERROR.other,
    weather: readWeather(input, scope),
    temperature: input.initial.temperature ?? ROOM_TEMPERATURE,
    pipes: isAerated ? pipeAreas(geometry, exposureOf(geometry, 1, input), input) : undefined,
    ponds: readPonds(input),
  }
}
