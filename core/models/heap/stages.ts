import { suggestName } from '../../formula/value-error.ts'
import { centreOf } from '../../mesh/cell-mesh.ts'
import { InputError, type Path } from '../schema/input-error.ts'
import type { Scope } from '../schema/scope.ts'
import { exposureOf, type Exposure } from './exposure.ts'
import type { HeapGeometry } from './geometry.ts'
import type { HeapInput } from './schema.ts'

type StageInput = HeapInput['schedule'][number]

/** A stage with its names and formulas resolved. */
export interface Stage {
  readonly given: StageInput
  /** How many lifts stand. */
  readonly lifts: number
  readonly exposure: Exposure
  /** m/s, on each cell that has a top face. */
  readonly irrigation: ReadonlyMap<number, number>
  /** m³/s, over the whole top. */
  readonly demand: number
  /** Positions among the ponds; −1 for none. */
  readonly from: number
  readonly to: number
}

export function findPond(input: HeapInput, name: string, path: Path): number {
  const names = Object.keys(input.ponds ?? {})
  if (names.includes(name)) return names.indexOf(name)
  throw new InputError(
    path,
    `"${name}" is not a pond.`,
    names.length > 0 ? suggestName(name, names) : 'Define it under "ponds".',
  )
}

function checkStage(stage: StageInput, input: HeapInput, scope: Scope): void {
  const refuse = (key: keyof StageInput, isWrong: boolean, cause: string, mend: string) => {
    if (stage[key] !== undefined && isWrong) throw new InputError(scope.pathOf(stage, key), cause, mend)
  }
  refuse('pond', stage.irrigation !== undefined, 'The stage has irrigation too.', 'Keep one of the two.')
  refuse(
    'from',
    stage.pond !== undefined,
    'A flooded top is kept so with fresh solution only.',
    'Use irrigation.',
  )
  refuse('aeration', !input.air, 'The air is passive.', 'Add "air: {}" to the case.')
  refuse('temperature', !input.heat, 'The temperature stays as it starts.', 'Add "heat: {}" to the case.')
  refuse('plantFlow', !input.plant, 'There is no plant.', 'Add "plant" to the case.')
  if (stage.irrigation !== undefined || stage.pond !== undefined) return
  for (const key of ['feed', 'temperature', 'from'] as const) {
    if (stage[key] !== undefined)
      scope.warn(scope.pathOf(stage, key), 'It has no effect, because the stage applies no solution.')
  }
}

function irrigationOf(
  stage: StageInput,
  { top }: Exposure,
  input: HeapInput,
  geometry: HeapGeometry,
  scope: Scope,
) {
  if (!stage.irrigation) return new Map<number, number>()
  const law = scope.law(stage.irrigation)
  const { mesh, place } = geometry
  const dripper = input.geometry.shape === 'dripper' ? input.geometry : undefined
  const focus = dripper ? dripper.spacing ** 2 / (Math.PI * dripper.wettedRadius ** 2) : 1
  const rates = new Map<number, number>()
  top.planArea.forEach((area, cell) => {
    if (area === 0 || centreOf(mesh, cell).x > (dripper?.wettedRadius ?? Infinity)) return
    rates.set(
      cell,
      focus * law.checkedAt(centreOf(mesh, cell), law.variables.length > 0 ? ` above ${place(cell)}` : ''),
    )
  })
  return rates
}

export function readStages(input: HeapInput, geometry: HeapGeometry, scope: Scope): Stage[] {
  const exposures = geometry.liftTops.map((_, at) => exposureOf(geometry, at + 1, input))
  let lifts = 1
  const stages = input.schedule.map((given): Stage => {
    checkStage(given, input, scope)
    if (given.lift !== undefined && (given.lift < lifts || given.lift > exposures.length)) {
      const cause =
        given.lift < lifts ? `Lift ${lifts} already stands.` : `geometry.lifts lists ${exposures.length}.`
      throw new InputError(
        scope.pathOf(given, 'lift'),
        cause,
        `Give a number from ${lifts} to ${exposures.length}.`,
      )
    }
    lifts = given.lift ?? lifts
    const exposure = exposures[lifts - 1]
    const irrigation = irrigationOf(given, exposure, input, geometry, scope)
    const pond = (key: 'from' | 'to') =>
      given[key] === undefined ? undefined : findPond(input, given[key], scope.pathOf(given, key))
    return {
      ...{ given, lifts, exposure, irrigation },
      demand: [...irrigation].reduce((flow, [cell, rate]) => flow + rate * exposure.top.planArea[cell], 0),
      from: pond('from') ?? -1,
      to: pond('to') ?? (Object.keys(input.ponds ?? {}).length > 0 ? 0 : -1),
    }
  })
  const isEver = (key: 'aeration' | 'plantFlow') => input.schedule.some((stage) => stage[key] !== undefined)
  if (lifts < exposures.length)
    scope.warn(['geometry', 'lifts'], `No stage stacks lift ${lifts + 1}. Give one "lift: ${lifts + 1}".`)
  if (input.plant && !isEver('plantFlow'))
    scope.warn(['plant'], 'It never runs, because no stage gives a plantFlow.')
  if (input.air?.pipes && !isEver('aeration'))
    scope.warn(['air', 'pipes'], 'They have no effect, because no stage gives aeration.')
  return stages
}
