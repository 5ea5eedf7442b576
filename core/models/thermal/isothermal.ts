import { formatQuantity } from '../../formula/kinds.ts'
import { InputError, type Path } from '../schema/input-error.ts'
import type { Scope } from '../schema/scope.ts'
import type { Well } from './read-wells.ts'
import type { ThermalInput } from './schema.ts'

/** K; temperatures closer than this differ only by the rounding of their units. */
const SAME_TEMPERATURE = 0.01

const refusal = (path: Path, what: string) =>
  new InputError(
    path,
    `An isothermal case cannot have ${what}.`,
    'Remove it, or remove "energy: isothermal".',
  )

/** Refuses what makes, takes or loses heat, and warns of the properties that then count for nothing. */
export function checkIsothermal(input: ThermalInput, scope: Scope): void {
  if (input.energy !== 'isothermal') return
  const { rock, numerics } = input
  if (input.reactions?.length) throw refusal(['reactions'], 'reactions')
  if (input.overburden) throw refusal(['overburden'], 'a loss of heat')
  if (input.method === 'streamline') throw refusal(['method'], 'heat that streamlines carry')
  const unused = (path: Path, isGiven: unknown) => {
    if (isGiven) scope.warn(path, 'It has no effect, because the case is isothermal.')
  }
  for (const [name, component] of Object.entries(input.components)) {
    if (component.fluid ?? component.k?.gas)
      throw refusal(['components', name, component.fluid ? 'fluid' : 'k'], 'a liquid that can evaporate')
    for (const key of ['heatCapacity', 'latentHeat'] as const)
      unused(['components', name, key], component[key])
  }
  for (const key of ['heatCapacity', 'conductivity', 'radiation'] as const) unused(['rock', key], rock[key])
  unused(['numerics', 'maxChange', 'temperature'], numerics.maxChange)
  unused(['numerics', 'enthalpyWeight'], numerics.enthalpyWeight < 1)
}

/** Refuses heaters, and injection at another temperature than that of the rock around the well. */
export function checkIsothermalWells(
  input: ThermalInput,
  wells: readonly Well[],
  temperatures: Float64Array,
): void {
  if (input.energy !== 'isothermal') return
  for (const [at, stage] of input.schedule.entries()) {
    for (const { name, openings } of wells.filter((well) => Object.hasOwn(stage, well.name))) {
      const { heater, temperature } = stage[name]
      if (heater) throw refusal(['schedule', at, name, 'heater'], 'a heater')
      if (temperature === undefined) continue
      const around = openings.map(({ cell }) => temperatures[cell])
      const nearest = Math.min(Math.max(temperature, Math.min(...around)), Math.max(...around))
      if (Math.abs(temperature - nearest) <= SAME_TEMPERATURE) continue
      throw new InputError(
        ['schedule', at, name, 'temperature'],
        `The case is isothermal, and the rock at the well is at ${formatQuantity(nearest, 'temperature', input.display)}.`,
        'Inject at that temperature, or remove "energy: isothermal".',
      )
    }
  }
}
